//! Where each module's file goes, and how one file names another.

use crate::codes;
use masterbelt_sdk::code::{FileCollision, file_collisions};
use masterbelt_sdk::ir::Program;

/// Each module's path, without an ending.
pub fn module_stems(program: &Program) -> Vec<String> {
    let stems: Vec<String> = program.modules.iter().map(|module| stem(&module.path)).collect();
    for FileCollision { module, file, other, .. } in file_collisions(program, &stems, &[]) {
        let finding =
            codes::file_name_collision(&module.path, format!("{file}.ts"), other.unwrap_or_default());
        match module.symbols.first() {
            Some(symbol) => finding.at(program.header(*symbol).span).report(),
            None => finding.report(),
        }
    }
    stems
}

fn stem(path: &str) -> String {
    let path = path.strip_suffix(".mst").unwrap_or(path);
    // Node reads the path in an import as a URL.
    let path = path.replace(|c: char| matches!(c, '#' | '?' | '%' | '\\') || c.is_control(), "_");
    let segments: Vec<&str> = path.split('/').map(|it| if it == ".." { "_parent" } else { it }).collect();
    let (stem, name) = (segments.join("/"), segments.last().copied().unwrap_or_default());
    // `a.d.ts` would be a declaration file, and an import of `./a.js` would look for `a.ts`.
    if name.is_empty() || name.contains('.') || stem.to_lowercase().starts_with("masterbelt_") {
        return format!("{}{}_mst", &stem[..stem.len() - name.len()], name.replace('.', "_"));
    }
    stem
}

/// The relative path from one file to another.
pub fn specifier(from: &str, to: &str) -> String {
    let mut folders: Vec<&str> = from.split('/').collect();
    folders.pop();
    let target: Vec<&str> = to.split('/').collect();
    let common = folders.iter().zip(&target[..target.len() - 1]).take_while(|(a, b)| a == b).count();
    let up = if common == folders.len() { "./".to_owned() } else { "../".repeat(folders.len() - common) };
    up + &target[common..].join("/")
}

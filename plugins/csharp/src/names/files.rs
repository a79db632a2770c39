//! Names each module's file.

use crate::codes;
use crate::project::OWN_FILES;
use masterbelt_sdk::Diagnostic;
use masterbelt_sdk::code::{FileCollision, file_collisions, upper_first};
use masterbelt_sdk::ir::{Module, Program};
use std::collections::HashMap;

/// All files are in one folder, since Unity and MSBuild give some folders' names a meaning. `a/rules.mst` is
/// `Rules.cs`, or `ARules.cs` when another module has the same stem.
pub fn assign(program: &Program, diagnostics: &mut Vec<Diagnostic>) -> Vec<String> {
    // Common file systems ignore case.
    let mut uses: HashMap<String, usize> = HashMap::new();
    for module in &program.modules {
        *uses.entry(file_name(module, false).to_lowercase()).or_default() += 1;
    }
    let is_shared = |module| uses[&file_name(module, false).to_lowercase()] > 1;
    let names: Vec<String> = program.modules.iter().map(|it| file_name(it, is_shared(it))).collect();
    for FileCollision { module, file, other, span, .. } in file_collisions(program, &names, &OWN_FILES) {
        diagnostics
            .push(codes::file_name_collision(&module.path, file, other.unwrap_or("Masterbelt")).at(span));
    }
    names
}

fn file_name(module: &Module, with_folders: bool) -> String {
    let path = module.path.strip_suffix(".mst").unwrap_or(&module.path);
    let path = if with_folders { path } else { path.rsplit('/').next().unwrap_or(path) };
    let stem: String = path.split('/').filter(|segment| *segment != "..").map(upper_first).collect();
    let stem = stem.replace(|character: char| !character.is_alphanumeric() && character != '-', "_");
    format!("{stem}{}.cs", if is_device(&stem.to_lowercase()) { "_" } else { "" })
}

/// Whether Windows takes a file of this stem for a device.
fn is_device(stem: &str) -> bool {
    let port = stem.strip_prefix("com").or(stem.strip_prefix("lpt"));
    ["", "aux", "con", "nul", "prn"].contains(&stem)
        || port.is_some_and(|port| matches!(port.as_bytes(), [b'0'..=b'9']))
}

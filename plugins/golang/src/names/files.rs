//! Names each module's file, in the package's one directory.

use crate::codes;
use masterbelt_sdk::Diagnostic;
use masterbelt_sdk::code::{FileCollision, file_collisions};
use masterbelt_sdk::ir::Program;

/// Go builds a file that ends in one of these only for tests, or for that system or architecture.
const CONSTRAINTS: &str = "test aix android darwin dragonfly freebsd hurd illumos ios js linux nacl netbsd openbsd plan9 \
    solaris wasip1 windows zos 386 amd64 amd64p32 arm armbe arm64 arm64be loong64 mips mipsle mips64 mips64le \
    mips64p32 mips64p32le ppc ppc64 ppc64le riscv riscv64 s390 s390x sparc sparc64 wasm";

pub fn file_names(program: &Program, diagnostics: &mut Vec<Diagnostic>) -> Vec<String> {
    let names: Vec<String> = program.modules.iter().map(|module| file_name(&module.path)).collect();
    for FileCollision { module, file, other, span, .. } in file_collisions(program, &names, &[]) {
        diagnostics.push(codes::file_name_collision(&module.path, file, other.unwrap_or_default()).at(span));
    }
    names
}

fn file_name(path: &str) -> String {
    let segments = path.strip_suffix(".mst").unwrap_or(path).split('/');
    let joined =
        segments.map(|segment| if segment == ".." { "up" } else { segment }).collect::<Vec<_>>().join("_");
    let mut stem = joined.replace(|c: char| !c.is_alphanumeric() && c != '-', "_");
    if !stem.starts_with(char::is_alphanumeric) {
        // Go passes over a file that starts with an underscore.
        stem.insert(0, 'x');
    }
    let is_constrained =
        stem.rsplit_once('_').is_some_and(|(_, last)| CONSTRAINTS.split(' ').any(|it| it == last));
    if is_constrained || stem.to_lowercase().starts_with("masterbelt_") {
        stem += "_mst";
    }
    stem + ".go"
}

//! What conformance cases cannot show: the IR itself, the index, and inputs too large or too many to write down.

mod index;
mod limits;
mod lowering;
mod mutation;

use masterbelt_check::{Checked, MemoryEnvironment, check_with_index, verify};
use masterbelt_ir::Program;

/// Checks `main.mst` on a stack like the host's, and verifies any program that comes of it.
fn check_files<S: AsRef<str>>(files: &[(S, S)]) -> Checked {
    let mut environment = MemoryEnvironment::default().with_source_kind("csv", Vec::new());
    for (path, text) in files {
        environment = environment.with_file(path.as_ref(), text.as_ref());
    }
    let work = move || {
        let checked = check_with_index("main.mst", &mut environment);
        assert_eq!(checked.program.as_ref().map(verify).unwrap_or_default(), [""; 0]);
        assert_eq!(checked.program.is_none(), masterbelt_diagnostics::has_errors(&checked.diagnostics));
        checked
    };
    std::thread::Builder::new().stack_size(256 << 20).spawn(work).unwrap().join().unwrap()
}

fn check(text: &str) -> Checked {
    check_files(&[("main.mst", text)])
}

fn program(checked: Checked) -> Program {
    checked.program.unwrap_or_else(|| panic!("{:#?}", checked.diagnostics))
}

#[test]
fn the_catalog_is_complete() {
    assert_eq!(masterbelt_check::codes::catalog().faults(), []);
}

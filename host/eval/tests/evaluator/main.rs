//! What conformance cases cannot show: large tables, long programs, and the analysis of the IR.

mod analysis;
mod large_tables;
mod limits;

use masterbelt_check::{MemoryEnvironment, check};
use masterbelt_ir::Program;

fn checked(text: &str) -> Program {
    let mut environment =
        MemoryEnvironment::default().with_file("main.mst", text).with_source_kind("csv", vec![]);
    let checked = check("main.mst", &mut environment);
    checked.program.unwrap_or_else(|| panic!("{:#?}", checked.diagnostics.first()))
}

/// Runs a test as the host runs its phases: in a pool of threads with large stacks.
fn on_threads<T: Send>(count: usize, test: impl FnOnce() -> T + Send) -> T {
    rayon::ThreadPoolBuilder::new().num_threads(count).stack_size(256 << 20).build().unwrap().install(test)
}

//! What no project can bring about. SQLite's heap limit holds for the whole process, so this test stays alone;
//! the others are the conformance cases and the CLI's `exports` tests.

use masterbelt_sdk::ir::Program;
use masterbelt_sdk::{Options, testing};
use masterbelt_sqlite::SqliteExporter;

#[test]
fn running_out_of_memory_is_reported() {
    let export = || testing::export::<SqliteExporter>(&Program::default(), &Options::default(), &[]);
    assert!(export().unwrap().starts_with(b"SQLite format 3\0"));
    // The statement lowers the limit, and then may itself run out of memory.
    let _ = rusqlite::Connection::open_in_memory().unwrap().execute_batch("PRAGMA hard_heap_limit = 1");
    let outcome = export();
    assert_eq!((outcome.codes(), outcome.value), (vec!["masterbelt.exporter.sqlite.open_failed"], None));
}

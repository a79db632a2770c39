//! What a program that had an SQLite export open leaves beside it.

use crate::gems::gems;
use crate::support::{Project, Run};
use rusqlite::Connection;

const SUFFIXES: [&str; 3] = ["-wal", "-shm", "-journal"];
const IN_THE_LOG: &str = "PRAGMA journal_mode = WAL; UPDATE gems SET name = 'stale'";
/// With a small cache, the transaction has to sync its journal, which makes that a hot one.
const IN_THE_JOURNAL: &str = "PRAGMA cache_size = 1; BEGIN; UPDATE gems SET name = zeroblob(1000000) || ''";

fn exported() -> Project {
    let project = gems();
    project.write("masterbelt.yml", "entry: main.mst\nexports: [{ kind: sqlite, out: data.db }]");
    export(&project);
    project
}

/// At a fixed time, so that equal rows give equal bytes.
fn export(project: &Project) {
    Run::of(project.command(&["export"]).env("SOURCE_DATE_EPOCH", "0")).clean();
}

/// Leaves the files that a program would, if it were killed after these statements on the same database.
fn crash_after(project: &Project, statements: &str) {
    let scratch = Project::new(&[]);
    std::fs::copy(project.path("data.db"), scratch.path("data.db")).unwrap();
    let database = Connection::open(scratch.path("data.db")).unwrap();
    database.execute_batch(statements).unwrap();
    for name in leftovers(&scratch) {
        std::fs::copy(scratch.path(&name), project.path(&name)).unwrap();
    }
    assert!(!leftovers(project).is_empty());
}

fn leftovers(project: &Project) -> Vec<String> {
    let names = SUFFIXES.map(|suffix| format!("data.db{suffix}"));
    names.into_iter().filter(|name| project.path(name).exists()).collect()
}

fn first_name(project: &Project) -> String {
    let database = Connection::open(project.path("data.db")).unwrap();
    database.query_row("SELECT name FROM gems", [], |row| row.get(0)).unwrap()
}

#[test]
fn a_new_export_is_not_read_through_an_old_log_or_journal() {
    for statements in [IN_THE_LOG, IN_THE_JOURNAL] {
        let project = exported();
        crash_after(&project, statements);
        project.write("gems.csv", "id,name\n1,jade\n");
        export(&project);
        assert_eq!((leftovers(&project), first_name(&project)), (vec![], "jade".to_owned()));
    }
}

#[test]
fn nor_is_one_whose_bytes_are_the_same() {
    let project = exported();
    let before = project.snapshot();
    crash_after(&project, IN_THE_LOG);
    export(&project);
    assert!(before == project.snapshot());
    assert_eq!(first_name(&project), "opal");
}

#[test]
fn a_check_and_a_failed_run_leave_them() {
    let project = exported();
    crash_after(&project, IN_THE_LOG);
    let before = project.snapshot();
    project.run(&["check"]).clean();
    assert!(before == project.snapshot());
    project.write("gems.csv", "id,name\nx,jade\n");
    project.refuses(&["export"], "importer.invalid_integer");
}

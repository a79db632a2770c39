//! The compile cache saves work, and no state of it changes a result.

use super::guest;
use crate::support::Project;
use masterbelt_sandbox::{Limits, Role, Sandbox};
use std::fs;
use std::path::{Path, PathBuf};
use std::time::UNIX_EPOCH;

/// As a new process would.
#[track_caller]
fn load(cache: &Path, role: Role) {
    let plugin = Sandbox::new(Some(cache.to_owned())).load("guest", guest(role), Limits::default()).unwrap();
    assert_eq!((plugin.role(), plugin.description().kind.as_str()), (role, "unruly"));
}

fn entries(cache: &Path) -> Vec<PathBuf> {
    xtask::shell::files_under(cache).unwrap()
}

#[test]
fn an_entry_is_written_once_for_each_content() {
    let folder = Project::new(&[]);
    let cache = folder.path("not/yet/there");
    std::thread::scope(|scope| (0..2).for_each(|_| _ = scope.spawn(|| load(&cache, Role::Importer))));
    let [entry] = &entries(&cache)[..] else { panic!("{:?}", entries(&cache)) };
    fs::File::options().write(true).open(entry).unwrap().set_modified(UNIX_EPOCH).unwrap();

    load(&cache, Role::Importer);
    assert_eq!(entry.metadata().unwrap().modified().unwrap(), UNIX_EPOCH);
    load(&cache, Role::Exporter);
    assert_eq!(entries(&cache).len(), 2);
}

#[test]
fn a_damaged_entry_is_replaced() {
    let folder = Project::new(&[]);
    let cache = folder.path("cache");
    load(&cache, Role::Importer);
    let entry = entries(&cache).remove(0);
    let sound = fs::read(&entry).unwrap();
    // The middle is machine code, which wasmtime would run without looking at it.
    let mut overwritten = sound.clone();
    overwritten[sound.len() / 4..sound.len() / 2].fill(0xCC);
    for damaged in [&[], &sound[..sound.len() / 2], &overwritten[..]] {
        fs::write(&entry, damaged).unwrap();
        load(&cache, Role::Importer);
        assert!(fs::read(&entry).unwrap() == sound);
    }
}

#[test]
fn a_cache_that_cannot_be_written_is_done_without() {
    let folder = Project::new(&[("file", "in the way")]);
    load(&folder.path("file/cache"), Role::Importer);
    assert_eq!(folder.read("file"), "in the way");

    let cache = folder.path("cache");
    load(&cache, Role::Importer);
    let entry = entries(&cache).remove(0);
    fs::remove_file(&entry).unwrap();
    fs::create_dir(&entry).unwrap();
    load(&cache, Role::Importer);
    assert_eq!(entries(&cache), [] as [PathBuf; 0]);
}

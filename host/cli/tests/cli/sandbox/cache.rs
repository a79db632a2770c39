//! The compile cache saves work, and no state of it changes a result.

use super::guest;
use crate::support::{Project, Run};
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

/// A project that loads one small plugin, under these limits.
fn project_with(limits: &str) -> Project {
    let config = format!("entry: main.mst\nplugins: [{{ path: importer.wasm, limits: {{ {limits} }} }}]\n");
    let project = Project::new(&[("masterbelt.yml", &config), ("main.mst", "")]);
    project.write("importer.wasm", guest(Role::Importer));
    project
}

fn check(project: &Project, cache: &Path) -> Run {
    let mut command = project.command(&["check", "--deny-warnings"]);
    // With one thread, a compiler that needed the waiting caller's pool would never start.
    Run::of(command.env("MASTERBELT_CACHE_DIR", cache).env("RAYON_NUM_THREADS", "1"))
}

#[test]
fn a_folder_that_is_passed_over_is_named_in_one_line() {
    let project = project_with("");
    let says = |cache: &str, text: &str| {
        let run = check(&project, Path::new(cache));
        assert!(
            run.code == Some(0) && run.stderr.lines().count() == 1 && run.stderr.contains(text),
            "{run:#?}"
        );
    };
    says("main.mst/cache", "`main.mst/cache` cannot be written to");
    #[cfg(unix)]
    {
        use std::os::unix::fs::PermissionsExt;
        fs::create_dir(project.path("open")).unwrap();
        fs::set_permissions(project.path("open"), fs::Permissions::from_mode(0o777)).unwrap();
        says("open", "`open` is not used, because everyone can write to it");
        assert_eq!(entries(&project.path("open")), [] as [PathBuf; 0]);
    }
}

#[test]
fn the_time_limit_of_compiling_spares_what_is_cached() {
    let hurried = project_with("compile_seconds: 0.000001");
    let cache = hurried.path("cache");
    let run = check(&hurried, &cache);
    assert_eq!((run.code, run.codes()), (Some(1), vec!["plugin.compile_time_limit"]), "{run:#?}");
    assert!(run.stderr.contains("`importer.wasm`") && run.stderr.contains("0.000001 s"), "{run:#?}");

    check(&project_with(""), &cache).clean();
    check(&hurried, &cache).clean();
}

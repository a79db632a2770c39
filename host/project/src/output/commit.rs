//! Moves staged outputs into place, and moves the old ones back if one cannot be.

use super::staged::{Staged, TEMPORARY_PREFIX, TEMPORARY_SUFFIX, temporary_names};
use masterbelt_diagnostics::Diagnostic;
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::time::Duration;
use std::{fs, io};
use tempfile::TempPath;

/// A temporary file this old belongs to no running process.
const ABANDONED_AFTER: Duration = Duration::from_secs(60 * 60);

/// A change to the file system, with what is needed to take it back.
enum Change {
    MadeFolder(PathBuf),
    Wrote { path: PathBuf, previous: Option<TempPath> },
    Removed { path: PathBuf, copy: TempPath },
}

pub fn commit(outputs: Vec<Staged>) -> Result<(), Diagnostic> {
    let folders: BTreeSet<PathBuf> =
        outputs.iter().filter_map(|output| output.temporary.parent()).map(PathBuf::from).collect();
    let mut changes = Vec::new();
    for output in outputs {
        if let Err(error) = replace(output, &mut changes) {
            changes.into_iter().rev().for_each(undo);
            return Err(error);
        }
    }
    drop(changes);
    folders.iter().for_each(|folder| remove_abandoned(folder));
    Ok(())
}

/// The companions go first, so that not even a killed run leaves an old one beside the new file.
fn replace(Staged { destination, temporary }: Staged, changes: &mut Vec<Change>) -> Result<(), Diagnostic> {
    for leftover in destination.leftovers() {
        remove(&leftover.path, changes).map_err(|error| leftover.failure(&error))?;
    }
    put_in_place(temporary, &destination.path, changes).map_err(|error| destination.failure(&error))
}

fn remove(path: &Path, changes: &mut Vec<Change>) -> io::Result<()> {
    let folder = path.parent().ok_or(io::ErrorKind::IsADirectory)?;
    let copy = temporary_names().tempfile_in(folder)?.into_temp_path();
    fs::rename(path, &copy)?;
    changes.push(Change::Removed { path: path.to_owned(), copy });
    Ok(())
}

fn put_in_place(temporary: TempPath, path: &Path, changes: &mut Vec<Change>) -> io::Result<()> {
    let missing: Vec<&Path> = path.ancestors().skip(1).take_while(|folder| !folder.exists()).collect();
    for folder in missing.into_iter().rev() {
        fs::create_dir(folder)?;
        changes.push(Change::MadeFolder(folder.to_owned()));
    }
    let previous = path.exists().then(|| keep_copy(path)).transpose()?;
    temporary.persist(path).map_err(|failure| failure.error)?;
    changes.push(Change::Wrote { path: path.to_owned(), previous });
    Ok(())
}

/// A second name for the old output, which stays in place until the new one replaces it.
fn keep_copy(path: &Path) -> io::Result<TempPath> {
    let link = |copy: &Path| match fs::hard_link(path, copy) {
        Err(error) if error.kind() != io::ErrorKind::AlreadyExists => fs::copy(path, copy).map(drop),
        linked => linked,
    };
    let folder = path.parent().ok_or(io::ErrorKind::IsADirectory)?;
    Ok(temporary_names().make_in(folder, link)?.into_temp_path())
}

/// A step that cannot be undone is passed over, since the others still should be.
fn undo(change: Change) {
    let _ = match change {
        Change::MadeFolder(folder) => fs::remove_dir(folder),
        Change::Wrote { path, previous: None } => fs::remove_file(path),
        Change::Wrote { path, previous: Some(copy) } | Change::Removed { path, copy } => {
            copy.persist(path).map_err(|failure| failure.error)
        }
    };
}

/// Clears what a killed run left behind.
fn remove_abandoned(folder: &Path) {
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        let name = entry.file_name();
        let is_ours = name
            .to_str()
            .is_some_and(|name| name.starts_with(TEMPORARY_PREFIX) && name.ends_with(TEMPORARY_SUFFIX));
        let age = || entry.metadata().ok()?.modified().ok()?.elapsed().ok();
        if is_ours && age().is_some_and(|age| age > ABANDONED_AFTER) {
            let _ = fs::remove_file(entry.path());
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::output::Destination;

    #[test]
    fn a_move_that_fails_takes_back_the_earlier_ones() {
        let root = tempfile::tempdir().unwrap();
        let root = root.path();
        fs::write(root.join("old.json"), "old").unwrap();
        fs::write(root.join("old.json-log"), "log").unwrap();
        let stage = |name: &str| {
            let plain = Destination::new(root, &root.join(name), None);
            Destination { companion_suffixes: vec!["-log".into()], ..plain }.stage(b"new").unwrap().unwrap()
        };
        let outputs = vec![stage("old.json"), stage("deep/er/new.json"), stage("blocked/last.json")];
        fs::write(root.join("blocked"), "").unwrap();

        assert_eq!(commit(outputs).unwrap_err().argument("path"), Some("blocked/last.json"));
        assert_eq!(fs::read_to_string(root.join("old.json")).unwrap(), "old");
        assert_eq!(fs::read_to_string(root.join("old.json-log")).unwrap(), "log");
        assert_eq!(fs::read_dir(root).unwrap().count(), 3);
    }
}

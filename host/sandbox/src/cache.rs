//! Keeps compiled plugins on disk. A cache that cannot be read or written only costs time.

use std::fs;
use std::io::{self, Write};
use std::path::PathBuf;

const EXTENSION: &str = "compiled";
/// Every build of a plugin, and every release of the host, adds an entry.
const MOST_ENTRIES: usize = 96;

/// A folder of entries. Each file is its content followed by a checksum of its key and content.
pub(crate) struct Cache {
    folder: PathBuf,
}

impl Cache {
    pub fn new(folder: PathBuf) -> Self {
        Self { folder }
    }

    /// Exactly the bytes that were written under this key, or nothing.
    pub fn read(&self, key: &str) -> Option<Vec<u8>> {
        if !self.is_private() {
            return None;
        }
        let mut bytes = fs::read(self.path(key)).ok()?;
        let (content, stored) = bytes.split_last_chunk()?;
        let length = (checksum(key, content) == *stored).then_some(content.len())?;
        bytes.truncate(length);
        Some(bytes)
    }

    /// Other processes see the old entry or the new one, never a part.
    pub fn write(&self, key: &str, content: &[u8]) -> io::Result<()> {
        let mut builder = fs::DirBuilder::new();
        #[cfg(unix)]
        std::os::unix::fs::DirBuilderExt::mode(&mut builder, 0o700);
        builder.recursive(true).create(&self.folder)?;
        let mut file = tempfile::NamedTempFile::new_in(&self.folder)?;
        file.write_all(content)?;
        file.write_all(&checksum(key, content))?;
        file.persist(self.path(key))?;
        self.remove_oldest()
    }

    /// Entries are native code, and a checksum stops accidents only: no stranger may be able to add one.
    fn is_private(&self) -> bool {
        #[cfg(unix)]
        {
            use std::os::unix::fs::PermissionsExt;
            fs::metadata(&self.folder).is_ok_and(|folder| folder.permissions().mode() & 0o002 == 0)
        }
        #[cfg(not(unix))]
        true
    }

    fn path(&self, key: &str) -> PathBuf {
        self.folder.join(format!("{key}.{EXTENSION}"))
    }

    fn remove_oldest(&self) -> io::Result<()> {
        let mut entries: Vec<_> = fs::read_dir(&self.folder)?
            .flatten()
            .filter(|entry| entry.path().extension().is_some_and(|extension| extension == EXTENSION))
            .filter_map(|entry| Some((entry.metadata().ok()?.modified().ok()?, entry.path())))
            .collect();
        entries.sort();
        entries.iter().rev().skip(MOST_ENTRIES).try_for_each(|(_, path)| fs::remove_file(path))
    }
}

/// A CRC, since megabytes are checked at every start and most of that time would go to a stronger hash.
fn checksum(key: &str, content: &[u8]) -> [u8; 12] {
    let mut crc = crc32fast::Hasher::new();
    crc.update(key.as_bytes());
    crc.update(content);
    let mut checksum = [0; 12];
    checksum[..8].copy_from_slice(&(content.len() as u64).to_le_bytes());
    checksum[8..].copy_from_slice(&crc.finalize().to_le_bytes());
    checksum
}

#[cfg(test)]
mod tests {
    use super::*;

    fn cache_with_entry() -> (tempfile::TempDir, Cache) {
        let root = tempfile::tempdir().unwrap();
        let cache = Cache::new(root.path().join("cache"));
        cache.write("key", b"machine code").unwrap();
        assert_eq!(cache.read("key").unwrap(), b"machine code");
        (root, cache)
    }

    #[test]
    fn every_cut_and_every_changed_bit_is_a_miss() {
        let (_root, cache) = cache_with_entry();
        let whole = fs::read(cache.path("key")).unwrap();
        for at in 0..whole.len() {
            fs::write(cache.path("key"), &whole[..at]).unwrap();
            assert_eq!(cache.read("key"), None, "cut at {at}");
            for bit in 0..8 {
                let mut changed = whole.clone();
                changed[at] ^= 1 << bit;
                fs::write(cache.path("key"), changed).unwrap();
                assert_eq!(cache.read("key"), None, "bit {bit} of byte {at}");
            }
        }
    }

    #[test]
    fn an_entry_under_another_name_is_a_miss() {
        let (_root, cache) = cache_with_entry();
        fs::rename(cache.path("key"), cache.path("other")).unwrap();
        assert_eq!(cache.read("other"), None);
    }

    #[cfg(unix)]
    #[test]
    fn a_folder_that_anyone_can_write_to_is_not_read() {
        use std::os::unix::fs::PermissionsExt;
        let (_root, cache) = cache_with_entry();
        fs::set_permissions(&cache.folder, fs::Permissions::from_mode(0o777)).unwrap();
        assert_eq!(cache.read("key"), None);
    }

    #[test]
    fn only_the_oldest_entries_are_removed() {
        let (_root, cache) = cache_with_entry();
        fs::write(cache.folder.join("notes.txt"), "").unwrap();
        for old in [cache.path("key"), cache.folder.join("notes.txt")] {
            fs::File::options().write(true).open(old).unwrap().set_modified(std::time::UNIX_EPOCH).unwrap();
        }
        (0..MOST_ENTRIES).for_each(|index| cache.write(&index.to_string(), b"").unwrap());
        assert_eq!(cache.read("key"), None);
        assert_eq!(fs::read_dir(&cache.folder).unwrap().count(), MOST_ENTRIES + 1);
    }
}

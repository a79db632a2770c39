//! Keeps compiled plugins on disk. A cache that cannot be read or written only costs time.

use std::fs;
use std::io::{self, Read, Write};
use std::path::PathBuf;

const EXTENSION: &str = "compiled";
/// Every build of a plugin, and every release of the host, adds an entry.
const MOST_ENTRIES: usize = 96;
const CHECKSUM_BYTES: usize = 12;
const PIECE_BYTES: usize = 64 << 10;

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
        let mut content = Vec::new();
        self.check(key, |piece| content.extend_from_slice(piece)).map(|()| content)
    }

    /// The entry's file, if it starts with exactly what was written. Mapping it is several times faster
    /// than reading it, since most of a plugin's code never runs.
    pub fn checked_file(&self, key: &str) -> Option<PathBuf> {
        self.check(key, |_| ()).map(|()| self.path(key))
    }

    fn check(&self, key: &str, mut each_piece: impl FnMut(&[u8])) -> Option<()> {
        let mut file = fs::File::open(self.path(key)).ok().filter(|_| self.is_private())?;
        let mut left = file.metadata().ok()?.len().checked_sub(CHECKSUM_BYTES as u64)?;
        let mut checksum = Checksum::new(key);
        let mut buffer = vec![0; PIECE_BYTES];
        while left > 0 {
            let piece = &mut buffer[..left.min(PIECE_BYTES as u64) as usize];
            file.read_exact(piece).ok()?;
            checksum.add(piece);
            each_piece(piece);
            left -= piece.len() as u64;
        }
        let mut stored = [0; CHECKSUM_BYTES];
        file.read_exact(&mut stored).ok()?;
        (checksum.finish() == stored).then_some(())
    }

    /// Other processes see the old entry or the new one, never a part.
    pub fn write(&self, key: &str, content: &[u8]) -> io::Result<()> {
        let mut builder = fs::DirBuilder::new();
        #[cfg(unix)]
        std::os::unix::fs::DirBuilderExt::mode(&mut builder, 0o700);
        builder.recursive(true).create(&self.folder)?;
        let mut file = tempfile::NamedTempFile::new_in(&self.folder)?;
        let mut checksum = Checksum::new(key);
        checksum.add(content);
        file.write_all(content)?;
        file.write_all(&checksum.finish())?;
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
struct Checksum {
    crc: crc32fast::Hasher,
    length: u64,
}

impl Checksum {
    fn new(key: &str) -> Self {
        let mut checksum = Self { crc: crc32fast::Hasher::new(), length: 0 };
        checksum.add(key.as_bytes());
        checksum
    }

    fn add(&mut self, bytes: &[u8]) {
        self.crc.update(bytes);
        self.length += bytes.len() as u64;
    }

    fn finish(self) -> [u8; CHECKSUM_BYTES] {
        let mut bytes = [0; CHECKSUM_BYTES];
        bytes[..8].copy_from_slice(&self.length.to_le_bytes());
        bytes[8..].copy_from_slice(&self.crc.finalize().to_le_bytes());
        bytes
    }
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

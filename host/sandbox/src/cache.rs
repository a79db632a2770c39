//! Keeps compiled plugins on disk. A cache that cannot be read or written only costs time.

use crate::codes;
use masterbelt_diagnostics::Diagnostic;
use std::fs;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, SystemTime};

const EXTENSION: &str = "compiled";
/// Every build of a plugin, and every release of the host, adds an entry.
const MOST_BYTES: u64 = 512 << 20;
/// A file takes a block of the disk, however small it is.
const LEAST_ENTRY_BYTES: u64 = 4096;
/// A use is not noted again within this time, so that most runs write nothing.
const USE_PRECISION: Duration = Duration::from_secs(3600);
const CHECKSUM_BYTES: usize = 12;
const PIECE_BYTES: usize = 64 << 10;

/// A folder of entries. Each file is its content followed by a checksum of its key and content.
pub(crate) struct Cache {
    folder: PathBuf,
    most_bytes: u64,
    /// Why the first entry that could not be kept was not.
    notice: OnceLock<Diagnostic>,
    is_notice_taken: AtomicBool,
}

impl Cache {
    pub fn new(folder: PathBuf) -> Self {
        Self {
            folder,
            most_bytes: MOST_BYTES,
            notice: OnceLock::new(),
            is_notice_taken: AtomicBool::new(false),
        }
    }

    /// Why the folder was passed over, if it was, and only the first time.
    pub fn take_notice(&self) -> Option<Diagnostic> {
        let notice = self.notice.get()?;
        (!self.is_notice_taken.swap(true, Ordering::Relaxed)).then(|| notice.clone())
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
        let mut file =
            fs::File::open(self.path(key)).ok().filter(|_| self.is_shared().is_ok_and(|shared| !shared))?;
        let metadata = file.metadata().ok()?;
        let mut left = metadata.len().checked_sub(CHECKSUM_BYTES as u64)?;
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
        (checksum.finish() == stored).then(|| _ = self.note_use(key, &metadata))
    }

    /// A failure is also kept as the notice.
    pub fn write(&self, key: &str, content: &[u8]) -> io::Result<()> {
        let folder = self.folder.display();
        if self.is_shared().unwrap_or(false) {
            self.notice.get_or_init(|| codes::cache_shared(folder));
            return Err(io::ErrorKind::PermissionDenied.into());
        }
        if let Err(error) = self.put(key, content) {
            self.notice.get_or_init(|| codes::cache_unwritable(folder, &error));
            return Err(error);
        }
        self.evict(&self.path(key))
    }

    /// Other processes see the old entry or the new one, never a part.
    fn put(&self, key: &str, content: &[u8]) -> io::Result<()> {
        let mut builder = fs::DirBuilder::new();
        #[cfg(unix)]
        std::os::unix::fs::DirBuilderExt::mode(&mut builder, 0o700);
        builder.recursive(true).create(&self.folder)?;
        // With this ending, what a killed process leaves is evicted in its turn.
        let mut file = tempfile::NamedTempFile::with_suffix_in(format!(".{EXTENSION}"), &self.folder)?;
        let mut checksum = Checksum::new(key);
        checksum.add(content);
        file.write_all(content)?;
        file.write_all(&checksum.finish())?;
        file.persist(self.path(key))?;
        Ok(())
    }

    /// Entries are native code, and a checksum stops accidents only: no stranger may be able to add one.
    fn is_shared(&self) -> io::Result<bool> {
        #[cfg(unix)]
        {
            use std::os::unix::fs::PermissionsExt;
            fs::metadata(&self.folder)
                .map(|folder| folder.is_dir() && folder.permissions().mode() & 0o002 != 0)
        }
        #[cfg(not(unix))]
        Ok(false)
    }

    fn path(&self, key: &str) -> PathBuf {
        self.folder.join(format!("{key}.{EXTENSION}"))
    }

    /// Sets the time of access, which many file systems do not keep by themselves.
    fn note_use(&self, key: &str, entry: &fs::Metadata) -> io::Result<()> {
        if entry.accessed()?.elapsed().is_ok_and(|age| age < USE_PRECISION) {
            return Ok(());
        }
        let now = fs::FileTimes::new().set_accessed(SystemTime::now());
        fs::File::options().write(true).open(self.path(key))?.set_times(now)
    }

    /// Removes the entries that were used longest ago, until the others fit. `kept` stays whatever its size.
    fn evict(&self, kept: &Path) -> io::Result<()> {
        let mut entries = Vec::new();
        for entry in fs::read_dir(&self.folder)?.flatten() {
            let path = entry.path();
            if path.extension().is_some_and(|extension| extension == EXTENSION)
                && let Ok(metadata) = entry.metadata()
            {
                let used = metadata.accessed().or_else(|_| metadata.modified())?;
                entries.push((path == kept, used, metadata.len().max(LEAST_ENTRY_BYTES), path));
            }
        }
        entries.sort();
        let mut total = 0;
        for (is_kept, _, size, path) in entries.into_iter().rev() {
            total += size;
            if total > self.most_bytes && !is_kept {
                // Another process may have removed it, or be running it.
                _ = fs::remove_file(path);
            }
        }
        Ok(())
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
    fn the_entries_used_longest_ago_are_removed_until_the_rest_fit() {
        let root = tempfile::tempdir().unwrap();
        let cache = Cache { most_bytes: 35_000, ..Cache::new(root.path().join("cache")) };
        for (key, second) in [("first", 1), ("second", 2), ("third", 3)] {
            cache.write(key, &[0; 10_000]).unwrap();
            let time = SystemTime::UNIX_EPOCH + Duration::from_secs(second);
            let times = fs::FileTimes::new().set_accessed(time).set_modified(time);
            fs::File::options().write(true).open(cache.path(key)).unwrap().set_times(times).unwrap();
        }
        fs::write(cache.folder.join("notes.txt"), [0; 50_000]).unwrap();
        let left = |keys: [&str; 4]| keys.map(|key| cache.path(key).exists());

        cache.checked_file("first").unwrap();
        cache.write("fourth", &[0; 10_000]).unwrap();
        assert_eq!(left(["first", "second", "third", "fourth"]), [true, false, true, true]);

        cache.write("huge", &[0; 40_000]).unwrap();
        assert_eq!(left(["first", "third", "fourth", "huge"]), [false, false, false, true]);
        assert!(cache.folder.join("notes.txt").exists());
    }
}

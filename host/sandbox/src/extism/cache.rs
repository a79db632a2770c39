//! Puts Extism's compiled code in our cache.
//!
//! Extism caches only through wasmtime's own cache, which runs a damaged entry without noticing. So that
//! one gets a temporary folder, filled from checked entries of ours.

use crate::cache::Cache;
use crate::sha256_hex;
use std::path::PathBuf;
use std::{fs, io};
use tempfile::TempDir;

pub(super) struct CacheFolder<'a> {
    cache: &'a Cache,
    /// Of the entry that lists the plugin's files, one to a line.
    list_key: String,
    folder: TempDir,
    restored: Vec<String>,
}

impl<'a> CacheFolder<'a> {
    pub fn restore(cache: &'a Cache, sha256: &str) -> io::Result<Self> {
        let list_key = format!("{sha256}-extism-{}", env!("CARGO_PKG_VERSION"));
        let list = String::from_utf8(cache.read(&list_key).unwrap_or_default()).unwrap_or_default();
        let mut this = Self { cache, list_key, folder: tempfile::tempdir()?, restored: Vec::new() };
        // A JSON string is a TOML string too.
        let directory = serde_json::to_string(this.folder.path())?;
        fs::write(this.configuration(), format!("[cache]\ndirectory = {directory}\n"))?;
        fs::create_dir(this.modules())?;
        for file in list.lines() {
            if let Some(content) = cache.read(&sha256_hex(file.as_bytes())) {
                let path = this.modules().join(file);
                fs::create_dir_all(path.parent().unwrap_or(&path))?;
                fs::write(path, content)?;
                this.restored.push(file.to_owned());
            }
        }
        Ok(this)
    }

    pub fn configuration(&self) -> PathBuf {
        self.folder.path().join("cache.toml")
    }

    /// Keeps what has been compiled since.
    pub fn save(self) -> io::Result<()> {
        let mut files = self.restored.clone();
        for compiler in fs::read_dir(self.modules())?.flatten() {
            // Those with an extension are wasmtime's statistics and locks.
            for entry in fs::read_dir(compiler.path())?.flatten().filter(|it| it.path().extension().is_none())
            {
                let file = format!("{}/{}", compiler.file_name().display(), entry.file_name().display());
                if !files.contains(&file) {
                    self.cache.write(&sha256_hex(file.as_bytes()), &fs::read(entry.path())?)?;
                    files.push(file);
                }
            }
        }
        if files == self.restored {
            Ok(())
        } else {
            self.cache.write(&self.list_key, files.join("\n").as_bytes())
        }
    }

    fn modules(&self) -> PathBuf {
        self.folder.path().join("modules")
    }
}

impl Drop for CacheFolder<'_> {
    /// Wasmtime's thread may be adding a file just now, so `TempDir` gets to make a second attempt.
    fn drop(&mut self) {
        _ = fs::remove_dir_all(self.folder.path());
    }
}

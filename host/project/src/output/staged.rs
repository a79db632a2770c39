//! One output, written beside its place.

use crate::codes;
use crate::paths::{real_path, shown_path};
use masterbelt_diagnostics::{Diagnostic, Span};
use std::fs::File;
use std::io::{self, BufRead, BufReader, Write};
use std::path::{Path, PathBuf};
use tempfile::{NamedTempFile, TempPath};

pub(super) const TEMPORARY_PREFIX: &str = ".masterbelt-";
pub(super) const TEMPORARY_SUFFIX: &str = ".tmp";

/// Where an output goes.
#[derive(Debug, Clone)]
pub struct Destination {
    /// With links resolved, so that a link to the output stays a link.
    pub path: PathBuf,
    pub shown: String,
    /// The setting that asked for it, if one did.
    pub span: Option<Span>,
    /// What its readers add to its name for files of their own, which must go when it is replaced.
    pub companion_suffixes: Vec<String>,
}

/// A finished output that is not in place yet. Dropping it removes it.
#[derive(Debug)]
pub struct Staged {
    pub destination: Destination,
    pub(super) temporary: TempPath,
}

impl Destination {
    pub fn new(root: &Path, path: &Path, span: Option<Span>) -> Self {
        Self { path: real_path(path), shown: shown_path(root, path), span, companion_suffixes: Vec::new() }
    }

    /// The places of its companions, beside the file that links lead to. A companion is never followed itself.
    pub(super) fn companions(&self) -> impl Iterator<Item = Self> {
        self.companion_suffixes.iter().map(|suffix| {
            let mut path = self.path.clone();
            path.as_mut_os_string().push(suffix);
            let shown = format!("{}{suffix}", self.shown);
            Self { path, shown, span: self.span.clone(), companion_suffixes: Vec::new() }
        })
    }

    /// The companions that are there now.
    pub(super) fn leftovers(&self) -> impl Iterator<Item = Self> {
        self.companions()
            .filter(|companion| companion.path.symlink_metadata().is_ok_and(|file| !file.is_dir()))
    }

    pub fn locate(&self, diagnostic: Diagnostic) -> Diagnostic {
        match &self.span {
            Some(span) => diagnostic.at(span.clone()),
            None => diagnostic,
        }
    }

    pub fn failure(&self, error: &io::Error) -> Diagnostic {
        self.locate(codes::write_failed(&self.shown, error))
    }

    /// A file to write the output into. It is made in the nearest folder that exists, so that a failed run
    /// leaves no new folder, and the final move stays on one file system.
    pub fn begin(&self) -> io::Result<NamedTempFile> {
        let existing = self.path.metadata().ok();
        if let Some(existing) = &existing {
            if existing.is_dir() {
                return Err(io::ErrorKind::IsADirectory.into());
            }
            if !existing.is_file() || existing.permissions().readonly() {
                return Err(io::ErrorKind::PermissionDenied.into());
            }
        }
        let folder = self.path.ancestors().skip(1).find(|folder| folder.exists());
        let folder = folder.filter(|folder| folder.is_dir()).ok_or(io::ErrorKind::NotADirectory)?;
        // Opened by us, for the usual permissions in place of a temporary file's private ones.
        let file = temporary_names().make_in(folder, |path| File::create_new(path))?;
        if let Some(existing) = existing {
            file.as_file().set_permissions(existing.permissions())?;
        }
        Ok(file)
    }

    /// None when the output is there already with these bytes, so that engines do not import it again.
    pub fn finish(&self, file: NamedTempFile) -> Option<Staged> {
        let temporary = file.into_temp_path();
        // Read together with a companion, the same bytes can be other data.
        let unchanged =
            self.leftovers().next().is_none() && same_content(&temporary, &self.path).unwrap_or(false);
        (!unchanged).then(|| Staged { destination: self.clone(), temporary })
    }

    /// Like [`Self::begin`] and [`Self::finish`], for content that is at hand.
    pub fn stage(&self, content: &[u8]) -> io::Result<Option<Staged>> {
        let same_size =
            self.path.metadata().is_ok_and(|old| old.is_file() && old.len() == content.len() as u64);
        if same_size && std::fs::read(&self.path).is_ok_and(|old| old == content) {
            return Ok(None);
        }
        let mut file = self.begin()?;
        file.as_file_mut().write_all(content)?;
        Ok(Some(Staged { destination: self.clone(), temporary: file.into_temp_path() }))
    }
}

pub(super) fn temporary_names() -> tempfile::Builder<'static, 'static> {
    let mut names = tempfile::Builder::new();
    names.prefix(TEMPORARY_PREFIX).suffix(TEMPORARY_SUFFIX);
    names
}

fn same_content(a: &Path, b: &Path) -> io::Result<bool> {
    if a.metadata()?.len() != b.metadata()?.len() {
        return Ok(false);
    }
    let open = |path| File::open(path).map(|file| BufReader::with_capacity(1 << 17, file));
    let (mut a, mut b) = (open(a)?, open(b)?);
    loop {
        let (left, right) = (a.fill_buf()?, b.fill_buf()?);
        let length = left.len().min(right.len());
        if length == 0 || left[..length] != right[..length] {
            return Ok(left.is_empty() && right.is_empty());
        }
        a.consume(length);
        b.consume(length);
    }
}

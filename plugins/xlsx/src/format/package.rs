//! The zip file around a workbook. A part is unpacked only if it is needed, and only as it is read.

use super::Window;
use crate::failure::{Budget, Failure, Reading};
use crate::xml::Xml;
use masterbelt_sdk::import::Input;
use std::collections::BTreeMap;
use zip::ZipArchive;
use zip::result::ZipError;

pub struct Package {
    archive: ZipArchive<Input>,
    /// The index of each part, by its [`key`].
    parts: BTreeMap<String, usize>,
    pub budget: Budget,
}

impl Package {
    pub fn open(input: Input, budget: Budget) -> Reading<Self> {
        // The table of contents is the last thing in a zip file.
        let mut archive = ZipArchive::new(input).map_err(|_| Failure::Truncated)?;
        let claims =
            (0..archive.len()).map(|index| archive.by_index_raw(index).map_or(0, |part| part.size()));
        if claims.fold(0, u64::saturating_add) > budget.left() {
            return Err(Failure::UnpacksTooLarge);
        }
        let parts = archive.file_names().map(key).zip(0..).collect();
        Ok(Self { archive, parts, budget })
    }

    pub fn has(&self, path: &str) -> bool {
        self.parts.contains_key(&key(path))
    }

    pub fn window(&mut self, path: &str) -> Reading<Window<'_>> {
        let index = *self.parts.get(&key(path)).ok_or_else(|| Failure::damaged(path))?;
        let part = self.archive.by_index(index).map_err(|error| match error {
            ZipError::UnsupportedArchive(ZipError::PASSWORD_REQUIRED) => Failure::Encrypted,
            other => other.into(),
        })?;
        let claimed_size = part.size();
        Ok(Window::new(path, Box::new(part), claimed_size, self.budget.clone()))
    }

    pub fn xml(&mut self, path: &str) -> Reading<Xml<'_>> {
        Xml::new(self.window(path)?)
    }
}

/// A path without what programs spell differently: letter case, the kind of slash, escapes, and dots.
pub fn key(path: &str) -> String {
    let path = percent_encoding::percent_decode_str(path).decode_utf8_lossy().to_ascii_lowercase();
    let mut names = Vec::new();
    for name in path.split(['/', '\\']) {
        match name {
            "" | "." => {}
            ".." => _ = names.pop(),
            _ => names.push(name),
        }
    }
    names.join("/")
}

//! The editor's buffers, and the URIs by which it knows files.

use crate::lines::{Encoding, Lines};
use lsp_types::{TextDocumentContentChangeEvent, Uri};
use masterbelt_project::paths::real_path;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, percent_encode};
use std::collections::{BTreeMap, HashMap};
use std::path::{Path, PathBuf};

const ESCAPED_IN_PATHS: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b'~').remove(b':');

pub struct Document {
    /// As the editor spelled it, unless that was no valid URI.
    pub uri: Option<Uri>,
    pub version: i32,
    pub text: String,
    /// False for a configuration or a table.
    pub is_module: bool,
}

#[derive(Default)]
pub struct Documents {
    pub encoding: Encoding,
    /// By real path.
    pub open: BTreeMap<PathBuf, Document>,
    /// Each workspace folder's real path, and the path that the editor has for it.
    folders: Vec<(PathBuf, PathBuf)>,
}

impl Documents {
    /// Returns its real path.
    pub fn add_folder(&mut self, uri: &str) -> PathBuf {
        self.folders.push((real_path_of(uri), path_of(uri)));
        real_path_of(uri)
    }

    pub fn edit(&mut self, path: &Path, version: i32, changes: Vec<TextDocumentContentChangeEvent>) {
        let Some(document) = self.open.get_mut(path) else { return };
        document.version = version;
        for change in changes {
            let bytes = change.range.map_or(0..document.text.len(), |range| {
                let lines = Lines::new(&document.text, 0, self.encoding);
                let start = lines.offset(range.start);
                start..lines.offset(range.end).max(start)
            });
            document.text.replace_range(bytes, &change.text);
        }
    }

    /// What stands in for the modules on disk.
    pub fn unsaved(&self) -> HashMap<PathBuf, String> {
        let modules = self.open.iter().filter(|(_, document)| document.is_module);
        modules.map(|(path, document)| (path.clone(), document.text.clone())).collect()
    }

    /// Editors drop a byte-order mark when they read a file.
    pub fn lines<'a>(&self, path: &Path, text: &'a str) -> Lines<'a> {
        let is_hidden = text.starts_with('\u{feff}') && !self.open.contains_key(path);
        Lines::new(text, if is_hidden { '\u{feff}'.len_utf8() } else { 0 }, self.encoding)
    }

    /// Leads through the same links as the editor's own paths, so that it does not open a file twice.
    pub fn uri(&self, path: &Path) -> Option<Uri> {
        self.open.get(path).and_then(|document| document.uri.clone()).or_else(|| {
            let mut folders = self.folders.iter();
            let known = folders.find_map(|(real, known)| Some(known.join(path.strip_prefix(real).ok()?)));
            uri_of(known.as_deref().unwrap_or(path))
        })
    }
}

pub fn real_path_of(uri: &str) -> PathBuf {
    real_path(&path_of(uri))
}

/// A buffer that is no file, such as `untitled:1`, gets a path at which there is none.
fn path_of(uri: &str) -> PathBuf {
    let Some(rest) = uri.strip_prefix("file:") else {
        let name = percent_encode(uri.as_bytes(), NON_ALPHANUMERIC);
        return std::env::temp_dir().join(format!(".masterbelt-buffers/{name}.mst"));
    };
    let is_local = |rest: &&str| rest.starts_with('/');
    let local = ["//", "//localhost"].into_iter().filter_map(|host| rest.strip_prefix(host)).find(is_local);
    let path = percent_decode_str(local.unwrap_or(rest)).decode_utf8_lossy();
    match path.as_bytes() {
        [b'/', _, b':', ..] if cfg!(windows) => path[1..].into(),
        _ => path.into_owned().into(),
    }
}

fn uri_of(path: &Path) -> Option<Uri> {
    let mut path = path.to_string_lossy().into_owned();
    if cfg!(windows) {
        path = path.replace(r"\\?\UNC\", r"\\").replace(r"\\?\", "").replace('\\', "/");
    }
    let start = match path.as_bytes() {
        [b'/', b'/', ..] => "",
        [b'/', ..] => "//",
        _ => "///",
    };
    format!("file:{start}{}", percent_encode(path.as_bytes(), ESCAPED_IN_PATHS)).parse().ok()
}

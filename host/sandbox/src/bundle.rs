//! The components that are built into the binary.

use crate::{Role, role_of};

pub(crate) struct Bundled {
    pub kind: &'static str,
    pub sha256: &'static str,
    pub bytes: &'static [u8],
}

static BUNDLE: &[Bundled] = include!(concat!(env!("OUT_DIR"), "/bundle.rs"));

pub(crate) fn has_hash(sha256: &str) -> bool {
    BUNDLE.iter().any(|bundled| bundled.sha256 == sha256)
}

pub(crate) fn find(kind: &str) -> Option<&'static Bundled> {
    BUNDLE.iter().find(|bundled| bundled.kind == kind)
}

/// In alphabetical order. Nothing is compiled for this.
pub fn bundled_kinds() -> impl Iterator<Item = (&'static str, Role)> {
    BUNDLE.iter().filter_map(|bundled| Some((bundled.kind, role_of(bundled.bytes)?)))
}

pub fn bundled_bytes(kind: &str) -> Option<&'static [u8]> {
    find(kind).map(|bundled| bundled.bytes)
}

//! Paths as users see them, and as the file system knows them.

use std::path::{Component, Path, PathBuf};

/// The one name of a file that need not exist yet: links and `..` are resolved as far as it does.
pub fn real_path(path: &Path) -> PathBuf {
    if let Ok(real) = path.canonicalize() {
        return real;
    }
    let mut components = path.components();
    match components.next_back() {
        Some(Component::Normal(name)) => {
            let joined = real_path(components.as_path()).join(name);
            joined.canonicalize().unwrap_or(joined)
        }
        Some(Component::ParentDir) => {
            let mut folder = real_path(components.as_path());
            folder.pop();
            folder
        }
        _ => path.to_owned(),
    }
}

/// `path` as seen from `root`, with forward slashes. Both are absolute.
pub fn shown_path(root: &Path, path: &Path) -> String {
    let (root, parts) = (plain_components(root), plain_components(path));
    let shared = root.iter().zip(&parts).take_while(|(a, b)| a == b).count();
    if shared == 0 {
        // Another drive.
        return path.to_string_lossy().replace('\\', "/");
    }
    let up = root[shared..].iter().map(|_| "..".into());
    up.chain(parts[shared..].iter().map(|part| part.as_os_str().to_string_lossy()))
        .collect::<Vec<_>>()
        .join("/")
}

fn plain_components(path: &Path) -> Vec<Component<'_>> {
    let mut parts = Vec::new();
    for part in path.components() {
        match (part, parts.last()) {
            (Component::ParentDir, Some(Component::Normal(_))) => drop(parts.pop()),
            (Component::ParentDir | Component::CurDir, _) => {}
            _ => parts.push(part),
        }
    }
    parts
}

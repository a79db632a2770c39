//! Tells from a file's imports and exports, without compiling it, what kind of plugin it is.

use crate::{Role, codes};
use masterbelt_diagnostics::{Diagnostic, excerpt};
use wasmparser::{BinaryReaderError, Chunk, Parser, Payload};

pub(crate) const CONTRACT_VERSION: &str = "0.1.0";
const PACKAGE: &str = "masterbelt:plugin/";
/// An Extism module exports the contract's functions as `masterbelt_0_1_0_describe` and so on.
pub(crate) const EXTISM_PREFIX: &str = "masterbelt_";
/// The WASI 0.2 packages that are linked, empty.
const WASI_PACKAGES: [&str; 6] = ["cli", "clocks", "filesystem", "io", "random", "sockets"];

/// How a plugin is called.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Abi {
    Component,
    Extism,
}

impl Abi {
    pub fn name(self) -> &'static str {
        match self {
            Self::Component => "component",
            Self::Extism => "extism",
        }
    }
}

pub(crate) struct Outline {
    pub abi: Abi,
    pub role: Role,
    /// Sorted.
    pub imports: Vec<String>,
}

/// None if the file is no plugin.
pub fn role_of(bytes: &[u8]) -> Option<Role> {
    Outline::read("", bytes).ok().map(|outline| outline.role)
}

impl Outline {
    pub fn read(name: &str, bytes: &[u8]) -> Result<Self, Diagnostic> {
        if !bytes.starts_with(b"\0asm") {
            return Err(codes::not_a_component(name));
        }
        let (mut imports, exports) = names(bytes).map_err(|error| codes::invalid_webassembly(name, error))?;
        imports.sort();
        let abi = if Parser::is_component(bytes) {
            Abi::Component
        } else if !imports.iter().any(|import| import.starts_with("extism:host/")) {
            return Err(codes::core_module(name));
        } else if cfg!(feature = "extism") {
            Abi::Extism
        } else {
            return Err(codes::extism_not_built(name));
        };
        let role = role(name, abi, &exports)?;
        match imports.iter().find(|import| !is_offered(abi, import, role)) {
            Some(import) if import.starts_with("wasi:http/") => {
                Err(codes::forbidden_import(name, excerpt(import)).with_note(codes::disable_http()))
            }
            Some(import) => Err(codes::forbidden_import(name, excerpt(import))),
            None => Ok(Self { abi, role, imports }),
        }
    }
}

/// The imports and exports of the outermost component or module.
fn names(mut bytes: &[u8]) -> Result<(Vec<String>, Vec<&str>), BinaryReaderError> {
    let (mut imports, mut exports) = (Vec::new(), Vec::new());
    let mut parser = Parser::new(0);
    while let Chunk::Parsed { consumed, payload } = parser.parse(bytes, true)? {
        let mut skipped = 0;
        match payload {
            Payload::ComponentImportSection(section) => {
                for import in section {
                    imports.push(import?.name.name.to_owned());
                }
            }
            Payload::ComponentExportSection(section) => {
                for export in section {
                    exports.push(export?.name.name);
                }
            }
            Payload::ImportSection(section) => {
                for import in section.into_imports() {
                    imports.push(import.map(|import| format!("{}.{}", import.module, import.name))?);
                }
            }
            Payload::ExportSection(section) => {
                for export in section {
                    exports.push(export?.name);
                }
            }
            Payload::ModuleSection { unchecked_range, .. }
            | Payload::ComponentSection { unchecked_range, .. } => {
                skipped = unchecked_range.len();
                if consumed + skipped > bytes.len() {
                    // Cut short. Reading nothing yields the parser's own error for that.
                    Parser::new(0).parse(&[], true)?;
                }
            }
            Payload::End(_) => break,
            _ => {}
        }
        bytes = bytes.get(consumed + skipped..).unwrap_or_default();
    }
    Ok((imports, exports))
}

fn role(name: &str, abi: Abi, exports: &[&str]) -> Result<Role, Diagnostic> {
    let ours: Vec<_> = exports.iter().filter_map(|export| contract_export(abi, export)).collect();
    let has =
        |wanted: &str| ours.iter().any(|(export, version)| *export == wanted && version == CONTRACT_VERSION);
    let [description, work @ ..] = match abi {
        Abi::Component => ["plugin", "generator", "reader", "writer"],
        Abi::Extism => ["describe", "generate", "open", "start"],
    };
    if let Some((_, version)) =
        ours.first().filter(|_| ours.iter().all(|(_, version)| version != CONTRACT_VERSION))
    {
        return Err(codes::unknown_contract_version(name, excerpt(version), CONTRACT_VERSION));
    }
    match (has(description), work.map(has)) {
        (true, [true, false, false]) => Ok(Role::Target),
        (true, [false, true, false]) => Ok(Role::Importer),
        (true, [false, false, true]) => Ok(Role::Exporter),
        _ => Err(codes::wrong_world(name, excerpt(&exports.join(", ")))),
    }
}

/// The interface or function that an export names, and its version.
fn contract_export(abi: Abi, export: &str) -> Option<(&str, String)> {
    match abi {
        Abi::Component => {
            let rest = export.strip_prefix(PACKAGE)?;
            let (interface, version) = rest.split_once('@').unwrap_or((rest, ""));
            Some((interface, version.to_owned()))
        }
        Abi::Extism => match export.strip_prefix(EXTISM_PREFIX)?.splitn(4, '_').collect::<Vec<_>>()[..] {
            [major, minor, patch, function] => Some((function, format!("{major}.{minor}.{patch}"))),
            _ => None,
        },
    }
}

fn is_offered(abi: Abi, import: &str, role: Role) -> bool {
    let has_interface = |interface: &str| match interface {
        "common" | "ir" | "host" => true,
        "input" => role == Role::Importer,
        "output" => role == Role::Exporter,
        _ => false,
    };
    if abi == Abi::Extism {
        return match import.split_once('.') {
            Some(("extism:host/env" | "wasi_snapshot_preview1", _)) => true,
            Some(("extism:host/user", "report" | "panicking")) => has_interface("host"),
            Some(("extism:host/user", "read")) => has_interface("input"),
            Some(("extism:host/user", "write")) => has_interface("output"),
            _ => false,
        };
    }
    let Some((path, version)) = import.split_once('@') else { return false };
    if let Some((package, _)) = path.strip_prefix("wasi:").and_then(|rest| rest.split_once('/')) {
        return version.starts_with("0.2.") && WASI_PACKAGES.contains(&package);
    }
    version == CONTRACT_VERSION && path.strip_prefix(PACKAGE).is_some_and(has_interface)
}

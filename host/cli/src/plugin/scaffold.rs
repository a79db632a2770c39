//! `plugin new`.

use crate::codes;
use crate::create::create_files;
use crate::terminal::Terminal;
use heck::ToUpperCamelCase;
use masterbelt_diagnostics::Diagnostic;
use std::path::Path;
use std::process::ExitCode;

const EXAMPLES: &str = "\
Examples:
  masterbelt plugin new --role target lua --sdk ../masterbelt
  masterbelt plugin new --role importer ini --sdk https://example.com/masterbelt.git";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    #[arg(long, value_enum)]
    role: Role,
    /// The plugin's kind, and the folder to make
    name: String,
    /// A checkout of Masterbelt, or its git URL [default: the checkout that this program was built in]
    #[arg(long, value_name = "PATH|URL")]
    sdk: Option<String>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Role {
    /// Generates code
    Target,
    /// Splits a file into cells
    Importer,
    /// Writes the checked rows
    Exporter,
}

/// Each path in the new crate, with the template under `templates/plugin` that it is made from.
macro_rules! templates {
    ($($path:literal: $template:literal),* $(,)?) => {
        &[$(($path, include_str!(concat!("../../templates/plugin/", $template)))),*]
    };
}

type Templates = &'static [(&'static str, &'static str)];

const COMMON: Templates =
    templates!["Cargo.toml": "Cargo.toml.in", ".gitignore": "gitignore.in", "README.md": "README.md.in"];

impl Role {
    /// Its own files, and what its conformance command adds.
    fn templates(self) -> (Templates, &'static str) {
        match self {
            Self::Target => (
                templates![
                    "src/lib.rs": "target/lib.rs.in",
                    "messages/en.tsv": "target/en.tsv.in",
                    ".cargo/config.toml": "target/config.toml.in",
                ],
                "",
            ),
            Self::Exporter => (templates!["src/lib.rs": "exporter/lib.rs.in"], ""),
            Self::Importer => (
                templates![
                    "src/lib.rs": "importer/lib.rs.in",
                    "messages/en.tsv": "importer/en.tsv.in",
                    "cases/reading.cases": "importer/reading.cases.in",
                ],
                " --cases cases",
            ),
        }
    }
}

pub fn run(arguments: &Arguments, terminal: &Terminal) -> ExitCode {
    let name = &arguments.name;
    // An importer's kind is written as an identifier in `source` sections.
    let allows_dash = !matches!(arguments.role, Role::Importer);
    let is_allowed = |character: char| {
        matches!(character, 'a'..='z' | '0'..='9' | '_') || (character == '-' && allows_dash)
    };
    let is_reserved = !allows_dash && masterbelt_syntax::RESERVED_WORDS.contains(&name.as_str());
    if !name.starts_with(|first: char| first.is_ascii_lowercase())
        || !name.chars().all(is_allowed)
        || is_reserved
    {
        terminal.usage_error(&codes::invalid_plugin_name(name));
    }
    let created = sdk_source(arguments.sdk.as_deref())
        .map_err(|error| vec![error])
        .and_then(|sdk| create_files(&files(arguments, &sdk)));
    let code = terminal.finish(created.as_ref().err().map_or(&[], Vec::as_slice), &[]);
    if created.is_ok() {
        terminal.say(&codes::plugin_created(name));
    }
    code
}

fn files(Arguments { role, name, .. }: &Arguments, sdk: &str) -> Vec<(String, String)> {
    let (own, cases) = role.templates();
    let fill = |template: &str| {
        template
            .replace("{{kind}}", name)
            .replace("{{Type}}", &format!("{}Plugin", name.to_upper_camel_case()))
            .replace("{{library}}", &format!("{}_plugin", name.replace('-', "_")))
            .replace("{{cases}}", cases)
            .replace("{{sdk}}", sdk)
    };
    COMMON.iter().chain(own).map(|(path, template)| (format!("{name}/{path}"), fill(template))).collect()
}

/// The `path = …` or `git = …` of the dependency.
fn sdk_source(given: Option<&str>) -> Result<String, Diagnostic> {
    // A JSON string is also a TOML string.
    let quoted = |text: &str| serde_json::Value::from(text).to_string();
    if let Some(url) = given.and_then(git_url) {
        return Ok(format!("git = {}", quoted(&url)));
    }
    let checkout = given.unwrap_or(concat!(env!("CARGO_MANIFEST_DIR"), "/../.."));
    let is_sdk = |folder: &Path| {
        std::fs::read_to_string(folder.join("Cargo.toml"))
            .is_ok_and(|text| text.contains("name = \"masterbelt-sdk\""))
    };
    let folders = [Path::new(checkout).join("sdk"), checkout.into()];
    let folder = folders.into_iter().find(|folder| is_sdk(folder)).ok_or_else(codes::sdk_not_found)?;
    // The crate is one folder below the working directory. A relative path stays one, so that both can move.
    let path = if folder.is_relative() {
        Path::new("..").join(folder)
    } else {
        masterbelt_project::paths::real_path(&folder)
    };
    Ok(format!("path = {}", quoted(&path.to_string_lossy())))
}

/// None for a path. Cargo does not take git's short form `user@host:path`, so that becomes an `ssh` URL.
fn git_url(given: &str) -> Option<String> {
    if given.contains("://") {
        return Some(given.to_owned());
    }
    let (host, path) = given.split_once(':')?;
    // One letter is a drive.
    let is_host = host.len() > 1 && !host.contains(['/', '\\']);
    let is_remote = is_host && !path.is_empty() && !Path::new(given).exists();
    is_remote.then(|| format!("ssh://{host}/{}", path.trim_start_matches('/')))
}

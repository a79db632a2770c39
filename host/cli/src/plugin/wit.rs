//! `plugin wit`.

use crate::create::create_files;
use crate::terminal::{self, Terminal};
use std::path::Path;
use std::process::ExitCode;

const EXAMPLES: &str = "\
Examples:
  masterbelt plugin wit
  masterbelt plugin wit --out wit";

/// Each file of the contract with its text. The one that names the package is first, so that the texts are
/// a package too when they are joined.
const FILES: [(&str, &str); 4] = [
    ("world.wit", include_str!("../../../../wit/0.1.0/world.wit")),
    ("common.wit", include_str!("../../../../wit/0.1.0/common.wit")),
    ("roles.wit", include_str!("../../../../wit/0.1.0/roles.wit")),
    ("ir.wit", include_str!("../../../../wit/0.1.0/ir.wit")),
];

/// Where the contract goes.
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// Write its files to this folder, instead of printing them as one
    #[arg(long, value_name = "DIR")]
    out: Option<String>,
}

pub fn run(arguments: &Arguments, terminal: &Terminal) -> ExitCode {
    let done = match &arguments.out {
        Some(folder) => create_files(&missing_files(Path::new(folder))),
        None => {
            terminal::print(FILES.map(|(_, text)| text).join("\n").as_bytes()).map_err(|error| vec![error])
        }
    };
    match done {
        // A report, even an empty one in JSON, would spoil what was printed.
        Ok(()) => ExitCode::SUCCESS,
        Err(errors) => terminal.finish(&errors, &[]),
    }
}

/// Leaves out those that are there already, so that a build script can run the command each time.
fn missing_files(folder: &Path) -> Vec<(String, String)> {
    let mut files = Vec::new();
    for (name, text) in FILES {
        let path = folder.join(name);
        if !std::fs::read(&path).is_ok_and(|present| present == text.as_bytes()) {
            files.push((path.to_string_lossy().into_owned(), text.to_owned()));
        }
    }
    files
}

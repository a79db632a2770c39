//! `fmt`.

use crate::arguments::Global;
use crate::codes;
use crate::terminal::{self, Terminal};
use masterbelt_diagnostics::{Diagnostic, SourceFile};
use masterbelt_project::output::{Destination, commit};
use masterbelt_project::paths::{real_path, shown_path};
use masterbelt_project::{Project, indentation};
use std::io::Read;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

/// What standard input is called in diagnostics.
const STANDARD_INPUT: &str = "<stdin>";

#[derive(clap::Args)]
#[command(after_help = "Examples:\n  masterbelt fmt --write *.mst\n  masterbelt fmt < items.mst")]
pub struct Arguments {
    /// Fail if an input is not formatted, and write nothing
    #[arg(long, conflicts_with = "write")]
    check: bool,
    /// Rewrite the files in place
    #[arg(long, requires = "files")]
    write: bool,
    /// Without any, standard input is formatted
    files: Vec<PathBuf>,
}

pub fn run(arguments: &Arguments, global: &Global, terminal: &Terminal) -> ExitCode {
    if arguments.files.len() > 1 && !arguments.check && !arguments.write {
        terminal.usage_error(&codes::several_files_to_output());
    }
    let working_dir = real_path(Path::new("."));
    let root = match Project::load_if_any(&working_dir, global.config.as_deref()) {
        Ok(project) => project.map_or_else(|| working_dir.clone(), |project| project.root),
        Err(failure) => return terminal.finish(&failure.diagnostics, &failure.sources),
    };
    let mut formatting = Formatting { arguments, root, diagnostics: Vec::new(), sources: Vec::new() };
    if arguments.files.is_empty() {
        let mut bytes = Vec::new();
        let read = std::io::stdin().read_to_end(&mut bytes).map(|_| bytes);
        formatting.input(STANDARD_INPUT, &working_dir.join("stdin.mst"), read);
    }
    for path in arguments.files.iter().map(|file| working_dir.join(file)) {
        formatting.input(&shown_path(&formatting.root, &path), &path, std::fs::read(&path));
    }
    terminal.finish(&formatting.diagnostics, &formatting.sources)
}

struct Formatting<'a> {
    arguments: &'a Arguments,
    root: PathBuf,
    diagnostics: Vec<Diagnostic>,
    sources: Vec<SourceFile>,
}

impl Formatting<'_> {
    fn input(&mut self, shown: &str, path: &Path, bytes: std::io::Result<Vec<u8>>) {
        let bytes = bytes.map_err(|error| codes::read_failed(shown, error));
        let file = match bytes.and_then(|bytes| masterbelt_syntax::decode(shown, &bytes)) {
            Ok(file) => file,
            Err(error) => return self.diagnostics.push(error),
        };
        // It counts as formatted, although it lacks the final line feed.
        if file.text().is_empty() {
            return;
        }
        match masterbelt_syntax::format(&file, &indentation(path)) {
            Ok(formatted) => self.diagnostics.extend(self.deliver(&file, path, &formatted).err()),
            Err(errors) => self.diagnostics.extend(errors),
        }
        self.sources.push(file);
    }

    fn deliver(&self, file: &SourceFile, path: &Path, formatted: &str) -> Result<(), Diagnostic> {
        if self.arguments.write {
            let destination = Destination::new(&self.root, path, None);
            let staged =
                destination.stage(formatted.as_bytes()).map_err(|error| destination.failure(&error))?;
            commit(staged.into_iter().collect())
        } else if !self.arguments.check {
            terminal::print(formatted.as_bytes())
        } else if formatted == file.text() {
            Ok(())
        } else {
            let same = file.text().chars().zip(formatted.chars()).take_while(|(old, new)| old == new);
            let first_change = same.map(|(old, _)| old.len_utf8()).sum();
            Err(codes::not_formatted().at(file.span(first_change..first_change)))
        }
    }
}

//! Shows diagnostics in the chosen format and language, and turns them into an exit code.

use crate::arguments::{Format, Global};
use crate::codes;
use clap::error::ErrorKind;
use masterbelt_diagnostics::report::Reporter;
use masterbelt_diagnostics::{Diagnostic, Locale, Registry, SourceFile, has_errors};
use masterbelt_project::host_catalogs;
use std::io::{self, BufWriter, IsTerminal, Write};
use std::process::ExitCode;

pub struct Terminal {
    format: Format,
    pub locale: Locale,
    show_all: bool,
}

/// The messages of the host and of the command line.
fn registry() -> Registry {
    host_catalogs().into_iter().chain([codes::catalog()]).collect()
}

/// Writes a command's own output. A reader that has left, as `head` does, is no error.
pub fn print(output: &[u8]) -> Result<(), Diagnostic> {
    let mut out = io::stdout().lock();
    match out.write_all(output).and_then(|()| out.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(masterbelt_project::codes::write_failed("<stdout>", error))
        }
        _ => Ok(()),
    }
}

impl Terminal {
    pub fn new(global: &Global) -> Self {
        let from_environment = || {
            let mut values = ["LC_ALL", "LC_MESSAGES", "LANG"].into_iter().flat_map(std::env::var);
            values.find(|value| !value.is_empty())
        };
        let locale = global.locale.clone().or_else(from_environment).and_then(|tag| Locale::from_tag(&tag));
        let terminal = Self {
            format: Format::Text,
            locale: locale.unwrap_or_default(),
            show_all: global.all_diagnostics,
        };
        let format = global.format().unwrap_or_else(|| terminal.usage_error(&codes::conflicting_reporters()));
        Self { format, ..terminal }
    }

    /// Ends the process as clap does for a bad argument: on standard error, with exit code 2.
    pub fn usage_error(&self, diagnostic: &Diagnostic) -> ! {
        let message = registry().message_with_notes(diagnostic, self.locale);
        clap::Error::raw(ErrorKind::ValueValidation, format!("{message} [{}]\n", diagnostic.code)).exit()
    }

    /// Reports diagnostics that no plugin had a part in.
    pub fn finish(&self, diagnostics: &[Diagnostic], sources: &[SourceFile]) -> ExitCode {
        self.finish_with(registry(), diagnostics, sources)
    }

    pub fn finish_with(
        &self,
        mut registry: Registry,
        diagnostics: &[Diagnostic],
        sources: &[SourceFile],
    ) -> ExitCode {
        registry.add(codes::catalog());
        let reporter = Reporter { registry: &registry, locale: self.locale, show_all: self.show_all };
        let stream: Box<dyn Write> = match self.format {
            Format::Json => Box::new(io::stdout().lock()),
            Format::Text | Format::Pretty => Box::new(io::stderr().lock()),
        };
        let mut out = BufWriter::new(stream);
        let written = match self.format {
            Format::Json => reporter.json(diagnostics, &mut out),
            Format::Text => reporter.text(diagnostics, &mut out),
            Format::Pretty => reporter.pretty(diagnostics, sources, wants_colour(), &mut out),
        };
        let is_lost =
            written.and_then(|()| out.flush()).is_err_and(|error| error.kind() != io::ErrorKind::BrokenPipe);
        if is_lost || has_errors(diagnostics) { ExitCode::FAILURE } else { ExitCode::SUCCESS }
    }

    /// Tells a person what is going on. Takes a code that was declared as a `Note`.
    pub fn say(&self, note: &Diagnostic) {
        let _ = writeln!(io::stderr(), "{}", registry().message(note, self.locale));
    }
}

fn wants_colour() -> bool {
    let is_set = |name: &str| std::env::var_os(name).is_some_and(|value| !value.is_empty());
    !is_set("NO_COLOR") && (is_set("CLICOLOR_FORCE") || io::stderr().is_terminal())
}

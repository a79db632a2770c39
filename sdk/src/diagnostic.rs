//! Findings, and the error that ends a call.

use crate::ir::{MasterId, Span};

/// How much a finding matters. An error fails the run.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Severity {
    Error,
    Warning,
    Info,
    Hint,
}

/// What a finding is about.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Location {
    /// The configuration or source entry that the plugin runs for.
    Entry,
    /// One of that entry's options, by name.
    Option(String),
    Source(Span),
    /// A place in the file that an importer has open. `row` is a line in a text file. Both count from zero.
    Cell {
        sheet: Option<String>,
        row: Option<u32>,
        column: Option<u32>,
    },
    /// An exported row, or one field of it. The host turns it into the cell that it came from.
    Row {
        master: MasterId,
        row: u64,
        field: Option<usize>,
    },
}

impl From<Span> for Location {
    fn from(span: Span) -> Self {
        Self::Source(span)
    }
}

/// A finding, made by a function that [`codes!`](crate::codes) declares. Either [`report`](Self::report) it
/// and go on, or end the call with `Err(diagnostic.into())`.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
#[must_use = "report it, or return it as an error"]
pub struct Diagnostic {
    pub code: &'static str,
    pub severity: Severity,
    pub arguments: Vec<(&'static str, String)>,
    pub location: Location,
}

impl Diagnostic {
    /// A finding about the plugin's entry as a whole.
    pub fn new(code: &'static str, severity: Severity, arguments: Vec<(&'static str, String)>) -> Self {
        Self { code, severity, arguments, location: Location::Entry }
    }

    /// Points at a [`Span`] or any other [`Location`].
    pub fn at(self, location: impl Into<Location>) -> Self {
        Self { location: location.into(), ..self }
    }

    /// Points at one of the plugin's options.
    pub fn at_option<T>(self, option: crate::OptionSpec<T>) -> Self {
        self.at(Location::Option(option.name().to_owned()))
    }

    /// The value of an argument.
    pub fn argument(&self, name: &str) -> Option<&str> {
        self.arguments.iter().find(|(given, _)| *given == name).map(|(_, value)| value.as_str())
    }

    /// Hands the finding to the host. An error fails the run, whatever the call in progress returns.
    pub fn report(self) {
        if cfg!(target_arch = "wasm32") {
            crate::wire::report(self);
        } else {
            crate::testing::record(self);
        }
    }
}

/// The result of a plugin's call.
pub type Result<T = (), E = Error> = std::result::Result<T, E>;

/// Why a call ended early. `?` makes one from a [`Diagnostic`], which the SDK then reports.
///
/// It also makes one from an I/O or formatting error, so that `write!(output, …)?` works. The host's streams
/// do not fail, so such an error is shown as a fault of the plugin, as a panic is. When it can mean bad
/// input, map it to a diagnostic of your own.
#[derive(Debug)]
pub struct Error(Cause);

#[derive(Debug)]
enum Cause {
    Reported,
    Finding(Box<Diagnostic>),
    Fault(String),
}

impl Error {
    /// Ends a call that has already reported an error.
    pub fn reported() -> Self {
        Self(Cause::Reported)
    }

    /// Tells the host what it has not been told yet.
    pub(crate) fn deliver(self) {
        match self.0 {
            Cause::Reported => {}
            Cause::Finding(diagnostic) => diagnostic.report(),
            Cause::Fault(message) => panic!("{message}"),
        }
    }
}

impl From<Diagnostic> for Error {
    fn from(diagnostic: Diagnostic) -> Self {
        Self(Cause::Finding(Box::new(diagnostic)))
    }
}

impl From<std::io::Error> for Error {
    fn from(error: std::io::Error) -> Self {
        Self(Cause::Fault(error.to_string()))
    }
}

impl From<std::fmt::Error> for Error {
    fn from(error: std::fmt::Error) -> Self {
        Self(Cause::Fault(error.to_string()))
    }
}

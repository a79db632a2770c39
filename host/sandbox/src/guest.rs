//! What a backend provides: a compiled plugin, and the contract's calls on an instance of it.

use crate::host::SharedHost;
use crate::wire::{common, generator, ir, plugin, reader, writer};

/// How often a running guest is made to look at the time, and so by how much it can overrun its limit.
pub(crate) const EPOCH: std::time::Duration = std::time::Duration::from_millis(100);

/// A plugin that is ready to be started any number of times.
pub(crate) trait Compiled: Send + Sync {
    fn instantiate(&self, host: SharedHost) -> Result<Box<dyn Guest>, Stop>;
}

/// The inner error is the plugin's own refusal, whose reason it has reported.
pub(crate) type Answer<T> = Result<Result<T, ()>, Stop>;

/// A running plugin. It is not called again after a [`Stop`].
pub(crate) trait Guest: Send {
    fn describe(&mut self) -> Answer<plugin::Description>;

    fn generate(&mut self, program: &ir::Program, options: &common::Options) -> Answer<Vec<generator::File>>;

    fn open(&mut self, file: &reader::SourceFile) -> Answer<()>;
    fn candidates(&mut self, request: &reader::Request) -> Answer<reader::CandidateList>;
    fn begin(&mut self, candidate: u32) -> Answer<()>;
    fn next_batch(&mut self) -> Answer<reader::CellBatch>;

    fn start(&mut self, program: &ir::Program, options: &common::Options, run: &writer::Run) -> Answer<()>;
    fn begin_table(&mut self, table: &writer::Table) -> Answer<()>;
    fn write_batch(&mut self, batch: &writer::RowBatch) -> Answer<()>;
    fn end_table(&mut self) -> Answer<()>;
    fn finish(&mut self) -> Answer<()>;
}

/// Why a call did not return.
#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Stop {
    Time,
    Memory,
    Stack,
    /// Which is also how the stack in a guest's own memory overflows.
    OutOfBounds,
    Output,
    Diagnostics,
    /// The system refused it memory that its own limits allow.
    NoRoom(String),
    Trap(String),
    /// Its functions or messages are not those of the contract.
    Mismatch(String),
    InputFailed {
        path: String,
        detail: String,
    },
    /// The host stopped taking the output, and has the reason.
    OutputFailed,
}

impl Stop {
    /// By text, since the two backends have two versions of wasmtime, and one of the faults has no type.
    pub fn from_trap_text(text: String) -> Self {
        if text.ends_with("call stack exhausted") {
            Self::Stack
        } else if text.ends_with("out of bounds memory access") {
            Self::OutOfBounds
        } else if text.contains("fuel allocated for hostcalls") {
            Self::Output
        } else if crate::address_space::is_refusal(&text) {
            Self::NoRoom(text)
        } else {
            Self::Trap(text)
        }
    }
}

impl std::fmt::Display for Stop {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(out, "{self:?}")
    }
}

impl std::error::Error for Stop {}

/// An engine's error with its causes, short enough for a message.
pub(crate) fn one_line(error: &dyn std::fmt::Display) -> String {
    let text = format!("{error:#}");
    text[..text.floor_char_boundary(1024)].split_whitespace().collect::<Vec<_>>().join(" ")
}

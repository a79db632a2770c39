//! The host's side of one instance: the functions that it may call, and the accounts of its limits.

use crate::Limits;
use crate::ambient::Ambient;
use crate::guest::Stop;
use crate::wire::common;
use std::io::{self, Read, Seek, SeekFrom};
use std::sync::mpsc::SyncSender;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

/// How much of a panic message, or of the end of what was printed, is kept.
const MOST_TEXT_BYTES: usize = 2048;
/// A diagnostic counts once more for each this many bytes, so that the limit bounds memory too.
const DIAGNOSTIC_BYTES: usize = 1024;
/// Smaller writes are joined before they are passed on.
const OUTPUT_CHUNK_BYTES: usize = 64 << 10;

/// The content of a source file.
pub trait Input: Read + Seek + Send {}

impl<T: Read + Seek + Send> Input for T {}

pub(crate) struct OpenInput {
    pub path: Arc<str>,
    pub size: u64,
    pub content: Box<dyn Input>,
}

/// Shared between a backend's callbacks and the session that makes the calls.
#[derive(Clone)]
pub(crate) struct SharedHost(Arc<Mutex<Host>>);

impl SharedHost {
    pub fn new(limits: Limits, ambient_seed: u64) -> Self {
        Self(Arc::new(Mutex::new(Host { limits, ambient: Ambient::new(ambient_seed), ..Host::default() })))
    }

    pub fn lock(&self) -> MutexGuard<'_, Host> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

#[derive(Default)]
pub(crate) struct Host {
    pub limits: Limits,
    pub ambient: Ambient,
    pub input: Option<OpenInput>,
    pub output: Option<SyncSender<Vec<u8>>>,
    /// Not yet taken by the session.
    pub reported: Vec<common::Diagnostic>,
    pub panic_message: Option<String>,
    printed: Vec<u8>,
    unsent_output: Vec<u8>,
    running_since: Option<Instant>,
    used: Usage,
}

/// What the current job has used up.
#[derive(Default)]
struct Usage {
    time: Duration,
    output_bytes: u64,
    diagnostics: u64,
}

impl Host {
    pub fn start_job(&mut self) {
        self.used = Usage::default();
    }

    pub fn start_clock(&mut self) {
        self.running_since = Some(Instant::now());
    }

    pub fn stop_clock(&mut self) {
        let ran = self.running_since.take().map_or(Duration::ZERO, |since| since.elapsed());
        self.used.time = self.used.time.saturating_add(ran);
    }

    pub fn time_left(&self) -> Result<Duration, Stop> {
        let running = self.running_since.map_or(Duration::ZERO, |since| since.elapsed());
        self.limits.time().checked_sub(self.used.time.saturating_add(running)).ok_or(Stop::Time)
    }

    /// A sleep is over at once, but costs its whole length.
    pub fn sleep(&mut self, length: Duration) -> Result<(), Stop> {
        self.ambient.advance(length);
        self.used.time = self.used.time.saturating_add(length);
        self.time_left().map(drop)
    }

    pub fn count_output(&mut self, bytes: usize) -> Result<(), Stop> {
        self.used.output_bytes += bytes as u64;
        if self.used.output_bytes > self.limits.output_bytes() { Err(Stop::Output) } else { Ok(()) }
    }

    pub fn report(&mut self, mut diagnostic: common::Diagnostic) -> Result<(), Stop> {
        diagnostic.extensions = Vec::new();
        let arguments = diagnostic.arguments.iter();
        let argument_bytes: usize =
            arguments.map(|pair| size_of_val(pair) + pair.0.len() + pair.1.len()).sum();
        let location_bytes = match &diagnostic.location {
            common::Location::Option(name) => name.len(),
            common::Location::Cell(cell) => cell.sheet.as_ref().map_or(0, String::len),
            _ => 0,
        };
        let bytes = diagnostic.code.len() + argument_bytes + location_bytes;
        self.used.diagnostics += 1 + (bytes / DIAGNOSTIC_BYTES) as u64;
        if self.used.diagnostics > self.limits.diagnostics.into() {
            return Err(Stop::Diagnostics);
        }
        self.reported.push(diagnostic);
        Ok(())
    }

    pub fn panicking(&mut self, message: &str) {
        self.panic_message = Some(message[..message.floor_char_boundary(MOST_TEXT_BYTES)].to_owned());
    }

    /// Takes what the guest writes to its standard output or error.
    pub fn print(&mut self, bytes: &[u8]) {
        self.printed.extend_from_slice(&bytes[bytes.len().saturating_sub(MOST_TEXT_BYTES)..]);
        self.printed.drain(..self.printed.len().saturating_sub(MOST_TEXT_BYTES));
    }

    pub fn printed(&self) -> String {
        String::from_utf8_lossy(&self.printed).trim().to_owned()
    }

    pub fn read(&mut self, offset: u64, length: u32) -> Result<Vec<u8>, Stop> {
        self.off_the_clock(|host| {
            let Some(input) = &mut host.input else { return Ok(Vec::new()) };
            let length = input.size.saturating_sub(offset).min(length.into());
            if length > host.limits.memory_bytes() {
                return Err(Stop::Memory);
            }
            read_exactly(&mut input.content, offset, length).map_err(|error| Stop::InputFailed {
                path: input.path.to_string(),
                detail: error.to_string(),
            })
        })
    }

    pub fn write(&mut self, bytes: Vec<u8>) -> Result<(), Stop> {
        self.count_output(bytes.len())?;
        if self.unsent_output.is_empty() {
            self.unsent_output = bytes;
        } else {
            self.unsent_output.extend_from_slice(&bytes);
        }
        if self.unsent_output.len() < OUTPUT_CHUNK_BYTES { Ok(()) } else { self.send_output() }
    }

    pub fn send_output(&mut self) -> Result<(), Stop> {
        let bytes = std::mem::take(&mut self.unsent_output);
        self.off_the_clock(|host| match &host.output {
            Some(output) => output.send(bytes).map_err(|_| Stop::OutputFailed),
            None => Ok(()),
        })
    }

    fn off_the_clock<T>(&mut self, wait: impl FnOnce(&mut Self) -> T) -> T {
        let was_running = self.running_since.is_some();
        self.stop_clock();
        let result = wait(self);
        if was_running {
            self.start_clock();
        }
        result
    }
}

/// A file that has shrunk since its size was taken is an error, lest its rows be lost unseen.
fn read_exactly(content: &mut Box<dyn Input>, offset: u64, length: u64) -> io::Result<Vec<u8>> {
    let mut bytes = vec![0; length as usize];
    if length > 0 {
        content.seek(SeekFrom::Start(offset))?;
        content.read_exact(&mut bytes)?;
    }
    Ok(bytes)
}

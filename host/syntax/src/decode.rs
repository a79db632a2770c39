//! Turns the bytes of a source file into text.

use crate::codes;
use masterbelt_diagnostics::{Diagnostic, SourceFile};

/// Offsets into a file have 32 bits.
const LARGEST_FILE: usize = u32::MAX as usize;

/// Fails at the first byte that is not UTF-8. A byte-order mark stays in the text, and the parser skips it.
pub fn decode(path: &str, bytes: &[u8]) -> Result<SourceFile, Diagnostic> {
    if bytes.len() > LARGEST_FILE {
        return Err(codes::file_too_large(LARGEST_FILE).at(SourceFile::new(path, "").span(0..0)));
    }
    let Some(chunk) = bytes.utf8_chunks().next() else { return Ok(SourceFile::new(path, "")) };
    let source = SourceFile::new(path, chunk.valid());
    let end = chunk.valid().len();
    match chunk.invalid().first() {
        Some(byte) => Err(codes::invalid_utf8(format_args!("0x{byte:02X}")).at(source.span(end..end))),
        None => Ok(source),
    }
}

//! The file that an exporter writes.

use std::io;

const CHUNK_SIZE: usize = 256 * 1024;

/// The file. It is buffered, writing never fails, and the SDK flushes it at the end.
#[derive(Debug, Default)]
pub struct Output {
    /// Natively there is no host, so this keeps the whole file.
    buffer: Vec<u8>,
}

impl Output {
    /// Appends bytes.
    #[inline]
    pub fn append(&mut self, bytes: &[u8]) {
        for chunk in bytes.chunks(CHUNK_SIZE) {
            self.append_with(|buffer| buffer.extend_from_slice(chunk));
        }
    }

    /// Lets an encoder append to the buffer itself. It must leave alone the bytes that are there.
    #[inline]
    pub fn append_with<T>(&mut self, encode: impl FnOnce(&mut Vec<u8>) -> T) -> T {
        let result = encode(&mut self.buffer);
        if self.buffer.len() >= CHUNK_SIZE {
            self.send();
        }
        result
    }

    pub(crate) fn send(&mut self) {
        if cfg!(target_arch = "wasm32") {
            // The host limits the size of one call.
            self.buffer.chunks(16 * CHUNK_SIZE).for_each(crate::wire::write_output);
            self.buffer.clear();
        }
    }

    pub(crate) fn into_bytes(self) -> Vec<u8> {
        self.buffer
    }
}

impl io::Write for Output {
    #[inline]
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.append(bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.send();
        Ok(())
    }
}

//! The bytes of the file that an importer has open.

use std::io::{self, BufRead, Read, Seek, SeekFrom};
use std::rc::Rc;

const CHUNK_SIZE: usize = 256 * 1024;

/// The open file. It is buffered, and reading never fails. A clone has a position of its own.
#[derive(Debug, Clone)]
pub struct Input {
    /// The file itself in a native test. Otherwise the host has it.
    memory: Option<Rc<[u8]>>,
    size: u64,
    position: u64,
    chunk: Vec<u8>,
    chunk_start: u64,
}

impl Input {
    pub(crate) fn from_host(size: u64) -> Self {
        Self { memory: None, size, position: 0, chunk: Vec::new(), chunk_start: 0 }
    }

    /// A file in memory, for a test.
    pub fn from_bytes(bytes: &[u8]) -> Self {
        Self { memory: Some(bytes.into()), ..Self::from_host(bytes.len() as u64) }
    }

    pub fn size(&self) -> u64 {
        self.size
    }

    /// Some bytes from anywhere, without moving the position. Fewer than asked for mean the end of the file.
    pub fn read_at(&self, offset: u64, length: u32) -> Vec<u8> {
        let length = self.size.saturating_sub(offset).min(length.into());
        match &self.memory {
            _ if length == 0 => Vec::new(),
            Some(bytes) => bytes[offset as usize..][..length as usize].to_vec(),
            None => crate::wire::read_input(offset, length as u32),
        }
    }
}

impl BufRead for Input {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if !(self.chunk_start..self.chunk_start + self.chunk.len() as u64).contains(&self.position) {
            self.chunk = self.read_at(self.position, CHUNK_SIZE as u32);
            self.chunk_start = self.position;
        }
        Ok(&self.chunk[(self.position - self.chunk_start) as usize..])
    }

    fn consume(&mut self, amount: usize) {
        self.position += amount as u64;
    }
}

impl Read for Input {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        // Some readers look for a signature in what one call gives, so a chunk's end must not cut it short.
        let mut filled = 0;
        while filled < buffer.len() {
            let count = self.fill_buf()?.read(&mut buffer[filled..])?;
            if count == 0 {
                break;
            }
            self.consume(count);
            filled += count;
        }
        Ok(filled)
    }
}

impl Seek for Input {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        let position = match to {
            SeekFrom::Start(offset) => Some(offset),
            SeekFrom::End(distance) => self.size.checked_add_signed(distance),
            SeekFrom::Current(distance) => self.position.checked_add_signed(distance),
        };
        self.position = position.ok_or(io::ErrorKind::InvalidInput)?;
        Ok(self.position)
    }
}

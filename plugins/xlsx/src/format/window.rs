//! The stretch of a part that has been unpacked and not yet passed.

use crate::failure::{Budget, Failure, Reading};
use encoding_rs::Encoding;
use std::io::{self, Read};
use std::ops::Range;

const PIECE_SIZE: usize = 128 * 1024;

pub struct Window<'a> {
    path: String,
    /// None after its end, at which the checksum is compared.
    source: Option<Box<dyn Read + 'a>>,
    /// How much more the part claims to hold.
    claim: u64,
    budget: Budget,
    bytes: Vec<u8>,
    start: usize,
    end: usize,
}

impl<'a> Window<'a> {
    pub fn new(path: &str, source: Box<dyn Read + 'a>, claim: u64, budget: Budget) -> Self {
        Self {
            path: path.to_owned(),
            source: Some(source),
            claim,
            budget,
            bytes: Vec::new(),
            start: 0,
            end: 0,
        }
    }

    #[inline]
    pub fn rest(&self) -> &[u8] {
        &self.bytes[self.start..self.end]
    }

    /// Passes some of the rest. It can be [seen again](Self::passed) until more is wanted.
    #[inline]
    pub fn pass(&mut self, size: usize) -> Range<usize> {
        self.start += size;
        self.start - size..self.start
    }

    #[inline]
    pub fn passed(&self, stretch: Range<usize>) -> &[u8] {
        &self.bytes[stretch]
    }

    /// Makes the rest at least so long, or says that the part ends sooner.
    #[inline]
    pub fn want(&mut self, size: usize) -> Reading<bool> {
        if self.end - self.start < size {
            self.unpack(size)?;
        }
        Ok(self.end - self.start >= size)
    }

    /// Turns all that is left into UTF-8.
    pub fn decode(&mut self, encoding: &'static Encoding) -> Reading {
        self.unpack(usize::MAX)?;
        let (text, _, is_malformed) = encoding.decode(self.rest());
        if is_malformed {
            return Err(self.damage());
        }
        self.bytes = text.into_owned().into_bytes();
        (self.start, self.end) = (0, self.bytes.len());
        Ok(())
    }

    pub fn damage(&self) -> Failure {
        Failure::damaged(&self.path)
    }

    #[cold]
    fn unpack(&mut self, size: usize) -> Reading {
        self.bytes.copy_within(self.start..self.end, 0);
        (self.start, self.end) = (0, self.end - self.start);
        while let Some(source) = self.source.as_mut().filter(|_| self.end < size) {
            let room = self.claim.saturating_add(1).min(PIECE_SIZE as u64) as usize;
            self.bytes.resize(self.bytes.len().max(self.end + room), 0);
            let count = source.read(&mut self.bytes[self.end..][..room])?;
            self.budget.spend(count as u64)?;
            self.end += count;
            match self.claim.checked_sub(count as u64) {
                _ if count == 0 => self.source = None,
                Some(left) => self.claim = left,
                None => {
                    // It is larger than it claims. Find out by how much, and keep none of it.
                    let mut most = source.take(self.budget.left().saturating_add(1));
                    self.budget.spend(io::copy(&mut most, &mut io::sink())?)?;
                    return Err(self.damage());
                }
            }
        }
        Ok(())
    }
}

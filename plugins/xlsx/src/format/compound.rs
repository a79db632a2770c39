//! The compound file around an `.xls` workbook, or an encrypted `.xlsx` (MS-CFB).
//!
//! Libraries fill the unused ends of its tables with anything, so only the chains that are needed are followed.
//! The `cfb` crate checks them all, and would make the plugin import a browser's clock.

use super::binary::{Fields, add_utf16, utf16_units};
use crate::failure::{Failure, Reading};

pub const SIGNATURE: &[u8] = b"\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1";

/// Larger numbers mark the end of a chain, or a sector that holds no data.
const LAST_SECTOR: u32 = 0xFFFF_FFFA;
const HEADER_SIZE: usize = 512;
const ENTRY_SIZE: usize = 128;
const SMALL_SECTOR_SIZE: usize = 64;
/// Smaller streams are kept together, in small sectors.
const LARGE_STREAM_SIZE: usize = 4096;

/// Bytes in sectors of one size, and the table that chains them.
struct Sectors<'a> {
    bytes: &'a [u8],
    size: usize,
    next: Vec<u32>,
}

/// A stream or a folder.
struct Entry {
    name: String,
    siblings: [u32; 2],
    child: u32,
    start: u32,
    size: usize,
}

pub struct Compound<'a> {
    sectors: Sectors<'a>,
    entries: Vec<Entry>,
    small_table_start: u32,
}

impl<'a> Compound<'a> {
    pub fn open(file: &'a [u8]) -> Reading<Self> {
        let header: Vec<u32> = numbers(file.get(..HEADER_SIZE).ok_or(Failure::Truncated)?).collect();
        let size = if header[7] >> 16 == 12 { 4096 } else { 512 };
        let mut sectors =
            Sectors { bytes: file.get(size..).ok_or(Failure::Truncated)?, size, next: Vec::new() };
        // The header lists the first sectors of the table, and where that list goes on.
        let count = (header[11] as usize).min(file.len() / size + 1);
        let (mut table, mut more) = (header[19..].to_vec(), header[17]);
        while table.len() < count && more <= LAST_SECTOR {
            table.extend(numbers(sectors.whole(more)?));
            more = table.pop().unwrap_or(u32::MAX);
        }
        for &sector in table.iter().take(count).filter(|&&sector| sector <= LAST_SECTOR) {
            let part = sectors.whole(sector)?;
            sectors.next.extend(numbers(part));
        }
        let directory = sectors.chain(header[12], None)?;
        let entries = directory.chunks(ENTRY_SIZE).map(Entry::new).collect::<Reading<_>>()?;
        Ok(Self { sectors, entries, small_table_start: header[15] })
    }

    pub fn has(&self, name: &str) -> bool {
        self.find(name).is_some()
    }

    pub fn stream(&self, name: &str) -> Reading<Option<Vec<u8>>> {
        let Some(entry) = self.find(name) else { return Ok(None) };
        let root = &self.entries[0];
        if entry.size >= LARGE_STREAM_SIZE || root.size == 0 {
            return self.sectors.chain(entry.start, Some(entry.size)).map(Some);
        }
        let bytes = &self.sectors.chain(root.start, Some(root.size))?;
        let next = numbers(&self.sectors.chain(self.small_table_start, None)?).collect();
        Sectors { bytes, size: SMALL_SECTOR_SIZE, next }.chain(entry.start, Some(entry.size)).map(Some)
    }

    /// Looks at the top first, since an embedded workbook has a stream of the same name in a folder.
    fn find(&self, name: &str) -> Option<&Entry> {
        let is_named = |entry: &&Entry| entry.name.eq_ignore_ascii_case(name);
        let (mut top, mut waiting) = (Vec::new(), vec![self.entries.first()?.child]);
        while let Some(index) = waiting.pop().filter(|_| top.len() < self.entries.len()) {
            if let Some(entry) = self.entries.get(index as usize) {
                top.push(entry);
                waiting.extend(entry.siblings);
            }
        }
        top.into_iter().find(is_named).or_else(|| self.entries.iter().find(is_named))
    }
}

impl<'a> Sectors<'a> {
    /// The last one of a file may be short.
    fn get(&self, sector: u32) -> Reading<&'a [u8]> {
        let start = (sector as usize).checked_mul(self.size).filter(|&start| start < self.bytes.len());
        let rest = &self.bytes[start.ok_or(Failure::Truncated)?..];
        Ok(&rest[..rest.len().min(self.size)])
    }

    fn whole(&self, sector: u32) -> Reading<&'a [u8]> {
        Some(self.get(sector)?).filter(|bytes| bytes.len() == self.size).ok_or(Failure::Truncated)
    }

    /// Without a size, all of the chain.
    fn chain(&self, mut sector: u32, size: Option<usize>) -> Reading<Vec<u8>> {
        let (mut bytes, size) = (Vec::new(), size.unwrap_or(usize::MAX));
        while sector <= LAST_SECTOR && bytes.len() < size {
            // Only a chain that runs in a circle gets so long.
            if bytes.len() > self.bytes.len() {
                return Err(Failure::damaged("FAT"));
            }
            let part = self.get(sector)?;
            if part.len() < self.size.min(size - bytes.len()) {
                return Err(Failure::Truncated);
            }
            bytes.extend_from_slice(part);
            sector = self.next.get(sector as usize).copied().unwrap_or(u32::MAX);
        }
        bytes.truncate(size);
        Ok(bytes)
    }
}

impl Entry {
    fn new(bytes: &[u8]) -> Reading<Self> {
        let (mut fields, mut name) = (Fields { kind: 0, rest: bytes }, String::new());
        add_utf16(utf16_units(fields.take(64)?).take_while(|&unit| unit != 0), &mut name);
        let _length_and_kind = fields.take(4)?;
        let (siblings, child) = ([fields.u32()?, fields.u32()?], fields.u32()?);
        let _class_and_times = fields.take(36)?;
        Ok(Self { name, siblings, child, start: fields.u32()?, size: fields.u32()? as usize })
    }
}

fn numbers(bytes: &[u8]) -> impl Iterator<Item = u32> {
    bytes.as_chunks().0.iter().map(|&number| u32::from_le_bytes(number))
}

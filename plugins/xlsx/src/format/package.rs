//! The zip file around a workbook. It is unpacked once, to nowhere, before any parser sees it.

use crate::failure::{Budget, Failure, Reading};
use masterbelt_sdk::import::Input;
use memchr::memmem;
use std::io::{BufRead, BufReader, Cursor, Read, Write};
use zip::result::ZipError;
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipArchive, ZipWriter};

const PIECE_SIZE: usize = 64 * 1024;
/// Longer than any sign, so that none is lost between two pieces.
const OVERLAP: usize = 64;

/// Something in a part that calls for extra work, which most workbooks are then spared.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sign {
    MergedCells,
    ErrorCells,
    /// The file comes from a library that writes zero for a formula's result, and leaves the sums to Excel.
    PlaceholderResults,
    Encryption,
}

impl Sign {
    fn sought_in(part: &str) -> &'static [(Self, &'static str)] {
        if is_named(part, "workbook.xml") {
            &[(Self::PlaceholderResults, r#"calcId="124519" fullCalcOnLoad="1""#)]
        } else if is_named(part, "manifest.xml") {
            &[(Self::Encryption, ":encryption-data")]
        } else if part.to_ascii_lowercase().ends_with(".xml") && !is_named(part, "sharedStrings.xml") {
            &[(Self::MergedCells, "mergeCells"), (Self::ErrorCells, r#""e""#)]
        } else {
            &[]
        }
    }
}

pub struct Package {
    archive: ZipArchive<Input>,
    /// Each with the index of its part.
    signs: Vec<(Sign, usize)>,
}

impl Package {
    /// A part may claim any size, so the bytes that really come out are counted too.
    pub fn open(input: Input, budget: &mut Budget) -> Reading<Self> {
        // The table of contents is the last thing in a zip file.
        let mut archive = ZipArchive::new(input).map_err(|_| Failure::Truncated)?;
        if archive.decompressed_size().is_some_and(|claimed| claimed > budget.0.into()) {
            return Err(Failure::UnpacksTooLarge);
        }
        let mut signs = Vec::new();
        let mut piece = vec![0; OVERLAP + PIECE_SIZE];
        for index in 0..archive.len() {
            let mut part = archive.by_index(index).map_err(|error| match error {
                ZipError::UnsupportedArchive(ZipError::PASSWORD_REQUIRED) => Failure::Encrypted,
                other => other.into(),
            })?;
            let mut sought = Sign::sought_in(part.name()).to_vec();
            piece[..OVERLAP].fill(0);
            while let size @ 1.. = part.read(&mut piece[OVERLAP..])? {
                budget.spend(size as u64)?;
                let is_here = |(_, text): &mut (Sign, &str)| {
                    memmem::find(&piece[..OVERLAP + size], text.as_bytes()).is_some()
                };
                signs.extend(sought.extract_if(.., is_here).map(|(sign, _)| (sign, index)));
                piece.copy_within(size..size + OVERLAP, 0);
            }
        }
        let package = Self { archive, signs };
        if package.shows(Sign::Encryption) { Err(Failure::Encrypted) } else { Ok(package) }
    }

    pub fn shows(&self, sign: Sign) -> bool {
        self.parts_with(sign).next().is_some()
    }

    pub fn parts_with(&self, sign: Sign) -> impl Iterator<Item = usize> {
        self.signs.iter().filter(move |(found, _)| *found == sign).map(|(_, part)| *part)
    }

    /// The first part of that name, in any folder.
    pub fn find(&self, name: &str) -> Option<usize> {
        self.archive.file_names().position(|part| is_named(part, name))
    }

    pub fn has(&self, name: &str) -> bool {
        self.find(name).is_some()
    }

    pub fn reader(&mut self, path: &str) -> Reading<impl BufRead> {
        Ok(BufReader::with_capacity(PIECE_SIZE, self.archive.by_name(path)?))
    }

    pub fn bytes(&mut self, part: usize) -> Reading<Vec<u8>> {
        let mut bytes = Vec::new();
        self.archive.by_index(part)?.read_to_end(&mut bytes)?;
        Ok(bytes)
    }

    /// The same package with other content for some parts.
    pub fn with_parts(mut self, replacements: Vec<(usize, Vec<u8>)>) -> Reading<Input> {
        let mut writer = ZipWriter::new(Cursor::new(Vec::new()));
        for index in 0..self.archive.len() {
            let part = self.archive.by_index_raw(index)?;
            match replacements.iter().find(|(replaced, _)| *replaced == index) {
                Some((_, bytes)) => {
                    writer.start_file(
                        part.name(),
                        SimpleFileOptions::default().compression_method(CompressionMethod::Stored),
                    )?;
                    writer.write_all(bytes)?;
                }
                None => writer.raw_copy_file(part)?,
            }
        }
        Ok(Input::from_bytes(writer.finish()?.get_ref()))
    }
}

fn is_named(part: &str, name: &str) -> bool {
    part.rsplit(['/', '\\']).next().is_some_and(|last| last.eq_ignore_ascii_case(name))
}

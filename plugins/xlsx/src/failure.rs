//! Why a workbook cannot be read.

use crate::codes;
use masterbelt_sdk::import::SourceFile;
use masterbelt_sdk::{Error, Location};

#[derive(Debug, Clone)]
pub enum Failure {
    NotAWorkbook,
    Encrypted,
    Truncated,
    /// With the words of the library that noticed.
    Damaged(String),
    UnpacksTooLarge,
    CellTooLarge {
        row: u32,
        column: u32,
    },
    TooManyColumns {
        row: u32,
        column: u32,
    },
}

pub type Reading<T = ()> = Result<T, Failure>;

impl<E: std::error::Error> From<E> for Failure {
    fn from(error: E) -> Self {
        Self::Damaged(error.to_string())
    }
}

impl Failure {
    pub fn explain(self, file: &SourceFile, sheet: Option<&str>) -> Error {
        let (diagnostic, cell) = match self {
            Self::NotAWorkbook => (codes::not_a_workbook(), None),
            Self::Encrypted => (codes::encrypted(), None),
            Self::Truncated => (codes::truncated(), None),
            Self::Damaged(detail) => (codes::damaged(detail), None),
            Self::UnpacksTooLarge => (codes::unpacks_too_large(file.max_unpacked_size), None),
            Self::CellTooLarge { row, column } => {
                (codes::cell_too_large(file.max_cell_size), Some((row, column)))
            }
            Self::TooManyColumns { row, column } => {
                (codes::too_many_columns(file.max_columns), Some((row, column)))
            }
        };
        let (row, column) = cell.unzip();
        diagnostic.at(Location::Cell { sheet: sheet.map(str::to_owned), row, column }).into()
    }
}

/// What is left of the limit on unpacked bytes.
pub struct Budget(pub u64);

impl Budget {
    pub fn spend(&mut self, bytes: u64) -> Reading {
        self.0 = self.0.checked_sub(bytes).ok_or(Failure::UnpacksTooLarge)?;
        Ok(())
    }

    /// Pays for cells that the file spells out only once. They cost about what they would in XML.
    pub fn spend_on_copies(&mut self, copies: u64, text_size: usize) -> Reading {
        self.spend(copies.saturating_mul(text_size as u64 + 128))
    }
}

//! Why a workbook cannot be read.

use crate::codes;
use crate::sheet::Place;
use masterbelt_sdk::import::SourceFile;
use masterbelt_sdk::{Error, Location};

#[derive(Debug, Clone)]
pub enum Failure {
    NotAWorkbook,
    Encrypted,
    Truncated,
    /// With the name of the part or record at fault, or the words of the library that noticed.
    Damaged(String),
    /// With what the cell holds.
    DamagedCell(Place, String),
    UnpacksTooLarge,
    CellTooLarge(Place),
    TooManyColumns(Place),
}

pub type Reading<T = ()> = Result<T, Failure>;

impl<E: std::error::Error> From<E> for Failure {
    fn from(error: E) -> Self {
        Self::Damaged(error.to_string())
    }
}

impl Failure {
    /// `found` is a name or a value from the file.
    #[cold]
    pub fn damaged(found: impl AsRef<[u8]>) -> Self {
        const MOST_BYTES: usize = 80;
        let found = found.as_ref();
        Self::Damaged(String::from_utf8_lossy(&found[..found.len().min(MOST_BYTES)]).into_owned())
    }

    /// Blames damage on one cell.
    #[cold]
    pub fn at(self, place: Place) -> Self {
        match self {
            Self::Damaged(detail) => Self::DamagedCell(place, detail),
            other => other,
        }
    }

    pub fn explain(self, file: &SourceFile, sheet: Option<&str>) -> Error {
        let (diagnostic, place) = match self {
            Self::NotAWorkbook => (codes::not_a_workbook(), None),
            Self::Encrypted => (codes::encrypted(), None),
            Self::Truncated => (codes::truncated(), None),
            Self::Damaged(detail) => (codes::damaged(detail), None),
            Self::DamagedCell(place, detail) => (codes::damaged(detail), Some(place)),
            Self::UnpacksTooLarge => (codes::unpacks_too_large(file.max_unpacked_size), None),
            Self::CellTooLarge(place) => (codes::cell_too_large(file.max_cell_size), Some(place)),
            Self::TooManyColumns(place) => (codes::too_many_columns(file.max_columns), Some(place)),
        };
        let (row, column) = place.map(|place| (place.row, place.column)).unzip();
        diagnostic.at(Location::Cell { sheet: sheet.map(str::to_owned), row, column }).into()
    }
}

/// What is left of the limit on unpacked bytes. Its clones draw on the same amount.
#[derive(Clone)]
pub struct Budget(std::rc::Rc<std::cell::Cell<u64>>);

impl Budget {
    pub fn new(file: &SourceFile) -> Self {
        Self(std::rc::Rc::new(file.max_unpacked_size.into()))
    }

    pub fn left(&self) -> u64 {
        self.0.get()
    }

    pub fn spend(&self, bytes: u64) -> Reading {
        self.0.set(self.left().checked_sub(bytes).ok_or(Failure::UnpacksTooLarge)?);
        Ok(())
    }

    /// Pays for cells that the file spells out only once. They cost about what they would in XML.
    pub fn spend_on_copies(&self, copies: u64, text_size: usize) -> Reading {
        self.spend(copies.saturating_mul(text_size as u64 + 128))
    }
}

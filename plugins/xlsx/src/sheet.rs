//! A sheet's cells, in one compact form for every file format.
//!
//! A sheet is read whole before its first row is handed over, because files list merged cells after the rows.

use crate::failure::{Failure, Reading};
use crate::value::{Epoch, Format, Value};
use masterbelt_sdk::import::CellKind;
use std::collections::BTreeMap;
use std::rc::Rc;

/// Where a cell stands, from zero. Places sort in reading order.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Place {
    pub row: u32,
    pub column: u32,
}

/// A rectangle of cells, with both corners.
#[derive(Debug, Clone, Copy)]
pub struct Area {
    pub first: Place,
    pub last: Place,
}

/// Many texts in one allocation.
#[derive(Default)]
pub struct Texts {
    /// What follows the last end is the text being written.
    pub joined: String,
    ends: Vec<usize>,
}

impl Texts {
    /// Ends the text being written, and gives its index.
    #[inline]
    pub fn end(&mut self) -> u32 {
        self.ends.push(self.joined.len());
        (self.ends.len() - 1) as u32
    }

    #[inline]
    pub fn get(&self, index: u32) -> Option<&str> {
        let end = *self.ends.get(index as usize)?;
        self.joined.get(index.checked_sub(1).map_or(0, |before| self.ends[before as usize])..end)
    }
}

/// How far the saved results of formulas can be trusted.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Results {
    #[default]
    Current,
    /// Calculation is manual, and was not done before saving.
    Stale,
    /// The file asks to be calculated when it is opened, so a zero or an empty text may stand in for a result.
    Unchecked,
    /// It comes from a library that is known to write zero for every result that it is not given.
    Placeholders,
}

/// What all sheets of a workbook have in common.
#[derive(Clone, Default)]
pub struct Context {
    pub strings: Rc<Texts>,
    /// The number format of each cell style.
    pub formats: Rc<[Format]>,
    pub epoch: Epoch,
    pub results: Results,
}

impl Context {
    #[inline]
    pub fn format(&self, style: u32) -> Format {
        self.formats.get(style as usize).copied().unwrap_or_default()
    }
}

/// What put a value into a cell.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Origin {
    Typed,
    Formula,
    /// A call of `SUBTOTAL`, as in the totals row of a table.
    Subtotal,
}

#[derive(Clone, Copy)]
pub struct Cell {
    pub place: Place,
    pub kind: CellKind,
    pub is_stale: bool,
    storage: Storage,
    text: u32,
}

/// Where a cell's text is kept.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Storage {
    Shared,
    Own,
    /// The next text is how the cell is shown.
    OwnAndShown,
}

#[derive(Default)]
pub struct Sheet {
    pub context: Context,
    /// Only those that are not empty. They are in reading order once the sheet is finished.
    pub cells: Vec<Cell>,
    pub merges: Vec<Area>,
    /// The cells that one formula fills, of which only the first names it.
    pub arrays: Vec<Area>,
    /// The cells that call `SUBTOTAL`. In a finished sheet, those that are totals.
    pub subtotals: Vec<Place>,
    /// What ended the reading early. The rows before it still tell whether this is the sheet that is wanted.
    pub failure: Option<Failure>,
    texts: Texts,
    /// The last column of each table's totals row, by its first cell.
    totals: BTreeMap<Place, u32>,
}

impl Sheet {
    pub fn new(context: Context) -> Self {
        Self { context, ..Self::default() }
    }

    #[inline]
    pub fn text(&self, cell: &Cell) -> &str {
        let texts = if cell.storage == Storage::Shared { &self.context.strings } else { &self.texts };
        texts.get(cell.text).unwrap_or_default()
    }

    /// None when the cell's format adds nothing that a person might have typed.
    #[inline]
    pub fn shown(&self, cell: &Cell) -> Option<&str> {
        if cell.storage == Storage::OwnAndShown { self.texts.get(cell.text + 1) } else { None }
    }

    pub fn find(&self, place: Place) -> Option<Cell> {
        self.cells.binary_search_by_key(&place, |cell| cell.place).ok().map(|index| self.cells[index])
    }

    #[inline]
    pub fn push_shared(&mut self, place: Place, index: u32) -> Reading {
        let text = self.context.strings.get(index);
        if !text.ok_or_else(|| Failure::DamagedCell(place, format!("sst[{index}]")))?.is_empty() {
            let (kind, storage) = (CellKind::Text, Storage::Shared);
            self.cells.push(Cell { place, kind, is_stale: false, storage, text: index });
        }
        Ok(())
    }

    pub fn push(&mut self, place: Place, mut value: Value<'_>, format: Format, origin: Origin) {
        let mut is_stale = false;
        if origin != Origin::Typed {
            match (self.context.results, value) {
                (Results::Placeholders, Value::Number(0.0)) => value = Value::Uncomputed,
                (Results::Placeholders | Results::Unchecked, Value::Number(0.0) | Value::Text(""))
                | (Results::Stale, _) => is_stale = true,
                _ => {}
            }
        }
        if origin == Origin::Subtotal {
            self.subtotals.push(place);
        }
        if matches!(value, Value::Text("")) && !is_stale {
            return;
        }
        let kind = value.write(format, self.context.epoch, &mut self.texts.joined);
        let (text, mut storage) = (self.texts.end(), Storage::Own);
        if let (CellKind::Number, Format::Digits(digits), Value::Number(number)) = (kind, format, value)
            && let Some(shown) = digits.show(number, self.texts.get(text).unwrap_or_default())
        {
            self.texts.joined.push_str(&shown);
            self.texts.end();
            storage = Storage::OwnAndShown;
        }
        self.cells.push(Cell { place, kind, is_stale, storage, text });
    }

    /// Says that the last row of a table holds its totals.
    pub fn drop_totals_of(&mut self, table: Area) {
        self.totals.insert(Place { row: table.last.row, column: table.first.column }, table.last.column);
    }

    /// Takes the outcome of reading the file.
    pub fn finish(mut self, outcome: Reading) -> Self {
        self.failure = outcome.err();
        if !self.cells.is_sorted_by(|a, b| a.place < b.place) {
            self.sort();
        }
        if self.context.results != Results::Current {
            self.doubt_arrays();
        }
        // In many rows, the function numbers them.
        if self.subtotals.iter().any(|place| place.row != self.subtotals[0].row) {
            self.subtotals.clear();
        }
        if !self.totals.is_empty() {
            self.blank_totals();
        }
        self.subtotals.sort_unstable();
        self.merges.sort_by_key(|merge| merge.first);
        self
    }

    fn doubt_arrays(&mut self) {
        for area in std::mem::take(&mut self.arrays) {
            let start = self.cells.partition_point(|cell| cell.place < area.first);
            for index in start..self.cells.partition_point(|cell| cell.place <= area.last) {
                let cell = self.cells[index];
                let is_zero = cell.kind != CellKind::Text && matches!(self.text(&cell), "0" | "00:00:00");
                match (self.context.results, is_zero) {
                    _ if !(area.first.column..=area.last.column).contains(&cell.place.column) => {}
                    (Results::Placeholders, true) => self.cells[index].kind = CellKind::UnsavedFormula,
                    (Results::Unchecked, true) | (Results::Stale, _) => self.cells[index].is_stale = true,
                    _ => {}
                }
            }
        }
    }

    /// They stay as empty totals, so that a record which has more columns than the table is not cut in silence.
    fn blank_totals(&mut self) {
        let (kind, storage, text) = (CellKind::Text, Storage::Own, self.texts.end());
        for cell in &mut self.cells {
            let place = cell.place;
            let nearest = self.totals.range(..=place).next_back();
            if nearest.is_some_and(|(first, &last)| first.row == place.row && place.column <= last) {
                *cell = Cell { place, kind, is_stale: false, storage, text };
                self.subtotals.push(place);
            }
        }
    }

    /// Of two values for one cell, spreadsheets show the later.
    #[cold]
    fn sort(&mut self) {
        self.cells.reverse();
        self.cells.sort_by_key(|cell| cell.place);
        self.cells.dedup_by_key(|cell| cell.place);
    }
}

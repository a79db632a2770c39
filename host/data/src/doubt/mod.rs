//! Warns of cells that were read without an error, but that could have been meant another way.

mod keys;
mod lists;
mod rows;
mod text;

pub use keys::check_key_texts;
pub(crate) use rows::RowDoubts;
pub(crate) use text::{is_error_name, may_be_doubtful};

use crate::cell::{CellType, Converter, Shape};
use crate::rows::{Cell, trim};
use crate::{CellKind, Column, Values, codes};
use masterbelt_diagnostics::{Diagnostic, excerpt};

/// A cell that has just been converted.
#[derive(Clone, Copy)]
pub(crate) struct Reading<'a> {
    converter: &'a Converter<'a>,
    /// Without the spaces around it.
    text: &'a str,
    kind: CellKind,
    /// How a spreadsheet shows it, if it is a number whose format adds to it.
    shown: Option<&'a str>,
}

impl<'a> Reading<'a> {
    pub fn new(converter: &'a Converter<'a>, cell: Cell<'a>, shown: Option<&'a str>) -> Self {
        Self { converter, text: trim(cell.text), kind: cell.kind, shown }
    }

    /// `column` ends with the cell's value.
    pub fn doubt(self, ty: &CellType, column: &Column) -> Option<Diagnostic> {
        let taken = match &column.values {
            _ if self.text.is_empty() || column.is_null(column.len() - 1) => return None,
            Values::Unions { tags, .. } => &ty.members()[*tags.last()? as usize],
            _ => ty,
        };
        let has_list = || ty.members().iter().any(|member| matches!(member.shape, Shape::List(_)));
        match &taken.shape {
            Shape::String => self.doubt_text(self.text),
            // JSON says just what it means.
            Shape::List(item) if !self.text.starts_with('[') => self.doubt_list(item),
            Shape::Map(key, value) if !self.text.starts_with('{') => self.doubt_map(key, value),
            Shape::Int(_) | Shape::Float if has_list() => self.doubt_number_for_list(taken),
            _ => None,
        }
    }

    /// Adds the likely cause to the error of a list or a map.
    pub fn explain(self, ty: &CellType, error: Diagnostic) -> Diagnostic {
        let is_split = |member: &CellType| matches!(member.shape, Shape::List(_) | Shape::Map(..));
        if !ty.members().iter().any(is_split) || self.text.starts_with(['[', '{']) {
            return error;
        }
        if self.kind == CellKind::DateTime || (self.kind == CellKind::Number && self.text.contains('.')) {
            return error.with_note(codes::format_as_text());
        }
        let separator = self.converter.separator();
        let mut found = self.text.chars().filter(|&it| lists::looks_like(it, separator) || it == '：');
        match found.next() {
            Some('：') => error.with_note(codes::other_separator('：', ':')),
            Some(other) => error.with_note(codes::other_separator(other, excerpt(separator))),
            None => error,
        }
    }

    fn column(self) -> &'a str {
        self.converter.column_name
    }
}

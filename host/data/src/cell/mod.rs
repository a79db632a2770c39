//! Turns a cell's text into a value at the end of a column.
//!
//! A conversion that fails may leave parts behind. Whoever goes on after it truncates the column.

mod collection;
mod json;
mod number;
mod scalar;
mod types;

pub(crate) use number::{Mark, Notation, is_grouped, parse_float, parse_integer};
pub(crate) use scalar::parse_bool;
pub(crate) use types::{CellType, Shape};

use crate::doubt::may_be_doubtful;
use crate::rows::{Cell, trim};
use crate::{CellKind, Column, Values, codes};
use masterbelt_diagnostics::{Diagnostic, excerpt};
use masterbelt_ir::Program;
use scalar::{Fault, push_scalar};

/// All that a conversion needs besides the cell and its type.
#[derive(Clone, Copy)]
pub(crate) struct Converter<'a> {
    pub program: &'a Program,
    /// The header, for messages.
    pub column_name: &'a str,
    pub notation: Notation,
    pub list_separator: Option<&'a str>,
    pub json_depth: u32,
}

/// The error has no position yet.
type Converted = Result<(), Box<Diagnostic>>;

/// Adds the cells that most tables consist of, and says whether this was one.
#[inline]
pub(crate) fn push_plain(ty: &CellType, column: &mut Column, cell: Cell<'_>) -> bool {
    if !matches!(cell.kind, CellKind::Text | CellKind::Number) {
        return false;
    }
    match (&ty.shape, &mut column.values) {
        (Shape::Int(kind), Values::Ints(values)) => match number::plain_integer(cell.text) {
            Some(value) if kind.holds(value.into()) => values.push(value),
            _ => return false,
        },
        (Shape::String, _) if may_be_doubtful(cell) || (ty.nullable && cell.text.is_empty()) => return false,
        (Shape::String, Values::Strings { text, ends }) => {
            text.push_str(cell.text);
            ends.push(text.len());
        }
        _ => return false,
    }
    column.mark(false);
    true
}

impl<'a> Converter<'a> {
    /// What stands between the items of a list or a map.
    pub fn separator(&self) -> &'a str {
        self.list_separator.unwrap_or(",")
    }

    /// Adds a whole cell.
    pub fn push_cell(&self, ty: &CellType, column: &mut Column, cell: Cell<'_>) -> Converted {
        match cell.kind {
            CellKind::Error => Err(codes::cell_error(self.column_name, excerpt(cell.text)).into()),
            CellKind::Uncomputed => Err(codes::formula_not_computed(self.column_name).into()),
            _ => self.push_computed(ty, column, cell).map_err(|diagnostic| {
                let whole = excerpt(trim(cell.text));
                let shows_all = diagnostic.argument("text").is_some_and(|text| trim(text) == whole);
                if shows_all || whole.is_empty() {
                    diagnostic
                } else {
                    diagnostic.with_note(codes::cell_text(whole)).into()
                }
            }),
        }
    }

    /// A number that is refused gets a second try without the noise of a spreadsheet's arithmetic.
    fn push_computed(&self, ty: &CellType, column: &mut Column, cell: Cell<'_>) -> Converted {
        let rows = column.len();
        self.push_text(ty, column, cell).or_else(|error| {
            let Some(text) = number::almost_integer(cell) else { return Err(error) };
            column.truncate(rows);
            self.push_text(ty, column, Cell { text: &text, ..cell }).or(Err(error))
        })
    }

    /// Adds a cell, or one item, key or value that was split from it.
    fn push_text(&self, ty: &CellType, column: &mut Column, cell: Cell<'_>) -> Converted {
        if ty.reads_as_null(cell.text) {
            column.push_null();
            return Ok(());
        }
        match &ty.shape {
            Shape::List(_) | Shape::Map(..) | Shape::Product(_) => self.push_collection(ty, column, cell),
            Shape::Union(members) => self.push_union(ty, members, column, cell),
            shape => {
                push_scalar(shape, &mut column.values, cell, self.notation)
                    .map_err(|fault| self.explain(fault, ty, cell.text))?;
                column.mark(false);
                Ok(())
            }
        }
    }

    /// JSON goes to a collection; other text to the first scalar that fits, and else to be split.
    fn push_union(
        &self,
        ty: &CellType,
        members: &[CellType],
        column: &mut Column,
        cell: Cell<'_>,
    ) -> Converted {
        let text = trim(cell.text);
        if text.starts_with(['[', '{']) && members.iter().any(|member| !member.is_scalar()) {
            let pushed = self.push_json_text(ty, column, text);
            if pushed.is_ok() || !ty.takes_any_text() {
                return pushed;
            }
        }
        let mut doubt = None;
        for member in ty.members_by_precedence() {
            // `1` and `yes` are not bools here, or no number or string member could ever hold them.
            let is_word = || text.eq_ignore_ascii_case("true") || text.eq_ignore_ascii_case("false");
            let fits = push_member(column, member, |column| match &members[member].shape {
                Shape::Bool if !is_word() => false,
                Shape::List(_) | Shape::Map(..) | Shape::Product(_) => {
                    self.push_collection(&members[member], column, cell).is_ok()
                }
                shape => match push_scalar(shape, &mut column.values, cell, self.notation) {
                    Err(fault @ (Fault::Ambiguous | Fault::DigitsLost | Fault::Inexact)) => {
                        doubt.get_or_insert(fault);
                        false
                    }
                    result => result.is_ok(),
                },
            });
            if fits {
                return Ok(());
            }
        }
        Err(self.explain(doubt.unwrap_or(Fault::Invalid), ty, cell.text))
    }

    fn explain(&self, fault: Fault, ty: &CellType, written: &str) -> Box<Diagnostic> {
        let (column, text) = (self.column_name, excerpt(written));
        let diagnostic = match (fault, &ty.shape) {
            _ if trim(written).is_empty() => codes::cell_empty(column, self.name(ty)),
            (Fault::Ambiguous, _) => codes::number_ambiguous(column, text),
            (Fault::DigitsLost, _) => codes::digits_lost(column, text),
            (Fault::Inexact, _) => codes::number_inexact(column, text),
            (Fault::Fraction, _) => codes::integer_has_fraction(column, text),
            (Fault::OutOfRange, Shape::Int(kind)) => {
                codes::number_out_of_range(column, text, kind.name(), kind.min(), kind.max())
            }
            (Fault::OutOfRange, _) => codes::number_out_of_range(
                column,
                text,
                "float",
                format!("{:e}", f64::MIN),
                format!("{:e}", f64::MAX),
            ),
            (Fault::Invalid, Shape::Bool) => codes::invalid_bool(column, text),
            (Fault::Invalid, Shape::Int(_)) => {
                self.with_decimal_mark(codes::invalid_integer(column, text), written)
            }
            (Fault::Invalid, Shape::Float) => {
                self.with_decimal_mark(codes::invalid_float(column, text), written)
            }
            (Fault::Invalid, Shape::Enum(variants)) => codes::invalid_enum(
                column,
                text,
                &variants.declaration.header.name,
                crate::layout::listed(variants.spellings()),
            )
            .suggesting(trim(written), variants.spellings()),
            (Fault::Invalid, _) => codes::invalid_value(column, text, self.name(ty)),
        };
        diagnostic.into()
    }

    /// `1.5` looks like a number, so say why it is none.
    fn with_decimal_mark(&self, diagnostic: Diagnostic, written: &str) -> Diagnostic {
        match self.notation.mark {
            Mark::Stated(mark) if self.notation != Notation::BARE && written.contains(['.', ',']) => {
                diagnostic.with_note(codes::decimal_mark(char::from(mark)))
            }
            _ => diagnostic,
        }
    }

    fn name(&self, ty: &CellType) -> String {
        self.program.type_name(ty.id)
    }
}

/// Lets `push` try one member's column, and makes its value the union's next row if it fits.
fn push_member(column: &mut Column, member: usize, push: impl FnOnce(&mut Column) -> bool) -> bool {
    let Values::Unions { members, tags, offsets } = &mut column.values else { return false };
    let offset = members[member].len();
    if !push(&mut members[member]) {
        members[member].truncate(offset);
        return false;
    }
    tags.push(member as u32);
    offsets.push(offset);
    column.mark(false);
    true
}

/// Shows some bytes as a slice, without an allocation unless there are many.
fn with_collected<T>(bytes: impl Iterator<Item = u8> + Clone, look: impl FnOnce(&[u8]) -> T) -> T {
    let mut short = [0; 64];
    let length = short.iter_mut().zip(bytes.clone()).map(|(place, byte)| *place = byte).count();
    if length < short.len() { look(&short[..length]) } else { look(&bytes.collect::<Vec<_>>()) }
}

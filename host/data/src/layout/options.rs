//! The options that every source kind has, because the host applies them.

use crate::cell::{Mark, Notation};
use crate::doubt::is_error_name;
use crate::rows::Row;
use crate::{Candidate, CellKind, codes};
use masterbelt_diagnostics::Diagnostic;
use masterbelt_ir::{OptionSpec, OptionType, OptionValue, Options};

pub fn layout_options() -> Vec<OptionSpec> {
    let spec = |name: &str, ty, summary: &str| OptionSpec {
        name: name.into(),
        ty,
        required: false,
        summary: summary.into(),
    };
    vec![
        spec("header_row", OptionType::Int, "The row that names the columns, counted from 1"),
        spec("skip_rows", OptionType::Int, "How many rows right below the header hold no records"),
        spec("columns", OptionType::StringMap, "The header of each field that is not named like its column"),
        spec("comment", OptionType::String, "Rows that start with this text are skipped"),
        spec(
            "decimal",
            OptionType::Choice(vec![".".into(), ",".into()]),
            "The decimal mark of numbers in text",
        ),
        spec("list_separator", OptionType::String, "What stands between the items of a list or a map"),
    ]
}

#[derive(Default)]
pub(crate) struct Layout<'a> {
    /// From zero.
    pub header_row: Option<u32>,
    pub skip_rows: u32,
    pub columns: &'a [(String, String)],
    pub comment: Option<&'a str>,
    decimal: Option<u8>,
    pub list_separator: Option<&'a str>,
    /// The options that are left, which are the importer's.
    pub others: Options,
}

impl<'a> Layout<'a> {
    /// `locate` gives an error the place of the option that it names.
    pub fn new(
        options: &'a Options,
        locate: impl Fn(&str, Diagnostic) -> Diagnostic,
    ) -> Result<Self, Vec<Diagnostic>> {
        let (mut layout, mut errors) = (Self::default(), Vec::new());
        let count = |value: i64| u32::try_from(value).unwrap_or(u32::MAX);
        for (name, value) in options {
            let mut refuse = |error| errors.push(locate(name, error));
            match (name.as_str(), value) {
                ("header_row", &OptionValue::Int(row @ ..1)) => {
                    refuse(codes::option_out_of_range(name, row, 1))
                }
                ("header_row", &OptionValue::Int(row)) => layout.header_row = Some(count(row - 1)),
                ("skip_rows", &OptionValue::Int(rows @ ..0)) => {
                    refuse(codes::option_out_of_range(name, rows, 0))
                }
                ("skip_rows", &OptionValue::Int(rows)) => layout.skip_rows = count(rows),
                ("columns", OptionValue::StringMap(columns)) => layout.columns = columns,
                // An entry can switch off the comments that the configuration sets for every file.
                ("comment", OptionValue::String(text)) => {
                    layout.comment = Some(text.as_str()).filter(|text| !text.is_empty())
                }
                ("decimal", OptionValue::String(mark)) => {
                    layout.decimal = Some(if mark == "," { b',' } else { b'.' })
                }
                ("list_separator", OptionValue::String(text)) if text.is_empty() => {
                    refuse(codes::option_empty(name))
                }
                ("list_separator", OptionValue::String(text)) => layout.list_separator = Some(text),
                _ => _ = layout.others.insert(name.clone(), value.clone()),
            }
        }
        if errors.is_empty() { Ok(layout) } else { Err(errors) }
    }

    pub fn notation(&self, candidate: &Candidate) -> Notation {
        let likely = if candidate.decimal_comma_likely { Mark::CommaLikely } else { Mark::PointLikely };
        Notation { mark: self.decimal.map_or(likely, Mark::Stated), has_groups: true }
    }

    /// A comment starts no further right than the table does, so `,#ff0000` is a record.
    #[inline]
    pub fn is_comment(&self, row: Row<'_>, first_column: u32) -> bool {
        let Some(comment) = self.comment else { return false };
        row.filled_cells().next().is_some_and(|(column, cell)| {
            column <= first_column
                && cell.kind == CellKind::Text
                && cell.text.trim_start().starts_with(comment)
                // A broken formula must not make its row vanish, not even once it is saved as text.
                && !is_error_name(cell.text.trim())
        })
    }
}

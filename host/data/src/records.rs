//! Converts the rows below one header.

use crate::cell::{CellType, Converter, Shape, push_plain};
use crate::doubt::{Reading, RowDoubts};
use crate::layout::{Binding, Header, Layout};
use crate::references::Site;
use crate::rows::Row;
use crate::{Column, RawBatch, Table, Values, codes};
use masterbelt_diagnostics::{CellPosition, Diagnostic, excerpt, has_errors};

/// All that is known of a table once its header has been found.
pub(crate) struct Records<'a> {
    pub fields: &'a [(&'a str, CellType<'a>)],
    pub layout: &'a Layout<'a>,
    pub header: &'a Header,
    /// Each column that is used, with its header.
    pub cells: &'a [(u32, &'a str)],
    /// The refs that a row could fill in only in part.
    pub optional_references: Vec<Site<'a>>,
    pub rejects_long_rows: bool,
    pub converter: Converter<'a>,
    pub position: &'a CellPosition,
    pub doubts: RowDoubts<'a>,
}

impl Records<'_> {
    /// Adds each good record to the table, and its line to `lines`.
    pub fn add(
        &mut self,
        batch: &RawBatch,
        table: &mut Table,
        lines: &mut Vec<u32>,
        diagnostics: &mut Vec<Diagnostic>,
    ) {
        for row in batch.rows() {
            if !self.is_record(row) {
                continue;
            }
            if !batch.remarks.is_empty() {
                for (warning, column, header) in self.doubts.of_remarks(row) {
                    diagnostics.push(self.locate(warning, row, column, header));
                }
            }
            if self.push(row, table, diagnostics) {
                table.row_count += 1;
                lines.push(row.line());
            } else {
                table.columns.iter_mut().for_each(|column| column.truncate(table.row_count));
            }
        }
    }

    fn is_record(&self, row: Row<'_>) -> bool {
        row.number() > self.header.number.saturating_add(self.layout.skip_rows)
            && (self.cells.iter().any(|&(column, _)| !row.cell(column).is_blank())
                || self.overflow(row).is_some()
                || self.beside_merged_header(row).is_some())
            && !self.layout.is_comment(row, self.header.names.first().map_or(0, |(column, _)| *column))
    }

    /// The first text past the header. A spreadsheet pads the header with empty cells as far as any row has
    /// notes, so only a row that is longer still is suspect.
    #[inline]
    fn overflow<'a>(&self, row: Row<'a>) -> Option<(u32, &'a str, u32)> {
        if !self.rejects_long_rows || row.width() <= self.header.width {
            return None;
        }
        let named = self.header.names.last().map_or(0, |(column, _)| column + 1);
        row.filled_cells()
            .find(|(column, _)| *column >= named)
            .map(|(column, cell)| (column, cell.text, named))
    }

    /// The first value that stands under a merged header, but not in the column that is read.
    #[inline]
    fn beside_merged_header(&self, row: Row<'_>) -> Option<&(u32, String)> {
        self.header
            .spanned
            .iter()
            .find(|(column, _)| !row.cell(*column).is_blank() && !row.is_merged_copy(*column))
    }

    /// Adds to every column, or says that the row is bad.
    fn push(&self, row: Row<'_>, table: &mut Table, diagnostics: &mut Vec<Diagnostic>) -> bool {
        if let Some((column, text, named)) = self.overflow(row) {
            // Its cells have slipped, so what else is wrong with them would only mislead.
            diagnostics.push(self.locate(codes::row_too_long(excerpt(text), named), row, column, ""));
            return false;
        }
        if let Some((column, header)) = self.beside_merged_header(row) {
            let error = codes::merged_header_has_more(header, excerpt(row.cell(*column).text));
            diagnostics.push(self.locate(error, row, *column, header));
            return false;
        }
        let earlier = diagnostics.len();
        let bound = self.fields.iter().zip(&self.header.naming.bindings);
        for (((_, ty), binding), column) in bound.zip(&mut table.columns) {
            if !matches!(binding, Binding::Cell { column: at, .. } if push_plain(ty, column, row.cell(*at))) {
                self.push_field(ty, binding, column, row, diagnostics);
            }
        }
        if !has_errors(&diagnostics[earlier..]) {
            self.check_nullable_references(row, table, diagnostics);
        }
        if has_errors(&diagnostics[earlier..]) {
            return false;
        }
        if self.doubts.repeats_header(row) {
            diagnostics.push(self.locate(codes::header_repeated(), row, self.cells[0].0, ""));
        }
        true
    }

    fn push_field(
        &self,
        ty: &CellType,
        binding: &Binding,
        column: &mut Column,
        row: Row<'_>,
        diagnostics: &mut Vec<Diagnostic>,
    ) {
        match (binding, &ty.shape, &mut column.values) {
            (Binding::Cell { column: at, header }, ..) => {
                let converter = Converter { column_name: header, ..self.converter };
                let cell = row.cell(*at);
                let reading = || Reading::new(&converter, cell, row.shown(*at));
                let found = match converter.push_cell(ty, column, cell) {
                    Ok(()) if ty.has_one_reading() => None,
                    Ok(()) => reading().doubt(ty, column),
                    Err(error) => Some(reading().explain(ty, *error)),
                };
                diagnostics.extend(found.map(|it| self.locate(it, row, *at, header)));
            }
            _ if ty.nullable && is_blank(binding, row) => column.push_null(),
            (Binding::Parts(parts), Shape::Product(fields), Values::Products(columns)) => {
                for (((_, ty), part), column) in fields.iter().zip(parts).zip(columns) {
                    self.push_field(ty, part, column, row, diagnostics);
                }
                column.mark(false);
            }
            _ => {}
        }
    }

    /// Looks at the row that was just added.
    fn check_nullable_references(&self, row: Row<'_>, table: &Table, diagnostics: &mut Vec<Diagnostic>) {
        for site in &self.optional_references {
            site.visit(&table.columns, table.row_count, &mut |written| {
                for (field, name) in written.missing_fields() {
                    let binding = Binding::of_part(&self.header.naming.bindings, &site.fields_to(field));
                    let Some(Binding::Cell { column, header }) = binding else { continue };
                    let part = if site.is_in_record() { header.clone() } else { written.path_to(name) };
                    let incomplete = codes::reference_incomplete(part, written.path());
                    diagnostics.push(self.locate(incomplete, row, *column, header));
                }
            });
        }
    }

    fn locate(&self, diagnostic: Diagnostic, row: Row<'_>, column: u32, header: &str) -> Diagnostic {
        diagnostic
            .at_cell(row.position(self.position, Some(column)))
            .in_group(format!("{}:{header}", self.position))
    }
}

fn is_blank(binding: &Binding, row: Row<'_>) -> bool {
    match binding {
        Binding::Cell { column, .. } => row.cell(*column).is_blank(),
        Binding::Parts(parts) => parts.iter().all(|part| is_blank(part, row)),
    }
}

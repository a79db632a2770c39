//! Reads one source's rows into a master's table.

use crate::cell::{CellType, Converter, Shape, push_plain};
use crate::layout::{Binding, Found, Header, Layout, Search, Source, Wanted};
use crate::references::Site;
use crate::rows::{Row, trim};
use crate::{Column, Limits, Origin, SourceReader, Table, Values, codes};
use masterbelt_diagnostics::{CellPosition, Diagnostic, excerpt, has_errors};
use masterbelt_ir::{self as ir, MasterId, Options, Program};

/// One entry of a master's `source` section.
#[derive(Clone, Copy)]
pub struct Import<'a> {
    pub program: &'a Program,
    pub master: MasterId,
    pub source: &'a ir::Source,
    /// As diagnostics show it.
    pub path: &'a str,
    /// The entry's options over the configuration's defaults.
    pub options: &'a Options,
    pub limits: &'a Limits,
}

/// Adds a source's rows to the table, and says whether that went without an error. Every bad cell is
/// reported, and its row is left out.
pub fn import(
    import: &Import<'_>,
    reader: &mut dyn SourceReader,
    table: &mut Table,
    diagnostics: &mut Vec<Diagnostic>,
) -> bool {
    let earlier = diagnostics.len();
    import.run(reader, table, diagnostics).is_some() && !has_errors(&diagnostics[earlier..])
}

impl Import<'_> {
    fn run(
        &self,
        reader: &mut dyn SourceReader,
        table: &mut Table,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<()> {
        let master = &self.program.masters[self.master].path;
        let fields = self.program.record_fields(self.master).iter();
        let fields: Vec<_> =
            fields.map(|field| (field.name.as_str(), CellType::new(self.program, field.ty))).collect();
        let layout = Layout::new(self.options, |name, error| self.at_option(name, error));
        let layout = layout.map_err(|errors| diagnostics.extend(errors)).ok()?;
        let wanted = Wanted::new(&fields, layout.columns);
        let errors = self.unknown_fields(&layout, &wanted);
        if !errors.is_empty() {
            diagnostics.extend(errors);
            return None;
        }

        let mut source = Source { reader, path: self.path.into(), limits: self.limits };
        let Found { candidate, header, mut batch } =
            Search { master, wanted: &wanted, layout: &layout }.run(&mut source, diagnostics)?;
        let position = source.position(&candidate);
        let mut cells = Vec::new();
        header.naming.bindings.iter().for_each(|binding| binding.collect(&mut cells));
        let columns = header.naming.bindings.iter().map(Binding::placement).collect();
        let mut optional_references = Site::all(self.program, self.master);
        optional_references.retain(Site::can_be_incomplete);
        let converter = Converter {
            program: self.program,
            column_name: "",
            notation: layout.notation(&candidate),
            list_separator: layout.list_separator,
            json_depth: self.limits.json_depth,
        };
        let rows = Rows {
            fields: &fields,
            layout: &layout,
            header: &header,
            cells,
            optional_references,
            rejects_long_rows: candidate.rejects_long_rows,
            converter,
            position: &position,
        };

        let mut lines = Vec::new();
        let outcome = loop {
            for row in batch.rows().filter(|&row| rows.is_record(row)) {
                if rows.push(row, table, diagnostics) {
                    table.row_count += 1;
                    lines.push(row.line());
                } else {
                    table.columns.iter_mut().for_each(|column| column.truncate(table.row_count));
                }
            }
            match source.next_batch(&position, diagnostics) {
                Some(next) if !next.row_ends.is_empty() => batch = next,
                last => break last.map(drop),
            }
        };
        table.origins.push(Origin { table: position, rows: lines, columns });
        outcome
    }

    /// The configuration's `columns` serves many masters, so only an entry's own must name fields.
    fn unknown_fields(&self, layout: &Layout<'_>, wanted: &Wanted) -> Vec<Diagnostic> {
        let master = &self.program.masters[self.master].path;
        let is_own = self.source.options.iter().any(|option| option.name == "columns");
        let paths = || wanted.slots.iter().map(|slot| slot.path.as_str());
        let unknown = layout.columns.iter().filter(|(field, _)| is_own && paths().all(|path| path != field));
        let errors = unknown.map(|(field, _)| {
            codes::columns_field_unknown(master, excerpt(field)).suggesting(field, paths())
        });
        errors.map(|error| self.at_option("columns", error)).collect()
    }

    fn at_option(&self, name: &str, error: Diagnostic) -> Diagnostic {
        let option = self.source.options.iter().find(|option| option.name == name);
        error.at(option
            .map_or(&self.source.span, |option| &self.program.expressions[option.value].span)
            .clone())
    }
}

/// Converts the rows below one header.
struct Rows<'a> {
    fields: &'a [(&'a str, CellType<'a>)],
    layout: &'a Layout<'a>,
    header: &'a Header,
    /// Each column that is used, with its header.
    cells: Vec<(u32, &'a str)>,
    /// The refs that a row could fill in only in part.
    optional_references: Vec<Site<'a>>,
    rejects_long_rows: bool,
    converter: Converter<'a>,
    position: &'a CellPosition,
}

impl Rows<'_> {
    fn is_record(&self, row: Row<'_>) -> bool {
        row.number() > self.header.number.saturating_add(self.layout.skip_rows)
            && (self.cells.iter().any(|&(column, _)| !row.cell(column).is_blank())
                || self.overflow(row).is_some())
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

    /// Adds to every column, or says that the row is bad.
    fn push(&self, row: Row<'_>, table: &mut Table, diagnostics: &mut Vec<Diagnostic>) -> bool {
        if let Some((column, text, named)) = self.overflow(row) {
            // Its cells have slipped, so what else is wrong with them would only mislead.
            diagnostics.push(self.locate(codes::row_too_long(excerpt(text), named), row, column, ""));
            return false;
        }
        let earlier = diagnostics.len();
        let bound = self.fields.iter().zip(&self.header.naming.bindings);
        for (((_, ty), binding), column) in bound.zip(&mut table.columns) {
            if !matches!(binding, Binding::Cell { column: at, .. } if push_plain(ty, column, row.cell(*at))) {
                self.push_field(ty, binding, column, row, diagnostics);
            }
        }
        if diagnostics.len() == earlier {
            self.check_nullable_references(row, table, diagnostics);
        }
        if diagnostics.len() > earlier {
            return false;
        }
        let repeats = |&(column, header): &(u32, &str)| {
            let text = row.cell(column).text;
            text.len() >= header.len()
                && text.starts_with(|first: char| !first.is_ascii_digit())
                && trim(text) == header
        };
        if self.cells.len() > 1 && self.cells.iter().all(repeats) {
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
                if let Err(error) = converter.push_cell(ty, column, row.cell(*at)) {
                    diagnostics.push(self.locate(*error, row, *at, header));
                }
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

//! Reads one source's rows into a master's table.

use crate::cell::{CellType, Converter};
use crate::doubt::RowDoubts;
use crate::layout::{Binding, Found, Layout, Search, Source, Wanted, put_below_header};
use crate::records::Records;
use crate::references::Site;
use crate::{Limits, Origin, SourceReader, Table, codes};
use masterbelt_diagnostics::{Diagnostic, excerpt, has_errors};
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
        let mut layout = layout.map_err(|errors| diagnostics.extend(errors)).ok()?;
        let wanted = Wanted::new(&fields, layout.columns);
        let errors = self.unknown_fields(&layout, &wanted);
        if !errors.is_empty() {
            diagnostics.extend(errors);
            return None;
        }

        let mut source = Source { reader, path: self.path.into(), limits: self.limits };
        let Found { candidate, header, mut batch } =
            Search { master, wanted: &wanted, layout: &layout }.run(&mut source, diagnostics)?;
        let is_keyed = candidate.keys.is_some();
        if is_keyed {
            // The configuration sets these for every file, and here they would drop records.
            (layout.skip_rows, layout.comment) = (0, None);
        }
        let position = source.position(&candidate);
        let columns = header.naming.bindings.iter().map(Binding::placement).collect();
        let converter = Converter {
            program: self.program,
            column_name: "",
            notation: layout.notation(&candidate),
            list_separator: layout.list_separator,
            json_depth: self.limits.json_depth,
        };
        let mut cells = Vec::new();
        header.naming.bindings.iter().for_each(|binding| binding.collect(&mut cells));
        // A record whose keys are all misspelt must not pass for a blank row.
        let keys: Vec<_> = header.names.iter().map(|(column, name)| (*column, name.as_str())).collect();
        let mut optional_references = Site::all(self.program, self.master);
        optional_references.retain(Site::can_be_incomplete);
        let mut records = Records {
            fields: &fields,
            layout: &layout,
            header: &header,
            optional_references,
            rejects_long_rows: candidate.rejects_long_rows || is_keyed,
            converter,
            position: &position,
            doubts: RowDoubts::new(&cells),
            cells: if is_keyed { &keys } else { &cells },
        };

        let mut lines = Vec::new();
        let outcome = loop {
            if is_keyed {
                put_below_header(&mut batch);
            }
            records.add(&batch, table, &mut lines, diagnostics);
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

//! Writes a master for each table.

use super::columns::{Column, guess_key, is_named_id};
use super::names::Names;
use super::tables::Found;
use crate::codes;
use masterbelt_data::TextTable;
use masterbelt_diagnostics::{CellPosition, Diagnostic, SourceFile};
use masterbelt_ir::OptionValue;
use std::path::Path;

#[derive(Default)]
pub struct Draft {
    masters: Names,
    text: String,
}

impl Draft {
    pub fn add(&mut self, found: &Found<'_>, diagnostics: &mut Vec<Diagnostic>) {
        let table = &found.table;
        let place =
            CellPosition { sheet: table.sheet.as_deref().map(Into::into), ..CellPosition::file(found.path) };
        let mut columns = Vec::new();
        for (index, header) in table.header.iter().enumerate() {
            if table.header.iter().filter(|other| *other == header).count() == 1 {
                columns.push(Column::guess(table, index));
            } else if !table.header[..index].contains(header) {
                diagnostics.push(codes::repeated_header(header).at_cell(place.clone()));
            }
        }
        let Some(first) = columns.first().map(|column| column.index) else { return };
        let key = match guess_key(table, &columns) {
            Some(key) => {
                diagnostics
                    .extend(passed_over_id(table, &columns, &key).map(|warning| warning.at_cell(place)));
                key
            }
            None => {
                diagnostics.push(codes::no_key(&table.header[first]).at_cell(place));
                columns[0].force_key();
                vec![first]
            }
        };

        let (mut names, mut fields, mut renamed) = (Names::default(), String::new(), Vec::new());
        for column in &columns {
            let header = &table.header[column.index];
            let name = names.field(header, column.index + 1);
            let modifier = if key.contains(&column.index) { "primary " } else { "" };
            fields += &format!("{modifier}{name}: {},\n", column.type_name());
            if name != *header {
                renamed.push(format!("{}: {}", quoted(&name), quoted(header)));
            }
        }
        let name = self.master_name(found);
        self.text += &format!(
            "pub master {name} {{\nrecord {{\n{fields}}}\n\nsource {{ {} }}\n}}\n\n",
            source(found, &renamed)
        );
    }

    /// A file with one table is named for it. In a file with several, each sheet is.
    fn master_name(&mut self, found: &Found<'_>) -> String {
        let stem = Path::new(found.path).file_stem().and_then(|stem| stem.to_str());
        let sheet = found.table.sheet.as_deref();
        self.masters.master(if found.is_alone { [stem, sheet] } else { [sheet, stem] }.into_iter().flatten())
    }

    pub fn finish(self, path: &str) -> String {
        masterbelt_syntax::format(&SourceFile::new(path, self.text.as_str()), "  ").unwrap_or(self.text)
    }
}

/// Another key would hide a repeated or a missing id from every later build.
fn passed_over_id(table: &TextTable, columns: &[Column], key: &[usize]) -> Option<Diagnostic> {
    let is_id = |index: &usize| is_named_id(table, *index);
    let id = columns.iter().map(|column| column.index).find(is_id).filter(|_| !key.iter().all(is_id))?;
    let headers: Vec<&str> = key.iter().map(|&index| table.header[index].as_str()).collect();
    Some(codes::id_not_key(&table.header[id], headers.join(", ")))
}

fn source(found: &Found<'_>, renamed: &[String]) -> String {
    let mut options = found.options.clone();
    options.extend(found.table.sheet.clone().map(|sheet| ("sheet".to_owned(), OptionValue::String(sheet))));
    let spelled = options.iter().filter_map(|(name, value)| match value {
        OptionValue::Bool(value) => Some(format!("{name}: {value}")),
        OptionValue::Int(value) => Some(format!("{name}: {value}")),
        OptionValue::String(text) => Some(format!("{name}: {}", quoted(text))),
        _ => None,
    });
    let columns = (!renamed.is_empty()).then(|| format!("columns: [{}]", renamed.join(", ")));
    let options: Vec<String> = spelled.chain(columns).collect();
    let braced = if options.is_empty() { String::new() } else { format!(" {{ {} }}", options.join(", ")) };
    format!("{} {}{braced}", found.kind, quoted(found.path))
}

/// As a string literal, whose other characters the formatter escapes.
fn quoted(text: &str) -> String {
    format!(
        "\"{}\"",
        text.replace('\\', "\\\\").replace('"', "\\\"").replace('\n', "\\n").replace('\r', "\\r")
    )
}

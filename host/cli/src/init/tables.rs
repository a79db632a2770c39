//! Reads the files of `init --from` through the importers that know their endings.

use super::Arguments;
use crate::codes;
use crate::terminal::Terminal;
use masterbelt_data::{Limits, TextTable, read_text};
use masterbelt_diagnostics::{CellPosition, Diagnostic};
use masterbelt_ir::{OptionSpec, OptionType, OptionValue, Options};
use masterbelt_project::paths::{real_path, shown_path};
use masterbelt_project::{Plugins, open_source, source_options};
use masterbelt_sandbox::{Plugin, Role};
use std::path::{Path, PathBuf};

/// A table, and what a source entry needs in order to read it again.
pub struct Found<'a> {
    pub kind: &'a str,
    pub path: &'a str,
    pub options: &'a Options,
    pub table: TextTable,
    /// Whether its file has no other table.
    pub is_alone: bool,
}

pub fn read_each(
    arguments: &Arguments,
    plugins: &Plugins<'_>,
    terminal: &Terminal,
    diagnostics: &mut Vec<Diagnostic>,
    mut visit: impl FnMut(Found<'_>, &mut Vec<Diagnostic>),
) {
    let kinds = plugins.kinds(Role::Importer);
    let loaded = kinds.iter().filter_map(|kind| plugins.find(Role::Importer, kind));
    let importers: Vec<Plugin> =
        loaded.filter_map(|plugin| plugin.map_err(|error| diagnostics.push(error)).ok()).collect();
    let specs: Vec<OptionSpec> = importers.iter().flat_map(source_options).collect();
    let given: Options = match arguments.options.iter().map(|(key, text)| option(key, text, &specs)).collect()
    {
        Ok(given) => given,
        Err(error) => terminal.usage_error(&error),
    };
    let root = real_path(Path::new("."));
    for file in arguments.from.iter().filter(|file| !is_lock_file(file, &arguments.from)) {
        let path = &shown_path(&root, &root.join(file));
        let ending = file.extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase();
        let Some(importer) =
            importers.iter().find(|importer| importer.description().file_extensions.contains(&ending))
        else {
            let known: Vec<String> = importers
                .iter()
                .flat_map(|importer| importer.description().file_extensions.clone())
                .collect();
            diagnostics
                .push(codes::unknown_file_type(known.join(", ")).at_cell(CellPosition::file(path.as_str())));
            continue;
        };
        let own = source_options(importer);
        let mut options = given.clone();
        options.retain(|name, _| own.iter().any(|spec| spec.name == *name));
        let Some(mut tables) = read(importer, file, path, &options, diagnostics) else { continue };
        // Under another separator, a row of bare separators reads as a header.
        tables.retain(|table| table.header.iter().any(|name| name.contains(char::is_alphanumeric)));
        if tables.is_empty() {
            diagnostics.push(codes::no_table().at_cell(CellPosition::file(path.as_str())));
        }
        let (kind, is_alone) = (&importer.description().kind, tables.len() == 1);
        for table in tables {
            visit(Found { kind, path, options: &options, table, is_alone }, diagnostics);
        }
    }
}

/// Excel keeps `~$shop.xlsx` beside an open `shop.xlsx`, and `*.xlsx` matches both.
fn is_lock_file(file: &Path, all: &[PathBuf]) -> bool {
    let locked = file.file_name().and_then(|name| name.to_str()?.strip_prefix("~$"));
    locked.is_some_and(|name| all.contains(&file.with_file_name(name)))
}

fn read(
    plugin: &Plugin,
    file: &Path,
    path: &str,
    options: &Options,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Vec<TextTable>> {
    let limits = Limits::default();
    let input = open_source(file, path, &limits).map_err(|error| diagnostics.push(error)).ok()?;
    let mut importer = plugin.importer();
    importer.open(input, diagnostics)?;
    read_text(path, options, &mut importer, &limits, diagnostics)
}

fn option(key: &str, text: &str, specs: &[OptionSpec]) -> Result<(String, OptionValue), Diagnostic> {
    let value = specs.iter().find(|spec| spec.name == key).and_then(|spec| match &spec.ty {
        OptionType::Bool => text.parse().ok().map(OptionValue::Bool),
        OptionType::Int => text.parse().ok().map(OptionValue::Int),
        // A shell makes a tab hard to type.
        OptionType::String if text == "\\t" => Some(OptionValue::String("\t".to_owned())),
        OptionType::String => Some(OptionValue::String(text.to_owned())),
        OptionType::Choice(choices) => {
            choices.iter().find(|choice| *choice == text).cloned().map(OptionValue::String)
        }
        OptionType::Float | OptionType::StringList | OptionType::StringMap => None,
    });
    let unusable = || codes::unusable_option(key, text).suggesting(key, specs.iter().map(|spec| &spec.name));
    Ok((key.to_owned(), value.ok_or_else(unusable)?))
}

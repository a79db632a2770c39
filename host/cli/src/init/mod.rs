//! `init`.

mod columns;
mod draft;
mod names;
mod tables;

use crate::arguments::Global;
use crate::codes;
use crate::create::{create_files, refuse_existing};
use crate::terminal::Terminal;
use masterbelt_diagnostics::{Diagnostic, Locale, Registry, has_errors};
use masterbelt_project::{Host, Plugins, Project};
use std::path::PathBuf;
use std::process::ExitCode;

const CONFIG: (&str, &str) = ("masterbelt.yml", include_str!("../../templates/project/masterbelt.yml"));
const ENTRY: (&str, &str) = ("main.mst", include_str!("../../templates/project/main.mst"));
const DATA: (&str, &str) = ("data/items.csv", include_str!("../../templates/project/data/items.csv"));

const EXAMPLES: &str = "\
Examples:
  masterbelt init
  masterbelt init --from data/*.csv data/shop.xlsx
  masterbelt init --from data/*.csv --option encoding=shift_jis --option skip_rows=1";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// Draft a master from each table in these files
    #[arg(long, value_name = "FILE", num_args = 1..)]
    from: Vec<PathBuf>,
    /// A source option for reading them; may be repeated
    #[arg(long = "option", value_name = "KEY=VALUE", requires = "from", value_parser = key_and_value)]
    options: Vec<(String, String)>,
}

fn key_and_value(text: &str) -> Result<(String, String), &'static str> {
    text.split_once('=').map(|(key, value)| (key.to_owned(), value.to_owned())).ok_or("KEY=VALUE")
}

pub fn run(arguments: &Arguments, global: &Global, terminal: &Terminal) -> ExitCode {
    if global.config.is_some() {
        terminal.usage_error(&codes::config_not_taken());
    }
    let host = Host::from_environment();
    let plugins = Plugins::bundled(&host);
    let mut diagnostics = refuse_existing(Project::CONFIG_NAMES).err().unwrap_or_default();
    if diagnostics.is_empty() {
        let files = files(arguments, &plugins, terminal, &mut diagnostics);
        if !has_errors(&diagnostics) {
            diagnostics.extend(create_files(&files).err().unwrap_or_default());
        }
    }
    let registry = plugins.registry();
    let diagnostics: Vec<_> = diagnostics.into_iter().map(|it| with_option_spelling(it, &registry)).collect();
    let code = terminal.finish_with(registry, &diagnostics, &[]);
    if !has_errors(&diagnostics) {
        terminal.say(&codes::project_created());
    }
    code
}

/// An importer advises an option as a `source` section spells it, but there is no such section yet.
fn with_option_spelling(diagnostic: Diagnostic, registry: &Registry) -> Diagnostic {
    let template = registry.template(&diagnostic.code, Locale::English).unwrap_or_default();
    if template.contains("the option `") {
        diagnostic.with_note(codes::option_spelling())
    } else {
        diagnostic
    }
}

fn files(
    arguments: &Arguments,
    plugins: &Plugins<'_>,
    terminal: &Terminal,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<(String, String)> {
    let owned = |(path, content): (&str, &str)| (path.to_owned(), content.to_owned());
    if arguments.from.is_empty() {
        return [CONFIG, ENTRY, DATA].map(owned).into();
    }
    let mut draft = draft::Draft::default();
    tables::read_each(arguments, plugins, terminal, diagnostics, |table, diagnostics| {
        draft.add(&table, diagnostics)
    });
    vec![owned(CONFIG), owned((ENTRY.0, &draft.finish(ENTRY.0)))]
}

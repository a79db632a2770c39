//! Converts descriptions, options, spans and diagnostics.

use super::bindings::describing::exports::masterbelt::plugin::plugin;
use super::{common, convert, host};
use crate::ir::{ModuleId, Position, Span};
use crate::options::{OptionType, OptionValue};
use crate::{Description, Diagnostic, Location, Options, Severity};

pub fn report(diagnostic: Diagnostic) {
    let position = |Position { offset, line, column }| common::Position { offset, line, column };
    let location = match diagnostic.location {
        Location::Entry => common::Location::Entry,
        Location::Option(name) => common::Location::Option(name),
        Location::Source(Span { module, start, end }) => common::Location::Source(common::Span {
            module: module.0,
            start: position(start),
            end: position(end),
        }),
        Location::Cell { sheet, row, column } => {
            common::Location::Cell(common::CellLocation { sheet, row, column })
        }
        Location::Row { master, row, field } => {
            let field = field.map(|field| field as u32);
            common::Location::Row(common::RowLocation { master: master.0, row, field })
        }
    };
    host::report(&common::Diagnostic {
        code: diagnostic.code.to_owned(),
        severity: severity(diagnostic.severity),
        arguments: convert(diagnostic.arguments, |(name, value)| (name.to_owned(), value)),
        location,
        extensions: Vec::new(),
    });
}

fn severity(severity: Severity) -> common::Severity {
    match severity {
        Severity::Error => common::Severity::Error,
        Severity::Warning => common::Severity::Warning,
        Severity::Info => common::Severity::Info,
        Severity::Hint => common::Severity::Hint,
    }
}

pub fn span(span: common::Span) -> Span {
    let position = |common::Position { offset, line, column }| Position { offset, line, column };
    Span { module: ModuleId(span.module), start: position(span.start), end: position(span.end) }
}

pub fn options(options: common::Options) -> Options {
    let known = options.into_iter().filter_map(|(name, value)| {
        let value = match value {
            common::OptionValue::Bool(value) => OptionValue::Bool(value),
            common::OptionValue::Int(value) => OptionValue::Int(value),
            common::OptionValue::Float(value) => OptionValue::Float(value),
            common::OptionValue::String(value) => OptionValue::String(value),
            common::OptionValue::StringList(value) => OptionValue::StringList(value),
            common::OptionValue::StringMap(value) => OptionValue::StringMap(value),
            // The host sends values of the declared types only, and this SDK cannot declare such a type.
            common::OptionValue::Extension(_) => return None,
        };
        Some((name, value))
    });
    Options(known.collect())
}

pub fn description(description: Description) -> plugin::Description {
    let owned = |words: &[&str]| words.iter().map(|&word| word.to_owned()).collect();
    let mut catalog = description.catalog;
    if catalog.tables.is_empty() {
        catalog = catalog.messages("en", "");
    }
    plugin::Description {
        kind: description.kind,
        version: description.version,
        summary: description.summary,
        options: convert(description.options, |option| plugin::OptionSpec {
            name: option.name.to_owned(),
            type_: match option.ty {
                OptionType::Bool => common::OptionType::Bool,
                OptionType::Int => common::OptionType::Int,
                OptionType::Float => common::OptionType::Float,
                OptionType::String => common::OptionType::String,
                OptionType::Choice(choices) => common::OptionType::Choice(owned(choices)),
                OptionType::StringList => common::OptionType::StringList,
                OptionType::StringMap => common::OptionType::StringMap,
            },
            required: option.required,
            summary: option.summary.to_owned(),
            extensions: Vec::new(),
        }),
        features: description.features,
        file_extensions: description.file_extensions,
        codes: convert(catalog.codes, |(code, level, arguments)| plugin::CodeSpec {
            code: code.to_owned(),
            severity: severity(level),
            arguments: owned(arguments),
        }),
        catalogs: convert(catalog.tables, |(locale, table)| plugin::Catalog {
            locale: locale.to_owned(),
            messages: crate::catalog::rows(table)
                .map(|(code, text)| (code.to_owned(), text.to_owned()))
                .collect(),
        }),
        extensions: lines_extension("companion-suffixes", &description.companion_suffixes)
            .into_iter()
            .collect(),
    }
}

/// None when there is nothing to say.
fn lines_extension(name: &str, lines: &[String]) -> Option<common::Extension> {
    (!lines.is_empty())
        .then(|| common::Extension { name: name.to_owned(), payload: lines.join("\n").into_bytes() })
}

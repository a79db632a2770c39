//! Decides each master's columns, and refuses a schema that SQLite cannot hold.

use crate::codes;
use masterbelt_sdk::code::NameClaims;
use masterbelt_sdk::document::{Numbers, ambiguous_union};
use masterbelt_sdk::ir::{Master, Program, Span};
use masterbelt_sdk::sqlite::{self, Column, Storage, quote};
use masterbelt_sdk::{Diagnostic, Error, Result, Severity};

pub const METADATA_TABLE: &str = "_masterbelt_meta";

/// The stored columns of each master.
pub fn stored_columns(program: &Program, with_composites: bool) -> Result<Vec<Vec<Column>>> {
    let mut findings = Vec::new();
    let mut table_names = NameClaims::default();
    let mut tables = Vec::new();
    for master in &program.masters {
        let (name, span) = (&master.table_name, master.header.span);
        if name.to_ascii_lowercase().starts_with("sqlite_") || name.eq_ignore_ascii_case(METADATA_TABLE) {
            findings.push(codes::name_reserved(name).at(span));
        }
        findings.extend(claim(program, &mut table_names, name, span));
        tables.push(columns_of(program, master, with_composites, &mut findings));
    }
    let failed = findings.iter().any(|finding| finding.severity == Severity::Error);
    findings.into_iter().for_each(Diagnostic::report);
    if failed { Err(Error::reported()) } else { Ok(tables) }
}

fn columns_of(
    program: &Program,
    master: &Master,
    with_composites: bool,
    findings: &mut Vec<Diagnostic>,
) -> Vec<Column> {
    let fields = program.record_fields(master.id);
    let mut names = NameClaims::default();
    let mut stored = Vec::new();
    for column in sqlite::columns(program, master.id) {
        let span = fields[column.field].span;
        if column.needs_composites && !with_composites {
            findings.push(
                codes::value_unsupported(&master.path, &column.name, program.written_type(&column.ty))
                    .at(span),
            );
            continue;
        }
        findings.extend(claim(program, &mut names, &column.name, span));
        findings.extend(ambiguous_union(program, &column.ty, Numbers::Untyped).map(|union| {
            let (first, second) = (program.written_type(&union.first), program.written_type(&union.second));
            codes::union_ambiguous(&master.path, &column.name, first, second).at(span)
        }));
        stored.push(column);
    }
    if sqlite::row_order_name(program, master.id).is_none() {
        let hiding = fields.iter().find(|field| field.name.eq_ignore_ascii_case("_rowid_"));
        findings.extend(hiding.map(|field| codes::name_reserved(&field.name).at(field.span)));
    }
    stored
}

fn claim(program: &Program, names: &mut NameClaims, name: &str, span: Span) -> Option<Diagnostic> {
    let first = names.claim(&name.to_ascii_lowercase(), name, span)?.first?;
    Some(codes::name_collision(name, first.source_name, program.place(first.span)).at(span))
}

pub fn create_table(program: &Program, master: &Master, columns: &[Column], in_key_order: bool) -> String {
    let fields = program.record_fields(master.id);
    // A strict table allows no null in its primary key.
    let is_primary = !master.key.iter().any(|&field| fields[field].ty.is_nullable());
    let mut parts: Vec<String> = Vec::new();
    for column in columns {
        // A lone `INTEGER` key becomes the rowid, which must go on telling the import order.
        let would_reorder = is_primary && master.key == [column.field] && !in_key_order;
        let declared = match column.storage {
            Storage::Bool | Storage::Integer if would_reorder => "INT",
            Storage::Bool | Storage::Integer => "INTEGER",
            Storage::Real => "REAL",
            _ => "TEXT",
        };
        parts.push(format!("{} {declared}", quote(&column.name)));
    }
    let key: Vec<String> = master.key.iter().map(|&field| quote(&fields[field].name)).collect();
    parts.push(format!("{} ({})", if is_primary { "PRIMARY KEY" } else { "UNIQUE" }, key.join(", ")));
    format!("CREATE TABLE {} ({}) STRICT", quote(&master.table_name), parts.join(", "))
}

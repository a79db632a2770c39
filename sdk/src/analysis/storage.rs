//! What generated code reads back from an export, and what keeps it from doing so.

use crate::document::{Numbers, ambiguous_union};
use crate::ir::{Master, Program, Span, Type};
use crate::sqlite;
use std::collections::BTreeSet;

/// Something for a target to report, under a code of its own.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct StorageProblem<'a> {
    pub master: &'a Master,
    /// An index into the record's fields. Nothing when the problem is the whole master's.
    pub field: Option<usize>,
    /// That of the field, or of the master's name.
    pub span: Span,
    pub kind: StorageProblemKind<'a>,
}

/// What is wrong.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum StorageProblemKind<'a> {
    /// JSON writes two members of a union within the field's type alike. They are spelled for a message.
    /// `is_omitted` says that the database has no column for the field anyway.
    AmbiguousUnion { name: &'a str, ty: &'a Type, first: String, second: String, is_omitted: bool },
    /// Fields have every name by which SQL could ask for the order of import.
    NoRowOrder,
    /// No `sqlite` export of the project has a column for this field.
    CompositeOmitted { name: &'a str },
}

/// The ambiguous unions and then, for code that reads an SQLite export, the problems of each table.
pub fn storage_problems(program: &Program, reads_sqlite: bool) -> Vec<StorageProblem<'_>> {
    use StorageProblemKind::*;
    let omits_composites = reads_sqlite && !sqlite::exports_composites(program);
    let (mut of_unions, mut of_tables) = (Vec::new(), Vec::new());
    for master in &program.masters {
        if reads_sqlite && sqlite::row_order_name(program, master.id).is_none() {
            of_tables.push(StorageProblem {
                master,
                field: None,
                span: master.header.span,
                kind: NoRowOrder,
            });
        }
        for (field, column) in
            program.record_fields(master.id).iter().zip(sqlite::columns(program, master.id))
        {
            let problem = |kind| StorageProblem { master, field: Some(column.field), span: field.span, kind };
            let (name, is_omitted) = (field.name.as_str(), omits_composites && column.needs_composites);
            if let Some(union) = ambiguous_union(program, &field.ty, Numbers::Untyped) {
                let [first, second] = [union.first, union.second].map(|ty| program.written_type(&ty));
                of_unions.push(problem(AmbiguousUnion { name, ty: &field.ty, first, second, is_omitted }));
            }
            if is_omitted {
                of_tables.push(problem(CompositeOmitted { name }));
            }
        }
    }
    of_unions.extend(of_tables);
    of_unions
}

/// Some types, and every type whose values lie within theirs. That is neither a type argument as such, nor
/// what a function takes or gives.
pub fn stored_types<'a>(roots: impl Iterator<Item = &'a Type>) -> BTreeSet<Type> {
    let mut found = BTreeSet::new();
    let mut pending: Vec<&Type> = roots.collect();
    while let Some(ty) = pending.pop() {
        if found.insert(ty.clone()) {
            match ty {
                Type::Product(product) => pending.extend(&product.fields),
                Type::Function(_) => {}
                _ => pending.extend(ty.parts()),
            }
        }
    }
    found
}

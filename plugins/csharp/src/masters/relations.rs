//! A master's relation class.

use super::key_of;
use crate::declarations::{write_computed_constant, write_function, write_scope};
use crate::file::Place;
use crate::names::RelationNames;
use crate::syntax::{arrow, braced, call, string_literal, switch_expression, write_docs};
use masterbelt_sdk::analysis::key_fields;
use masterbelt_sdk::code::CodeWriter;
use masterbelt_sdk::emit;
use masterbelt_sdk::ir::{Master, Type};

pub fn write(place: Place, master: &Master, out: &mut CodeWriter) {
    let (program, all) = (place.program, &place.project.names);
    let names = &all.masters[master.id.index()];
    let (class, record) = (names.own.relation(), &names.own.record);
    out.blank();
    write_docs(out, &master.header.docs);
    write_class(&names.own, out, |out| {
        let source = format!("new MasterSource({})", string_literal(&master.path));
        emit!(out, "public {class}() : this(new QueryPlan<{record}>({source})) {{ }}");
        out.blank();
        let fields = place.static_member(&names.own.fields(""), "Instance");
        emit!(out, "internal {class}(QueryPlan<{record}> plan) : base(plan, {fields}) {{ }}");
        out.blank();
        write_find_by(place, master, out);
        for derived in &names.projections {
            out.blank();
            out.line(arrow(
                &format!("public {} {}()", derived.relation(), derived.method),
                "new(this, new(Plan.Source))",
            ));
        }
        for (reference, derived) in master.references.iter().zip(&names.joins) {
            let right = all.masters[reference.target.index()].own.relation();
            out.blank();
            out.line("/// <summary>Pairs each record with the one that it refers to, if that passes the filters of <paramref name=\"right\"/>.</summary>");
            let head = format!("public {} {}({right} right)", derived.relation(), derived.method);
            out.line(arrow(&head, "new(this, right, new(Plan.Source))"));
        }
        for scope in master.scopes.iter().map(|id| &program[id]).filter(|it| it.header.reachable) {
            out.blank();
            write_scope(place, scope, out);
        }
        for constant in master.constants.iter().map(|id| &program[id]).filter(|it| it.header.reachable) {
            out.blank();
            write_computed_constant(place, constant, out);
        }
        for function in master.functions.iter().map(|id| &program[id]).filter(|it| it.header.reachable) {
            out.blank();
            write_function(place, function, out);
        }
        write_overrides(&names.own, "new(plan)", &format!("data.{}()", names.executor()), out);
    });
}

pub fn write_class(names: &RelationNames, out: &mut CodeWriter, members: impl FnOnce(&mut CodeWriter)) {
    let (class, record, fields) = (names.relation(), &names.record, names.fields(""));
    braced(
        out,
        format_args!("public sealed class {class} : MasterbeltRelation<{class}, {record}, {fields}>"),
        members,
    );
}

/// What the base class asks of each relation.
pub fn write_overrides(names: &RelationNames, with_plan: &str, executor: &str, out: &mut CodeWriter) {
    let (class, record) = (names.relation(), &names.record);
    out.blank();
    out.line(arrow(
        &format!("private protected override {class} WithPlan(QueryPlan<{record}> plan)"),
        with_plan,
    ));
    out.blank();
    out.line(arrow(
        &format!("private protected override IExecutor<{record}> GetExecutor(MasterData data)"),
        executor,
    ));
}

fn write_find_by(place: Place, master: &Master, out: &mut CodeWriter) {
    let names = &place.project.names.masters[master.id.index()];
    let mut scope = place.project.names.scope.child();
    scope.reserve("Plan");
    let fields = key_fields(place.program, master);
    let keys: Vec<(String, &Type)> = fields.map(|field| (scope.fresh(&field.name), &field.ty)).collect();
    let mut parameters = vec![
        "MasterData data".to_owned(),
        format!("{} cancellationToken", place.library("CancellationToken")),
    ];
    parameters.extend(keys.iter().map(|(name, ty)| format!("{} {name}", place.ty(ty))));
    let key = if place.project.settings.sql {
        let member = scope.fresh("member");
        place.expected_array(
            "object?",
            &keys.iter().map(|(name, ty)| stored_key(place, name, ty, &member)).collect::<Vec<_>>(),
        )
    } else {
        key_of(keys.into_iter().map(|(name, _)| name).collect())
    };
    out.line("/// <summary>The record with this key, or null. Filters apply; ordering, Skip and Take do not.</summary>");
    let head = call(&format!("public {}<{}?> FindBy", place.library("Task"), names.own.record), &parameters);
    let lookup = format!("data.{}().FindByPK", names.executor());
    out.line(arrow(&head, &call(&lookup, &["Plan".to_owned(), key, "cancellationToken".to_owned()])));
}

/// A part of a key as its column has it.
fn stored_key(place: Place, name: &str, ty: &Type, member: &str) -> String {
    match ty {
        Type::Union(_) if ty.base().is_some() => format!("{name}?.Value"),
        Type::Union(_) => {
            let arms = ty
                .value_members()
                .map(|it| format!("{} {member} => (object){member}.Value", place.wrapper(ty, it)));
            let arms: Vec<String> = arms.chain(["_ => null".to_owned()]).collect();
            call(&place.static_member("SqlFragment", "JsonKey"), &[switch_expression(name, &arms)])
        }
        _ => name.to_owned(),
    }
}

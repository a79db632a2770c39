//! Declares the class of each union.

use crate::file::Place;
use crate::names::wrapper_name;
use crate::syntax::{arrow, braced, switch_expression};
use masterbelt_sdk::analysis::union_name;
use masterbelt_sdk::code::CodeWriter;
use masterbelt_sdk::emit;
use masterbelt_sdk::ir::Type;
use std::collections::HashSet;

pub fn write(place: Place, out: &mut CodeWriter) {
    let names = &place.project.names;
    for union in &names.unions {
        // A wrapper, such as `Cat_`, hides a declared type of that name.
        let wrappers: HashSet<String> =
            union.members().iter().map(|it| wrapper_name(place.program, it)).collect();
        let place = if wrappers.is_disjoint(&names.types) { place } else { place.qualifying() };
        let name = union_name(place.program, union);
        out.blank();
        braced(out, format_args!("public abstract class {name}"), |out| {
            emit!(out, "private {name}() {{ }}");
            out.blank();
            if let Some(only) = union.base() {
                let accessors = if place.project.settings.unity { "get;" } else { "get; init;" };
                emit!(out, "public abstract {} Value {{ {accessors} }}", place.ty(only));
                out.blank();
            }
            if has_equality(union) {
                emit!(
                    out,
                    "public static bool operator ==({name}? a, {name}? b) => object.Equals(a, b);\n\n"
                );
                emit!(
                    out,
                    "public static bool operator !=({name}? a, {name}? b) => !object.Equals(a, b);\n\n"
                );
                out.text("public abstract override bool Equals(object? other);\n\n");
                out.line("public abstract override int GetHashCode();");
            }
            for source in place.project.needs.conversions.borrow().get(union).into_iter().flatten() {
                out.blank();
                write_conversion(place, source, union, out);
            }
            for member in union.value_members() {
                out.blank();
                write_wrapper(place, union, member, out);
            }
        });
    }
}

fn has_equality(union: &Type) -> bool {
    union
        .value_members()
        .all(|it| matches!(it, Type::Bool | Type::Int(_) | Type::Float | Type::String | Type::Enum(_)))
}

fn write_conversion(place: Place, from: &Type, to: &Type, out: &mut CodeWriter) {
    let shared = from.value_members().filter(|member| to.members().contains(member));
    let mut arms: Vec<String> = shared
        .map(|member| {
            format!("{} member => {}", place.wrapper(from, member), place.wrap(to, member, "member.Value"))
        })
        .collect();
    arms.push(match to.is_nullable() {
        true => "_ => null".to_owned(),
        false => format!("_ => throw new {}()", place.library("InvalidOperationException")),
    });
    let head =
        format!("internal static {} From({}? value)", place.ty(to), place.ty(from).trim_end_matches('?'));
    out.line(arrow(&head, &switch_expression("value", &arms)));
}

fn write_wrapper(place: Place, union: &Type, member: &Type, out: &mut CodeWriter) {
    let (name, ty) = (wrapper_name(place.program, member), place.ty(member));
    let overriding = if union.base().is_some() { "override " } else { "" };
    braced(out, format_args!("public sealed class {name} : {}", union_name(place.program, union)), |out| {
        if place.project.settings.unity {
            emit!(
                out,
                "public {name}({ty} value) => Value = value;\n\npublic {overriding}{ty} Value {{ get; }}"
            );
        } else {
            emit!(out, "public {overriding}required {ty} Value {{ get; init; }}");
        }
        if has_equality(union) {
            out.blank();
            emit!(
                out,
                "public override bool Equals(object? other) => other is {name} that && that.Value == Value;\n\n"
            );
            out.line("public override int GetHashCode() => Value.GetHashCode();");
        }
        out.blank();
        out.line("public override string ToString() => $\"{Value}\";");
    });
}

//! The classes of field handles.

use super::properties;
use crate::file::Place;
use crate::names::field_members;
use crate::names::words::hiding_field;
use crate::syntax::{braced, string_literal, write_docs};
use masterbelt_sdk::analysis::{HandleKind, field_handle};
use masterbelt_sdk::code::CodeWriter;
use masterbelt_sdk::emit;
use masterbelt_sdk::ir::{Field, Master, MasterId};

/// The rows that a class of handles is for.
pub struct Rows<'a> {
    pub class: &'a str,
    /// `Left` or `Right`, for one record of a pair.
    pub side: Option<&'a str>,
    /// Each field and its property.
    pub fields: Vec<(&'a Field, &'a String)>,
}

impl<'a> Rows<'a> {
    pub fn of(place: Place<'a>, master: &Master, class: &'a str, side: Option<&'a str>) -> Self {
        Self {
            class,
            side,
            fields: place.program.record_fields(master.id).iter().zip(properties(place, master)).collect(),
        }
    }
}

/// The member of a master's own class of handles.
pub fn handle_name(place: Place, master: MasterId, field: usize) -> String {
    let class = place.project.names.masters[master.index()].own.fields("");
    let fields = place.program.record_fields(master).iter();
    field_members(&place.project.settings, fields, &[&class, "Instance"]).swap_remove(field)
}

pub fn write_own(place: Place, master: &Master, out: &mut CodeWriter) {
    let names = &place.project.names.masters[master.id.index()].own;
    write(place, &names.fields(""), &Rows::of(place, master, &names.record, None), out);
}

pub fn write(place: Place, class: &str, rows: &Rows, out: &mut CodeWriter) {
    let names = field_members(
        &place.project.settings,
        rows.fields.iter().map(|(field, _)| *field),
        &[class, "Instance"],
    );
    write_singleton(class, out, |out| {
        for ((field, property), name) in rows.fields.iter().zip(names) {
            let Some(handle) = field_handle(&field.ty) else { continue };
            let nullable = if handle.nullable { "Nullable" } else { "" };
            let ty = match handle.kind {
                HandleKind::Bool => format!("{nullable}BoolField<{}>", rows.class),
                HandleKind::Ordered => {
                    format!("{nullable}OrderedField<{}, {}>", rows.class, place.ty(&handle.base))
                }
            };
            let read = rows
                .side
                .map_or(format!("row => row.{property}"), |side| format!("pair => pair.{side}.{property}"));
            let accessors = if handle.nullable { format!("{read}!.Value, {read} is null") } else { read };
            let side = rows.side.map_or(String::new(), |side| format!("{}.", side.to_lowercase()));
            out.blank();
            write_docs(out, &field.docs);
            let hiding = hiding_field(&name);
            emit!(
                out,
                "public {hiding}readonly {ty} {name} = new({}, {accessors});",
                string_literal(&(side + &field.name))
            );
        }
    });
}

pub fn write_singleton(class: &str, out: &mut CodeWriter, members: impl FnOnce(&mut CodeWriter)) {
    out.blank();
    braced(out, format_args!("public sealed class {class}"), |out| {
        emit!(out, "public static readonly {class} Instance = new();");
        out.blank();
        members(out);
        out.blank();
        emit!(out, "private {class}() {{ }}");
    });
}

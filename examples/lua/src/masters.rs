//! Describes a master to the runtime, and writes the stages of queries.

use crate::body::Body;
use crate::names::Names;
use crate::syntax::{Code, Level, key, member, string, table};
use masterbelt_sdk::code::CodeWriter;
use masterbelt_sdk::emit;
use masterbelt_sdk::ir::*;

pub fn write_master(program: &Program, names: &Names, master: &Master, out: &mut CodeWriter) {
    let fields = program.record_fields(master.id);
    let listed = |indexes: &[usize]| table(indexes.iter().map(|&index| string(&fields[index].name)));
    out.block(format!("{} = query.master({{", names.of(Symbol::Master(master.id))), "})", |out| {
        emit!(out, "name = {},", string(&master.table_name));
        out.block("fields = {", "},", |out| {
            for field in fields {
                emit!(out, "{{ {}, {} }},", string(&field.name), descriptor(program, names, &field.ty));
            }
        });
        emit!(out, "key = {},", listed(&master.key));
        let references =
            master.references.iter().map(|it| format!("{} = {}", key(&it.name), listed(&it.fields)));
        emit!(out, "references = {},", table(references));
        let projections =
            master.projections.iter().map(|it| format!("{} = {}", key(&it.name), listed(&it.fields)));
        emit!(out, "projections = {},", table(projections));
    });
}

/// What `masterbelt_types.lua` needs to load a value of a type.
fn descriptor(program: &Program, names: &Names, ty: &Type) -> String {
    let of = |ty: &Type| descriptor(program, names, ty);
    match ty {
        Type::Null | Type::Bool | Type::Int(_) | Type::Float | Type::String => {
            format!("types.{}", program.type_name(ty))
        }
        Type::Enum(id) => {
            format!("types.enum({}, types.{})", names.of(Symbol::Enum(*id)), program[id].storage.name())
        }
        Type::List(item) => format!("types.list({})", of(item)),
        Type::Map(key, value) => format!("types.map({}, {})", of(key), of(value)),
        Type::Product(product) => {
            let fields = program.fields(ty).iter().zip(&product.fields);
            format!(
                "types.product({})",
                table(fields.map(|(field, ty)| table([string(&field.name), of(ty)])))
            )
        }
        Type::Union(_) => {
            let present = match ty.base() {
                Some(base) => of(base),
                _ => {
                    let members = ty.value_members().map(|ty| table([names.tag(ty), &of(ty)]));
                    format!("types.union({})", table(members))
                }
            };
            if ty.is_nullable() { format!("types.nullable({present})") } else { present }
        }
        other => unlisted_feature(other),
    }
}

impl Body<'_> {
    pub fn stage(&mut self, relation: &Expression, stage: &Stage) -> Code {
        let fields = self.program.fields(&relation.ty);
        let callback = |result: String| format!("function(handles) return {result} end");
        let ordering = |by: &Ordering| {
            let direction = if by.descending { "desc" } else { "asc" };
            callback(format!("{}:{direction}()", member("handles", &fields[by.field].name)))
        };
        let relation = self.expression(relation).at(Level::Prefix);
        let (method, argument) = match stage {
            Stage::Where(predicate) => ("where", callback(self.predicate(fields, predicate).text)),
            Stage::OrderBy(by) => ("orderBy", ordering(by)),
            Stage::ThenBy(by) => ("thenBy", ordering(by)),
            Stage::Skip(count) => ("skip", self.expression(count).text),
            Stage::Take(count) => ("take", self.expression(count).text),
            other => unlisted_feature(other),
        };
        Code::call(&format!("{relation}:{method}"), [argument])
    }

    fn predicate(&mut self, fields: &[Field], predicate: &Predicate) -> Code {
        let (field, method, operands) = match predicate {
            Predicate::Compare { field, comparison, operand } => (field, comparison.name(), vec![operand]),
            Predicate::In { field, operands } => (field, "oneOf", operands.iter().collect()),
            Predicate::Between { field, low, high } => (field, "between", vec![low, high]),
            Predicate::IsNull(field) => (field, "isNull", Vec::new()),
            Predicate::IsNotNull(field) => (field, "isNotNull", Vec::new()),
            Predicate::And(parts) => {
                return Code::call("query.all", parts.iter().map(|part| self.predicate(fields, part)));
            }
            Predicate::Or(parts) => {
                return Code::call("query.any", parts.iter().map(|part| self.predicate(fields, part)));
            }
            Predicate::Not(part) => return Code::call("query.none", [self.predicate(fields, part)]),
            other => unlisted_feature(other),
        };
        let method = format!("{}:{method}", member("handles", &fields[*field].name));
        Code::call(&method, operands.into_iter().map(|operand| self.expression(operand)))
    }
}

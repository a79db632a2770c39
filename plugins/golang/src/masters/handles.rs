//! The variables that hold a handle for each field.

use crate::names::RelationNames;
use crate::package::Package;
use crate::syntax::{Expr, Member, quoted, returning, struct_type};
use masterbelt_sdk::analysis::{HandleKind, field_handle};
use masterbelt_sdk::ir::{Field, Master};

/// A field of a record, with its handle's name and what selects it in the struct.
pub(super) struct Handled<'a> {
    pub field: &'a Field,
    pub public: &'a str,
    pub stored: &'a str,
}

impl Package<'_> {
    pub(super) fn master_handles(&self, master: &Master) -> Vec<String> {
        let fields = self
            .program
            .record_fields(master.id)
            .iter()
            .zip(&self.names.products[master.record.index()].fields);
        let fields =
            fields.map(|(field, names)| Handled { field, public: &names.public, stored: &names.stored });
        self.handles(&self.names.masters[master.id.index()].own, fields)
    }

    /// The handles are generic in the row, so that each side of a join can have the same ones.
    pub(super) fn handles<'a>(
        &self,
        names: &RelationNames,
        fields: impl Iterator<Item = Handled<'a>>,
    ) -> Vec<String> {
        let RelationNames { record, fields: variable, handles, new_handles, .. } = names;
        let row = self.names.type_parameter("R");
        let (mut members, mut values) = (Vec::new(), Vec::new());
        for Handled { field, public, stored } in fields {
            let Some(handle) = field_handle(&field.ty) else { continue };
            let base = self.ty(&handle.base);
            let plain = match handle.kind {
                HandleKind::Ordered => format!("OrderedField[{row}, {base}]"),
                HandleKind::Bool => format!("BoolField[{row}]"),
            };
            let (helper, result) = match handle.nullable {
                true => (format!("nullableField[{}]", self.wrapper(&field.ty, &handle.base)), "any"),
                false => ("plainField".to_owned(), base.as_str()),
            };
            let getter = Expr::lambda(format!("(r *{record}) {result}"), [format!("r.{stored}").into()]);
            let access = Expr::apply(helper, ["part".into(), quoted(&field.name).into(), getter]);
            let (ty, value) = match handle.nullable {
                true => (format!("Nullable{plain}"), format!("Nullable{plain}{{{plain}{{{access}}}}}")),
                false => (plain.clone(), format!("{plain}{{{access}}}")),
            };
            members.push(Member::new(public, ty));
            values.push((public, value.into()));
        }
        let signature = format!("{new_handles}[{row} any](part recordPart) {handles}[{row}]");
        vec![
            format!("{}var {variable} = {new_handles}[{record}](wholeRecord())\n", handles_comment(names)),
            format!("type {handles}[{row} any] {}\n", struct_type(&members)),
            returning(&signature, Expr::keyed(format!("{handles}[{row}]"), values)),
        ]
    }
}

pub(super) fn handles_comment(names: &RelationNames) -> String {
    format!("// {} builds predicates and orderings for {}.\n", names.fields, names.relation)
}

//! Projections and joins.

use super::handles::{Handled, handles_comment};
use crate::names::RelationNames;
use crate::package::Package;
use crate::syntax::{Expr, Member, Stmt, function, returning, struct_type};
use crate::types::CONTEXT_PARAMETER;
use masterbelt_sdk::analysis::{KeyPart, NullWhen, referred_key};
use masterbelt_sdk::ir::{Master, Projection, Reference, Type};

/// The arguments that give an executor the records to start from.
const SOURCE: &str = "r.source.executor(ctx), r.source.stages";

impl Package<'_> {
    pub(super) fn projection(
        &self,
        master: &Master,
        projection: &Projection,
        names: &RelationNames,
    ) -> Vec<String> {
        let RelationNames { record, relation, method, .. } = names;
        let source = &self.names.masters[master.id.index()].own;
        let (declared, field_names) =
            (self.program.record_fields(master.id), &self.names.products[master.record.index()].fields);
        let fields = projection.fields.iter().map(|&index| (&declared[index], &field_names[index]));
        let members: Vec<Member> =
            fields.clone().map(|(field, name)| self.struct_field(&name.public, field, true)).collect();
        let select = returning(
            &format!("(r {}) {method}() {relation}", source.relation),
            Expr::keyed(relation, [("source", "r".into())]),
        );
        let mut declarations = vec![
            format!("// {method} keeps some fields of each record that the relation selects.\n{select}"),
            format!("// {record} is one row of {relation}.\ntype {record} {}\n", struct_type(&members)),
        ];
        let handled =
            fields.clone().map(|(field, name)| Handled { field, public: &name.public, stored: &name.public });
        declarations.extend(self.handles(names, handled));
        let over = format!("the projection {} of {}", projection.name, master.path);
        declarations.extend(self.relation(
            master,
            names,
            &over,
            vec![Member::new("source", &source.relation)],
        ));

        let copies = fields.map(|(_, name)| (&name.public, format!("record.{}", name.stored).into()));
        let project =
            Expr::lambda(format!("(record *{}) {record}", source.record), [Expr::keyed(record, copies)]);
        declarations.push(returning(
            &format!("(r {relation}) executor({CONTEXT_PARAMETER}) Executor[{record}]"),
            Expr::apply("projectionExecutor", [SOURCE.into(), project]),
        ));
        declarations
    }

    pub(super) fn join(&self, master: &Master, reference: &Reference, names: &RelationNames) -> Vec<String> {
        let RelationNames { record: pair, relation, fields, handles, method, .. } = names;
        let [left, right] = [master.id, reference.target].map(|id| &self.names.masters[id.index()].own);
        let sides = [("Left", "left.", left), ("Right", "right.", right)];
        let records = sides.map(|(side, _, names)| Member::new(side, &names.record));
        let members = sides.map(|(side, _, names)| Member::new(side, format!("{}[{pair}]", names.handles)));
        let values = sides.map(|(side, prefix, names)| {
            let getter = Expr::lambda("(row any) any".into(), [format!("&row.(*{pair}).{side}").into()]);
            let part = format!("recordPart{{{prefix:?}, {getter}}}");
            (side, Expr::apply(format!("{}[{pair}]", names.new_handles), [part.into()]))
        });
        let join = returning(
            &format!("(r {}) {method}(right {}) {relation}", left.relation, right.relation),
            Expr::keyed(relation, [("source", "r".into()), ("right", "right".into())]),
        );
        let mut declarations = vec![
            format!(
                "// {method} pairs each record with the one that its {} refers to.\n\
                 // It drops the records for which right.FindBy would find none.\n{join}",
                reference.name
            ),
            format!("// {pair} is one row of {relation}.\ntype {pair} {}\n", struct_type(&records)),
            format!("{}var {fields} = {}\n", handles_comment(names), Expr::keyed(handles, values)),
            format!("type {handles} {}\n", struct_type(&members)),
        ];
        let over = format!("the join of {} by {}", master.path, reference.name);
        let operands = vec![Member::new("source", &left.relation), Member::new("right", &right.relation)];
        declarations.extend(self.relation(master, names, &over, operands));

        let arguments = format!("{SOURCE}, reference, r.right.executor(ctx), r.right.stages.clauses");
        declarations.push(function(
            &format!("(r {relation}) executor({CONTEXT_PARAMETER}) Executor[{pair}]"),
            &[
                Stmt::Line(format!("reference := {}", self.key_referred_to(master, reference))),
                Stmt::give(format!("joinExecutor[{pair}]({arguments})")),
            ],
        ));
        declarations
    }

    /// A function that gives the key in a record's ref, and false when the ref is null.
    fn key_referred_to(&self, master: &Master, reference: &Reference) -> Expr {
        let (target, referred) =
            (&self.program[reference.target], referred_key(self.program, master, reference));
        let read = |field: usize| format!("record.{}", self.field_name(&master.record_type, field));
        let parts = referred.parts.iter().map(|&KeyPart { field, ty, key_type, .. }| match key_type {
            _ if key_type == ty => read(field).into(),
            Type::Union(_) => self.convert(ty, key_type, read(field).into()),
            _ => self.unwrap(ty, key_type, read(field).into()),
        });
        let (record, key) = (self.ty(&master.record_type), self.key_type(target));
        let found = Stmt::Return(vec![self.key(target, parts.collect()), "true".into()]);
        let (fields, operator) = match referred.null_when {
            NullWhen::Any(fields) => (fields, " || "),
            NullWhen::All(fields) => (fields, " && "),
            NullWhen::Never => {
                let signature = format!("(record *{record}) ({key}, bool)");
                return Expr::Function { signature, body: vec![found] };
            }
        };
        let is_null =
            fields.into_iter().map(|field| read(field) + " == nil").collect::<Vec<_>>().join(operator);
        let dropped = Stmt::when(is_null, vec![Stmt::Return(vec!["none".into(), "false".into()])]);
        Expr::Function {
            signature: format!("(record *{record}) (none {key}, _ bool)"),
            body: vec![dropped, found],
        }
    }
}

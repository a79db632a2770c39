//! A master's own record, relation and key.

use crate::names::{RelationNames, outside_helpers};
use crate::package::Package;
use crate::runtime;
use crate::settings::Storage;
use crate::syntax::{Expr, Member, Stmt, comment, function, returning, spread, struct_type};
use crate::types::CONTEXT_PARAMETER;
use masterbelt_sdk::analysis::key_fields;
use masterbelt_sdk::ir::{Master, Type};

impl Package<'_> {
    pub fn master(&self, master: &Master) -> Vec<String> {
        let (program, names) = (self.program, &self.names.masters[master.id.index()]);
        let (variable, RelationNames { record, relation, .. }) = (&names.variable, &names.own);
        let mut docs = comment(&master.header.docs);
        if docs.is_empty() {
            docs = format!("// {variable} is where the queries over the master {} start.\n", master.path);
        }
        let mut declarations = vec![format!("{docs}var {variable} {relation}\n")];
        declarations.extend(
            self.product(&program[master.record], format!("// {record} is one row of {variable}.\n")),
        );
        declarations.extend(self.master_handles(master));
        declarations.extend(self.relation(
            master,
            &names.own,
            &format!("the master {}", master.path),
            Vec::new(),
        ));
        declarations.push(self.find_by(master));

        let constants = master.constants.iter().map(|id| &program[id]).filter(|it| it.header.reachable);
        declarations.extend(constants.map(|constant| self.constant(constant)));
        let functions = master.functions.iter().map(|id| &program[id]).filter(|it| it.header.reachable);
        declarations.extend(functions.map(|function| self.function(function)));
        let scopes = master.scopes.iter().map(|id| &program[id]).filter(|it| it.header.reachable);
        declarations.extend(scopes.map(|scope| self.scope(scope)));

        let found =
            Stmt::when("data := From(ctx); data != nil", vec![Stmt::give(format!("data.{}", names.slot))]);
        let signature = format!("({relation}) executor({CONTEXT_PARAMETER}) *{}", self.executor_type(master));
        declarations.push(function(&signature, &[found, Stmt::give("nil")]));
        if master.key.len() > 1 {
            let fields = self.key_fields(master).map(|(name, ty)| Member::new(name, self.ty(ty)));
            declarations.push(format!("type {} {}\n", names.key, struct_type(&fields.collect::<Vec<_>>())));
        }
        for (projection, names) in master.projections.iter().zip(&names.projections) {
            declarations.extend(self.projection(master, projection, names));
        }
        for (reference, names) in master.references.iter().zip(&names.joins) {
            declarations.extend(self.join(master, reference, names));
        }
        declarations
    }

    /// The struct of any relation, and all of its methods but `executor`.
    pub(super) fn relation(
        &self,
        master: &Master,
        names: &RelationNames,
        over: &str,
        mut fields: Vec<Member>,
    ) -> Vec<String> {
        let RelationNames { record, relation, .. } = names;
        fields.push(Member::new("stages", "queryStages"));
        let docs = format!(
            "// {relation} is a query over {over}.\n// Its stages return a new one, and leave it as it is.\n"
        );
        let methods = runtime::declarations(runtime::RELATION).concat();
        let fill = |part: &str| {
            let blanks = [("Relation", relation), ("Record", record), ("Source", &master.path)];
            let filled =
                blanks.iter().find_map(|(blank, name)| Some(format!("{name}{}", part.strip_prefix(blank)?)));
            filled.unwrap_or_else(|| part.to_owned())
        };
        vec![
            format!("{docs}type {relation} {}\n", struct_type(&fields)),
            methods.split("Template").map(fill).collect(),
        ]
    }

    fn find_by(&self, master: &Master) -> String {
        let RelationNames { record, relation, .. } = &self.names.masters[master.id.index()].own;
        let mut scope = self.names.scope.child();
        scope.reserve("r");
        let mut parameters = vec![CONTEXT_PARAMETER.to_owned()];
        let parts = key_fields(self.program, master).map(|field| {
            let name = scope.fresh(&outside_helpers(&field.name));
            parameters.push(format!("{name} {}", self.ty(&field.ty)));
            name.into()
        });
        let key = self.key(master, parts.collect());
        let lookup = Expr::apply("r.executor(ctx).findByKey", ["ctx".into(), "r.stages.clauses".into(), key]);
        let docs = "// FindBy returns the record with that primary key, if it passes every Where.\n";
        docs.to_owned()
            + &returning(
                &format!("(r {relation}) FindBy{} ({record}, bool, error)", spread(&parameters)),
                lookup,
            )
    }

    pub(super) fn executor_type(&self, master: &Master) -> String {
        let executor = if self.settings.storage == Storage::Sql { "sqlExecutor" } else { "memoryExecutor" };
        format!("{executor}[{}, {}]", self.ty(&master.record_type), self.key_type(master))
    }

    /// The Go name and the type of each field of the key.
    pub(super) fn key_fields<'a>(&'a self, master: &'a Master) -> impl Iterator<Item = (&'a str, &'a Type)> {
        let fields = self.program.record_fields(master.id);
        master.key.iter().map(|&field| (self.field_name(&master.record_type, field), &fields[field].ty))
    }

    pub(super) fn key_type(&self, master: &Master) -> String {
        match master.key[..] {
            [only] => self.ty(&self.program.record_fields(master.id)[only].ty),
            _ => self.names.masters[master.id.index()].key.clone(),
        }
    }

    pub(super) fn key(&self, master: &Master, mut parts: Vec<Expr>) -> Expr {
        match master.key.len() {
            1 => parts.remove(0),
            _ => Expr::keyed(self.key_type(master), self.key_fields(master).map(|(name, _)| name).zip(parts)),
        }
    }

    /// A function that gives a record's key.
    pub(super) fn key_of_record(&self, master: &Master) -> Expr {
        let parts = self.key_fields(master).map(|(name, _)| format!("record.{name}").into());
        let signature = format!("(record *{}) {}", self.ty(&master.record_type), self.key_type(master));
        Expr::lambda(signature, [self.key(master, parts.collect())])
    }
}

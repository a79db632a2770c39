//! Aliases, enums and structs.

use crate::body::integer;
use crate::names::outside_helpers;
use crate::package::Package;
use crate::syntax::{
    Case, Expr, Member, Stmt, aligned_members, comment, function, returning, spread, struct_type,
};
use masterbelt_sdk::ir::{Alias, Enum, Field, Product, Type};
use std::collections::HashSet;

impl Package<'_> {
    pub(super) fn alias(&self, alias: &Alias) -> Option<String> {
        let name = self.names.aliases[alias.id.index()].as_ref()?;
        let parameters = self.type_parameters(&alias.type_parameters);
        Some(format!("{}type {name}{parameters} = {}\n", comment(&alias.header.docs), self.ty(&alias.target)))
    }

    pub(super) fn enumeration(&self, declared: &Enum) -> Vec<String> {
        let names = &self.names.enums[declared.id.index()];
        let (name, variants) = (&names.name, declared.variants.iter().zip(&names.variants));
        let constants = variants.clone().map(|(variant, constant)| Member {
            comment: comment(&variant.docs),
            ..Member::new(constant, format!("{name} = {}", integer(variant.value)))
        });
        let mut declarations = vec![
            format!("{}type {name} {}\n", comment(&declared.header.docs), declared.storage.name()),
            format!("const (\n{})\n", aligned_members(&constants.collect::<Vec<_>>())),
        ];
        if self.stored.contains(&Type::Enum(declared.id)) {
            let mut seen = HashSet::new();
            let values =
                variants.filter(|(variant, _)| seen.insert(variant.value)).map(|(_, name)| name.clone());
            let receiver = self.names.scope.child().fresh("v");
            let known = Case { values: values.collect(), body: vec![Stmt::give("true")] };
            let body = [Stmt::Switch { header: receiver.clone(), cases: vec![known] }, Stmt::give("false")];
            declarations.push(function(&format!("({receiver} {name}) isVariant() bool"), &body));
        }
        declarations
    }

    /// A struct's field. Those of records have their name in JSON as a tag, where Go allows one.
    pub fn struct_field(&self, name: &str, field: &Field, tagged: bool) -> Member {
        let mut member = Member { comment: comment(&field.docs), ..Member::new(name, self.ty(&field.ty)) };
        member.cells.extend(tagged.then(|| format!("`json:\"{}\"`", field.name)));
        member
    }

    pub fn product(&self, product: &Product, docs: String) -> Vec<String> {
        let names = &self.names.products[product.id.index()];
        let fields = product.fields.iter().zip(&names.fields);
        let members = fields.clone().map(|(field, name)| {
            self.struct_field(&name.stored, field, product.record_of.is_some() && !field.readonly)
        });
        let parameters = self.type_parameters(&product.type_parameters);
        let members: Vec<Member> = members.collect();
        let mut declarations =
            vec![format!("{docs}type {}{parameters} {}\n", names.name, struct_type(&members))];

        let own_type = self.receiver_type(product);
        if let Some(constructor) = &names.constructor {
            let mut scope = self.names.scope.child();
            product.type_parameters.iter().for_each(|name| scope.reserve(self.names.type_parameter(name)));
            let arguments: Vec<String> =
                product.fields.iter().map(|it| scope.fresh(&outside_helpers(&it.name))).collect();
            let declared =
                arguments.iter().zip(&product.fields).map(|(name, it)| format!("{name} {}", self.ty(&it.ty)));
            let signature =
                format!("{constructor}{parameters}{} {own_type}", spread(&declared.collect::<Vec<_>>()));
            let values =
                names.fields.iter().zip(arguments).map(|(name, argument)| (&name.stored, argument.into()));
            let docs = format!("// {constructor} sets every field, those that are read-only too.\n");
            declarations.push(docs + &returning(&signature, Expr::keyed(&own_type, values)));
        }
        for (field, name) in fields.filter(|(field, _)| field.readonly) {
            let signature = format!("(self {own_type}) {}() {}", name.public, self.ty(&field.ty));
            declarations.push(comment(&field.docs) + &returning(&signature, format!("self.{}", name.stored)));
        }
        let methods = product.methods.iter().map(|id| &self.program[id]);
        declarations
            .extend(methods.filter(|method| method.header.reachable).map(|method| self.function(method)));
        declarations
    }

    pub(super) fn receiver_type(&self, product: &Product) -> String {
        self.names.products[product.id.index()].name.clone()
            + &self.own_type_arguments(&product.type_parameters)
    }
}

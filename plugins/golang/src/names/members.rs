//! Names the fields and methods of structs and relations.

use super::assign::{Assigner, Clash};
use super::words::{KEYWORDS, RELATION_MEMBERS, STANDARD_METHODS, escape, exported, visible};
use super::{FieldNames, ProductNames, RelationNames};
use masterbelt_sdk::code::{NameClaims, lower_first, pascal_case, upper_first};
use masterbelt_sdk::ir::*;
use std::collections::HashSet;

impl Assigner<'_> {
    pub fn product(&mut self, product: &Product, name: String, public: bool) {
        let Header { name: source_name, span, .. } = &product.header;
        let mut claims = NameClaims::default();
        let mut getters = HashSet::new();
        let mut fields = Vec::new();
        for field in &product.fields {
            let cased =
                if self.settings.pascal_fields { pascal_case(&field.name) } else { field.name.clone() };
            let public = if field.readonly { method_name(exported(&cased)) } else { exported(&cased) };
            let stored = if field.readonly { method_name(lower_first(&cased)) } else { public.clone() };
            getters.extend(field.readonly.then(|| public.clone()));
            let collision = claims.claim(&public, &field.name, field.span);
            let hidden = || field.readonly.then(|| claims.claim(&stored, &field.name, field.span))?;
            if let Some(collision) = collision.or_else(hidden) {
                self.collide(collision, if getters.contains(&public) { Clash::Getter } else { Clash::Name });
            }
            fields.push(FieldNames { stored, public });
        }
        let methods = product.methods.iter().map(|id| &self.program[id]);
        let methods: Vec<&Function> = methods.filter(|method| method.header.reachable).collect();
        let is_an_error =
            getters.contains("Error") || methods.iter().any(|it| exported(&it.header.name) == "Error");
        for method in methods {
            let mut wanted = exported(&method.header.name);
            if let FunctionOwner::Product { overload: overload @ 1.., .. } = method.owner {
                wanted += &overload.to_string();
            }
            let first = method.callable.parameters.first().map(|local| &self.program[local].ty);
            let is_standard = match wanted.as_str() {
                "Is" | "As" | "Unwrap" => is_an_error,
                other => is_seek(other, first),
            };
            let name = if is_standard { escape(&wanted) } else { method_name(wanted) };
            self.names.functions[method.id.index()] = self.member(&mut claims, name, &method.header);
        }
        let constructor = (!getters.is_empty()).then(|| {
            let wanted = visible(&format!("New{}", upper_first(source_name)), public);
            self.claim(wanted, source_name, *span)
        });
        self.names.products[product.id.index()] = ProductNames { name, fields, constructor };
    }

    fn member(&mut self, claims: &mut NameClaims, name: String, header: &Header) -> String {
        if let Some(collision) = claims.claim(&name, &header.name, header.span) {
            self.collide(collision, Clash::Name);
        }
        name
    }

    /// The exported names that start with `stem`.
    pub fn relation(
        &mut self,
        stem: &str,
        record_suffix: &str,
        source_name: &str,
        span: Span,
    ) -> RelationNames {
        let mut claim = |suffix: &str| self.claim(format!("{stem}{suffix}"), source_name, span);
        let (record, relation, fields) = (claim(record_suffix), claim("Relation"), claim("Fields"));
        RelationNames { record, relation, fields, ..RelationNames::default() }
    }

    pub fn master(&mut self, master: &Master) {
        let (program, span) = (self.program, master.header.span);
        let pascal_fields = self.settings.pascal_fields;
        let stem = exported(&master.header.name);
        let variable = self.claim(stem.clone(), &master.path, span);
        let own = self.relation(&stem, "Record", &master.path, span);
        self.product(&program[master.record], own.record.clone(), true);

        let mut derived = |infix: String, method: String, record_suffix: &str, name: &str, span: Span| {
            let source_name = format!("{}.{name}", master.path);
            RelationNames {
                method,
                ..self.relation(&format!("{stem}{infix}"), record_suffix, &source_name, span)
            }
        };
        let projections = master.projections.iter().map(|Projection { name, span, .. }| {
            derived(upper_first(name), format!("Select{}", upper_first(name)), "Record", name, *span)
        });
        let projections: Vec<RelationNames> = projections.collect();
        let joins = master.references.iter().map(|Reference { name, span, .. }| {
            let join = format!("Join{}", if pascal_fields { pascal_case(name) } else { upper_first(name) });
            derived(join.clone(), join, "Pair", name, *span)
        });
        let joins: Vec<RelationNames> = joins.collect();

        let generated = projections.iter().chain(&joins).map(|names| names.method.as_str());
        let generated: HashSet<&str> = generated.collect();
        let mut claims = NameClaims::default();
        let mut method = |assigner: &mut Self, header: &Header, first: Option<&Type>| {
            let wanted = visible(&header.name, header.public);
            let is_taken = generated.contains(wanted.as_str())
                || RELATION_MEMBERS.contains(&wanted)
                || is_seek(&wanted, first);
            assigner.member(&mut claims, if is_taken { escape(&wanted) } else { method_name(wanted) }, header)
        };
        for constant in master.constants.iter().map(|id| &program[id]).filter(|it| it.header.reachable) {
            self.names.constants[constant.id.index()].name = method(self, &constant.header, None);
        }
        for function in master.functions.iter().map(|id| &program[id]).filter(|it| it.header.reachable) {
            self.names.functions[function.id.index()] = method(self, &function.header, None);
        }
        for scope in master.scopes.iter().map(|id| &program[id]).filter(|it| it.header.reachable) {
            let first = scope.parameters.first().map(|local| &program[local].ty);
            self.names.scopes[scope.id.index()] = method(self, &scope.header, first);
        }
        let names = &mut self.names.masters[master.id.index()];
        (names.variable, names.own, names.projections, names.joins) = (variable, own, projections, joins);
    }
}

fn method_name(wanted: String) -> String {
    let is_taken = KEYWORDS.contains(&wanted) || STANDARD_METHODS.contains(&wanted);
    if is_taken { escape(&wanted) } else { wanted }
}

/// `go vet` holds a `Seek` that starts like `io.Seeker`'s to the rest of that signature.
fn is_seek(name: &str, first_parameter: Option<&Type>) -> bool {
    name == "Seek" && first_parameter == Some(&Type::Int(IntKind::Int64))
}

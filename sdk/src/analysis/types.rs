//! The types that generated code mentions, and names for its unions.

use super::{Node, walk_reachable};
use crate::code::upper_first;
use crate::ir::*;
use std::collections::HashSet;

/// Every type that a reachable declaration or its body mentions, each once, parts first.
pub fn used_types(program: &Program) -> Vec<Type> {
    let (mut seen, mut all) = (HashSet::new(), Vec::new());
    let mut add = |ty: &Type| ty.collect_parts(&mut seen, &mut all);
    let mut locals: Vec<LocalId> = Vec::new();
    program.masters.iter().for_each(|master| add(&master.record_type));
    program.aliases.iter().filter(|it| it.header.reachable).for_each(|alias| add(&alias.target));
    program.constants.iter().filter(|it| it.header.reachable).for_each(|constant| add(&constant.ty));
    for product in program.products.iter().filter(|it| it.header.reachable) {
        product.fields.iter().for_each(|field| add(&field.ty));
    }
    for function in program.functions.iter().filter(|it| it.header.reachable) {
        add(&function.callable.returns);
        locals.extend(&function.callable.parameters);
    }
    locals.extend(program.scopes.iter().filter(|it| it.header.reachable).flat_map(|scope| &scope.parameters));
    for node in walk_reachable(program) {
        match node {
            Node::Expression(expression) => add(&expression.ty),
            Node::Pattern(pattern) => add(&pattern.ty),
            Node::Statement(statement) => locals.extend(locals_with_own_types(statement)),
            Node::Predicate(_) => {}
        }
    }
    locals.iter().for_each(|local| add(&program[local].ty));
    all
}

/// The locals that a statement declares, but for those whose types its expressions and patterns show.
fn locals_with_own_types(statement: &Statement) -> Vec<LocalId> {
    use StatementKind::*;
    match &statement.kind {
        Let { local, .. } => vec![*local],
        Match { arms, .. } => arms.iter().filter_map(|arm| arm.narrowed).collect(),
        Expression(_) | Assign { .. } | Return(_) | If { .. } | For { .. } => Vec::new(),
        Break | Continue | Fail(_) | Assert { .. } => Vec::new(),
    }
}

/// The unions among the [`used_types`], ordered by [`union_name`].
pub fn used_unions(program: &Program) -> Vec<Type> {
    let mut unions = used_types(program);
    unions.retain(|ty| matches!(ty, Type::Union(_)));
    unions.sort_by_cached_key(|union| union_name(program, union));
    unions
}

/// A name for a union, or for one member of it: `CatOrDog`, `ListIntOrNull`, `MapStringInt`. Two types can
/// have one name, such as two modules' `Cat`, so pass it through [`NameClaims`](crate::code::NameClaims).
pub fn union_name(program: &Program, ty: &Type) -> String {
    let name = |ty: &Type| union_name(program, ty);
    match ty {
        Type::List(item) => format!("List{}", name(item)),
        Type::Map(key, value) => format!("Map{}{}", name(key), name(value)),
        Type::Union(members) => members.iter().map(name).collect::<Vec<_>>().join("Or"),
        Type::Product(used) => {
            let arguments: String = used.arguments.iter().map(name).collect();
            format!("{}{arguments}", upper_first(&program[used.product].header.name))
        }
        Type::Function(function) => {
            let Effects { asyncable, cancellable, failable } = function.effects;
            let words = [
                (asyncable, "Asyncable"),
                (cancellable, "Cancellable"),
                (failable, "Failable"),
                (function.variadic, "Variadic"),
            ];
            let words: String = words.iter().filter(|(present, _)| *present).map(|(_, word)| *word).collect();
            let parameters: String = function.parameters.iter().map(|(_, ty)| name(ty)).collect();
            format!("{words}Fn{parameters}To{}", name(&function.returns))
        }
        Type::Relation(master) => format!("{}Relation", upper_first(&program[master].header.name)),
        Type::Void
        | Type::Null
        | Type::Bool
        | Type::Int(_)
        | Type::Float
        | Type::String
        | Type::Enum(_)
        | Type::Parameter { .. } => upper_first(&program.type_name(ty)),
    }
}

/// The first two members of a union that `look_alike` in some language or format.
pub fn clashing_members(union: &Type, look_alike: impl Fn(&Type, &Type) -> bool) -> Option<(&Type, &Type)> {
    let members = union.members();
    members.iter().enumerate().find_map(|(index, first)| {
        Some((first, members[index + 1..].iter().find(|second| look_alike(first, second))?))
    })
}

/// Whether two products have the same field names, in any order.
pub fn have_same_field_names(program: &Program, first: &Type, second: &Type) -> bool {
    let (first, second) = (program.fields(first), program.fields(second));
    first.len() == second.len() && first.iter().all(|field| second.iter().any(|it| it.name == field.name))
}

/// Where the first product or enum within a type is declared. A union has no place of its own to report at.
pub fn declaration_span(program: &Program, ty: &Type) -> Option<Span> {
    ty.with_all_parts().iter().find_map(|part| match part {
        Type::Product(used) => Some(program[used.product].header.span),
        Type::Enum(id) => Some(program[id].header.span),
        _ => None,
    })
}

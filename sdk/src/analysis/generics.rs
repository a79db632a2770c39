//! Finds the generic types that have no end of instantiations.

use super::walk_block;
use crate::ir::{Product, ProductId, Program, Type};
use std::collections::{BTreeMap, BTreeSet};

/// A type parameter of a product, by index.
type Parameter = (ProductId, usize);

/// The products such as a `Box<T>` whose methods lead to `Box<list<T>>`. A language that compiles every
/// instantiation refuses them.
pub fn endlessly_instantiated(program: &Program) -> Vec<&Product> {
    let mut flows: BTreeMap<Parameter, BTreeSet<Parameter>> = BTreeMap::new();
    let mut growing = BTreeSet::new();
    for product in program.products.iter().filter(|it| it.header.reachable && !it.type_parameters.is_empty())
    {
        for ty in mentioned_types(program, product) {
            let Type::Product(used) = ty else { continue };
            for (position, argument) in used.arguments.iter().enumerate() {
                for part in argument.with_all_parts() {
                    let Type::Parameter { index, .. } = part else { continue };
                    let (from, to) = ((product.id, index), (used.product, position));
                    flows.entry(from).or_default().insert(to);
                    growing.extend((part != *argument).then_some((from, to)));
                }
            }
        }
    }
    let leads_back = |&(from, to): &(Parameter, Parameter)| {
        let (mut seen, mut pending) = (BTreeSet::from([to]), vec![to]);
        while let Some(next) = pending.pop() {
            pending.extend(flows.get(&next).into_iter().flatten().filter(|further| seen.insert(**further)));
        }
        seen.contains(&from)
    };
    let endless: BTreeSet<ProductId> =
        growing.into_iter().filter(leads_back).map(|(from, _)| from.0).collect();
    endless.iter().map(|id| &program[id]).collect()
}

fn mentioned_types(program: &Program, product: &Product) -> BTreeSet<Type> {
    let mut types: BTreeSet<&Type> = product.fields.iter().map(|field| &field.ty).collect();
    for method in product.methods.iter().map(|id| &program[id]).filter(|it| it.header.reachable) {
        types.insert(&method.callable.returns);
        types.extend(method.callable.parameters.iter().map(|local| &program[local].ty));
        types.extend(walk_block(&method.callable.body).expressions().map(|expression| &expression.ty));
    }
    types.into_iter().flat_map(Type::with_all_parts).collect()
}

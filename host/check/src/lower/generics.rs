//! Finds the generic declarations that the IR cannot keep generic.

use crate::model::{Model, ProductId};
use crate::types::{Kind, Ty, Types};
use std::collections::HashSet;

/// Whether a type has a parameter where targets need to know what it stands for: in a union, in a map's
/// key, or as an argument of a product that is copied.
pub fn needs_arguments(types: &Types, copied: &HashSet<ProductId>, ty: Ty) -> bool {
    types.is_generic(ty)
        && types.mentions(ty, &|part| match types.kind(part) {
            Kind::Union(_) => types.is_generic(part),
            Kind::Map(key, _) => types.is_generic(*key),
            Kind::Product(applied) => copied.contains(&applied.product) && types.is_generic(part),
            _ => false,
        })
}

/// The generic products that get a copy for each list of arguments.
pub fn copied_products(model: &Model, types: &Types) -> HashSet<ProductId> {
    let (mut pending, none) = (Vec::new(), HashSet::new());
    let mut users = vec![Vec::new(); model.products.len()];
    for (id, product) in model.products.iter().filter(|(_, product)| !product.parameters.is_empty()) {
        let own = product.own.done().and_then(|&own| types.as_product(own));
        let fields = own.iter().flat_map(|own| &own.fields).map(|(_, ty)| *ty);
        let mut parts: Vec<_> = fields.chain(product.generic_mentions.iter().copied()).collect();
        if product.converts_generically || parts.iter().any(|&ty| needs_arguments(types, &none, ty)) {
            pending.push(id);
        }
        let mut seen = HashSet::new();
        while let Some(part) = parts.pop() {
            if types.is_generic(part) && seen.insert(part) {
                types.as_product(part).into_iter().for_each(|used| users[used.product.index()].push(id));
                parts.extend(types.kind(part).parts());
            }
        }
    }
    let mut copied = HashSet::new();
    while let Some(id) = pending.pop() {
        if copied.insert(id) {
            pending.append(&mut users[id.index()]);
        }
    }
    copied
}

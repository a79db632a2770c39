//! Builds the flat list of types into trees.

use super::{convert, ir as wire, unknown};
use crate::ir::{DatasetUse, Effects, EnumId, FunctionType, IntKind, MasterId, ProductId, ProductType, Type};
use std::rc::Rc;

pub fn types(flat: Vec<wire::Ty>) -> Vec<Type> {
    let mut built: Vec<Type> = Vec::with_capacity(flat.len());
    for ty in flat {
        let part = |id: u32| built[id as usize].clone();
        let ty = match ty {
            wire::Ty::Void => Type::Void,
            wire::Ty::Null => Type::Null,
            wire::Ty::Bool => Type::Bool,
            wire::Ty::Int(kind) => Type::Int(int_kind(kind)),
            wire::Ty::Float => Type::Float,
            wire::Ty::String => Type::String,
            wire::Ty::List(item) => Type::List(part(item).into()),
            wire::Ty::Map(map) => Type::Map(part(map.key).into(), part(map.value).into()),
            wire::Ty::Union(members) => Type::Union(convert(members, part).into()),
            wire::Ty::Enum(id) => Type::Enum(EnumId(id)),
            wire::Ty::Product(used) => Type::Product(Rc::new(ProductType {
                product: ProductId(used.product),
                arguments: convert(used.arguments, part),
                fields: convert(used.fields, part),
            })),
            wire::Ty::Parameter(parameter) => {
                Type::Parameter { index: parameter.index as usize, name: parameter.name.into() }
            }
            wire::Ty::Function(function) => Type::Function(Rc::new(FunctionType {
                parameters: convert(function.parameters, |(name, ty)| (name, part(ty))),
                variadic: function.variadic,
                returns: part(function.returns),
                effects: effects(function.effects),
            })),
            wire::Ty::Relation(master) => Type::Relation(MasterId(master)),
            wire::Ty::Extension(extension) => unknown::case(extension, Type::Void),
        };
        built.push(ty);
    }
    built
}

pub fn int_kind(kind: wire::IntKind) -> IntKind {
    match kind {
        wire::IntKind::Int => IntKind::Int,
        wire::IntKind::Int8 => IntKind::Int8,
        wire::IntKind::Int16 => IntKind::Int16,
        wire::IntKind::Int32 => IntKind::Int32,
        wire::IntKind::Int64 => IntKind::Int64,
        wire::IntKind::Uint => IntKind::Uint,
        wire::IntKind::Uint8 => IntKind::Uint8,
        wire::IntKind::Uint16 => IntKind::Uint16,
        wire::IntKind::Uint32 => IntKind::Uint32,
        wire::IntKind::Uint64 => IntKind::Uint64,
    }
}

pub fn integer(integer: wire::Integer) -> i128 {
    i128::from(integer.magnitude) * if integer.negative { -1 } else { 1 }
}

pub fn effects(effects: wire::Effects) -> Effects {
    Effects {
        asyncable: effects.contains(wire::Effects::ASYNCABLE),
        cancellable: effects.contains(wire::Effects::CANCELLABLE),
        failable: effects.contains(wire::Effects::FAILABLE),
    }
}

pub fn dataset_use(dataset: wire::DatasetUse) -> DatasetUse {
    match dataset {
        wire::DatasetUse::None => DatasetUse::None,
        wire::DatasetUse::Passes => DatasetUse::Passes,
        wire::DatasetUse::Reads => DatasetUse::Reads,
    }
}

//! Converts types, and the plain values that hold no span.

use super::ir as wire;
use super::program::{index, indexes};
use masterbelt_ir::*;

pub(super) fn ty(ty: &Type) -> wire::Ty {
    match ty {
        Type::Void => wire::Ty::Void,
        Type::Null => wire::Ty::Null,
        Type::Bool => wire::Ty::Bool,
        Type::Int(kind) => wire::Ty::Int(int_kind(*kind)),
        Type::Float => wire::Ty::Float,
        Type::String => wire::Ty::String,
        Type::List(item) => wire::Ty::List(index(*item)),
        Type::Map { key, value } => wire::Ty::Map(wire::MapType { key: index(*key), value: index(*value) }),
        Type::Union(members) => wire::Ty::Union(indexes(members)),
        Type::Enum(id) => wire::Ty::Enum(index(*id)),
        Type::Product(product) => wire::Ty::Product(wire::ProductType {
            product: index(product.product),
            arguments: indexes(&product.arguments),
            fields: indexes(&product.fields),
        }),
        Type::Parameter { index, name } => {
            wire::Ty::Parameter(wire::TypeParameter { index: *index, name: name.clone() })
        }
        Type::Function(function) => wire::Ty::Function(wire::FunctionType {
            parameters: function.parameters.iter().map(|(name, ty)| (name.clone(), index(*ty))).collect(),
            variadic: function.variadic,
            returns: index(function.result),
            effects: effects(function.effects),
        }),
        Type::Relation(master) => wire::Ty::Relation(index(*master)),
    }
}

/// Declares a conversion between two enums whose cases have the same names.
macro_rules! same_cases {
    ($($function:ident: $name:ident { $($case:ident)* })*) => {$(
        pub(super) fn $function(value: $name) -> wire::$name {
            match value {
                $($name::$case => wire::$name::$case,)*
            }
        }
    )*};
}

same_cases! {
    int_kind: IntKind { Int Int8 Int16 Int32 Int64 Uint Uint8 Uint16 Uint32 Uint64 }
    dataset_use: DatasetUse { None Passes Reads }
    unary_operator: UnaryOperator { Not Plus Minus }
    comparison: Comparison { Eq Ne Lt Le Gt Ge }
    validator_scope: ValidatorScope { Each All }
}

pub(super) fn binary_operator(operator: BinaryOperator) -> wire::BinaryOperator {
    match operator {
        BinaryOperator::Add => wire::BinaryOperator::Add,
        BinaryOperator::Subtract => wire::BinaryOperator::Subtract,
        BinaryOperator::Multiply => wire::BinaryOperator::Multiply,
        BinaryOperator::Divide => wire::BinaryOperator::Divide,
        BinaryOperator::Remainder => wire::BinaryOperator::Remainder,
        BinaryOperator::Compare(kind) => wire::BinaryOperator::Compare(comparison(kind)),
        BinaryOperator::And => wire::BinaryOperator::And,
        BinaryOperator::Or => wire::BinaryOperator::Or,
        BinaryOperator::Xor => wire::BinaryOperator::Xor,
        BinaryOperator::ShiftLeft => wire::BinaryOperator::ShiftLeft,
        BinaryOperator::ShiftRight => wire::BinaryOperator::ShiftRight,
    }
}

pub(super) fn effects(effects: Effects) -> wire::Effects {
    let flags = [
        (effects.asyncable, wire::Effects::ASYNCABLE),
        (effects.cancellable, wire::Effects::CANCELLABLE),
        (effects.failable, wire::Effects::FAILABLE),
    ];
    flags.into_iter().filter(|(is_set, _)| *is_set).fold(wire::Effects::empty(), |all, (_, flag)| all | flag)
}

/// The checker has made sure that it fits some integer type.
pub(super) fn integer(value: i128) -> wire::Integer {
    wire::Integer { negative: value < 0, magnitude: value.unsigned_abs() as u64 }
}

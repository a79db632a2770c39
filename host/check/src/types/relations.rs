//! Which types fit one another, and the classes that they fall into.

use super::{FunctionType, Kind, NULL, ProductUse, Ty, Types};
use crate::model::MasterId;
use std::rc::Rc;

impl Types {
    /// The members of a union. Any other type is its own one member.
    pub fn members(&self, ty: Ty) -> Vec<Ty> {
        match self.kind(ty) {
            Kind::Union(members) => members.to_vec(),
            _ => vec![ty],
        }
    }

    /// The member of `union` that is identical to `ty`.
    pub fn member_like(&self, union: Ty, ty: Ty) -> Option<Ty> {
        match self.kind(union) {
            Kind::Union(members) => members.iter().copied().find(|&member| self.is_identical(member, ty)),
            _ => self.is_identical(union, ty).then_some(union),
        }
    }

    /// The one member that passes a test, if exactly one does.
    pub fn only_member(&self, ty: Ty, test: impl Fn(&Kind) -> bool) -> Option<Ty> {
        let mut passing = self.members(ty).into_iter().filter(|&member| test(self.kind(member)));
        passing.next().filter(|_| passing.next().is_none())
    }

    pub fn is_identical(&self, a: Ty, b: Ty) -> bool {
        self.shape(a) == self.shape(b)
    }

    pub fn is_assignable(&self, from: Ty, to: Ty) -> bool {
        self.is_identical(from, to)
            || self.is_broken(from)
            || self.is_broken(to)
            || self.members(from).into_iter().all(|member| self.member_like(to, member).is_some())
    }

    /// Whether two types are identical and also name the same products, so that a value passes as it is.
    pub fn is_same_declaration(&self, a: Ty, b: Ty) -> bool {
        if !self.is_identical(a, b) {
            return false;
        }
        match (self.kind(a), self.kind(b)) {
            _ if a == b => true,
            (Kind::Product(a), Kind::Product(b)) if a.product != b.product => false,
            (Kind::Union(members), _) => members.iter().all(|&member| {
                self.member_like(b, member).is_some_and(|other| self.is_same_declaration(member, other))
            }),
            (a, b) => a.parts().into_iter().zip(b.parts()).all(|(a, b)| self.is_same_declaration(a, b)),
        }
    }

    /// Whether it can be a key. A type parameter is judged when it is substituted.
    pub fn is_key(&self, ty: Ty) -> bool {
        match self.kind(ty) {
            Kind::Union(members) => members.iter().all(|&member| self.is_key(member)),
            Kind::Float => false,
            Kind::Parameter(..) => true,
            _ => self.has_equality(ty),
        }
    }

    pub fn has_equality(&self, ty: Ty) -> bool {
        match self.kind(ty) {
            Kind::Union(members) => members.iter().all(|&member| self.has_equality(member)),
            Kind::Error | Kind::Null => true,
            _ => self.is_scalar(ty),
        }
    }

    pub fn is_scalar(&self, ty: Ty) -> bool {
        matches!(self.kind(ty), Kind::Bool | Kind::String | Kind::Int(_) | Kind::Float | Kind::Enum(_))
    }

    pub fn is_numeric(&self, ty: Ty) -> bool {
        matches!(self.kind(ty), Kind::Int(_) | Kind::Float)
    }

    /// `T`, if the type is `T | null`.
    pub fn nullable_base(&self, ty: Ty) -> Option<Ty> {
        let Kind::Union(members) = self.kind(ty) else { return None };
        match members[..] {
            [null, base] | [base, null] if self.shape(null) == NULL => Some(base),
            _ => None,
        }
    }

    /// The master of `ref<M>` or `ref<M> | null`, and whether it is the latter.
    pub fn reference(&self, ty: Ty) -> Option<(MasterId, bool)> {
        let base = self.nullable_base(ty);
        match self.kind(base.unwrap_or(ty)) {
            Kind::Ref(master) => Some((*master, base.is_some())),
            _ => None,
        }
    }

    pub fn as_product(&self, ty: Ty) -> Option<Rc<ProductUse>> {
        match self.kind(ty) {
            Kind::Product(product) => Some(product.clone()),
            _ => None,
        }
    }

    pub fn as_function(&self, ty: Ty) -> Option<Rc<FunctionType>> {
        match self.kind(ty) {
            Kind::Function(function) => Some(function.clone()),
            _ => None,
        }
    }

    /// Whether the type, or one that is written inside it, passes a test.
    pub fn mentions(&self, ty: Ty, test: &impl Fn(Ty) -> bool) -> bool {
        test(ty) || self.kind(ty).parts().into_iter().any(|part| self.mentions(part, test))
    }
}

impl FunctionType {
    /// The type of the argument at a position, if the function takes one there.
    pub fn parameter_at(&self, position: usize) -> Option<Ty> {
        let last = self.parameters.last().filter(|_| self.variadic);
        self.parameters.get(position).or(last).map(|(_, ty)| *ty)
    }

    pub fn takes(&self, count: usize) -> bool {
        if self.variadic { count + 1 >= self.parameters.len() } else { count == self.parameters.len() }
    }
}

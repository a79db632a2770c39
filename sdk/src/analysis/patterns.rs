//! Flattens a pattern into tests and bindings, for languages without patterns.

use crate::ir::{Expression, LocalId, Pattern, PatternTest, Type};
use std::rc::Rc;

/// A pattern matches when all of its tests pass. Run them in order and stop at the first that fails, since a
/// path may go through a member that an earlier test has checked for.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct FlatPattern {
    /// None for a pattern that matches anything.
    pub tests: Vec<Test>,
    pub bindings: Vec<Binding>,
}

/// One step from the subject toward a value in it.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Step {
    /// From a union to the value of the member that it holds.
    Member { union: Type, member: Type },
    /// From a product to one of its fields, whose type is `ty`.
    Field { product: Type, field: usize, ty: Type },
}

/// A check of the value at the end of a path.
#[derive(Debug, Clone, PartialEq)]
pub struct Test {
    pub path: Vec<Step>,
    pub check: Check,
}

/// What a test asks.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Check {
    /// The value is a union that holds this member, which may be `null`.
    Holds { union: Type, member: Type },
    /// The value equals a literal or a variant of its own type.
    Equals(Rc<Expression>),
}

/// A local that takes the value at the end of a path.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Binding {
    pub local: LocalId,
    pub path: Vec<Step>,
}

/// Flattens one alternative of an arm. The arm's `narrowed` local is not among the bindings.
pub fn flatten_pattern(pattern: &Pattern, subject: &Type) -> FlatPattern {
    let mut flat = FlatPattern::default();
    flat.add(pattern, subject, Vec::new());
    flat
}

impl FlatPattern {
    fn add(&mut self, pattern: &Pattern, ty: &Type, mut path: Vec<Step>) {
        if pattern.ty != *ty {
            let check = Check::Holds { union: ty.clone(), member: pattern.ty.clone() };
            self.tests.push(Test { path: path.clone(), check });
            path.push(Step::Member { union: ty.clone(), member: pattern.ty.clone() });
        }
        self.bindings.extend(pattern.binding.map(|local| Binding { local, path: path.clone() }));
        match (&pattern.test, &pattern.ty) {
            (PatternTest::Equals(value), _) => {
                self.tests.push(Test { path, check: Check::Equals(value.clone()) })
            }
            (PatternTest::Fields(fields), Type::Product(product)) => {
                for (field, inner) in fields {
                    let ty = &product.fields[*field];
                    let step = Step::Field { product: pattern.ty.clone(), field: *field, ty: ty.clone() };
                    self.add(inner, ty, path.iter().cloned().chain([step]).collect());
                }
            }
            (PatternTest::Any | PatternTest::Fields(_), _) => {}
        }
    }
}

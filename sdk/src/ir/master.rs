//! Masters. A field is an index into the record's fields.

use super::{
    Block, ConstantId, Expression, Extension, FunctionId, Header, LocalId, MasterId, ProductId, ScopeId,
    Span, Stage, Type,
};
use std::rc::Rc;

/// A table. The host runs sources, filters and validators itself; they are here for plugins that document.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Master {
    pub id: MasterId,
    /// Has the flattened name, such as `UserFriends`.
    pub header: Header,
    /// The dotted path within its module, such as `User.Friends`.
    pub path: String,
    /// The name in exports, such as `userFriends`.
    pub table_name: String,
    pub parent: Option<MasterId>,
    pub record: ProductId,
    pub record_type: Type,
    pub key: Vec<usize>,
    pub references: Vec<Reference>,
    pub sources: Vec<Source>,
    pub filters: Vec<Filter>,
    pub validators: Vec<Validator>,
    pub constants: Vec<ConstantId>,
    pub functions: Vec<FunctionId>,
    pub projections: Vec<Projection>,
    pub scopes: Vec<ScopeId>,
}

/// A `ref<M>` field as it was written.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Reference {
    pub name: String,
    pub target: MasterId,
    /// The fields that it expands to, one for each field of the target's key.
    pub fields: Vec<usize>,
    pub nullable: bool,
    pub span: Span,
    pub extensions: Vec<Extension>,
}

/// An entry of a `source` section.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Source {
    pub kind: String,
    pub path: String,
    pub options: Vec<(String, Rc<Expression>)>,
    pub span: Span,
    pub extensions: Vec<Extension>,
}

/// An `include` or `exclude` rule.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Filter {
    /// A row stays when the body returns this: true for `include`, false for `exclude`.
    pub keeps_when: bool,
    pub reason: String,
    pub row: LocalId,
    pub body: Block,
    pub span: Span,
    pub extensions: Vec<Extension>,
}

/// What a validator looks at: one row at a time, or the relation.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum ValidatorScope {
    Each,
    All,
}

/// A validation rule.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Validator {
    pub name: String,
    pub scope: ValidatorScope,
    /// The row or the relation.
    pub subject: LocalId,
    pub body: Block,
    pub span: Span,
    pub extensions: Vec<Extension>,
}

/// A `select` section.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Projection {
    pub name: String,
    pub fields: Vec<usize>,
    pub span: Span,
    pub extensions: Vec<Extension>,
}

/// A named query.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Scope {
    pub id: ScopeId,
    pub header: Header,
    pub master: MasterId,
    pub indexed: bool,
    /// `self`, the relation that the scope is applied to.
    pub receiver: LocalId,
    pub parameters: Vec<LocalId>,
    pub variadic: bool,
    pub body: Block,
    /// The stages along each path through the body, with the scopes that it calls inlined. An operand that
    /// was just a callee's parameter is replaced by the argument; any other may name locals of the scope
    /// that it came from.
    pub plans: Vec<Vec<Stage>>,
    /// False when paths were left out, because there were too many or they could not be followed.
    pub plans_complete: bool,
}

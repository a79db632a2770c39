//! Masters and their sections. A field is an index into the record's fields.

use crate::{Block, ConstId, ExprId, FunctionId, Header, Id, LocalId, Plan, ProductId, Span, TypeId};

pub type MasterId = Id<Master>;
pub type ScopeId = Id<Scope>;

#[derive(Debug, Clone, PartialEq)]
pub struct Master {
    /// Has the flattened name, such as `UserFriends`.
    pub header: Header,
    /// The dotted path within its module, such as `User.Friends`.
    pub path: String,
    /// The dotted paths under which the entry module declares or re-exports it. Its validators run only
    /// when there is exactly one.
    pub entry_paths: Vec<String>,
    pub parent: Option<MasterId>,
    pub record: ProductId,
    pub record_type: TypeId,
    pub key: Vec<u32>,
    pub references: Vec<Reference>,
    pub sources: Vec<Source>,
    pub filters: Vec<Filter>,
    pub validators: Vec<Validator>,
    pub constants: Vec<ConstId>,
    pub functions: Vec<FunctionId>,
    pub projections: Vec<Projection>,
    pub scopes: Vec<ScopeId>,
}

impl Master {
    /// The name in exports, such as `userFriends`.
    pub fn table_name(&self) -> String {
        let mut name = self.header.name.clone();
        if let Some(first) = name.get_mut(..1) {
            first.make_ascii_lowercase();
        }
        name
    }
}

/// A `ref<M>` field as it was written.
#[derive(Debug, Clone, PartialEq)]
pub struct Reference {
    pub name: String,
    pub target: MasterId,
    /// The fields that it expands to, one for each field of the target's key.
    pub fields: Vec<u32>,
    pub nullable: bool,
    pub span: Span,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Source {
    pub kind: String,
    pub path: String,
    pub options: Vec<SourceOption>,
    /// The path's span.
    pub span: Span,
}

/// Its value has no effects, and the type that the importer declares.
#[derive(Debug, Clone, PartialEq)]
pub struct SourceOption {
    pub name: String,
    pub value: ExprId,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Filter {
    /// A row stays when the body returns this: true for `include`, false for `exclude`.
    pub keeps_when: bool,
    pub reason: String,
    pub row: LocalId,
    pub body: Block,
    pub span: Span,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Validator {
    pub name: String,
    pub scope: ValidatorScope,
    /// The row or the relation, which `self` and `row` or `table` both name.
    pub subject: LocalId,
    pub body: Block,
    pub span: Span,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ValidatorScope {
    Each,
    All,
}

/// A `select` section.
#[derive(Debug, Clone, PartialEq)]
pub struct Projection {
    pub name: String,
    pub fields: Vec<u32>,
    pub span: Span,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Scope {
    pub header: Header,
    pub master: MasterId,
    pub indexed: bool,
    /// `self`, the relation that the scope is applied to.
    pub receiver: LocalId,
    pub parameters: Vec<LocalId>,
    pub variadic: bool,
    pub body: Block,
    /// One for each path through the body, a loop being taken once or not at all.
    pub plans: Vec<Plan>,
    /// False when paths were left out, because there were too many or they could not be followed.
    pub plans_complete: bool,
}

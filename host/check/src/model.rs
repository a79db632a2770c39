//! What the checker knows about each declaration.

use crate::effects::{Unit, UnitId};
use crate::tree::{Block, Callable, Expr};
use crate::types::{FunctionType, Ty};
use indexmap::IndexMap;
use masterbelt_ir::{Arena, Attribute, Id, IntKind, ValidatorScope};
use masterbelt_syntax::ast;
use std::collections::HashMap;
use std::ops::Range;
use std::rc::Rc;

pub type Text = Rc<str>;
pub type AliasId = Id<Alias>;
pub type ProductId = Id<Product>;
pub type EnumId = Id<Enum>;
pub type ConstId = Id<Const>;
pub type FunctionId = Id<Function>;
pub type MasterId = Id<Master>;
pub type ScopeId = Id<Scope>;
pub type LocalId = Id<Local>;

/// A stretch of a module, which is cheaper than a span.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Place {
    pub module: usize,
    pub start: u32,
    pub end: u32,
}

impl Place {
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// Something that is worked out when it is first needed. Needing it while it runs is a cycle.
#[derive(Clone, Default)]
pub enum Lazy<T> {
    #[default]
    Waiting,
    Running,
    Done(T),
}

impl<T> Lazy<T> {
    pub fn done(&self) -> Option<&T> {
        match self {
            Self::Done(value) => Some(value),
            _ => None,
        }
    }
}

#[derive(Default)]
pub struct Model {
    /// One for each module.
    pub namespaces: Vec<Namespace>,
    pub aliases: Arena<Alias>,
    pub products: Arena<Product>,
    pub enums: Arena<Enum>,
    pub constants: Arena<Const>,
    pub functions: Arena<Function>,
    pub masters: Arena<Master>,
    pub scopes: Arena<Scope>,
    pub locals: Arena<Local>,
    pub units: Arena<Unit>,
    /// The built-in `Error`, once something has named it.
    pub error_product: Option<ProductId>,
    /// By the place of the name that they belong to.
    pub attributes: HashMap<Place, Vec<Attribute>>,
}

impl Model {
    pub fn head(&self, item: Item) -> &Head {
        match item {
            Item::Const(id) => &self.constants[id].head,
            Item::Function(id) => &self.functions[id].head,
            Item::Alias(id) => &self.aliases[id].head,
            Item::Product(id) => &self.products[id].head,
            Item::Enum(id) => &self.enums[id].head,
            Item::Master(id) => &self.masters[id].head,
        }
    }
}

/// A declaration that a module or a master can hold.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Item {
    Const(ConstId),
    Function(FunctionId),
    Alias(AliasId),
    Product(ProductId),
    Enum(EnumId),
    Master(MasterId),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Space {
    Values,
    Types,
}

/// The names at the top of a module.
#[derive(Default)]
pub struct Namespace {
    /// By [`Space`].
    pub spaces: [IndexMap<Text, Binding>; 2],
    /// Whether a `*` import failed, so that any name might have come from it.
    pub is_open: bool,
    pub reexports: Vec<(Head, Item)>,
    /// Each `as` name of an import, with what it stands for.
    pub renames: Vec<(Head, Item)>,
}

#[derive(Clone, Copy)]
pub struct Binding {
    pub meaning: Meaning,
    pub public: bool,
    /// Where this module introduces the name.
    pub at: Place,
    /// The declaration or the `as` that gave it this spelling.
    pub definition: Place,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Meaning {
    Item(Item),
    /// Its import has been reported.
    Unknown,
    /// An import holds the name in both spaces, and means something only in the other.
    Vacant,
}

/// What every declaration has.
#[derive(Clone)]
pub struct Head {
    pub name: Text,
    pub public: bool,
    pub docs: Vec<String>,
    /// The name.
    pub at: Place,
    pub whole: Place,
}

pub struct Alias {
    pub head: Head,
    pub node: Option<ast::TypeExpr>,
    pub parameters: Rc<[Text]>,
    pub target: Lazy<Ty>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Origin {
    Declared,
    /// Written inside something else. Its name is the one that it would like to be hoisted under.
    Anonymous,
    Record(MasterId),
    BuiltIn,
}

pub struct Product {
    pub head: Head,
    pub origin: Origin,
    pub parameters: Rc<[Text]>,
    /// As written.
    pub declared: Vec<DeclaredField>,
    /// Its type over its own parameters.
    pub own: Lazy<Ty>,
    /// For each field of that type, the declared field that it comes from.
    pub fields: IndexMap<Text, usize>,
    pub methods: Vec<FunctionId>,
    pub overloads: IndexMap<Text, Vec<FunctionId>>,
    /// The types in its methods that mention its parameters.
    pub generic_mentions: Vec<Ty>,
    /// Whether a method converts a value whose type mentions them.
    pub converts_generically: bool,
}

impl Product {
    /// For each declared field, the positions of the fields that it expands to.
    pub fn expansions(&self) -> Vec<Vec<u32>> {
        let mut expansions = vec![Vec::new(); self.declared.len()];
        for (position, &origin) in (0..).zip(self.fields.values()) {
            expansions[origin].push(position);
        }
        expansions
    }

    /// For a message about the declaration, where its type may be unknown. An anonymous one is shown as written.
    pub fn shown_name(&self) -> String {
        if self.origin != Origin::Anonymous {
            return self.head.name.to_string();
        }
        let fields = self.declared.iter().map(|field| {
            let ty =
                field.node.as_ref().map(|node| ast::AstNode::syntax(node).to_string()).unwrap_or_default();
            format!("{}: {}", field.head.name, ty.split_whitespace().collect::<Vec<_>>().join(" "))
        });
        format!("{{ {} }}", crate::types::listed(fields))
    }
}

pub struct DeclaredField {
    pub head: Head,
    pub node: Option<ast::TypeExpr>,
    pub modifier: Option<ast::FieldModifier>,
    pub ty: Lazy<Ty>,
}

pub struct Enum {
    pub head: Head,
    pub node: ast::EnumDeclaration,
    pub storage: IntKind,
    pub variants: IndexMap<Text, (Head, i128)>,
}

pub struct Const {
    pub head: Head,
    pub node: ast::ConstItem,
    pub owner: Option<MasterId>,
    pub unit: UnitId,
    pub annotation: Option<Ty>,
    pub value: Lazy<Expr>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Owner {
    Module,
    Master(MasterId),
    Product(ProductId),
}

pub struct Function {
    pub head: Head,
    pub node: ast::FunctionDeclaration,
    pub owner: Owner,
    pub unit: UnitId,
    pub signature: Option<Rc<Signature>>,
    pub body: Lazy<Callable>,
}

/// What the header of a function or a scope says.
pub struct Signature {
    /// Has the declared effects.
    pub ty: FunctionType,
    /// Whether the result is the type of an arrow body, and not that in `ty`.
    pub infers_result: bool,
}

pub struct Master {
    pub head: Head,
    pub node: ast::MasterDeclaration,
    /// Such as `Shops.Stock`.
    pub path: String,
    pub parent: Option<MasterId>,
    pub record: ProductId,
    /// The expanded fields of its primary key.
    pub key: Lazy<Rc<[(Text, Ty)]>>,
    /// Constants, functions and nested masters.
    pub statics: IndexMap<Text, Item>,
    pub scopes: IndexMap<Text, ScopeId>,
    pub sources: Vec<Source>,
    pub filters: Vec<Filter>,
    pub validators: Vec<Validator>,
    pub projections: Vec<(Head, Vec<u32>)>,
}

pub struct Source {
    pub kind: String,
    pub path: String,
    pub options: Vec<(String, Expr, UnitId)>,
    pub at: Place,
}

pub struct Filter {
    pub keeps_when: bool,
    pub reason: String,
    pub row: LocalId,
    pub body: Block,
    pub unit: UnitId,
    pub at: Place,
}

pub struct Validator {
    pub head: Head,
    pub scope: ValidatorScope,
    pub subject: LocalId,
    pub body: Block,
}

pub struct Scope {
    pub head: Head,
    pub node: ast::ScopeDeclaration,
    pub master: MasterId,
    pub unit: UnitId,
    pub signature: Option<Rc<Signature>>,
    pub body: Option<Callable>,
}

pub struct Local {
    pub name: Text,
    pub ty: Ty,
    pub kind: LocalKind,
    pub at: Place,
    pub is_used: bool,
    pub is_assigned: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum LocalKind {
    Let,
    /// A local `const`, or a name that a loop or a pattern binds.
    Fixed,
    Parameter,
    /// `self`, `row` or `table`.
    Implicit,
    /// The parameter of a query callback, which is no value.
    QueryRow,
    /// The subject of a `match` inside an arm. It lapses when a value of another type is assigned.
    Narrowed {
        original: LocalId,
        loops: usize,
        has_lapsed: bool,
    },
}

//! The checker's types, which are interned and remember the names that they were written with.

mod display;
mod relations;

use crate::limits;
use crate::model::{EnumId, MasterId, ProductId, Text};
use masterbelt_ir::{Effects, IntKind};
use std::collections::{HashMap, HashSet};
use std::rc::Rc;

pub use display::{effect_words, listed};

/// Equal ids are equal spellings. The language's identity is [`Types::shape`].
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Ty(u32);

/// The type of whatever has already been reported. It fits everywhere.
pub const ERROR: Ty = Ty(0);
pub const VOID: Ty = Ty(1);
pub const NULL: Ty = Ty(2);
pub const BOOL: Ty = Ty(3);
pub const FLOAT: Ty = Ty(4);
pub const STRING: Ty = Ty(5);
pub const INT: Ty = integer(IntKind::Int);

pub const fn integer(kind: IntKind) -> Ty {
    Ty(6 + kind as u32)
}

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum Kind {
    Error,
    Void,
    Null,
    Bool,
    Float,
    String,
    Int(IntKind),
    List(Ty),
    Map(Ty, Ty),
    /// In the order written.
    Union(Rc<[Ty]>),
    Enum(EnumId),
    Product(Rc<ProductUse>),
    Parameter(u32, Text),
    Function(Rc<FunctionType>),
    Relation(MasterId),
    /// Only ever the type of a field, before it is expanded.
    Ref(MasterId),
    /// The target is no alias.
    Alias {
        name: Text,
        arguments: Rc<[Ty]>,
        target: Ty,
    },
    /// The identity of a product: its fields, by name.
    Fields(Rc<[(Text, Ty)]>),
}

#[derive(Debug, PartialEq, Eq, Hash)]
pub struct ProductUse {
    pub product: ProductId,
    pub arguments: Vec<Ty>,
    /// With refs expanded and the arguments substituted.
    pub fields: Vec<(Text, Ty)>,
}

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct FunctionType {
    /// A variadic parameter has its element's type.
    pub parameters: Vec<(Text, Ty)>,
    pub variadic: bool,
    pub result: Ty,
    pub effects: Effects,
}

impl Kind {
    /// The types that are written inside this one.
    pub fn parts(&self) -> Vec<Ty> {
        match self {
            Self::List(part) | Self::Alias { target: part, .. } => vec![*part],
            Self::Map(key, value) => vec![*key, *value],
            Self::Union(members) => members.to_vec(),
            Self::Product(product) => product.arguments.clone(),
            Self::Function(function) => {
                function.parameters.iter().map(|(_, ty)| *ty).chain([function.result]).collect()
            }
            _ => Vec::new(),
        }
    }

    fn with_parts(&self, mut replace: impl FnMut(Ty) -> Ty) -> Self {
        let mut named = |list: &[(Text, Ty)]| -> Vec<_> {
            list.iter().map(|(name, ty)| (name.clone(), replace(*ty))).collect()
        };
        match self {
            Self::List(element) => Self::List(replace(*element)),
            Self::Map(key, value) => Self::Map(replace(*key), replace(*value)),
            Self::Union(members) => Self::Union(members.iter().copied().map(replace).collect()),
            Self::Product(product) => Self::Product(Rc::new(ProductUse {
                product: product.product,
                fields: named(&product.fields),
                arguments: product.arguments.iter().copied().map(replace).collect(),
            })),
            Self::Function(function) => Self::Function(Rc::new(FunctionType {
                parameters: named(&function.parameters),
                result: replace(function.result),
                ..**function
            })),
            Self::Alias { name, arguments, target } => Self::Alias {
                name: name.clone(),
                target: replace(*target),
                arguments: arguments.iter().copied().map(replace).collect(),
            },
            other => other.clone(),
        }
    }
}

struct Entry {
    kind: Kind,
    shape: Ty,
    measure: Measure,
}

#[derive(Clone, Copy)]
struct Measure {
    spelled: u32,
    expanded: u32,
    depth: u32,
    is_generic: bool,
    is_broken: bool,
}

/// Why a type could not be made. Whoever knows the place reports it.
#[derive(Clone, Copy)]
pub enum Fault {
    TooDeep,
    TooLarge(u32),
    TooMany,
    Key(Ty),
}

pub struct Types {
    entries: Vec<Entry>,
    ids: HashMap<Kind, Ty>,
    pub fault: Option<Fault>,
}

impl Types {
    pub fn new() -> Self {
        let mut types = Self { entries: Vec::new(), ids: HashMap::new(), fault: None };
        let simple = [Kind::Error, Kind::Void, Kind::Null, Kind::Bool, Kind::Float, Kind::String];
        for kind in simple.into_iter().chain(IntKind::ALL.map(Kind::Int)) {
            types.insert(kind);
        }
        types
    }

    fn entry(&self, ty: Ty) -> &Entry {
        &self.entries[ty.0 as usize]
    }

    /// What a type is, under its alias if it has one.
    pub fn kind(&self, ty: Ty) -> &Kind {
        &self.entry(self.target(ty)).kind
    }

    pub fn target(&self, ty: Ty) -> Ty {
        match self.entry(ty).kind {
            Kind::Alias { target, .. } => target,
            _ => ty,
        }
    }

    /// Equal for two types exactly when the language holds them identical.
    pub fn shape(&self, ty: Ty) -> Ty {
        self.entry(ty).shape
    }

    /// Whether it mentions a type parameter.
    pub fn is_generic(&self, ty: Ty) -> bool {
        self.entry(ty).measure.is_generic
    }

    /// Whether it holds a part that has been reported.
    pub fn is_broken(&self, ty: Ty) -> bool {
        self.entry(ty).measure.is_broken
    }

    /// Gives [`ERROR`], and sets [`Self::fault`], for a type that cannot be.
    pub fn make(&mut self, kind: Kind) -> Ty {
        let kind = match kind {
            Kind::Union(written) => {
                let mut seen = HashSet::new();
                let flat = written.iter().flat_map(|&ty| self.members(ty));
                let members: Rc<[Ty]> = flat.filter(|&ty| seen.insert(self.shape(ty))).collect();
                match members[..] {
                    _ if members.is_empty() || seen.contains(&ERROR) => return ERROR,
                    [only] => return only,
                    _ => Kind::Union(members),
                }
            }
            Kind::Alias { target: ERROR, .. } => return ERROR,
            Kind::Alias { name, arguments, target } => {
                Kind::Alias { name, arguments, target: self.target(target) }
            }
            other => other,
        };
        if let Some(&known) = self.ids.get(&kind) {
            return known;
        }
        let measure = self.measure(&kind);
        let fault = match kind {
            Kind::Map(key, _) if !self.is_key(key) => Fault::Key(key),
            _ if measure.depth > limits::TYPE_DEPTH => Fault::TooDeep,
            _ if measure.spelled > limits::SPELLED_TYPE_PARTS => Fault::TooLarge(limits::SPELLED_TYPE_PARTS),
            _ if measure.expanded > limits::EXPANDED_TYPE_PARTS => {
                Fault::TooLarge(limits::EXPANDED_TYPE_PARTS)
            }
            _ if self.entries.len() >= limits::TYPES => Fault::TooMany,
            _ => return self.insert(kind),
        };
        // What grows out of a reported type is no new mistake.
        if !measure.is_broken {
            self.fault = Some(fault);
        }
        ERROR
    }

    pub fn union(&mut self, members: impl IntoIterator<Item = Ty>) -> Ty {
        self.make(Kind::Union(members.into_iter().collect()))
    }

    pub fn function(&mut self, function: FunctionType) -> Ty {
        self.make(Kind::Function(Rc::new(function)))
    }

    /// Puts `arguments` in the place of the type parameters.
    pub fn substitute(&mut self, ty: Ty, arguments: &[Ty]) -> Ty {
        if arguments.is_empty() {
            return ty;
        }
        if self.is_broken(ty) {
            return ERROR;
        }
        let earlier = self.fault.take();
        let result = self.substitute_once(ty, arguments, &mut HashMap::new());
        let result = if self.fault.is_some() { ERROR } else { result };
        self.fault = self.fault.or(earlier);
        result
    }

    fn substitute_once(&mut self, ty: Ty, arguments: &[Ty], done: &mut HashMap<Ty, Ty>) -> Ty {
        if !self.is_generic(ty) {
            return ty;
        }
        if let Some(&known) = done.get(&ty) {
            return known;
        }
        let result = match self.entry(ty).kind.clone() {
            Kind::Parameter(index, _) => arguments.get(index as usize).copied().unwrap_or(ERROR),
            _ if self.fault.is_some() => ERROR,
            kind => {
                let kind = kind.with_parts(|part| self.substitute_once(part, arguments, done));
                self.make(kind)
            }
        };
        done.insert(ty, result);
        result
    }

    fn insert(&mut self, kind: Kind) -> Ty {
        if let Some(&known) = self.ids.get(&kind) {
            return known;
        }
        let identity = self.identity(&kind);
        let shape = (identity != kind).then(|| self.insert(identity));
        let (id, measure) = (Ty(self.entries.len() as u32), self.measure(&kind));
        self.ids.insert(kind.clone(), id);
        self.entries.push(Entry { kind, shape: shape.unwrap_or(id), measure });
        id
    }

    /// The kind without its aliases, parameter names, and order of members or fields.
    fn identity(&self, kind: &Kind) -> Kind {
        match kind.with_parts(|part| self.shape(part)) {
            Kind::Alias { target, .. } => self.entry(target).kind.clone(),
            Kind::Union(members) => {
                let mut members = members.to_vec();
                members.sort();
                Kind::Union(members.into())
            }
            Kind::Product(product) => {
                let mut fields = product.fields.clone();
                fields.sort();
                Kind::Fields(fields.into())
            }
            Kind::Function(function) => {
                let parameters = function.parameters.iter().map(|(_, ty)| (Text::from(""), *ty)).collect();
                Kind::Function(Rc::new(FunctionType { parameters, ..*function }))
            }
            other => other,
        }
    }

    fn measure(&self, kind: &Kind) -> Measure {
        let mut total = Measure {
            spelled: 1,
            expanded: 1,
            depth: 1,
            is_generic: matches!(kind, Kind::Parameter(..)),
            is_broken: *kind == Kind::Error,
        };
        let mut add = |ty: Ty, spelled: bool, expanded: bool| {
            let part = self.entry(ty).measure;
            total.spelled = total.spelled.saturating_add(if spelled { part.spelled } else { 0 });
            total.expanded = total.expanded.saturating_add(if expanded { part.expanded } else { 0 });
            total.depth = total.depth.max(part.depth + 1);
            total.is_generic |= part.is_generic;
            total.is_broken |= part.is_broken;
        };
        match kind {
            Kind::Alias { arguments, target, .. } => {
                arguments.iter().for_each(|&argument| add(argument, false, false));
                let target = self.entry(*target).measure;
                let is_generic = total.is_generic || target.is_generic;
                return Measure { depth: total.depth.max(target.depth), is_generic, ..target };
            }
            Kind::Product(product) => {
                product.arguments.iter().for_each(|&argument| add(argument, true, false));
                product.fields.iter().for_each(|(_, field)| add(*field, false, true));
            }
            _ => kind.parts().into_iter().for_each(|part| add(part, true, true)),
        }
        total
    }
}

//! Anything that is printed as one declaration.

use crate::names::Space;
use masterbelt_sdk::ir::*;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Item {
    Alias(AliasId),
    Enum(EnumId),
    Product(ProductId),
    Master(MasterId),
    Constant(ConstantId),
    Function(FunctionId),
    Scope(ScopeId),
}

impl From<Symbol> for Item {
    fn from(symbol: Symbol) -> Self {
        match symbol {
            Symbol::Alias(id) => Self::Alias(id),
            Symbol::Enum(id) => Self::Enum(id),
            Symbol::Product(id) => Self::Product(id),
            Symbol::Master(id) => Self::Master(id),
            Symbol::Constant(id) => Self::Constant(id),
            Symbol::Function(id) => Self::Function(id),
            other => unlisted_feature(other),
        }
    }
}

impl Item {
    /// All of a program's, in source order.
    pub fn all(program: &Program) -> Vec<Self> {
        let mut items: Vec<Self> = (program.aliases.iter().map(|it| Self::Alias(it.id)))
            .chain(program.enums.iter().map(|it| Self::Enum(it.id)))
            .chain(program.products.iter().map(|it| Self::Product(it.id)))
            .chain(program.masters.iter().map(|it| Self::Master(it.id)))
            .chain(program.constants.iter().map(|it| Self::Constant(it.id)))
            .chain(program.functions.iter().map(|it| Self::Function(it.id)))
            .chain(program.scopes.iter().map(|it| Self::Scope(it.id)))
            .collect();
        items.sort_by_key(|item| {
            (item.master_of_record(program).unwrap_or(*item).header(program).span, *item)
        });
        items
    }

    pub fn header(self, program: &Program) -> &Header {
        match self {
            Self::Alias(id) => &program[id].header,
            Self::Enum(id) => &program[id].header,
            Self::Product(id) => &program[id].header,
            Self::Master(id) => &program[id].header,
            Self::Constant(id) => &program[id].header,
            Self::Function(id) => &program[id].header,
            Self::Scope(id) => &program[id].header,
        }
    }

    pub fn master_of_record(self, program: &Program) -> Option<Self> {
        if let Self::Product(id) = self { program[id].record_of.map(Self::Master) } else { None }
    }

    /// Whether it belongs to the generated API.
    pub fn is_public(self, program: &Program) -> bool {
        let header = self.header(program);
        match self {
            Self::Master(_) => true,
            Self::Product(id) if program[id].record_of.is_some() => true,
            Self::Function(id) if let Some((product, _)) = program[id].receiver() => {
                header.reachable && Self::Product(product).is_public(program)
            }
            _ => header.reachable && header.public,
        }
    }

    /// The master of whose relation it is a method. A private scope is a plain function.
    pub fn class(self, program: &Program) -> Option<MasterId> {
        match self {
            Self::Constant(id) => program[id].owner,
            Self::Function(id) => program[id].master(),
            Self::Scope(id) => self.is_public(program).then_some(program[id].master),
            _ => None,
        }
    }

    pub fn space(self) -> Space {
        match self {
            Self::Alias(_) | Self::Product(_) => Space::Type,
            Self::Enum(_) => Space::Both,
            _ => Space::Value,
        }
    }
}

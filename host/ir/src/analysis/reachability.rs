//! Finds the declarations that generated code needs.
//!
//! Filters, validators and source options run in the host only, so what they use does not count.

use crate::walk::{self, Node, Walk};
use crate::*;
use std::collections::HashSet;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Item {
    Symbol(Symbol),
    Scope(ScopeId),
    Type(TypeId),
}

struct Search<'a> {
    program: &'a Program,
    reached: HashSet<Item>,
    pending: Vec<Item>,
}

pub(super) fn mark(program: &mut Program) {
    let mut search = Search { program, reached: HashSet::new(), pending: Vec::new() };
    search.add_roots();
    while let Some(item) = search.pending.pop() {
        search.follow(item);
    }
    let reached = search.reached;
    macro_rules! mark {
        ($($arena:ident: $item:expr),*) => {$(
            for id in program.$arena.ids() {
                program.$arena[id].header.reachable = reached.contains(&Item::from($item(id)));
            }
        )*};
    }
    mark!(
        constants: Symbol::Const, aliases: Symbol::Alias, products: Symbol::Product, enums: Symbol::Enum,
        functions: Symbol::Function, masters: Symbol::Master, scopes: Item::Scope
    );
}

impl From<Symbol> for Item {
    fn from(symbol: Symbol) -> Self {
        Self::Symbol(symbol)
    }
}

impl Search<'_> {
    fn add(&mut self, item: impl Into<Item>) {
        let item = item.into();
        if self.reached.insert(item) {
            self.pending.push(item);
        }
    }

    fn add_public(&mut self, symbols: impl Iterator<Item = Symbol>) {
        let program = self.program;
        symbols.filter(|&symbol| program.header(symbol).public).for_each(|symbol| self.add(symbol));
    }

    fn add_roots(&mut self) {
        let program = self.program;
        for module in program.modules.values() {
            self.add_public(module.symbols.iter().copied());
            module.reexports.iter().for_each(|reexport| self.add(reexport.symbol));
        }
        program.masters.ids().for_each(|master| self.add(Symbol::Master(master)));
    }

    fn follow(&mut self, item: Item) {
        let program = self.program;
        match item {
            Item::Symbol(Symbol::Const(id)) => {
                self.add(Item::Type(program.constants[id].ty));
                self.follow_body(walk::expression(program, program.constants[id].value));
            }
            Item::Symbol(Symbol::Alias(id)) => self.add(Item::Type(program.aliases[id].target)),
            Item::Symbol(Symbol::Product(id)) => {
                let product = &program.products[id];
                product.fields.iter().for_each(|field| self.add(Item::Type(field.ty)));
                product.methods.iter().for_each(|&method| self.add(Symbol::Function(method)));
            }
            Item::Symbol(Symbol::Enum(_)) => {}
            Item::Symbol(Symbol::Function(id)) => {
                let function = &program.functions[id];
                if let FunctionOwner::Product { product, .. } = function.owner {
                    self.add(Symbol::Product(product));
                }
                self.add(Item::Type(function.callable.result));
                self.follow_locals(&function.callable.parameters);
                self.follow_body(walk::block(program, &function.callable.body));
            }
            Item::Symbol(Symbol::Master(id)) => {
                let master = &program.masters[id];
                self.add(Symbol::Product(master.record));
                self.add_public(master.constants.iter().copied().map(Symbol::Const));
                self.add_public(master.functions.iter().copied().map(Symbol::Function));
                let public = master.scopes.iter().filter(|&&scope| program.scopes[scope].header.public);
                public.for_each(|&scope| self.add(Item::Scope(scope)));
            }
            Item::Scope(id) => {
                self.follow_locals(&program.scopes[id].parameters);
                self.follow_body(walk::block(program, &program.scopes[id].body));
            }
            Item::Type(id) => {
                match &program.types[id] {
                    Type::Enum(id) => self.add(Symbol::Enum(*id)),
                    Type::Product(applied) => self.add(Symbol::Product(applied.product)),
                    _ => {}
                }
                program.types[id].parts().into_iter().for_each(|part| self.add(Item::Type(part)));
            }
        }
    }

    fn follow_locals(&mut self, locals: &[LocalId]) {
        locals.iter().for_each(|&local| self.add(Item::Type(self.program.locals[local].ty)));
    }

    fn follow_body(&mut self, body: Walk<'_>) {
        for node in body {
            self.follow_locals(&node.declared_locals());
            match node {
                Node::Pattern(pattern) => self.add(Item::Type(pattern.ty)),
                Node::Statement(_) => {}
                Node::Expression(_, expression) => {
                    self.add(Item::Type(expression.ty));
                    match expression.kind {
                        ExprKind::Const(id) => self.add(Symbol::Const(id)),
                        ExprKind::Function(function) | ExprKind::Call { function, .. } => {
                            self.add(Symbol::Function(function));
                        }
                        ExprKind::ScopeCall { scope, .. } => self.add(Item::Scope(scope)),
                        _ => {}
                    }
                }
            }
        }
    }
}

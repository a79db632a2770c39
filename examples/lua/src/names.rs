//! Decides where each declaration lives: a public one in the table `M`, and any other in `private`.
//!
//! Tables, since a Lua file can have only 200 locals.

use crate::codes;
use crate::syntax::{member, string};
use masterbelt_sdk::analysis::used_types;
use masterbelt_sdk::code::{NameClaims, NameScope};
use masterbelt_sdk::ir::{FunctionOwner, Header, MasterId, Program, ScopeId, Span, Symbol, Type};
use std::collections::HashMap;

/// What `masterbelt_query.lua` gives every relation. A scope or a static of such a name gains a `_`.
const RELATION_METHODS: &[&str] = &[
    "where", "orderBy", "thenBy", "skip", "take", "select", "join", "list", "first", "count", "any", "findBy",
];

pub struct Names {
    symbols: HashMap<Symbol, String>,
    scopes: HashMap<ScopeId, String>,
    tags: HashMap<Type, String>,
    /// Each further name that a re-export gives, and what it stands for.
    pub aliases: Vec<(String, Symbol)>,
}

impl Names {
    /// Reports the public names that collide, after which the host discards the files.
    pub fn new(program: &Program) -> Self {
        let mut tables = Tables::new(program);
        let (mut symbols, mut scopes, mut aliases) = (HashMap::new(), HashMap::new(), Vec::new());
        for module in &program.modules {
            for symbol in program.reachable_symbols(module.id) {
                let header = program.header(symbol);
                let path = match symbol {
                    // Types leave nothing at run time.
                    Symbol::Alias(_) | Symbol::Product(_) => continue,
                    Symbol::Master(_) => tables.claim(&header.name, header.span),
                    _ if header.public => tables.claim(&header.name, header.span),
                    _ => tables.private(&header.name),
                };
                symbols.insert(symbol, path);
            }
            for reexport in &module.reexports {
                let Some(path) = symbols.get(&reexport.symbol) else { continue };
                let alias = (tables.public_path(&reexport.name), reexport.symbol);
                if alias.0 != *path && !aliases.contains(&alias) {
                    tables.claim(&reexport.name, reexport.span);
                    aliases.push(alias);
                }
            }
        }
        for scope in program.scopes.iter().filter(|scope| scope.header.reachable) {
            scopes.insert(scope.id, tables.of_master(scope.master, &scope.header));
        }
        for constant in program.constants.iter().filter(|constant| constant.header.reachable) {
            if let Some(master) = constant.owner {
                symbols.insert(Symbol::Constant(constant.id), tables.of_master(master, &constant.header));
            }
        }
        for function in program.functions.iter().filter(|function| function.header.reachable) {
            let path = match function.owner {
                FunctionOwner::Master(master) => tables.of_master(master, &function.header),
                FunctionOwner::Product { product, .. } => {
                    tables.of_product(&program[product].header, &function.header)
                }
                _ => continue,
            };
            symbols.insert(Symbol::Function(function.id), path);
        }
        // Two modules may each have a `Cat`.
        let mut taken = free_names(&[]);
        let tag = |ty: Type| (ty.clone(), string(&taken.fresh(&program.type_name(&ty))));
        Self { symbols, scopes, aliases, tags: used_types(program).into_iter().map(tag).collect() }
    }

    pub fn of(&self, symbol: Symbol) -> &str {
        &self.symbols[&symbol]
    }

    pub fn of_scope(&self, scope: ScopeId) -> &str {
        &self.scopes[&scope]
    }

    /// The string that marks a member of a union.
    pub fn tag(&self, member: &Type) -> &str {
        &self.tags[member]
    }
}

/// A union carries a tag unless it is only `T | null`.
pub fn is_tagged(ty: &Type) -> bool {
    ty.value_members().count() > 1
}

pub fn free_names(keywords: &[&'static str]) -> NameScope {
    NameScope::new(keywords, |word| format!("{word}_"))
}

/// The keys in use in `M`, in `private`, and in each master.
struct Tables<'a> {
    program: &'a Program,
    claims: NameClaims,
    public: NameScope,
    private: NameScope,
    masters: Vec<NameScope>,
}

impl<'a> Tables<'a> {
    fn new(program: &'a Program) -> Self {
        let masters = vec![free_names(RELATION_METHODS); program.masters.len()];
        Self {
            program,
            claims: NameClaims::default(),
            public: free_names(&["masterbelt"]),
            private: free_names(&[]),
            masters,
        }
    }

    fn claim(&mut self, name: &str, span: Span) -> String {
        let name = &self.public.escaped(name);
        if let Some(first) = self.claims.claim(name, name, span).and_then(|collision| collision.first) {
            codes::name_collision(name, self.program.place(first.span)).at(span).report();
        }
        self.public.reserve(name);
        member("M", name)
    }

    fn public_path(&self, name: &str) -> String {
        member("M", &self.public.escaped(name))
    }

    fn private(&mut self, name: &str) -> String {
        member("private", &self.private.fresh(name))
    }

    fn of_master(&mut self, master: MasterId, header: &Header) -> String {
        let owner = &self.program[master].header.name;
        if header.public {
            member(&self.public_path(owner), &self.masters[master.index()].fresh(&header.name))
        } else {
            self.private(&format!("{owner}_{}", header.name))
        }
    }

    /// Products are plain tables, so a method is a function. Overloads are numbered.
    fn of_product(&mut self, product: &Header, method: &Header) -> String {
        let name = format!("{}_{}", product.name, method.name);
        if product.public { member("M", &self.public.fresh(&name)) } else { self.private(&name) }
    }
}

//! Loads the files that the entry module leads to.

mod damage;
mod specifier;

pub use damage::Damage;

use crate::{Environment, codes, limits};
use masterbelt_diagnostics::{Diagnostic, SourceFile, Span};
use masterbelt_syntax::{Parse, ast};
use std::collections::HashMap;
use std::io::ErrorKind;

pub struct Module {
    pub source: SourceFile,
    pub parse: Parse,
    pub root: ast::Root,
    /// Each `use` with the index of its module, if that loaded.
    pub imports: Vec<(ast::UseDeclaration, Option<usize>)>,
    pub damage: Damage,
}

/// Each module comes after those that it imports.
pub fn load(entry: &str, environment: &mut dyn Environment) -> (Vec<Module>, Vec<Diagnostic>) {
    let mut loader = Loader {
        environment,
        modules: Vec::new(),
        diagnostics: Vec::new(),
        states: HashMap::new(),
        chain: Vec::new(),
    };
    loader.load(&specifier::normalise(entry), None);
    (loader.modules, loader.diagnostics)
}

#[derive(Clone, Copy)]
enum State {
    /// Holds its position in the chain.
    Loading(usize),
    Loaded(usize),
    Undecodable,
}

struct Loader<'a> {
    environment: &'a mut dyn Environment,
    modules: Vec<Module>,
    diagnostics: Vec<Diagnostic>,
    /// By file identity.
    states: HashMap<String, State>,
    /// The paths from the entry module to the one being loaded.
    chain: Vec<String>,
}

impl Loader<'_> {
    fn load(&mut self, path: &str, site: Option<Span>) -> Option<usize> {
        self.try_load(path).unwrap_or_else(|mut error| {
            error.span = site.map(Box::new);
            self.diagnostics.push(error);
            None
        })
    }

    /// An error belongs to the importing site.
    fn try_load(&mut self, path: &str) -> Result<Option<usize>, Diagnostic> {
        let identity = self.environment.identity(path);
        match self.states.get(&identity) {
            Some(&State::Loaded(index)) => return Ok(Some(index)),
            Some(State::Undecodable) => return Ok(None),
            Some(&State::Loading(start)) => {
                let cycle = [&self.chain[start..], &self.chain[start..=start]].concat();
                return Err(codes::import_cycle(cycle.join(" -> ")));
            }
            None if self.chain.len() >= limits::IMPORT_DEPTH => {
                return Err(codes::import_too_deep(limits::IMPORT_DEPTH));
            }
            None => {}
        }
        let bytes = self.environment.read(path).map_err(|error| match error.kind() {
            ErrorKind::NotFound => codes::not_found(path),
            _ => codes::unreadable(path, error),
        })?;
        let source = match masterbelt_syntax::decode(path, &bytes) {
            Ok(source) => source,
            Err(error) => {
                self.diagnostics.push(error);
                self.states.insert(identity, State::Undecodable);
                return Ok(None);
            }
        };
        let parse = masterbelt_syntax::parse(&source);
        let root = parse.root();
        let damage = Damage::find(&root, &parse.diagnostics);
        self.diagnostics.extend_from_slice(&parse.diagnostics);

        self.states.insert(identity.clone(), State::Loading(self.chain.len()));
        self.chain.push(path.to_owned());
        let mut imports = Vec::new();
        for declaration in root.declarations() {
            if let ast::Declaration::Use(import) = declaration {
                let literal = import.path().filter(|literal| !damage.overlaps(literal.range()));
                let module = literal.and_then(|literal| self.follow(&source, &literal));
                imports.push((import, module));
            }
        }
        self.chain.pop();
        self.states.insert(identity, State::Loaded(self.modules.len()));
        self.modules.push(Module { source, parse, root, imports, damage });
        Ok(Some(self.modules.len() - 1))
    }

    fn follow(&mut self, importer: &SourceFile, literal: &ast::StringLiteral) -> Option<usize> {
        let site = importer.span(literal.range());
        match specifier::resolve(importer.path(), &literal.value()) {
            Ok(path) => self.load(&path, Some(site)),
            Err(error) => {
                self.diagnostics.push(error.at(site));
                None
            }
        }
    }
}

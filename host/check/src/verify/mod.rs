//! Verifies that a program keeps the rules of the IR, which its consumers rely on without looking.

mod expressions;
mod statements;

use masterbelt_ir::*;
use std::collections::HashSet;

/// The ways in which a program breaks the rules of the IR, for developers. Lowering leaves none.
pub fn verify(program: &Program) -> Vec<String> {
    let mut verifier = Verifier {
        program,
        faults: Vec::new(),
        declared: HashSet::new(),
        visible: Vec::new(),
        body: Body::default(),
    };
    verifier.types();
    verifier.declarations();
    program.masters.values().for_each(|master| verifier.master(master));
    verifier.faults
}

/// What the innermost body may do.
#[derive(Clone, Copy, Default)]
struct Body {
    result: Option<TypeId>,
    effects: Effects,
    dataset: DatasetUse,
    is_in_loop: bool,
}

struct Verifier<'a> {
    program: &'a Program,
    faults: Vec<String>,
    declared: HashSet<LocalId>,
    visible: Vec<LocalId>,
    body: Body,
}

impl Verifier<'_> {
    fn require(&mut self, holds: bool, rule: &str, span: &Span) {
        if !holds {
            self.faults.push(format!(
                "{}:{}:{}: {rule}",
                span.file,
                span.start.line + 1,
                span.start.column + 1
            ));
        }
    }

    /// Whether a value of `actual` is one of `declared`, whose parameters stand for `arguments`.
    fn agrees(&self, actual: TypeId, declared: TypeId, arguments: &[TypeId]) -> bool {
        let all_agree = |actual: &[TypeId], declared: &[TypeId]| {
            actual.len() == declared.len()
                && actual.iter().zip(declared).all(|(&a, &d)| self.agrees(a, d, arguments))
        };
        let (given, wanted) = (&self.program.types[actual], &self.program.types[declared]);
        match (given, wanted) {
            (_, Type::Parameter { index, .. }) if !arguments.is_empty() => {
                arguments.get(*index as usize).is_some_and(|&argument| self.agrees(actual, argument, &[]))
            }
            (Type::Function(a), Type::Function(d)) => {
                (a.variadic, a.effects) == (d.variadic, d.effects)
                    && all_agree(&given.parts(), &wanted.parts())
            }
            _ if arguments.is_empty() => actual == declared,
            (Type::Product(a), Type::Product(d)) => {
                a.product == d.product && all_agree(&a.arguments, &d.arguments)
            }
            (Type::List(_), Type::List(_)) | (Type::Map { .. }, Type::Map { .. }) => {
                all_agree(&given.parts(), &wanted.parts())
            }
            _ => actual == declared,
        }
    }

    fn types(&mut self) {
        let program = self.program;
        let (mut seen, mut is_generic) = (HashSet::new(), Vec::new());
        for (id, ty) in program.types.iter() {
            let parts = ty.parts();
            let generic = matches!(ty, Type::Parameter { .. })
                || parts.iter().any(|part| is_generic.get(part.index()) == Some(&true));
            is_generic.push(generic);
            let is_sound = match ty {
                Type::Union(members) => {
                    let is_flat = members
                        .iter()
                        .all(|&member| !matches!(program.types[member], Type::Union(_) | Type::Void));
                    let is_sorted = members.is_sorted_by_key(|&member| program.hoisted_type_name(member));
                    members.iter().collect::<HashSet<_>>().len() == members.len().max(2)
                        && is_flat
                        && is_sorted
                        && !generic
                }
                Type::Product(applied) => {
                    let product = &program.products[applied.product];
                    let mut fields = applied.fields.iter().zip(&product.fields);
                    (product.type_parameters.len(), product.fields.len())
                        == (applied.arguments.len(), applied.fields.len())
                        && fields.all(|(&ty, field)| self.agrees(ty, field.ty, &applied.arguments))
                }
                _ => true,
            };
            if !(is_sound && seen.insert(ty) && parts.iter().all(|&part| part < id)) {
                self.faults.push(format!("malformed type {id:?}: {}", program.type_name(id)));
            }
        }
    }

    fn declarations(&mut self) {
        let program = self.program;
        for (id, module) in program.modules.iter() {
            for header in module.symbols.iter().map(|&symbol| program.header(symbol)) {
                self.require(header.module == id, "a symbol is listed by its own module", &header.span);
            }
        }
        for constant in program.constants.values() {
            self.body = Body { effects: constant.effects, dataset: constant.dataset, ..Body::default() };
            self.expect(constant.value, constant.ty, "a constant's value has its type");
        }
        for (id, function) in program.functions.iter() {
            let is_listed = match function.owner {
                FunctionOwner::Module => {
                    program.modules[function.header.module].symbols.contains(&Symbol::Function(id))
                }
                FunctionOwner::Master(master) => program.masters[master].functions.contains(&id),
                FunctionOwner::Product { product, receiver, .. } => {
                    self.declare(receiver);
                    program.products[product].methods.contains(&id)
                }
            };
            self.require(is_listed, "a function is listed by its owner", &function.header.span);
            self.body.dataset = function.dataset;
            self.callable(&function.callable, &function.header.span);
            self.visible.clear();
        }
        for scope in program.scopes.values() {
            let body = Body {
                result: Some(program.locals[scope.receiver].ty),
                dataset: DatasetUse::Passes,
                ..Body::default()
            };
            self.enter(
                body,
                &[&[scope.receiver], &scope.parameters[..]].concat(),
                &scope.body,
                &scope.header.span,
            );
        }
    }

    fn master(&mut self, master: &Master) {
        let program = self.program;
        let fields = &program.products[master.record].fields;
        self.require(!master.key.is_empty(), "a master has a key", &master.header.span);
        for reference in &master.references {
            let is_whole = reference.fields.len() == program.masters[reference.target].key.len()
                && reference.fields.iter().all(|&field| (field as usize) < fields.len());
            self.require(is_whole, "a ref has a field for each of its target's key", &reference.span);
        }
        for option in master.sources.iter().flat_map(|source| &source.options) {
            self.body = Body { dataset: DatasetUse::Passes, ..Body::default() };
            self.expression(option.value);
        }
        let bool_type = program.types.iter().find(|(_, ty)| **ty == Type::Bool).map(|(id, _)| id);
        for filter in &master.filters {
            let body = Body {
                result: bool_type,
                effects: Effects::ALL,
                dataset: DatasetUse::Passes,
                is_in_loop: false,
            };
            self.enter(body, &[filter.row], &filter.body, &filter.span);
        }
        for rule in &master.validators {
            let body = Body { effects: Effects::ALL, dataset: DatasetUse::Reads, ..Body::default() };
            self.enter(body, &[rule.subject], &rule.body, &rule.span);
        }
    }

    fn callable(&mut self, callable: &Callable, span: &Span) {
        let body =
            Body { result: Some(callable.result), effects: callable.effects, is_in_loop: false, ..self.body };
        self.enter(body, &callable.parameters, &callable.body, span);
    }

    fn enter(&mut self, body: Body, parameters: &[LocalId], block: &Block, span: &Span) {
        let outer = std::mem::replace(&mut self.body, body);
        let leaves = self.block(parameters, block);
        let has_result = body.result.is_some_and(|result| self.program.types[result] != Type::Void);
        self.require(leaves || !has_result, "a body with a result never reaches its end", span);
        self.body = outer;
    }

    fn declare(&mut self, local: LocalId) {
        let is_new = self.declared.insert(local);
        self.require(is_new, "a local is declared once", &self.program.locals[local].span);
        self.visible.push(local);
    }

    fn incur(&mut self, effects: Effects, dataset: DatasetUse, span: &Span) {
        let is_covered =
            self.body.effects.union(effects) == self.body.effects && dataset <= self.body.dataset;
        self.require(is_covered, "a body has the effects and the dataset use of all that it runs", span);
    }
}

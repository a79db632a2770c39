//! Writes the IR of a project that has no errors.
//!
//! Constants, enums, masters and scopes keep their indexes. Products and functions get theirs when they are
//! first needed, because some are copied for each use and some are made up here.

mod conversions;
mod declarations;
mod expressions;
mod function_values;
mod generics;
mod masters;
mod patterns;
mod statements;
mod types;
mod uneven_bindings;

use crate::checker::Checker;
use crate::declare::capitalised;
use crate::model::{FunctionId, Head, LocalId, Model, Place, ProductId};
use crate::modules::Module;
use crate::types::{Fault, Ty, Types};
use masterbelt_diagnostics::Diagnostic;
use masterbelt_ir as ir;
use std::collections::{HashMap, HashSet, VecDeque};
use std::rc::Rc;

/// One function of the IR.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct FunctionKey {
    function: FunctionId,
    owner: Option<ir::ProductId>,
    /// The twin of a variadic function that takes its last arguments as a list, which a wrapper can pass on.
    takes_list: bool,
}

/// The body that is being written.
#[derive(Default)]
struct Body {
    /// The part of the source to blame.
    at: Place,
    module: usize,
    /// What the type parameters stand for in a copy of a generic product.
    arguments: Rc<[Ty]>,
    /// Each local, with the type that it really has.
    locals: HashMap<LocalId, (ir::LocalId, Ty)>,
    /// The names that are read by calling a function on the subject of their `match`.
    uneven: HashMap<LocalId, (ir::FunctionId, ir::LocalId)>,
}

enum Failure {
    Type(Fault),
    Other(Diagnostic),
}

struct Lowering<'a> {
    modules: &'a [Module],
    types: &'a mut Types,
    model: &'a Model,
    program: ir::Program,
    body: Body,
    /// The first thing that went wrong. Nothing more is written after it.
    failure: Option<(Failure, Place)>,
    lowered_types: types::Lowered,
    /// The generic products that are copied for each list of arguments.
    copied: HashSet<ProductId>,
    products: HashMap<(ProductId, Vec<ir::TypeId>), ir::ProductId>,
    /// The type arguments of each copy.
    instances: HashMap<ir::ProductId, Rc<[Ty]>>,
    functions: HashMap<FunctionKey, ir::FunctionId>,
    unwritten: VecDeque<(FunctionKey, ir::FunctionId)>,
    converters: HashMap<(usize, ir::TypeId, ir::TypeId), ir::FunctionId>,
    /// Every top-level name, in any module and with its first letter in upper case, and its last suffix.
    names: HashMap<String, usize>,
    /// For each module, its symbols with their offsets.
    symbols: Vec<Vec<(u32, ir::Symbol)>>,
}

pub fn lower(mut checker: Checker) -> Result<ir::Program, Diagnostic> {
    let mut lowering = Lowering {
        copied: generics::copied_products(&checker.model, &checker.types),
        modules: checker.modules,
        types: &mut checker.types,
        model: &checker.model,
        program: ir::Program::default(),
        body: Body::default(),
        failure: None,
        lowered_types: types::Lowered::default(),
        products: HashMap::new(),
        instances: HashMap::new(),
        functions: HashMap::new(),
        unwritten: VecDeque::new(),
        converters: HashMap::new(),
        names: HashMap::new(),
        symbols: vec![Vec::new(); checker.modules.len()],
    };
    lowering.declarations();
    let Lowering { mut program, failure, .. } = lowering;
    match failure {
        Some((Failure::Type(fault), at)) => return Err(checker.describe_fault(fault).at(checker.span(at))),
        Some((Failure::Other(error), at)) => return Err(error.at(checker.span(at))),
        None => ir::analyse(&mut program),
    }
    Ok(program)
}

impl Lowering<'_> {
    fn fail(&mut self, error: Diagnostic, at: Place) {
        self.failure.get_or_insert((Failure::Other(error), at));
    }

    fn span(&self, at: Place) -> ir::Span {
        self.modules[at.module].source.span(at.range())
    }

    fn header(&self, head: &Head) -> ir::Header {
        ir::Header {
            name: head.name.to_string(),
            module: ir::ModuleId::new(head.at.module),
            public: head.public,
            reachable: false,
            docs: head.docs.clone(),
            attributes: self.attributes(head),
            span: self.span(head.at),
        }
    }

    fn attributes(&self, head: &Head) -> Vec<ir::Attribute> {
        self.model.attributes.get(&head.at).cloned().unwrap_or_default()
    }

    /// Starts on the body of the declaration at `at`.
    fn begin(&mut self, at: Place) {
        self.body = Body { at, module: at.module, ..Body::default() };
    }

    /// A top-level name that nothing else has: the wanted one, or that with a number.
    fn unique_name(&mut self, wanted: &str) -> String {
        let key = capitalised(wanted);
        let mut suffix = String::new();
        while self.names.contains_key(&format!("{key}{suffix}")) {
            let last = self.names.entry(key.clone()).or_default();
            *last += 1;
            suffix = last.to_string();
        }
        self.names.insert(format!("{key}{suffix}"), 1);
        format!("{wanted}{suffix}")
    }

    fn node(&mut self, kind: ir::ExprKind, ty: ir::TypeId) -> ir::ExprId {
        let span = self.span(self.body.at);
        self.program.expressions.push(ir::Expr { kind, ty, span })
    }

    fn statement_here(&self, kind: ir::StatementKind) -> ir::Statement {
        ir::Statement { kind, span: self.span(self.body.at) }
    }

    fn returning(&self, value: ir::ExprId) -> ir::Statement {
        self.statement_here(ir::StatementKind::Return(Some(value)))
    }

    fn returning_arm(&self, pattern: ir::Pattern, value: ir::ExprId) -> ir::Arm {
        let (body, span) = (vec![self.returning(value)], self.span(self.body.at));
        ir::Arm { patterns: vec![pattern], narrowed: None, guard: None, body, span }
    }

    /// A local that the source does not have.
    fn fresh_local(&mut self, name: &str, ty: ir::TypeId) -> ir::LocalId {
        let span = self.span(self.body.at);
        self.program.locals.push(ir::Local { name: name.to_owned(), ty, read: false, assigned: false, span })
    }

    fn read(&mut self, local: ir::LocalId) -> ir::ExprId {
        self.node(ir::ExprKind::Local(local), self.program.locals[local].ty)
    }
}

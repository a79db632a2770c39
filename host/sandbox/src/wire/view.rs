//! What one plugin sees of a program: all but the code that it has no words for.
//!
//! A target that would have to emit such code has been refused by then, so nothing that a plugin needs is left out.

use crate::features;
use masterbelt_ir::walk::{self, Walk};
use masterbelt_ir::*;
use std::collections::{HashMap, HashSet};

/// A declaration that holds code, and that other code can name.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Code {
    Constant(ConstId),
    Function(FunctionId),
    Scope(ScopeId),
}

/// What a piece of code depends on.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Need {
    Feature(&'static str),
    Code(Code),
}

/// The default one hides nothing.
#[derive(Default)]
pub(super) struct View {
    /// The features that the plugin lacks, and all code that leads to one.
    hidden: HashSet<Need>,
    /// The indexes of the hidden declarations, in order.
    constants: Vec<u32>,
    functions: Vec<u32>,
    scopes: Vec<u32>,
}

impl View {
    /// None when a plugin that lists these features can see it all.
    pub fn limited_to(listed: &[String], program: &Program) -> Option<Self> {
        let is_lacking = |need: &Need| matches!(need, Need::Feature(name) if !features::has(listed, name));
        let mut hidden: HashSet<_> =
            program.expressions.values().filter_map(need).filter(is_lacking).collect();
        if hidden.is_empty() {
            return None;
        }
        let (dependents, mut pending) = (dependents(program), Vec::from_iter(hidden.iter().copied()));
        while let Some(need) = pending.pop() {
            let reached = dependents.get(&need).into_iter().flatten().map(|&code| Need::Code(code));
            pending.extend(reached.filter(|&dependent| hidden.insert(dependent)));
        }
        let mut view = Self { hidden, ..Self::default() };
        for need in &view.hidden {
            match need {
                Need::Feature(_) => {}
                Need::Code(Code::Constant(id)) => view.constants.push(id.index() as u32),
                Need::Code(Code::Function(id)) => view.functions.push(id.index() as u32),
                Need::Code(Code::Scope(id)) => view.scopes.push(id.index() as u32),
            }
        }
        [&mut view.constants, &mut view.functions, &mut view.scopes]
            .into_iter()
            .for_each(|it| it.sort_unstable());
        Some(view)
    }

    /// For code that nothing names: a rule, a filter, or the value of a source's option.
    pub fn shows(&self, body: Walk<'_>) -> bool {
        self.hidden.is_empty() || needs(body).all(|need| !self.hidden.contains(&need))
    }

    /// Its index among those that are shown.
    pub fn constant(&self, id: ConstId) -> Option<u32> {
        renumbered(id, &self.constants)
    }

    pub fn function(&self, id: FunctionId) -> Option<u32> {
        renumbered(id, &self.functions)
    }

    pub fn scope(&self, id: ScopeId) -> Option<u32> {
        renumbered(id, &self.scopes)
    }
}

fn renumbered<T>(id: Id<T>, hidden: &[u32]) -> Option<u32> {
    let index = id.index() as u32;
    hidden.binary_search(&index).err().map(|hidden_before| index - hidden_before as u32)
}

fn need(expression: &Expr) -> Option<Need> {
    Some(match expression.kind {
        ExprKind::BuiltIn { built_in, .. } => Need::Feature(built_in.name),
        ExprKind::Const(id) => Need::Code(Code::Constant(id)),
        ExprKind::Function(id) | ExprKind::Call { function: id, .. } => Need::Code(Code::Function(id)),
        ExprKind::ScopeCall { scope, .. } => Need::Code(Code::Scope(scope)),
        _ => return None,
    })
}

fn needs(body: Walk<'_>) -> impl Iterator<Item = Need> {
    body.expressions().filter_map(|(_, expression)| need(expression))
}

fn dependents(program: &Program) -> HashMap<Need, Vec<Code>> {
    let constants =
        program.constants.iter().map(|(id, it)| (Code::Constant(id), walk::expression(program, it.value)));
    let functions = program
        .functions
        .iter()
        .map(|(id, it)| (Code::Function(id), walk::block(program, &it.callable.body)));
    let scopes = program.scopes.iter().map(|(id, it)| (Code::Scope(id), walk::block(program, &it.body)));
    let mut dependents: HashMap<_, Vec<_>> = HashMap::new();
    for (code, body) in constants.chain(functions).chain(scopes) {
        needs(body).for_each(|need| dependents.entry(need).or_default().push(code));
    }
    dependents
}

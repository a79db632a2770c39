//! Gives every local a slot, and works out what else the machine should not look up twice.
//!
//! The locals of a declaration and of the literals inside it share one numbering. A closure's frame thus
//! has room for its captures at the slots where they were declared.

use hashbrown::HashMap;
use masterbelt_ir::walk::{self, Node, Walk};
use masterbelt_ir::*;

const NO_SLOT: u32 = u32::MAX;

#[derive(Clone, Copy)]
pub(crate) struct Place {
    pub slot: u32,
    /// A literal captures the local and something assigns to it.
    pub shared: bool,
}

pub(crate) struct LiteralLayout {
    pub frame_size: usize,
    pub captured_slots: Vec<u32>,
}

#[derive(Default)]
pub(crate) struct Layout {
    pub places: Vec<Place>,
    pub function_frames: Vec<usize>,
    pub scope_frames: Vec<usize>,
    /// By the local that names the rule's row or table.
    pub rule_frames: HashMap<LocalId, usize>,
    pub literals: HashMap<ExprId, LiteralLayout>,
    /// Marks the `x` on the right of `x = x + y`. It moves out of its slot, so that `+` can append in place.
    pub moves: Vec<bool>,
    pub word_sizes: Vec<u8>,
    /// For each type, the first that differs from it in parameter names at most.
    pub canonical_types: Vec<TypeId>,
    pub type_holds_function: Vec<bool>,
}

impl Layout {
    pub fn new(program: &Program) -> Self {
        let mut layout = Self {
            places: vec![Place { slot: NO_SLOT, shared: false }; program.locals.len()],
            moves: vec![false; program.expressions.len()],
            word_sizes: crate::machine::word_sizes(program),
            ..Self::default()
        };
        for function in program.functions.values() {
            let receiver = match function.owner {
                FunctionOwner::Product { receiver, .. } => Some(receiver),
                _ => None,
            };
            let inputs = receiver.iter().chain(&function.callable.parameters).copied();
            let size = layout.frame(program, inputs, walk::block(program, &function.callable.body));
            layout.function_frames.push(size);
        }
        for scope in program.scopes.values() {
            let inputs = [scope.receiver].into_iter().chain(scope.parameters.iter().copied());
            let size = layout.frame(program, inputs, walk::block(program, &scope.body));
            layout.scope_frames.push(size);
        }
        for master in program.masters.values() {
            let filters = master.filters.iter().map(|filter| (filter.row, &filter.body));
            for (subject, body) in
                filters.chain(master.validators.iter().map(|rule| (rule.subject, &rule.body)))
            {
                let size = layout.frame(program, [subject], walk::block(program, body));
                layout.rule_frames.insert(subject, size);
            }
            for option in master.sources.iter().flat_map(|source| &source.options) {
                layout.frame(program, [], walk::expression(program, option.value));
            }
        }
        for constant in program.constants.values() {
            layout.frame(program, [], walk::expression(program, constant.value));
        }
        layout.classify_types(program);
        layout
    }

    /// Lays out one declaration, and returns the size of its frame.
    fn frame(
        &mut self,
        program: &Program,
        inputs: impl IntoIterator<Item = LocalId>,
        body: Walk<'_>,
    ) -> usize {
        let mut size = 0;
        inputs.into_iter().for_each(|local| self.declare(local, &mut size));
        let (mut literals, mut assignments) = (Vec::new(), Vec::new());
        for node in body {
            match node {
                Node::Expression(id, Expr { kind: ExprKind::Literal(_), .. }) => literals.push((id, size)),
                Node::Statement(Statement { kind: StatementKind::Assign { local, value }, .. }) => {
                    assignments.push((*local, *value));
                }
                _ => {}
            }
            node.declared_locals().into_iter().for_each(|local| self.declare(local, &mut size));
        }
        literals.into_iter().for_each(|(id, first_own_slot)| self.literal(program, id, first_own_slot));
        for (local, value) in assignments {
            let mut reads = walk::expression(program, value)
                .expressions()
                .filter(|(_, expression)| matches!(expression.kind, ExprKind::Local(read) if read == local));
            if let (Some((only_read, _)), None) = (reads.next(), reads.next()) {
                self.moves[only_read.index()] = !self.places[local.index()].shared;
            }
        }
        size as usize
    }

    fn declare(&mut self, local: LocalId, size: &mut u32) {
        let place = &mut self.places[local.index()];
        if place.slot == NO_SLOT {
            place.slot = *size;
        }
        *size = (*size).max(place.slot + 1);
    }

    fn literal(&mut self, program: &Program, id: ExprId, first_own_slot: u32) {
        let mut frame_size = first_own_slot;
        let mut captured_slots = Vec::new();
        for node in walk::expression(program, id) {
            node.declared_locals().into_iter().for_each(|local| self.declare(local, &mut frame_size));
            let Some(local) = node.read_local().or(node.assigned_local()) else { continue };
            let place = &mut self.places[local.index()];
            if place.slot < first_own_slot {
                place.shared = program.locals[local].assigned;
                captured_slots.push(place.slot);
            }
        }
        captured_slots.sort_unstable();
        captured_slots.dedup();
        self.literals.entry(id).or_insert(LiteralLayout { frame_size: frame_size as usize, captured_slots });
    }

    fn classify_types(&mut self, program: &Program) {
        let mut first_of_shape = HashMap::new();
        for (id, ty) in program.types.iter() {
            let parts = ty.parts();
            let holds_function = matches!(ty, Type::Function(_))
                || parts.iter().any(|part| self.type_holds_function[part.index()]);
            self.type_holds_function.push(holds_function);
            if !holds_function {
                self.canonical_types.push(id);
                continue;
            }
            let parts: Vec<_> = parts.iter().map(|part| self.canonical_types[part.index()]).collect();
            let (product, signature) = match ty {
                Type::Product(applied) => (Some(applied.product), None),
                Type::Function(function) => (None, Some((function.variadic, function.effects))),
                _ => (None, None),
            };
            let shape = (std::mem::discriminant(ty), product, signature, parts);
            self.canonical_types.push(*first_of_shape.entry(shape).or_insert(id));
        }
    }
}

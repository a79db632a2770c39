//! Spells out each change of type. Products are structural in the language and nominal in the IR, so a value
//! that passes between two of one shape is rebuilt by a private function.

use super::Lowering;
use crate::codes;
use crate::types::{BOOL, INT, Kind, Ty};
use masterbelt_ir::{self as ir, ExprKind, StatementKind};

/// A collection grows only by `+`, which copies it in most targets. So converted elements gather in a batch
/// of the first size, full batches in one of the next size, and only those of the last size in the result.
const BATCH_SIZES: [i128; 3] = [32, 1024, 32_768];

impl Lowering<'_> {
    /// Both types are concrete, and the first is assignable to the second.
    pub(super) fn convert(&mut self, value: ir::ExprId, from: Ty, to: Ty) -> ir::ExprId {
        if from == to || self.failure.is_some() {
            return value;
        }
        let (source, target) = (self.part(from), self.part(to));
        if source == target {
            // Only the names of a function's parameters can differ.
            self.program.expressions[value].ty = self.ty(to);
            return value;
        }
        if let ir::Type::Union(members) = &self.program.types[target] {
            if let ir::Type::Union(given) = &self.program.types[source] {
                if given.iter().all(|member| members.contains(member)) {
                    return self.node(ExprKind::Widen(value), target);
                }
            } else if let Some(member) = self.types.member_like(to, from) {
                let value = self.convert(value, from, member);
                self.program.expressions[value].ty = self.part(member);
                return self.node(ExprKind::Inject(value), target);
            }
        }
        let function = match self.converters.get(&(self.body.module, source, target)) {
            Some(&known) => known,
            None => self.converter(from, to),
        };
        self.node(ExprKind::Call { function, receiver: None, arguments: vec![value] }, target)
    }

    fn converter(&mut self, from: Ty, to: Ty) -> ir::FunctionId {
        let (source, result) = (self.part(from), self.part(to));
        let value = self.fresh_local("value", source);
        let body = match (self.types.kind(from).clone(), self.types.kind(to).clone()) {
            (Kind::Union(members), _) => self.convert_members(value, &members, to),
            (Kind::List(from), Kind::List(to)) => self.convert_elements(value, None, (from, to), result),
            (Kind::Map(key, from), Kind::Map(_, to)) => {
                self.convert_elements(value, Some(key), (from, to), result)
            }
            (Kind::Product(from), Kind::Product(to)) => {
                let given: std::collections::HashMap<_, _> =
                    from.fields.iter().enumerate().map(|(index, (name, ty))| (name, (index, *ty))).collect();
                let mut fields = Vec::new();
                for (index, (name, wanted)) in to.fields.iter().enumerate() {
                    let Some(&(field, ty)) = given.get(name) else { continue };
                    let (target, lowered) = (self.read(value), self.ty(ty));
                    let read = self.node(ExprKind::Field { target, field: field as u32 }, lowered);
                    fields.push((index as u32, self.convert(read, ty, *wanted)));
                }
                let rebuilt = self.node(ExprKind::Product(fields), result);
                vec![self.returning(rebuilt)]
            }
            _ => {
                let wrapper = self.convert_function(value, from, to);
                vec![self.returning(wrapper)]
            }
        };
        let name = format!("convert{}To{}", self.word_for(source), self.word_for(result));
        let function = self.private_function(&name, value, result, body);
        self.converters.insert((self.body.module, source, result), function);
        function
    }

    fn convert_members(&mut self, value: ir::LocalId, members: &[Ty], to: Ty) -> ir::Block {
        let mut arms = Vec::new();
        for &member in members {
            let ty = self.part(member);
            let binding = (self.program.types[ty] != ir::Type::Null).then(|| self.fresh_local("member", ty));
            let read = self.node(binding.map_or(ExprKind::Null, ExprKind::Local), ty);
            let converted = self.convert(read, member, to);
            arms.push(self.returning_arm(ir::Pattern { ty, test: ir::PatternTest::Any, binding }, converted));
        }
        let subject = self.read(value);
        vec![self.statement_here(StatementKind::Match { subject, arms })]
    }

    /// Rebuilds a list, or a map if there is a key. A key holds no product, so it stays as it is.
    fn convert_elements(
        &mut self,
        value: ir::LocalId,
        key: Option<Ty>,
        (from, to): (Ty, Ty),
        ty: ir::TypeId,
    ) -> ir::Block {
        let (element, key) = (self.part(from), key.map(|key| self.part(key)));
        let (item, key) = (self.fresh_local("item", element), key.map(|key| self.fresh_local("key", key)));
        let (subject, read) = (self.read(value), self.read(item));
        let converted = self.convert(read, from, to);
        let (iteration, single) = match key {
            Some(key) => (
                ir::Iteration::Map { key: Some(key), value: Some(item), map: subject },
                ExprKind::Map(vec![(self.read(key), converted)]),
            ),
            None => {
                (ir::Iteration::List { item: Some(item), list: subject }, ExprKind::List(vec![converted]))
            }
        };
        let single = self.node(single, ty);
        let batches = ["small", "medium", "large", "result"].map(|name| self.fresh_local(name, ty));
        let mut block = Vec::new();
        for local in batches {
            let value = self.empty(ty);
            block.push(self.statement_here(StatementKind::Let { local, value }));
        }
        let body = self.add_to_batches(single, &batches, &BATCH_SIZES);
        block.push(self.statement_here(StatementKind::For { iteration, body }));
        let [smaller @ .., result] = batches;
        let mut whole = self.read(result);
        for batch in smaller.into_iter().rev() {
            let rest = self.read(batch);
            whole = self.joined(whole, rest);
        }
        block.push(self.returning(whole));
        block
    }

    /// Adds to the first batch, and empties that into the next when it is full. The last has no size.
    fn add_to_batches(&mut self, more: ir::ExprId, batches: &[ir::LocalId], sizes: &[i128]) -> ir::Block {
        let (local, before) = (batches[0], self.read(batches[0]));
        let value = self.joined(before, more);
        let mut block = vec![self.statement_here(StatementKind::Assign { local, value })];
        let Some(&size) = sizes.first() else { return block };
        let (int, bool, batch) = (self.ty(INT), self.ty(BOOL), self.read(local));
        let (left, right) = (self.node(ExprKind::Length(batch), int), self.node(ExprKind::Int(size), int));
        let operator = ir::BinaryOperator::Compare(ir::Comparison::Eq);
        let condition = self.node(ExprKind::Binary { operator, left, right }, bool);
        let (full, value) = (self.read(local), self.empty(self.program.locals[local].ty));
        let mut then = self.add_to_batches(full, &batches[1..], &sizes[1..]);
        then.push(self.statement_here(StatementKind::Assign { local, value }));
        block.push(self.statement_here(StatementKind::If { condition, then, otherwise: Vec::new() }));
        block
    }

    fn empty(&mut self, ty: ir::TypeId) -> ir::ExprId {
        let is_list = matches!(self.program.types[ty], ir::Type::List(_));
        self.node(if is_list { ExprKind::List(Vec::new()) } else { ExprKind::Map(Vec::new()) }, ty)
    }

    /// `left + right`, of two lists or two maps.
    pub(super) fn joined(&mut self, left: ir::ExprId, right: ir::ExprId) -> ir::ExprId {
        let ty = self.program.expressions[left].ty;
        self.node(ExprKind::Binary { operator: ir::BinaryOperator::Add, left, right }, ty)
    }

    fn convert_function(&mut self, value: ir::LocalId, from: Ty, to: Ty) -> ir::ExprId {
        let (Some(inner), Some(outer)) = (self.types.as_function(from), self.types.as_function(to)) else {
            return self.read(value);
        };
        if inner.variadic {
            self.fail(codes::variadic_conversion_unsupported(), self.body.at);
        }
        self.wrapper(to, |lowering, arguments, _| {
            let types = outer.parameters.iter().zip(&inner.parameters);
            let convert = |(argument, ((_, given), (_, taken))): (_, (&(_, Ty), &(_, Ty)))| {
                lowering.convert(argument, *given, *taken)
            };
            let arguments = arguments.into_iter().zip(types).map(convert).collect();
            let (callee, result) = (lowering.read(value), lowering.part(inner.result));
            let call = lowering.node(ExprKind::CallValue { callee, arguments }, result);
            lowering.convert(call, inner.result, outer.result)
        })
    }
}

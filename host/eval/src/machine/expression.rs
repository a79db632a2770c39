//! Evaluates expressions.

use super::Machine;
use crate::arithmetic;
use crate::fault::{Fault, Outcome};
use crate::value::{Data, Scalar, Value};
use masterbelt_data::Values;
use masterbelt_ir::*;

impl<'a> Machine<'a> {
    /// The most frequent nodes come first, and cannot nest.
    #[inline]
    pub fn evaluate(&mut self, id: ExprId) -> Outcome<Value<'a>> {
        let expression = &self.program.expressions[id];
        if let Some(word) = self.word(id) {
            let is_bool = matches!(self.program.types[expression.ty], Type::Bool);
            return Ok(if is_bool { Data::Bool(word != 0) } else { Data::Int(word) }.into());
        }
        self.steps += 1;
        match expression.kind {
            ExprKind::Int(value) => Ok(Value::from_integer(value)),
            ExprKind::Local(local) if self.layout.moves[id.index()] => {
                let slot = self.slot(local);
                Ok(std::mem::take(&mut self.stack[slot]))
            }
            ExprKind::Local(local) => Ok(self.read(local)),
            _ => self
                .nested(|machine| machine.compute(id, expression))
                .map_err(|fault| fault.or_at(&expression.span)),
        }
    }

    #[inline]
    pub(super) fn test(&mut self, id: ExprId) -> Outcome<bool> {
        if let Some(word) = self.word(id) {
            return Ok(word != 0);
        }
        if let Data::Bool(value) = self.evaluate(id)?.data { Ok(value) } else { Err(Fault::invalid()) }
    }

    /// The value of an expression of type `int`.
    pub(super) fn int(&mut self, id: ExprId) -> Outcome<i64> {
        if let Data::Int(value) = self.evaluate(id)?.data { Ok(value) } else { Err(Fault::invalid()) }
    }

    // Each arm is one call, which keeps this frame small in deep recursion.
    fn compute(&mut self, id: ExprId, expression: &'a Expr) -> Outcome<Value<'a>> {
        let ty = expression.ty;
        match &expression.kind {
            ExprKind::Int(_) | ExprKind::Local(_) => self.evaluate(id),
            ExprKind::Null => Ok(Value::default()),
            ExprKind::Bool(value) => Ok(Data::Bool(*value).into()),
            ExprKind::Float(value) => Ok(Data::Float(*value).into()),
            ExprKind::String(text) => Ok(Data::Text(text).into()),
            ExprKind::List(items) => self.list(items),
            ExprKind::Map(entries) => self.map(entries),
            ExprKind::Product(fields) => self.product(fields),
            ExprKind::Variant(index) => self.variant(ty, *index),
            ExprKind::Const(constant) => self.constant(*constant),
            ExprKind::Function(function) => Ok(Data::Function(*function).into()),
            ExprKind::Literal(callable) => self.closure(id, callable),
            ExprKind::Field { target, field } => self.field_of(*target, *field, ty),
            ExprKind::Length(operand) => self.length_of(*operand),
            ExprKind::Unary { operator, operand } => self.unary(*operator, *operand, ty),
            ExprKind::Binary { operator, left, right } => self.binary(*operator, *left, *right, ty),
            ExprKind::Cast(operand) => self.cast(*operand, ty),
            ExprKind::Inject(operand) => self.inject(*operand),
            ExprKind::Widen(operand) => self.evaluate(*operand),
            ExprKind::Call { function, receiver, arguments } => {
                self.call_function(*function, *receiver, arguments)
            }
            ExprKind::CallValue { callee, arguments } => self.call_value(*callee, arguments),
            ExprKind::Range { start, end } => self.range(*start, *end),
            ExprKind::Relation(master) => Ok(Data::Table(*master).into()),
            ExprKind::Stage { relation, stage } => self.add_stage(*relation, stage),
            ExprKind::ScopeCall { relation, scope, arguments } => {
                self.call_scope(*scope, *relation, arguments)
            }
            ExprKind::ToList(relation) => self.run_query(*relation),
            ExprKind::BuiltIn { built_in, arguments } => self.call_built_in(built_in, arguments),
        }
    }

    fn variant(&self, ty: TypeId, index: u32) -> Outcome<Value<'a>> {
        let Type::Enum(id) = self.program.types[ty] else { return Err(Fault::invalid()) };
        Ok(Value::from_integer(self.program.enums[id].variants[index as usize].value))
    }

    fn inject(&mut self, operand: ExprId) -> Outcome<Value<'a>> {
        let member = self.layout.canonical_types[self.program.expressions[operand].ty.index()];
        Ok(Value { member: Some(member), ..self.evaluate(operand)? })
    }

    #[inline]
    fn field_of(&mut self, target: ExprId, field: u32, ty: TypeId) -> Outcome<Value<'a>> {
        let target = self.evaluate(target)?;
        match target.data {
            // A record is not generic, so the expression has the column's type.
            Data::Row(row) => {
                let column = &self.dataset.table(row.master)?.columns[field as usize];
                Ok(self.dataset.read(column, ty, row.index as usize))
            }
            _ => self.field(&target, field),
        }
    }

    pub(super) fn field(&self, product: &Value<'a>, field: u32) -> Outcome<Value<'a>> {
        let field = field as usize;
        match &product.data {
            Data::Items(fields) => Ok(fields.content[field].clone()),
            Data::Row(row) => {
                let ty = self.program.record_fields(row.master)[field].ty;
                Ok(self.dataset.read(&self.dataset.table(row.master)?.columns[field], ty, row.index as usize))
            }
            Data::Stored(stored) => match (stored.values, &self.program.types[stored.ty]) {
                (Values::Products(columns), Type::Product(product)) => {
                    Ok(self.dataset.read(&columns[field], product.fields[field], stored.position))
                }
                _ => Err(Fault::invalid()),
            },
            _ => Err(Fault::invalid()),
        }
    }

    #[inline]
    fn int_kind(&self, ty: TypeId) -> Outcome<IntKind> {
        if let Type::Int(kind) = self.program.types[ty] { Ok(kind) } else { Err(Fault::invalid()) }
    }

    fn unary(&mut self, operator: UnaryOperator, operand: ExprId, ty: TypeId) -> Outcome<Value<'a>> {
        let operand = self.evaluate(operand)?;
        match (operator, operand.scalar()) {
            (UnaryOperator::Plus, _) => Ok(operand),
            (UnaryOperator::Not, Scalar::Bool(value)) => Ok(Data::Bool(!value).into()),
            (UnaryOperator::Minus, Scalar::Float(value)) => Ok(Data::Float(-value).into()),
            (UnaryOperator::Minus, Scalar::Int(value)) => match self.int_kind(ty)? {
                kind if kind.holds(-value) => Ok(Value::from_integer(-value)),
                kind => Err(arithmetic::overflow(format!("-({value})"), kind)),
            },
            _ => Err(Fault::invalid()),
        }
    }

    fn binary(
        &mut self,
        operator: BinaryOperator,
        left: ExprId,
        right: ExprId,
        ty: TypeId,
    ) -> Outcome<Value<'a>> {
        let left = self.evaluate(left)?;
        if let (BinaryOperator::And, Data::Bool(false)) | (BinaryOperator::Or, Data::Bool(true)) =
            (operator, &left.data)
        {
            return Ok(left);
        }
        let right = self.evaluate(right)?;
        self.apply(operator, left, right, ty)
    }

    #[inline]
    pub(super) fn compare(&mut self, comparison: Comparison, left: &Value<'a>, right: &Value<'a>) -> bool {
        self.steps += left.weight().min(right.weight()) as u64;
        left.compare(comparison, right)
    }

    #[inline]
    fn apply(
        &mut self,
        operator: BinaryOperator,
        left: Value<'a>,
        right: Value<'a>,
        ty: TypeId,
    ) -> Outcome<Value<'a>> {
        match (operator, left.scalar(), right.scalar()) {
            (BinaryOperator::Compare(comparison), ..) => {
                Ok(Data::Bool(self.compare(comparison, &left, &right)).into())
            }
            (_, Scalar::Int(a), Scalar::Int(b)) => {
                let kind = self.int_kind(ty)?;
                let fault = || arithmetic::fault(operator, Some(kind), Scalar::Int(a), Scalar::Int(b));
                arithmetic::integer(operator, kind, a, b).map(Value::from_integer).ok_or_else(fault)
            }
            (_, Scalar::Float(a), Scalar::Float(b)) => {
                let fault = || arithmetic::fault(operator, None, Scalar::Float(a), Scalar::Float(b));
                Ok(Data::Float(arithmetic::float(operator, a, b).ok_or_else(fault)?).into())
            }
            (BinaryOperator::Xor, Scalar::Bool(a), Scalar::Bool(b)) => Ok(Data::Bool(a != b).into()),
            (BinaryOperator::And | BinaryOperator::Or, Scalar::Bool(_), _) => Ok(right),
            (BinaryOperator::Add, ..) => self.join(left, &right, ty),
            _ => Err(Fault::invalid()),
        }
    }

    fn cast(&mut self, operand: ExprId, ty: TypeId) -> Outcome<Value<'a>> {
        let operand = self.evaluate(operand)?;
        match (&self.program.types[ty], operand.scalar()) {
            (Type::Int(kind), value) => arithmetic::cast(value, *kind).map(Value::from_integer),
            (Type::Float, Scalar::Int(value)) => Ok(Data::Float(value as f64).into()),
            (Type::Float, Scalar::Float(_)) => Ok(operand),
            _ => Err(Fault::invalid()),
        }
    }
}

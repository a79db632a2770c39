//! Checks an assert, and explains a failure by its operands and the rows that it reads.

use super::Machine;
use crate::fault::Outcome;
use crate::value::{Data, Row, Scalar, Value};
use masterbelt_ir::*;

/// What a report costs, so that the step limit also bounds the memory of reports.
const STEPS_PER_FAILURE: usize = 250;

pub(crate) struct FailedAssert<'a> {
    pub span: &'a Span,
    pub text: &'a str,
    /// The condition with values in place of its operands, if it compares any.
    pub operands: Option<String>,
    /// The rows that the condition names, each with its field if that is all it reads of the row.
    pub reads: Vec<(Row, Option<u32>)>,
    pub loop_row: Option<Row>,
}

/// The logical skeleton of a condition.
enum Shape {
    Comparison(Comparison, ExprId, ExprId),
    Junction(BinaryOperator, ExprId, ExprId),
    Not(ExprId),
    Opaque,
}

fn shape(program: &Program, condition: ExprId) -> Shape {
    match program.expressions[condition].kind {
        ExprKind::Binary { operator: BinaryOperator::Compare(comparison), left, right } => {
            Shape::Comparison(comparison, left, right)
        }
        ExprKind::Binary { operator, left, right } => Shape::Junction(operator, left, right),
        ExprKind::Unary { operator: UnaryOperator::Not, operand } => Shape::Not(operand),
        _ => Shape::Opaque,
    }
}

impl<'a> Machine<'a> {
    pub(super) fn assert(&mut self, condition: ExprId, text: &'a str) -> Outcome<()> {
        if self.word(condition) == Some(1) {
            return Ok(());
        }
        let mark = self.observed.len();
        if !self.observe(condition)? {
            self.record_failure(condition, text, mark)?;
        }
        self.observed.truncate(mark);
        Ok(())
    }

    /// Evaluates a condition once, since it may have effects, and keeps its operands.
    fn observe(&mut self, condition: ExprId) -> Outcome<bool> {
        self.nested(|machine| match shape(machine.program, condition) {
            Shape::Comparison(comparison, left, right) => {
                let values = (machine.evaluate(left)?, machine.evaluate(right)?);
                let holds = machine.compare(comparison, &values.0, &values.1);
                machine.observed.extend([(left, values.0), (right, values.1)]);
                Ok(holds)
            }
            Shape::Junction(BinaryOperator::And, left, right) => {
                Ok(machine.observe(left)? && machine.observe(right)?)
            }
            Shape::Junction(BinaryOperator::Or, left, right) => {
                Ok(machine.observe(left)? || machine.observe(right)?)
            }
            Shape::Junction(_, left, right) => Ok(machine.observe(left)? != machine.observe(right)?),
            Shape::Not(operand) => Ok(!machine.observe(operand)?),
            Shape::Opaque => {
                let holds = machine.test(condition)?;
                machine.observed.push((condition, Data::Bool(holds).into()));
                Ok(holds)
            }
        })
    }

    #[cold]
    fn record_failure(&mut self, condition: ExprId, text: &'a str, mark: usize) -> Outcome<()> {
        let observed = &self.observed[mark..];
        let operands = (observed.len() > 1).then(|| self.show(condition, &mut observed.iter().peekable()));
        let reads = self.rows_read(condition);
        let bytes = text.len() + operands.as_ref().map_or(0, String::len);
        self.spend(STEPS_PER_FAILURE * reads.len().max(1) + bytes / 4)?;
        let span = &self.program.expressions[condition].span;
        self.failed_asserts.push(FailedAssert { span, text, operands, reads, loop_row: self.loop_row });
        Ok(())
    }

    /// Takes the operands in the order that they were observed. What was never evaluated shows as `…`.
    fn show(&self, condition: ExprId, observed: &mut Observed<'_, 'a>) -> String {
        let mut operand = |id: ExprId| {
            let (_, value) = observed.next_if(|(observed, _)| *observed == id)?;
            Some(self.show_value(value, self.program.expressions[id].ty))
        };
        let shown = match shape(self.program, condition) {
            Shape::Comparison(comparison, left, right) => {
                let symbol = BinaryOperator::Compare(comparison).symbol();
                operand(left).zip(operand(right)).map(|(left, right)| format!("{left} {symbol} {right}"))
            }
            Shape::Opaque => operand(condition),
            Shape::Not(inner) => Some(match (shape(self.program, inner), self.show(inner, observed)) {
                (_, shown) if shown == SKIPPED => shown,
                (Shape::Opaque, shown) => format!("!{shown}"),
                (_, shown) => format!("!({shown})"),
            }),
            Shape::Junction(operator, left, right) => {
                let [left, right] =
                    [left, right].map(|side| match (shape(self.program, side), self.show(side, observed)) {
                        (Shape::Junction(inner, ..), shown) if inner != operator && shown != SKIPPED => {
                            format!("({shown})")
                        }
                        (_, shown) => shown,
                    });
                (left != SKIPPED).then(|| format!("{left} {} {right}", operator.symbol()))
            }
        };
        shown.unwrap_or_else(|| SKIPPED.to_owned())
    }

    fn show_value(&self, value: &Value<'a>, ty: TypeId) -> String {
        if let (Type::Enum(id), Scalar::Int(number)) =
            (&self.program.types[value.member.unwrap_or(ty)], value.scalar())
        {
            let declaration = &self.program.enums[*id];
            if let Some(variant) = declaration.variants.iter().find(|variant| variant.value == number) {
                return format!("{}.{}", declaration.header.name, variant.name);
            }
        }
        value.scalar().to_string()
    }

    fn rows_read(&self, condition: ExprId) -> Vec<(Row, Option<u32>)> {
        let mut reads: Vec<(Row, Option<u32>)> = Vec::new();
        // A field access comes just before its target in the walk.
        let mut access = None;
        for (id, expression) in walk::expression(self.program, condition).expressions() {
            match expression.kind {
                ExprKind::Field { target, field } => access = Some((target, field)),
                ExprKind::Local(local) => {
                    let Data::Row(row) = self.read(local).data else { continue };
                    let field = access.filter(|(target, _)| *target == id).map(|(_, field)| field);
                    match reads.iter_mut().find(|(known, _)| *known == row) {
                        Some((_, known)) => *known = known.filter(|_| *known == field),
                        None => reads.push((row, field)),
                    }
                }
                _ => {}
            }
        }
        reads
    }
}

type Observed<'o, 'a> = std::iter::Peekable<std::slice::Iter<'o, (ExprId, Value<'a>)>>;

const SKIPPED: &str = "…";

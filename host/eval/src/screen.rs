//! Proves, a column at a time, that most rows pass a simple rule.
//!
//! It never reports anything. Rows that it cannot clear go to the machine, as does the whole batch when
//! the rule holds something else or when any row could meet an evaluation error.

use crate::arithmetic;
use crate::machine::Machine;
use crate::rows::RowRule;
use crate::value::{Data, holds};
use masterbelt_data::{Column, Table, Values, extent};
use masterbelt_ir::*;
use std::borrow::Cow;
use std::cmp::Ordering;
use std::ops::Range;

/// Bounds the recursion, and the lanes that are alive at once.
const DEEPEST: u32 = 48;
const MOST_LOCALS: usize = 32;

/// An expression's value in each row of the batch.
#[derive(Clone)]
enum Lane<'a> {
    Bools(Vec<bool>),
    Ints(Cow<'a, [i64]>),
    Floats(Cow<'a, [f64]>),
    Texts(Vec<&'a str>),
}

struct Screen<'a, 'm> {
    program: &'a Program,
    machine: &'m mut Machine<'a>,
    rule: &'m RowRule<'a>,
    table: &'a Table,
    rows: Range<usize>,
    locals: Vec<(LocalId, Lane<'a>)>,
    suspects: Vec<bool>,
}

/// For each row of the batch, whether the machine must run it.
pub(crate) fn suspects<'a>(
    program: &'a Program,
    machine: &mut Machine<'a>,
    rule: &RowRule<'a>,
    table: &'a Table,
    rows: Range<usize>,
) -> Option<Vec<bool>> {
    let (suspects, active) = (vec![false; rows.len()], vec![true; rows.len()]);
    let mut screen = Screen { program, machine, rule, table, rows, locals: Vec::new(), suspects };
    screen.block(rule.body, active, 0)?;
    Some(screen.suspects)
}

fn zip<A: Copy, R>(left: &[A], right: &[A], combine: impl Fn(A, A) -> R) -> Vec<R> {
    left.iter().zip(right).map(|(&left, &right)| combine(left, right)).collect()
}

/// Carries on past a failure, which keeps the loop tight.
fn try_zip<A: Copy + Default>(
    left: &[A],
    right: &[A],
    combine: impl Fn(A, A) -> Option<A>,
) -> Option<Vec<A>> {
    let failed = std::cell::Cell::new(false);
    let results = zip(left, right, |left, right| {
        combine(left, right).unwrap_or_else(|| {
            failed.set(true);
            A::default()
        })
    });
    (!failed.get()).then_some(results)
}

fn compare<A: Copy + PartialOrd>(comparison: Comparison, left: &[A], right: &[A]) -> Lane<'static> {
    let [less, equal, greater] =
        [Ordering::Less, Ordering::Equal, Ordering::Greater].map(|order| holds(comparison, order));
    Lane::Bools(if less == greater {
        zip(left, right, |left, right| (left == right) == equal)
    } else if less {
        zip(left, right, |left, right| if equal { left <= right } else { left < right })
    } else {
        zip(left, right, |left, right| if equal { left >= right } else { left > right })
    })
}

impl<'a> Screen<'a, '_> {
    /// Takes the rows that enter the block, and returns those that reach its end.
    fn block(&mut self, block: &'a Block, mut active: Vec<bool>, depth: u32) -> Option<Vec<bool>> {
        for statement in block {
            match &statement.kind {
                StatementKind::Assert { condition, .. } => self.expect(*condition, true, &active, depth)?,
                StatementKind::Return(Some(value)) => {
                    self.expect(*value, self.rule.passing_result?, &active, depth)?;
                    active.fill(false);
                }
                StatementKind::Let { local, value } if self.locals.len() < MOST_LOCALS => {
                    let lane = self.lane(*value, depth)?;
                    self.locals.push((*local, lane));
                }
                StatementKind::If { condition, then, otherwise } => {
                    let holds = self.bools(*condition, depth)?;
                    let then =
                        self.block(then, zip(&active, &holds, |active, holds| active & holds), depth + 1)?;
                    let rest = zip(&active, &holds, |active, holds| active & !holds);
                    active = zip(&then, &self.block(otherwise, rest, depth + 1)?, |a, b| a | b);
                }
                _ => return None,
            }
        }
        Some(active)
    }

    fn expect(&mut self, condition: ExprId, expected: bool, active: &[bool], depth: u32) -> Option<()> {
        let values = self.bools(condition, depth)?;
        for ((suspect, active), value) in self.suspects.iter_mut().zip(active).zip(values) {
            *suspect |= active & (value != expected);
        }
        Some(())
    }

    fn bools(&mut self, id: ExprId, depth: u32) -> Option<Vec<bool>> {
        if let Lane::Bools(values) = self.lane(id, depth)? { Some(values) } else { None }
    }

    /// The column that the expression reads, if it is a field of the rule's row.
    fn column(&self, id: ExprId) -> Option<&'a Column> {
        let ExprKind::Field { target, field } = self.program.expressions[id].kind else { return None };
        let ExprKind::Local(local) = self.program.expressions[target].kind else { return None };
        (local == self.rule.subject).then(|| &self.table.columns[field as usize])
    }

    fn lane(&mut self, id: ExprId, depth: u32) -> Option<Lane<'a>> {
        let expression = &self.program.expressions[id];
        let ty = &self.program.types[expression.ty];
        if depth > DEEPEST || matches!(ty, Type::Union(_)) {
            return None;
        }
        let depth = depth + 1;
        match expression.kind {
            ExprKind::Bool(_) | ExprKind::Int(_) | ExprKind::Float(_) | ExprKind::String(_) => {
                self.uniform(id)
            }
            ExprKind::Variant(_) | ExprKind::Const(_) => self.uniform(id),
            ExprKind::Local(local) => {
                self.locals.iter().find(|(known, _)| *known == local).map(|(_, lane)| lane.clone())
            }
            ExprKind::Field { .. } => self.cells(self.column(id)?),
            ExprKind::Length(operand) => self.lengths(operand, depth),
            ExprKind::Unary { operator: UnaryOperator::Not, operand } => {
                Some(Lane::Bools(self.bools(operand, depth)?.into_iter().map(|value| !value).collect()))
            }
            ExprKind::Cast(operand) => match (self.lane(operand, depth)?, ty) {
                (Lane::Ints(values), Type::Float) => {
                    Some(Lane::Floats(values.iter().map(|&value| value as f64).collect()))
                }
                (Lane::Ints(values), Type::Int(kind)) => {
                    values.iter().all(|&value| kind.holds(value.into())).then_some(Lane::Ints(values))
                }
                _ => None,
            },
            ExprKind::Binary { operator, left, right } => self
                .null_test(operator, left, right)
                .or_else(|| binary(operator, self.lane(left, depth)?, self.lane(right, depth)?, ty)),
            _ => None,
        }
    }

    fn uniform(&mut self, id: ExprId) -> Option<Lane<'a>> {
        let count = self.rows.len();
        Some(match self.machine.evaluate(id).ok()?.data {
            Data::Bool(value) => Lane::Bools(vec![value; count]),
            Data::Int(value) => Lane::Ints(vec![value; count].into()),
            Data::Float(value) => Lane::Floats(vec![value; count].into()),
            Data::Text(text) => Lane::Texts(vec![text; count]),
            _ => return None,
        })
    }

    fn cells(&self, column: &'a Column) -> Option<Lane<'a>> {
        let rows = self.rows.clone();
        Some(match &column.values {
            Values::Bools(values) => Lane::Bools(values[rows].to_vec()),
            Values::Ints(values) => Lane::Ints(values[rows].into()),
            Values::Uints(values) => Lane::Ints(
                values[rows].iter().map(|&value| i64::try_from(value).ok()).collect::<Option<_>>()?,
            ),
            Values::Floats(values) => Lane::Floats(values[rows].into()),
            Values::Strings { text, ends } => Lane::Texts(rows.map(|row| &text[extent(ends, row)]).collect()),
            _ => return None,
        })
    }

    fn lengths(&mut self, operand: ExprId, depth: u32) -> Option<Lane<'a>> {
        if let Some(Values::Lists { ends, .. } | Values::Maps { ends, .. }) =
            self.column(operand).map(|column| &column.values)
        {
            return Some(Lane::Ints(self.rows.clone().map(|row| extent(ends, row).len() as i64).collect()));
        }
        let Lane::Texts(texts) = self.lane(operand, depth)? else { return None };
        let length = |text: &&str| if text.is_ascii() { text.len() } else { text.chars().count() } as i64;
        Some(Lane::Ints(texts.iter().map(length).collect()))
    }

    /// `row.field == null` and `row.field != null`.
    fn null_test(&self, operator: BinaryOperator, left: ExprId, right: ExprId) -> Option<Lane<'a>> {
        let BinaryOperator::Compare(comparison) = operator else { return None };
        let ExprKind::Inject(member) = self.program.expressions[right].kind else { return None };
        let ExprKind::Null = self.program.expressions[member].kind else { return None };
        let nulls = &self.column(left)?.nulls.as_ref()?[self.rows.clone()];
        Some(Lane::Bools(nulls.iter().map(|&null| null == (comparison == Comparison::Eq)).collect()))
    }
}

fn binary<'a>(operator: BinaryOperator, left: Lane<'a>, right: Lane<'a>, ty: &Type) -> Option<Lane<'a>> {
    use BinaryOperator::*;
    Some(match (operator, left, right, ty) {
        (Compare(comparison), Lane::Bools(a), Lane::Bools(b), _) => compare(comparison, &a, &b),
        (Compare(comparison), Lane::Ints(a), Lane::Ints(b), _) => compare(comparison, &a, &b),
        (Compare(comparison), Lane::Floats(a), Lane::Floats(b), _) => compare(comparison, &a, &b),
        (Compare(comparison), Lane::Texts(a), Lane::Texts(b), _) => compare(comparison, &a, &b),
        (And, Lane::Bools(a), Lane::Bools(b), _) => Lane::Bools(zip(&a, &b, |a, b| a & b)),
        (Or, Lane::Bools(a), Lane::Bools(b), _) => Lane::Bools(zip(&a, &b, |a, b| a | b)),
        (Xor, Lane::Bools(a), Lane::Bools(b), _) => Lane::Bools(zip(&a, &b, |a, b| a ^ b)),
        (_, Lane::Ints(a), Lane::Ints(b), Type::Int(kind)) => {
            let apply = |a: i64, b: i64| {
                i64::try_from(arithmetic::integer(operator, *kind, a.into(), b.into())?).ok()
            };
            Lane::Ints(try_zip(&a, &b, apply)?.into())
        }
        (_, Lane::Floats(a), Lane::Floats(b), _) => {
            Lane::Floats(try_zip(&a, &b, |a, b| arithmetic::float(operator, a, b))?.into())
        }
        _ => return None,
    })
}

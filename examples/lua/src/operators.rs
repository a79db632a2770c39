//! Writes binary operators and casts, through the runtime where Lua's own would compute something else.

use crate::body::Body;
use crate::syntax::{Code, Level};
use masterbelt_sdk::analysis::walk;
use masterbelt_sdk::ir::{BinaryOperator, Comparison, Expression, ExpressionKind, IntKind, Type};

impl Body<'_> {
    pub fn binary(&mut self, operator: BinaryOperator, left: &Expression, right: &Expression) -> Code {
        use BinaryOperator::*;
        let (mut first, second) = (self.expression(left), self.expression(right));
        if self.is_variable(left) && calls(right) {
            // Lua reads a local operand only after the call, which may have assigned to it.
            first = Code::call("values.now", [first]);
        }
        let unsigned = self.is_unsigned(&left.ty);
        let (level, symbol) = match (operator, &left.ty) {
            (Add, Type::String) => (Level::Concatenation, ".."),
            (Add, Type::List(_)) => return Code::call("values.joinLists", [first, second]),
            (Add, Type::Map(..)) => return Code::call("values.joinMaps", [first, second]),
            (Add | Subtract, _) => (Level::Sum, operator.symbol()),
            (Multiply, _) | (Divide, Type::Float) => (Level::Product, operator.symbol()),
            (Divide, _) if unsigned => return Code::call("values.divideUnsigned", [first, second]),
            (Divide, _) => return Code::call("values.divide", [first, second]),
            (Remainder, _) if unsigned => return Code::call("values.remainderUnsigned", [first, second]),
            (Remainder, _) => return Code::call("math.fmod", [first, second]),
            (Compare(Comparison::Eq), _) => (Level::Comparison, "=="),
            (Compare(Comparison::Ne), _) | (Xor, Type::Bool) => (Level::Comparison, "~="),
            (Compare(_), _) if unsigned => {
                let rank = |operand| Code::call("values.rankUnsigned", [operand]);
                return rank(first).infix(Level::Comparison, operator.symbol(), rank(second));
            }
            (Compare(_), _) => (Level::Comparison, operator.symbol()),
            (And, Type::Bool) => (Level::And, "and"),
            (Or, Type::Bool) => (Level::Or, "or"),
            (And, _) => (Level::BitAnd, "&"),
            (Or, _) => (Level::BitOr, "|"),
            (Xor, _) => (Level::BitXor, "~"),
            (ShiftRight, Type::Int(kind)) if kind.is_signed() => {
                return Code::call("values.shiftRight", [first, second]);
            }
            (ShiftLeft | ShiftRight, _) => (Level::Shift, operator.symbol()),
        };
        first.infix(level, symbol, second)
    }

    pub fn cast(&mut self, operand: &Expression, to: &Type) -> Code {
        let value = self.expression(operand);
        match (operand.ty == Type::Float, *to == Type::Float) {
            (true, false) => Code::call("values.truncate", [value]),
            (false, true) if self.is_unsigned(&operand.ty) => Code::call("values.unsignedToFloat", [value]),
            (false, true) => value.infix(Level::Sum, "+", Code::new(Level::Literal, "0.0")),
            _ => value,
        }
    }

    /// Whether values of the type can pass 2^63, where Lua's integers turn negative.
    fn is_unsigned(&self, ty: &Type) -> bool {
        match ty {
            Type::Enum(id) => self.is_unsigned(&Type::Int(self.program[id].storage)),
            _ => matches!(ty, Type::Int(IntKind::Uint | IntKind::Uint64)),
        }
    }

    /// Whether the expression may come out as the bare name of a local that changes.
    fn is_variable(&self, expression: &Expression) -> bool {
        use ExpressionKind::*;
        match &expression.kind {
            Local(local) => self.program[local].assigned,
            Cast(operand) | Inject(operand) | Widen(operand) | Unary { operand, .. } => {
                self.is_variable(operand)
            }
            _ => false,
        }
    }
}

fn calls(expression: &Expression) -> bool {
    use ExpressionKind::*;
    walk(expression)
        .expressions()
        .any(|part| matches!(part.kind, Call { .. } | CallValue { .. } | ScopeCall { .. }))
}

//! Random arithmetic whose magnitude stays within a bound.

use super::types::{FLOAT, INT};
use super::{Code, Generator, Shape};
use masterbelt_ir::IntKind;

/// What any float variable, field or result stays within.
const LARGEST_FLOAT: f64 = 1e9;

/// What any variable, field or result of the type stays within, on either side of zero.
fn largest(kind: IntKind) -> u64 {
    kind.max().min(1 << 52) as u64
}

/// The greatest number of the form 2^k - 1 that is below the bound. Bit operations on such stay within it.
fn mask_below(bound: u64) -> u64 {
    (1 << bound.max(1).ilog2()) - 1
}

impl Generator {
    /// Favours small numbers and the edge.
    fn magnitude(&mut self, bound: u64) -> u64 {
        match self.below(6) {
            0 => bound,
            1 | 2 => self.random.u64(0..=bound),
            _ => self.random.u64(0..=bound.min(12)),
        }
    }

    fn signed(&mut self, kind: IntKind, magnitude: u64) -> i128 {
        if kind.is_signed() && self.one_in(3) { -i128::from(magnitude) } else { magnitude.into() }
    }

    pub(super) fn plain_integer(&mut self, kind: IntKind) -> i128 {
        let magnitude = self.magnitude(largest(kind));
        self.signed(kind, magnitude)
    }

    fn number(&mut self, kind: IntKind, value: impl Into<i128>) -> Code {
        let value = value.into();
        let digits = if value > 9 && self.one_in(8) { format!("{value:#x}") } else { value.to_string() };
        if kind == IntKind::Int && !self.inside_cast {
            Code::unary(digits)
        } else {
            Code::postfix(format!("{}({digits})", kind.name()))
        }
    }

    fn cast(&mut self, target: &str, operand: impl FnOnce(&mut Self) -> Code) -> Code {
        let outer = std::mem::replace(&mut self.inside_cast, true);
        let operand = operand(self);
        self.inside_cast = outer;
        Code::postfix(format!("{target}({})", operand.text))
    }

    pub(super) fn any_integer(&mut self, kind: IntKind, depth: u32) -> Code {
        self.integer(kind, largest(kind), depth)
    }

    /// Brings any value of the type within the bound.
    fn reduced(&mut self, code: Code, kind: IntKind, bound: u64) -> Code {
        if bound >= largest(kind) { code } else { code.binary("%", self.number(kind, bound + 1)) }
    }

    pub(super) fn integer(&mut self, kind: IntKind, bound: u64, depth: u32) -> Code {
        if depth > 0 && bound > 1 && !self.one_in(4) {
            return self.integer_operation(kind, bound, depth - 1);
        }
        if !self.one_in(4)
            && let Some(code) = self.existing(INT + kind as usize, depth)
        {
            return self.reduced(code, kind, bound);
        }
        let magnitude = self.magnitude(bound);
        let value = self.signed(kind, magnitude);
        self.number(kind, value)
    }

    fn integer_operation(&mut self, kind: IntKind, bound: u64, depth: u32) -> Code {
        let half = bound / 2;
        let (operator, left_bound, right_bound) = match self.below(13) {
            0 | 1 => ("+", half, bound - half),
            2 if kind.is_signed() => ("-", half, bound - half),
            2 => {
                let minuend = self.integer(kind, half, depth).binary("+", self.number(kind, half));
                return minuend.binary("-", self.integer(kind, half, depth));
            }
            3 => {
                let factor = self.magnitude(bound.isqrt()).max(2);
                ("*", bound / factor, factor)
            }
            4 => {
                let operator = self.pick(&["/", "%"]);
                let dividend = self.integer(kind, bound, depth);
                let odd = self.integer(kind, 15, depth).binary("|", self.number(kind, 1));
                return dividend.binary(operator, odd);
            }
            5..=7 => (self.pick(&["&", "|", "^"]), mask_below(bound), mask_below(bound)),
            8 | 9 => return self.shift(kind, bound, depth),
            10 if kind.is_signed() => {
                return self.integer(kind, bound, depth).prefixed(self.pick(&["-", "-", "+"]));
            }
            _ => return self.conversion(kind, bound, depth),
        };
        self.integer(kind, left_bound, depth).binary(operator, self.integer(kind, right_bound, depth))
    }

    fn shift(&mut self, kind: IntKind, bound: u64, depth: u32) -> Code {
        let most = self.random.u32(0..=bound.ilog2());
        let (operator, value_bound) = self.pick(&[("<<", bound >> most), (">>", bound)]);
        let value = self.integer(kind, value_bound, depth);
        let mut places = self.number(kind, most);
        if self.one_in(3) {
            places = self.any_integer(kind, 0).binary("&", places);
        }
        value.binary(operator, places)
    }

    /// An integer from another type: a cast, a length or a digest.
    fn conversion(&mut self, kind: IntKind, bound: u64, depth: u32) -> Code {
        let ty = self.data_type();
        if ty == FLOAT && kind.is_signed() {
            return self.cast(kind.name(), |it| it.float((bound as f64).min(LARGEST_FLOAT) * 0.99, depth));
        }
        let convert = |it: &mut Self| {
            let (source, code) = match it.types[ty].shape.clone() {
                Shape::Int(source) => (source, it.any_integer(source, depth)),
                Shape::String => (IntKind::Int, it.exact(ty, depth).member("length")),
                Shape::List(_) | Shape::Map(..) if it.one_in(2) => {
                    (IntKind::Int, it.exact(ty, depth).member("size"))
                }
                _ => (IntKind::Int, Code::postfix(format!("digest{ty}({})", it.fitting(ty, depth)))),
            };
            match source.is_signed() && !kind.is_signed() {
                true => code.binary("&", it.number(source, mask_below(bound.min(largest(source))))),
                false => it.reduced(code, source, bound),
            }
        };
        self.cast(kind.name(), convert)
    }

    pub(super) fn any_float(&mut self, depth: u32) -> Code {
        self.float(LARGEST_FLOAT, depth)
    }

    fn float(&mut self, bound: f64, depth: u32) -> Code {
        let inner = depth.saturating_sub(1);
        match if depth == 0 { 6 + self.below(3) } else { self.below(9) } {
            0 | 1 => {
                self.float(bound / 2.0, inner).binary(self.pick(&["+", "-"]), self.float(bound / 2.0, inner))
            }
            2 => self.float(bound.sqrt(), inner).binary("*", self.float(bound.sqrt(), inner)),
            3 => self.float(bound, inner).binary("/", self.float(1.0, inner).binary("+", Code::unary("2.5"))),
            4 => self.float(bound, inner).prefixed("-"),
            5 => {
                let kind = self.pick(&IntKind::ALL);
                self.cast("float", |it| it.integer(kind, largest(kind).min(bound as u64), inner))
            }
            choice => match self.existing(FLOAT, depth).filter(|_| choice < 8) {
                Some(code) if bound < LARGEST_FLOAT => {
                    code.binary("/", Code::unary(format!("{:?}", (LARGEST_FLOAT / bound).ceil())))
                }
                Some(code) => code,
                None => {
                    let value = self.pick(&[0.0, 0.1, 0.2, 0.5, 1.0, 1.5, 2.5e-3, 3.25, 7.0, 1234.5678]);
                    Code::unary(format!("{:?}", if value <= bound { value } else { 0.0 }))
                }
            },
        }
    }
}

//! Expressions, with Go's precedence and `gofmt`'s spacing.

use super::alignment::aligned_pairs;
use super::{Stmt, block, indented};
use std::fmt;

/// A composite literal or function literal longer than this is spread over lines.
const WIDTH: usize = 80;

#[derive(Debug, Clone, PartialEq)]
pub enum Expr {
    /// A name, a literal, or other text that binds as tightly and that `gofmt` spaces the same anywhere.
    Atom(String),
    /// A variable that a call may change.
    Volatile(String),
    /// What follows the operand directly: `.Field` or `.(Type)`.
    Suffixed(Box<Expr>, String),
    /// `runs_code` is false for conversions and for helpers that only compute.
    Call {
        callee: Box<Expr>,
        arguments: Vec<Expr>,
        runs_code: bool,
    },
    Unary(&'static str, Box<Expr>),
    Binary(Box<Expr>, &'static str, Box<Expr>),
    Parenthesised(Box<Expr>),
    Composite {
        ty: String,
        elements: Vec<Element>,
    },
    /// The signature starts at the opening parenthesis.
    Function {
        signature: String,
        body: Vec<Stmt>,
    },
}

/// A composite literal's value, after its key if it has one.
pub type Element = (Option<Expr>, Expr);

impl<T: Into<String>> From<T> for Expr {
    fn from(text: T) -> Self {
        Self::Atom(text.into())
    }
}

fn precedence(operator: &str) -> u8 {
    match operator {
        "||" => 1,
        "&&" => 2,
        "==" | "!=" | "<" | "<=" | ">" | ">=" => 3,
        "+" | "-" | "|" | "^" => 4,
        _ => 5,
    }
}

const UNARY: u8 = 6;
const PRIMARY: u8 = 7;

impl Expr {
    fn precedence(&self) -> u8 {
        match self {
            Self::Binary(_, operator, _) => precedence(operator),
            Self::Unary(..) => UNARY,
            _ => PRIMARY,
        }
    }

    fn binding_at_least(self, least: u8) -> Box<Self> {
        Box::new(if self.precedence() < least { Self::Parenthesised(Box::new(self)) } else { self })
    }

    pub fn binary(self, operator: &'static str, right: impl Into<Self>) -> Self {
        let level = precedence(operator);
        // Comparisons chain in Go, but nobody reads them so.
        let left = self.binding_at_least(level + u8::from(level == 3));
        Self::Binary(left, operator, right.into().binding_at_least(level + 1))
    }

    pub fn unary(operator: &'static str, operand: Self) -> Self {
        Self::Unary(operator, operand.binding_at_least(PRIMARY))
    }

    pub fn member(self, name: &str) -> Self {
        Self::Suffixed(self.binding_at_least(PRIMARY), format!(".{name}"))
    }

    pub fn asserted(self, ty: &str) -> Self {
        self.member(&format!("({ty})"))
    }

    /// A conversion, or a call of a helper that has no effect.
    pub fn apply(callee: impl Into<Self>, arguments: impl Into<Vec<Self>>) -> Self {
        Self::Call {
            callee: callee.into().binding_at_least(PRIMARY),
            arguments: arguments.into(),
            runs_code: false,
        }
    }

    /// A call of the program's own code.
    pub fn call(self, arguments: Vec<Self>) -> Self {
        Self::Call { callee: self.binding_at_least(PRIMARY), arguments, runs_code: true }
    }

    pub fn keyed(ty: impl Into<String>, fields: impl IntoIterator<Item = (impl Into<Self>, Self)>) -> Self {
        let elements = fields.into_iter().map(|(key, value)| (Some(key.into()), value));
        Self::Composite { ty: ty.into(), elements: elements.collect() }
    }

    pub fn listed(ty: impl Into<String>, values: impl IntoIterator<Item = Self>) -> Self {
        Self::Composite { ty: ty.into(), elements: values.into_iter().map(|value| (None, value)).collect() }
    }

    /// A function literal that only returns something.
    pub fn lambda(signature: String, results: impl Into<Vec<Self>>) -> Self {
        Self::Function { signature, body: vec![Stmt::Return(results.into())] }
    }

    /// As an element of a slice or a map of `element`, where a literal need not repeat its type.
    pub fn within_collection_of(self, element: &str) -> Self {
        match self {
            Self::Composite { ty, elements } if ty == element => {
                Self::Composite { ty: String::new(), elements }
            }
            other => other,
        }
    }

    /// As part of the header of an `if`, a `for` or a `switch`, where `Name{` would open the block.
    pub fn in_header(self) -> Self {
        let inner = |operand: Box<Self>| Box::new(operand.in_header());
        match self {
            Self::Composite { ref ty, .. } if !ty.starts_with('[') && !ty.starts_with("map[") => {
                Self::Parenthesised(Box::new(self))
            }
            Self::Suffixed(operand, suffix) => Self::Suffixed(inner(operand), suffix),
            Self::Call { callee, arguments, runs_code } => {
                Self::Call { callee: inner(callee), arguments, runs_code }
            }
            Self::Unary(operator, operand) => Self::Unary(operator, inner(operand)),
            Self::Binary(left, operator, right) => Self::Binary(inner(left), operator, inner(right)),
            other => other,
        }
    }

    /// Whether `test` holds for this or for a part that is evaluated with it.
    pub fn any(&self, test: &impl Fn(&Self) -> bool) -> bool {
        test(self)
            || match self {
                Self::Atom(_) | Self::Volatile(_) | Self::Function { .. } => false,
                Self::Suffixed(part, _) | Self::Unary(_, part) | Self::Parenthesised(part) => part.any(test),
                Self::Call { callee, arguments, .. } => {
                    callee.any(test) || arguments.iter().any(|part| part.any(test))
                }
                Self::Binary(left, _, right) => left.any(test) || right.any(test),
                Self::Composite { elements, .. } => {
                    elements.iter().any(|(key, value)| key.iter().chain([value]).any(|part| part.any(test)))
                }
            }
    }

    pub fn without_parentheses(&self) -> &Self {
        match self {
            Self::Parenthesised(inner) => inner.without_parentheses(),
            other => other,
        }
    }

    /// `gofmt` drops the spaces around tight operators as `depth`, which starts at one, grows.
    pub fn at_depth(&self, depth: usize) -> String {
        match self {
            Self::Atom(text) | Self::Volatile(text) => text.clone(),
            Self::Suffixed(operand, suffix) => operand.at_depth(depth) + suffix,
            Self::Call { callee, arguments, .. } => {
                let depth = depth + usize::from(arguments.len() > 1);
                let arguments: Vec<String> =
                    arguments.iter().map(|argument| argument.at_depth(depth)).collect();
                format!("{}({})", callee.at_depth(depth), arguments.join(", "))
            }
            Self::Unary(operator, operand) => format!("{operator}{}", operand.at_depth(depth)),
            Self::Binary(left, operator, right) => {
                let level = precedence(operator);
                let space = if level < self.spacing_cutoff(depth) { " " } else { "" };
                let left = left.at_depth(depth + usize::from(left.precedence() != level));
                let right = right.at_depth(depth + 1);
                // Two signs must not run together as `--`.
                let second_space = if right.starts_with(operator) { " " } else { space };
                left + space + operator + second_space + &right
            }
            Self::Parenthesised(inner) => format!("({})", inner.at_depth(depth.max(2) - 1)),
            Self::Composite { ty, elements } => composite(ty, elements),
            Self::Function { signature, body } => {
                let spread = block(body);
                if let [only @ Stmt::Return(_)] = body.as_slice()
                    && spread.lines().count() == 3
                    && signature.len() + spread.len() <= WIDTH
                {
                    return format!("func{signature} {{ {only} }}");
                }
                format!("func{signature} {spread}")
            }
        }
    }

    /// Operators that bind less tightly than this get spaces.
    fn spacing_cutoff(&self, depth: usize) -> u8 {
        let (mut additive, mut multiplicative, mut doubled_sign) = (false, false, false);
        let mut pending = vec![self];
        while let Some(part) = pending.pop() {
            if let Self::Binary(left, operator, right) = part {
                additive |= precedence(operator) == 4;
                multiplicative |= precedence(operator) == 5;
                doubled_sign |= matches!(**right, Self::Unary(sign, _) if sign == *operator);
                pending.extend([&**left, &**right]);
            }
        }
        match depth {
            _ if doubled_sign => 5,
            1 if additive && multiplicative => 5,
            1 => 6,
            _ => 4,
        }
    }
}

fn composite(ty: &str, elements: &[Element]) -> String {
    let printed = elements.iter().map(|(key, value)| (key.as_ref().map(Expr::to_string), value.to_string()));
    let pairs: Vec<(String, String)> = printed.map(|(key, value)| (key.unwrap_or_default(), value)).collect();
    let is_keyed = elements.iter().any(|(key, _)| key.is_some());
    let plain =
        pairs.iter().map(|(key, value)| if is_keyed { format!("{key}: {value}") } else { value.clone() });
    let plain: Vec<String> = plain.collect();
    let line = format!("{ty}{{{}}}", plain.join(", "));
    if elements.is_empty() || line.len() <= WIDTH && !line.contains('\n') {
        return line;
    }
    let lines = if is_keyed { aligned_pairs(&pairs) } else { plain };
    format!("{ty}{{\n{},\n}}", indented(&lines.join(",\n")))
}

impl fmt::Display for Expr {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.at_depth(1))
    }
}

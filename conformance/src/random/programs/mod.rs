//! Random well-typed programs, as source text.
//!
//! They are safe by construction: every number is made within a bound, so nothing overflows or passes
//! 2^53, no divisor is zero, nothing recurses without end, and only sums are taken over a map.
//!
//! They need `functions`, and beyond that only the features that they are given.

mod declarations;
mod expressions;
mod numbers;
#[cfg(test)]
mod properties;
mod statements;
mod types;

use crate::features::Features;
use types::{Shape, Type, TypeIndex};

/// The text of one module. Each of its `pub fn probe…` takes nothing and returns a scalar.
pub(crate) fn generate(seed: u64, features: &Features) -> String {
    generate_with(seed, 25, features)
}

fn generate_with(seed: u64, probes: usize, features: &Features) -> String {
    let mut generator = Generator {
        random: fastrand::Rng::with_seed(seed),
        features: features.clone(),
        types: Vec::new(),
        functions: Vec::new(),
        variables: Vec::new(),
        body: Body::new(types::INT, Effect::None),
        inside_cast: false,
        names: 0,
        text: String::new(),
    };
    generator.module(probes);
    indent(&generator.text)
}

struct Generator {
    random: fastrand::Rng,
    features: Features,
    types: Vec<Type>,
    functions: Vec<Function>,
    /// The constants, and then the locals that are in scope.
    variables: Vec<Variable>,
    body: Body,
    /// A cast pushes its type down into literals, so there each must state its own.
    inside_cast: bool,
    names: u32,
    text: String,
}

#[derive(Clone)]
struct Variable {
    name: String,
    ty: TypeIndex,
    mutable: bool,
}

#[derive(Clone)]
struct Function {
    name: String,
    receiver: Option<TypeIndex>,
    parameters: Vec<TypeIndex>,
    /// The element type of a variadic parameter.
    rest: Option<TypeIndex>,
    result: TypeIndex,
    effect: Effect,
    cost: u64,
}

/// The most that a body may do, through all that it calls.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Effect {
    None,
    Failure,
    Any,
}

/// The function or literal that is being written.
struct Body {
    result: TypeIndex,
    effect: Effect,
    declared_failable: bool,
    /// How often the current statement may run in one call. More than once means that it is in a loop.
    repeats: u64,
    /// A guess at the statements that one call runs, which keeps calls in loops in calls affordable.
    cost: u64,
}

impl Body {
    fn new(result: TypeIndex, effect: Effect) -> Self {
        Self { result, effect, declared_failable: false, repeats: 1, cost: 1 }
    }
}

/// An expression's text, and how loosely its outermost operator binds.
struct Code {
    text: String,
    level: u8,
}

const OPERATOR_LEVELS: [&[&str]; 8] = [
    &["*", "/", "%"],
    &["+", "-"],
    &["<<", ">>"],
    &["<", "<=", ">", ">="],
    &["==", "!="],
    &["&"],
    &["^"],
    &["|"],
];

impl Code {
    /// A name, a call or a member, which takes a `.` as it is.
    fn postfix(text: impl Into<String>) -> Self {
        Self { text: text.into(), level: 0 }
    }

    /// A literal, or a prefix operator with its operand.
    fn unary(text: impl Into<String>) -> Self {
        Self { text: text.into(), level: 1 }
    }

    /// Only the parentheses that are needed, so that each target's own precedence is put to the test.
    fn within(self, level: u8) -> String {
        if self.level > level { format!("({})", self.text) } else { self.text }
    }

    fn prefixed(self, operator: &str) -> Self {
        Self::unary(format!("{operator}{}", self.within(1)))
    }

    fn member(self, member: &str) -> Self {
        Self::postfix(format!("{}.{member}", self.within(0)))
    }

    fn binary(self, operator: &str, right: Self) -> Self {
        let level = 2 + OPERATOR_LEVELS.iter().take_while(|group| !group.contains(&operator)).count() as u8;
        let right = right.within(level - 1);
        // `a < b | c > (d)` would be read as a cast to a generic type.
        let operator = if operator == ">" && right.starts_with('(') { ">=" } else { operator };
        Self { text: format!("{} {operator} {right}", self.within(level)), level }
    }

    /// As the subject of `if`, `for` or `match`, where a brace would open the block.
    fn header(self) -> String {
        if self.text.contains('{') { format!("({})", self.text) } else { self.text }
    }
}

impl Generator {
    fn below(&mut self, end: usize) -> usize {
        super::index(&mut self.random, end)
    }

    fn one_in(&mut self, count: usize) -> bool {
        self.below(count) == 0
    }

    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())].clone()
    }

    fn pick_any<T: Clone>(&mut self, choices: &[T]) -> Option<T> {
        (!choices.is_empty()).then(|| self.pick(choices))
    }

    fn several<T>(&mut self, least: usize, most: usize, mut make: impl FnMut(&mut Self) -> T) -> Vec<T> {
        (0..least + self.below(most - least + 1)).map(|_| make(self)).collect()
    }

    fn name(&mut self, stem: &str) -> String {
        self.names += 1;
        format!("{stem}{}", self.names)
    }

    fn declare(&mut self, stem: &str, ty: TypeIndex, mutable: bool) -> String {
        let name = self.name(stem);
        self.variables.push(Variable { name: name.clone(), ty, mutable });
        name
    }

    /// Forgets what `write` declared or narrowed.
    fn scoped<T>(&mut self, write: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.variables.clone();
        let written = write(self);
        self.variables = outer;
        written
    }
}

fn indent(text: &str) -> String {
    let mut depth = 0_usize;
    let lines = text.lines().map(|line| {
        depth = depth.saturating_sub(line.starts_with('}').into());
        let indented = format!("{}{line}\n", "  ".repeat(depth));
        depth += usize::from(line.ends_with('{'));
        indented
    });
    lines.collect()
}

//! Pieces of TypeScript text: precedence, lists that wrap, strings, keys and comments.

use masterbelt_sdk::code::{CodeWriter, doc_lines};

/// How tightly an expression binds, from the loosest on.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Precedence {
    /// An arrow function, a conditional, and for the reader's sake an `as` or an `await`.
    Lowest,
    Or,
    And,
    Bitwise,
    Comparison,
    Shift,
    Sum,
    Product,
    Unary,
    Primary,
}

/// A printed expression.
#[derive(Debug, Clone)]
pub struct Code {
    pub text: String,
    pub precedence: Precedence,
    /// Whether the compiler is sure to give it the whole of its Masterbelt type. It gives less to a literal,
    /// and to a variable that it has narrowed, and then rejects comparisons that it can decide.
    pub exact: bool,
}

impl Code {
    pub fn new(text: impl Into<String>, precedence: Precedence) -> Self {
        Self { text: text.into(), precedence, exact: true }
    }

    pub fn primary(text: impl Into<String>) -> Self {
        Self::new(text, Precedence::Primary)
    }

    pub fn exact_if(self, exact: bool) -> Self {
        Self { exact: self.exact && exact, ..self }
    }

    pub fn inexact(self) -> Self {
        self.exact_if(false)
    }

    /// The text for a place that needs at least this precedence.
    pub fn at(&self, needed: Precedence) -> String {
        if self.precedence < needed { format!("({})", self.text) } else { self.text.clone() }
    }

    pub fn member(&self, name: &str) -> String {
        format!("{}.{name}", self.at(Precedence::Primary))
    }

    pub fn asserted(&self, ty: &str) -> Self {
        Self::new(format!("{} as {ty}", self.at(Precedence::Unary)), Precedence::Lowest)
    }

    /// Joins tests with `&&` or `||`. None at all is `true`.
    pub fn joined(mut tests: Vec<Code>, precedence: Precedence) -> Self {
        if tests.len() < 2 {
            return tests.pop().unwrap_or_else(|| Self::primary("true"));
        }
        let parts: Vec<String> = tests.iter().map(|test| test.at(precedence)).collect();
        Self::new(parts.join(if precedence == Precedence::Or { " || " } else { " && " }), precedence)
    }
}

/// The longest list that stays on one line, leaving room for what stands before it.
const LIST_WIDTH: usize = 80;
/// A callee that is longer than this takes room from its arguments.
const HEAD_WIDTH: usize = 16;

pub fn writer() -> CodeWriter {
    CodeWriter::new("  ")
}

fn listed(open: &str, items: &[String], close: &str, padding: &str) -> String {
    if items.is_empty() {
        return format!("{open}{close}");
    }
    let width: usize = items.iter().map(|item| item.len() + 2).sum();
    let head = open.len() - open.rfind('\n').unwrap_or(0);
    let is_short = width <= LIST_WIDTH / 3 || width + head.saturating_sub(HEAD_WIDTH) <= LIST_WIDTH;
    if is_short && !items.iter().any(|item| item.contains('\n')) {
        return format!("{open}{padding}{}{padding}{close}", items.join(", "));
    }
    let mut out = writer();
    out.indented(|out| {
        for (index, item) in items.iter().enumerate() {
            // No comma may follow a rest parameter.
            let is_rest = index + 1 == items.len() && item.starts_with("...");
            out.line(format_args!("{item}{}", if is_rest { "" } else { "," }));
        }
    });
    format!("{open}\n{}{close}", out.as_str())
}

/// A call, or a list of parameters. A last argument of several lines stays beside the others.
pub fn call(callee: &str, arguments: &[String]) -> String {
    let arguments = &without_type_arguments(arguments);
    if let Some((last, others)) = arguments.split_last() {
        let head =
            others.iter().map(|other| other.len() + 2).sum::<usize>() + last.find('\n').unwrap_or(last.len());
        if last.contains('\n') && head <= LIST_WIDTH && !others.iter().any(|other| other.contains('\n')) {
            return format!("{callee}({})", arguments.join(", "));
        }
    }
    listed(&format!("{callee}("), arguments, ")", "")
}

pub fn array(items: &[String]) -> String {
    listed("[", &without_type_arguments(items), "]", "")
}

/// TypeScript would read `a < b, c > (d)` as a call with type arguments.
fn without_type_arguments(items: &[String]) -> Vec<String> {
    let closing = items.iter().rposition(|item| item.contains(" > (")).unwrap_or(0);
    let opens = |index, item: &str| index < closing && item.contains(" < ") && !item.starts_with("...");
    items
        .iter()
        .enumerate()
        .map(|(index, item)| if opens(index, item) { format!("({item})") } else { item.clone() })
        .collect()
}

pub fn object(entries: &[String]) -> String {
    listed("{", entries, "}", " ")
}

/// A head, and lines between braces.
pub fn braced(head: &str, lines: &str) -> String {
    if lines.is_empty() {
        return format!("{head} {{}}");
    }
    let mut out = writer();
    out.indented(|out| out.text(lines));
    format!("{head} {{\n{}}}", out.as_str())
}

pub fn string_literal(text: &str) -> String {
    let mut literal = String::from('"');
    for character in text.chars() {
        let is_invisible = character.is_control()
            || matches!(character, '\u{a0}' | '\u{200b}'..='\u{200f}' | '\u{2028}'..='\u{202e}')
            || matches!(character, '\u{2066}'..='\u{2069}' | '\u{feff}' | '\u{fffd}');
        match character {
            '"' | '\\' | '\n' | '\r' | '\t' => literal.extend(character.escape_default()),
            _ if is_invisible => literal.push_str(&format!("\\u{:04x}", u32::from(character))),
            _ => literal.push(character),
        }
    }
    literal + "\""
}

/// An entry of an object literal. A plain `__proto__` there would set the prototype.
pub fn entry(key: &str, value: &str) -> String {
    match key {
        "__proto__" | "\"__proto__\"" => format!("[\"__proto__\"]: {value}"),
        _ if key == value && key != "this" => key.to_owned(),
        _ => format!("{key}: {value}"),
    }
}

/// Whole lines of comment. A leading `@` is escaped, or it could switch the compiler's checks off.
pub fn comments(docs: &[String]) -> String {
    let lines = doc_lines(docs).into_iter().map(|line| match line.trim_start() {
        "" => "//\n".to_owned(),
        text if text.starts_with('@') => format!("// \\{text}\n"),
        _ => format!("// {line}\n"),
    });
    lines.collect()
}

//! The text of C#: expressions with their precedence, literals, lists and doc comments.

use masterbelt_sdk::code::{CodeWriter, doc_lines};
use std::fmt::{self, Display, Write};

pub const INDENT: &str = "    ";
/// The longest list or expression body that stays on one line, not counting what precedes it.
const WIDTH: usize = 96;

/// From the loosest to the tightest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Precedence {
    Lambda,
    OrElse,
    AndAlso,
    Or,
    Xor,
    And,
    Equality,
    Relational,
    Shift,
    Additive,
    Multiplicative,
    Unary,
    Primary,
}

/// What the C# compiler knows an expression to be.
#[derive(Clone, Copy, PartialEq)]
pub enum Known {
    Integer(i128),
    Float(f64),
    Other,
}

#[derive(Clone)]
pub struct Code {
    pub text: String,
    pub precedence: Precedence,
    /// Whether its C# type is the mapped one, and not merely one that converts to it: `1` is no `nint`.
    pub exact: bool,
    pub constant: Option<Known>,
}

impl Code {
    pub fn new(text: impl Into<String>, precedence: Precedence) -> Self {
        Self { text: text.into(), precedence, exact: true, constant: None }
    }

    pub fn primary(text: impl Into<String>) -> Self {
        Self::new(text, Precedence::Primary)
    }

    /// A literal, whose minus sign is an operator to C#.
    pub fn literal(text: String, value: Known) -> Self {
        let precedence = if text.starts_with('-') { Precedence::Unary } else { Precedence::Primary };
        Self { constant: Some(value), ..Self::new(text, precedence) }
    }

    pub fn inexact(self) -> Self {
        Self { exact: false, ..self }
    }

    /// The text, for a place that binds as tightly as `needed`.
    pub fn at(&self, needed: Precedence) -> String {
        if self.precedence < needed { format!("({self})") } else { self.text.clone() }
    }

    /// The text, for after a cast or a sign: `(nint)-1` would be a subtraction, and `--a` a decrement.
    pub fn after_prefix(&self) -> String {
        self.at(if self.text.starts_with('-') { Precedence::Primary } else { Precedence::Unary })
    }

    pub fn cast(&self, ty: &str) -> Self {
        let text = format!("({ty}){}", self.after_prefix());
        Self { constant: self.constant, ..Self::new(text, Precedence::Unary) }
    }

    pub fn member(&self, name: &str) -> String {
        format!("{}.{name}", self.at(Precedence::Primary))
    }
}

impl Display for Code {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.text)
    }
}

pub fn writer() -> CodeWriter {
    CodeWriter::new(INDENT)
}

/// Writes a head, and under it a body in braces.
pub fn braced<T>(out: &mut CodeWriter, head: impl Display, body: impl FnOnce(&mut CodeWriter) -> T) -> T {
    out.line(head);
    out.block("{", "}", body)
}

pub fn indented(text: &str) -> String {
    let lines =
        text.lines().map(|line| if line.is_empty() { String::new() } else { format!("{INDENT}{line}") });
    lines.collect::<Vec<_>>().join("\n")
}

fn fits(head: &str, items: &[String]) -> bool {
    let head = head.rsplit('\n').next().unwrap_or(head);
    head.len() + items.iter().map(|item| item.len() + 2).sum::<usize>() <= WIDTH
        && !items.iter().any(|item| item.contains('\n'))
}

/// `head(a, b)`, with an item to a line when it is long.
pub fn call(head: &str, items: &[String]) -> String {
    match items {
        [] => format!("{head}()"),
        [only] if !only.starts_with('[') => format!("{head}({only})"),
        _ if fits(head, items) || head.len() > WIDTH && fits("", items) => {
            format!("{head}({})", items.join(", "))
        }
        _ => format!("{head}(\n{})", indented(&items.join(",\n"))),
    }
}

/// `head { a, b }`, with an item to a line when it is long.
pub fn initializer(head: &str, items: &[String]) -> String {
    match items {
        [] => format!("{head} {{ }}"),
        _ if fits(head, items) => format!("{head} {{ {} }}", items.join(", ")),
        _ => format!("{head}\n{{\n{},\n}}", indented(&items.join(",\n"))),
    }
}

/// `[a, b]`, with an item to a line when it is long.
pub fn collection(items: &[String]) -> String {
    if fits("", items) {
        format!("[{}]", items.join(", "))
    } else {
        format!("[\n{},\n]", indented(&items.join(",\n")))
    }
}

/// `subject switch { … }`, with an arm to a line.
pub fn switch_expression(subject: &str, arms: &[String]) -> String {
    format!("{subject} switch\n{{\n{},\n}}", indented(&arms.join(",\n")))
}

/// A member with an expression for a body.
pub fn arrow(head: &str, value: &str) -> String {
    let first_line = value.lines().next().unwrap_or(value);
    if head.len() + first_line.len() <= WIDTH + 12 {
        format!("{head} => {value};")
    } else {
        format!("{head} =>\n{};", indented(value))
    }
}

pub fn string_literal(text: &str) -> String {
    let mut literal = String::from('"');
    for character in text.chars() {
        // Writing to a string cannot fail.
        let _ = match character {
            '"' | '\\' => write!(literal, "\\{character}"),
            '\0' => write!(literal, "\\0"),
            '\n' => write!(literal, "\\n"),
            '\r' => write!(literal, "\\r"),
            '\t' => write!(literal, "\\t"),
            _ if is_unseen(character) => write!(literal, "\\u{:04X}", u32::from(character)),
            _ => write!(literal, "{character}"),
        };
    }
    literal + "\""
}

/// Whether a character would end a line, or hide or reorder text in an editor.
fn is_unseen(character: char) -> bool {
    character.is_control()
        || matches!(character, '\u{a0}' | '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{2028}'..='\u{202e}')
        || matches!(character, '\u{2060}'..='\u{2069}' | '\u{feff}' | '\u{fffd}'..='\u{ffff}')
}

pub fn write_docs(out: &mut CodeWriter, docs: &[String]) {
    if docs.is_empty() {
        return;
    }
    out.line("/// <summary>");
    for line in doc_lines(docs) {
        let line = line.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
        // XML cannot hold these two at all.
        out.line(format!("/// {}", line.replace(['\u{fffe}', '\u{ffff}'], " ")).trim_end());
    }
    out.line("/// </summary>");
}

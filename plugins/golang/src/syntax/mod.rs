//! Go's syntax, printed as `gofmt` would leave it.
//!
//! Printed text is indented relative to its own first line, so that it can be nested anywhere.

mod alignment;
mod comment;
mod expression;
mod statement;

pub use alignment::{Member, aligned_members};
pub use comment::comment;
pub use expression::Expr;
use statement::block;
pub use statement::{Case, Stmt, falls_through, terminates};

/// The text with each line that is not blank moved in by a tab.
pub fn indented(text: &str) -> String {
    let lines =
        text.split('\n').map(|line| if line.is_empty() { String::new() } else { format!("\t{line}") });
    lines.collect::<Vec<_>>().join("\n")
}

/// A function or method declaration, given all that follows `func` up to the body.
pub fn function(signature: &str, body: &[Stmt]) -> String {
    format!("func {signature} {}\n", block(body))
}

/// A declaration whose body only returns something.
pub fn returning(signature: &str, result: impl Into<Expr>) -> String {
    function(signature, &[Stmt::Return(vec![result.into()])])
}

/// A struct type with one field to a line.
pub fn struct_type(fields: &[Member]) -> String {
    if fields.is_empty() {
        "struct{}".to_owned()
    } else {
        format!("struct {{\n{}}}", aligned_members(fields))
    }
}

/// A string literal. Whatever is invisible, or could end or reorder a line, is escaped.
pub fn quoted(text: &str) -> String {
    let mut literal = String::from('"');
    for character in text.chars() {
        match character {
            '"' => literal.push_str("\\\""),
            '\\' => literal.push_str("\\\\"),
            '\n' => literal.push_str("\\n"),
            '\r' => literal.push_str("\\r"),
            '\t' => literal.push_str("\\t"),
            _ if character.is_ascii_control() => literal.push_str(&format!("\\x{:02x}", character as u32)),
            _ if is_invisible(character) => literal.push_str(&format!("\\u{:04x}", character as u32)),
            _ => literal.push(character),
        }
    }
    literal + "\""
}

fn is_invisible(character: char) -> bool {
    character.is_control()
        || matches!(character, '\u{a0}' | '\u{ad}' | '\u{61c}' | '\u{feff}' | '\u{fffd}'..='\u{ffff}')
        || matches!(character, '\u{200b}'..='\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2060}'..='\u{2069}')
}

/// Parameters or arguments in parentheses: on one line, or one to a line when they are many.
pub fn spread(items: &[String]) -> String {
    let line = items.join(", ");
    if line.len() <= 100 { format!("({line})") } else { format!("(\n{},\n)", indented(&items.join(",\n"))) }
}

//! How Lua spells names, literals and operators.

use std::fmt;

pub const KEYWORDS: &[&str] = &[
    "and", "break", "do", "else", "elseif", "end", "false", "for", "function", "goto", "if", "in", "local",
    "nil", "not", "or", "repeat", "return", "then", "true", "until", "while",
];

/// How tightly an expression holds together, loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    Or,
    And,
    Comparison,
    BitOr,
    BitXor,
    BitAnd,
    Shift,
    Concatenation,
    Sum,
    Product,
    Unary,
    Literal,
    /// A name, a field or a call: what `.` and `(` may follow.
    Prefix,
}

/// A Lua expression.
pub struct Code {
    pub level: Level,
    pub text: String,
}

impl Code {
    pub fn new(level: Level, text: impl Into<String>) -> Self {
        Self { level, text: text.into() }
    }

    pub fn call(function: &str, arguments: impl IntoIterator<Item = impl ToString>) -> Self {
        Self::new(Level::Prefix, format!("{function}({})", commas(arguments)))
    }

    pub fn infix(self, level: Level, symbol: &str, right: Self) -> Self {
        let right = if right.level > level { right.text } else { format!("({right})") };
        Self::new(level, format!("{} {symbol} {right}", self.at(level)))
    }

    /// The text, in parentheses if it is looser than `level`.
    pub fn at(self, level: Level) -> String {
        if self.level >= level { self.text } else { format!("({self})") }
    }
}

impl fmt::Display for Code {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.text)
    }
}

pub fn commas(items: impl IntoIterator<Item = impl ToString>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(", ")
}

pub fn table(items: impl IntoIterator<Item = impl ToString>) -> String {
    let items = commas(items);
    if items.is_empty() { "{}".into() } else { format!("{{ {items} }}") }
}

pub fn is_word(text: &str) -> bool {
    text.starts_with(|first: char| !first.is_ascii_digit())
        && text.chars().all(|letter| letter.is_ascii_alphanumeric() || letter == '_')
}

/// A key in a table constructor: `name`, or `["end"]`.
pub fn key(name: &str) -> String {
    if is_word(name) && !KEYWORDS.contains(&name) { name.into() } else { format!("[{}]", string(name)) }
}

/// `owner.name`, or `owner["end"]`.
pub fn member(owner: &str, name: &str) -> String {
    let key = key(name);
    format!("{owner}{}{key}", if key == name { "." } else { "" })
}

pub fn string(text: &str) -> String {
    let escaped = text.chars().map(|letter| match letter {
        '"' | '\\' => format!("\\{letter}"),
        '\n' => "\\n".into(),
        _ if letter.is_control() => letter.escape_unicode().to_string(),
        _ => letter.into(),
    });
    format!("\"{}\"", escaped.collect::<String>())
}

pub fn integer(value: i128) -> Code {
    match i64::try_from(value) {
        // In decimal, Lua would read these two as floats. Hexadecimal wraps around.
        Ok(i64::MIN) | Err(_) => Code::new(Level::Literal, format!("{:#x}", value as u64)),
        Ok(value) => number(value.to_string()),
    }
}

pub fn number(text: String) -> Code {
    Code::new(if text.starts_with('-') { Level::Unary } else { Level::Literal }, text)
}

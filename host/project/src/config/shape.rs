//! Takes typed values out of the YAML tree, reporting each one that has another shape.

use super::yaml::{Node, Value};
use super::{Located, Setting};
use crate::codes;
use masterbelt_diagnostics::{Diagnostic, SourceFile, Span};

pub struct Shapes<'a> {
    pub file: &'a SourceFile,
    /// The bytes before the text that was parsed: a byte-order mark.
    pub skipped: usize,
    pub diagnostics: &'a mut Vec<Diagnostic>,
}

impl Shapes<'_> {
    pub fn span(&self, node: &Node) -> Span {
        self.file.span(node.bytes.start + self.skipped..node.bytes.end + self.skipped)
    }

    pub fn mismatch<T>(&mut self, key: &str, expected: &str, node: &Node) -> Option<T> {
        self.diagnostics.push(codes::invalid_value(key, expected, node.value.shown()).at(self.span(node)));
        None
    }

    /// The entries of a mapping with any keys. A key with nothing after it is an empty mapping.
    pub fn entries(&mut self, key: &str, node: &Node) -> Vec<Setting> {
        let pairs = match &node.value {
            Value::Map(pairs) => pairs,
            Value::Null => return Vec::new(),
            _ => return self.mismatch(key, "{key: value}", node).unwrap_or_default(),
        };
        let mut settings: Vec<Setting> = Vec::new();
        let mut seen = std::collections::HashSet::new();
        for (name, value) in pairs {
            let text = name.value.text();
            if seen.insert(text.clone()) {
                let name = Located { value: text, span: self.span(name) };
                settings.push(Setting { name, value_span: self.span(value), node: value.clone() });
            } else {
                self.diagnostics.push(codes::duplicate_key(text).at(self.span(name)));
            }
        }
        settings
    }

    /// The values of a mapping with these keys and no others.
    pub fn fields<const N: usize>(&mut self, key: &str, node: &Node, names: [&str; N]) -> [Option<Node>; N] {
        let mut found = [const { None }; N];
        for Setting { name, node, .. } in self.entries(key, node) {
            match names.iter().position(|known| *known == name.value) {
                Some(index) => found[index] = Some(node),
                None => {
                    let unknown = codes::unknown_key(&name.value, names.join(", "));
                    self.diagnostics.push(unknown.at(name.span).suggesting(&name.value, names));
                }
            }
        }
        found
    }

    pub fn list(&mut self, key: &str, node: Option<Node>) -> Vec<Node> {
        match node {
            None | Some(Node { value: Value::Null, .. }) => Vec::new(),
            Some(Node { value: Value::List(items), .. }) => items,
            Some(node) => self.mismatch(key, "[…]", &node).unwrap_or_default(),
        }
    }

    /// None for a missing or empty string too.
    pub fn string(&mut self, key: &str, node: Option<&Node>) -> Option<Located<String>> {
        let node = node?;
        match &node.value {
            Value::Null => None,
            Value::String(text) if text.is_empty() => None,
            Value::String(text) => Some(Located { value: text.clone(), span: self.span(node) }),
            _ => self.mismatch(key, "string", node),
        }
    }

    /// A string that `owner` cannot do without.
    pub fn required(&mut self, key: &str, node: Option<&Node>, owner: &Node) -> Option<Located<String>> {
        let reported = self.diagnostics.len();
        let text = self.string(key, node);
        if text.is_none()
            && self.diagnostics.len() == reported
            && matches!(owner.value, Value::Map(_) | Value::Null)
        {
            self.diagnostics.push(codes::missing_key(key).at(self.span(owner)));
        }
        text
    }
}

//! Resolves YAML's merge key, `<<`, before anything else reads the tree.

use super::shape::Shapes;
use super::yaml::{Node, Value};
use crate::codes;
use std::collections::HashSet;

const MERGE_KEY: &str = "<<";

/// The keys and values of a mapping.
type Entries = Vec<(Node, Node)>;

impl Shapes<'_> {
    /// Replaces each `<<` at any depth by the entries that it brings. They keep the places where they were written.
    pub(super) fn resolve_merges(&mut self, node: &mut Node) {
        match &mut node.value {
            Value::List(items) => items.iter_mut().for_each(|item| self.resolve_merges(item)),
            Value::Map(entries) => {
                entries.iter_mut().for_each(|(_, value)| self.resolve_merges(value));
                *entries = self.merged(std::mem::take(entries));
            }
            _ => {}
        }
    }

    /// A mapping's own keys win wherever they stand, and then those of the earlier mapping in a list.
    fn merged(&mut self, entries: Entries) -> Entries {
        let (merges, mut all): (Entries, Entries) =
            entries.into_iter().partition(|(key, _)| self.is_merge(key));
        let mut merges = merges.into_iter();
        let Some((key, value)) = merges.next() else { return all };
        for (repeat, _) in merges {
            self.diagnostics.push(codes::duplicate_key(MERGE_KEY).at(self.span(&repeat)));
        }
        let mut taken: HashSet<String> = all.iter().map(|(key, _)| key.value.text()).collect();
        for mut source in self.sources(&key, value) {
            // A key that repeats within one mapping stays, to be reported as it is anywhere else.
            source.retain(|(key, _)| !taken.contains(&key.value.text()));
            taken.extend(source.iter().map(|(key, _)| key.value.text()));
            all.append(&mut source);
        }
        all
    }

    /// The mappings that the value of a `<<` stands for.
    fn sources(&mut self, key: &Node, value: Node) -> Vec<Entries> {
        let nodes = if let Value::List(items) = value.value { items } else { vec![value] };
        let mut sources = Vec::new();
        for node in nodes {
            match node.value {
                Value::Map(entries) => sources.push(entries),
                Value::Null => {}
                // An alias has its anchor's place, where nothing is wrong, so this points at the key.
                other => {
                    let invalid =
                        codes::invalid_value(MERGE_KEY, "{key: value} | [{key: value}, …]", other.shown());
                    self.diagnostics.push(invalid.at(self.span(key)));
                }
            }
        }
        sources
    }

    /// In quotes or tagged as a string it is an ordinary key. The parser does not say which, but the text does.
    fn is_merge(&self, key: &Node) -> bool {
        let text = &self.file.text()[self.skipped..];
        let before = text.get(..key.bytes.start).unwrap_or_default();
        matches!(&key.value, Value::String(name) if name == MERGE_KEY)
            && text.get(key.bytes.clone()) == Some(MERGE_KEY)
            && !before.ends_with(['"', '\''])
            && !before.trim_end_matches(' ').ends_with("!!str")
    }
}

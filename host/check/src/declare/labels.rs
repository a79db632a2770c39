//! The labels of variants: each must have one meaning in a cell.

use crate::checker::Checker;
use crate::codes;
use crate::model::EnumId;
use masterbelt_diagnostics::excerpt;
use masterbelt_ir::Attribute;
use masterbelt_library::LABEL;
use std::collections::HashMap;

impl Checker<'_> {
    /// Call it once the module's attributes have been checked.
    pub fn check_labels(&mut self, id: EnumId) {
        if self.model.attributes.is_empty() {
            return;
        }
        let (declared, mut errors) = (&self.model.enums[id], Vec::new());
        let (mut plain, mut labelled) = (HashMap::<_, Vec<_>>::new(), HashMap::new());
        for (name, (_, value)) in &declared.variants {
            for spelling in [name.to_ascii_lowercase(), value.to_string()] {
                plain.entry(spelling).or_default().push((name, *value));
            }
        }
        for (name, (head, value)) in &declared.variants {
            let attributes = self.model.attributes.get(&head.at).map_or(&[][..], Vec::as_slice);
            for written in Attribute::texts(attributes, LABEL) {
                let label = trimmed_as_a_cell(written);
                let first = *labelled.entry(label).or_insert((name, *value));
                let others = plain.get(&plain_spelling(label, &declared.head.name)).into_iter().flatten();
                if label.is_empty() {
                    errors.push((codes::label_blank(name), head.at));
                } else if let Some((other, _)) = others.chain([&first]).find(|(_, meant)| meant != value) {
                    errors.push((codes::label_ambiguous(excerpt(written), name, other), head.at));
                }
            }
        }
        errors.into_iter().for_each(|(error, at)| self.report(error, at));
    }
}

fn trimmed_as_a_cell(label: &str) -> &str {
    label.trim_matches(|character: char| {
        character.is_whitespace() || matches!(character, '\u{feff}' | '\u{200b}')
    })
}

/// The number, or the name in lower case, that a cell with this text would stand for without labels.
fn plain_spelling(label: &str, owner: &str) -> String {
    match (label.parse::<f64>(), label.split_once('.')) {
        // Adding zero takes the sign from `-0`.
        (Ok(number), _) if number.is_finite() => (number + 0.0).to_string(),
        (_, Some((before, name))) if before.eq_ignore_ascii_case(owner) => name.to_ascii_lowercase(),
        _ => label.to_ascii_lowercase(),
    }
}

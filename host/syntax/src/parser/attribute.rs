//! Attributes: `@name`, `@plugin.name` and `@name(arguments)`.

use super::Parser;
use crate::SyntaxKind::*;
use crate::codes;

impl Parser<'_> {
    /// The checker judges whether they may stand where they do.
    pub(super) fn attributes(&mut self) {
        while self.at(At) {
            let marker = self.start();
            self.bump();
            // Any word will do, as in `@null`.
            self.bump_as(Identifier, 1);
            while self.eat(Dot) {
                if self.is_attached_word(self.position()) {
                    self.bump_as(Identifier, 1);
                } else {
                    self.missing(codes::expected_name);
                }
            }
            if self.at(LeftParen) {
                let list = self.start();
                self.list(LeftParen, Self::at_operand, Self::expression);
                self.finish(list, ArgumentList);
            }
            self.finish(marker, Attribute);
        }
    }

    /// How many tokens the attributes ahead have.
    pub(super) fn attributes_length(&self) -> usize {
        let mut position = self.position();
        while self.kind_at(position) == At {
            position += 2;
            while self.kind_at(position) == Dot {
                position += 1 + usize::from(self.is_attached_word(position + 1));
            }
            if self.kind_at(position) == LeftParen {
                position = self.end_of_group(position).unwrap_or(position);
            }
        }
        position - self.position()
    }

    pub(super) fn at_word_or_attribute(&self) -> bool {
        self.at_word() || self.at(At)
    }

    /// Takes the attributes of a field, a variant or a constant in a group, and says whether a name follows.
    pub(super) fn attributes_before_name(&mut self) -> bool {
        self.attributes();
        if !self.at_word() {
            self.missing(codes::expected_name);
        }
        self.at_word()
    }

    fn is_attached_word(&self, position: usize) -> bool {
        let kind = self.kind_at(position);
        (kind == Identifier || kind.is_keyword()) && self.touches_previous(position)
    }
}

//! Filter rules, validation rules, and statements outside any function.

use crate::body::{Exit, Frame, Site};
use crate::checker::Checker;
use crate::codes;
use crate::model::{Filter, MasterId, Validator};
use crate::tree::always_leaves;
use crate::types::{BOOL, Kind, Ty};
use masterbelt_ir::{Effects, ValidatorScope};
use masterbelt_syntax::ast::{self, HasDocs, HasName};
use std::collections::HashMap;

impl Checker<'_> {
    pub(super) fn master_frame(&self, id: MasterId, site: Site, exit: Exit) -> Frame {
        let name = &self.model.products[self.model.masters[id].record].head.name;
        let mut frame = Frame::new(self.frame.module, name);
        (frame.site, frame.exit) = (site, exit);
        frame
    }

    pub(super) fn check_filters(&mut self, id: MasterId, record: Ty) {
        for rule in self.model.masters[id].node.filter().iter().flat_map(|section| section.rules()) {
            let at = self.at(&rule);
            let unit = self.new_unit(at, Effects::NONE);
            let mut frame = self.master_frame(id, Site::Filter, Exit::Returns(BOOL));
            frame.unit = Some(unit);
            let (row, body) = self.in_frame(frame, |checker| {
                checker.scoped(at, |checker| {
                    (checker.implicit_local(&["self"], record, at), checker.block(rule.body()))
                })
            });
            let reason = rule.reason();
            if !always_leaves(&body) {
                self.report(
                    codes::missing_return("bool"),
                    reason.as_ref().map_or(at, |text| self.place(text.range())),
                );
            }
            let reason = reason.map(|text| text.value()).unwrap_or_default();
            self.model.masters[id].filters.push(Filter {
                keeps_when: rule.is_include(),
                reason,
                row,
                body,
                unit,
                at,
            });
        }
    }

    pub(super) fn check_validators(&mut self, id: MasterId, record: Ty) {
        let mut seen = HashMap::new();
        for group in self.model.masters[id].node.validation().iter().flat_map(|section| section.groups()) {
            let (scope, name, ty) = match group.is_all() {
                true => (ValidatorScope::All, "table", self.make_type(Kind::Relation(id), self.at(&group))),
                false => (ValidatorScope::Each, "row", record),
            };
            for rule in group.rules() {
                let at = self.at(&rule);
                let frame = self.master_frame(id, Site::Validator(scope), Exit::Validator);
                let (subject, body) = self.in_frame(frame, |checker| {
                    checker.scoped(at, |checker| {
                        (checker.implicit_local(&[name, "self"], ty, at), checker.block(rule.body()))
                    })
                });
                let Some(name) = rule.name() else { continue };
                let head = self.head(&name, &rule, false, rule.docs());
                if let Some(first) = seen.insert(head.name.clone(), head.at) {
                    self.report_repeat(
                        codes::validator_duplicate(&self.model.masters[id].path, name),
                        head.at,
                        first,
                    );
                }
                self.model.masters[id].validators.push(Validator { head, scope, subject, body });
            }
        }
    }

    /// Only expressions may stand there. They are checked and never run.
    pub fn check_loose_statements(&mut self) {
        for item in self.modules[self.frame.module].root.items() {
            let ast::Item::Statement(statement) = item else { continue };
            match statement {
                ast::Statement::Local(_)
                | ast::Statement::Assign(_)
                | ast::Statement::If(_)
                | ast::Statement::For(_)
                | ast::Statement::Match(_) => {
                    self.report(codes::statement_outside_function(), self.at(&statement))
                }
                _ => self.in_frame(Frame::new(self.frame.module, "Statement"), |checker| {
                    checker.statement(&statement, &mut Vec::new());
                }),
            }
        }
    }
}

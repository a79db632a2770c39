//! The `select` sections of a master.

use crate::checker::Checker;
use crate::codes;
use crate::model::{Head, MasterId};
use crate::types::Ty;
use masterbelt_syntax::ast::{self, HasDocs, HasName};
use std::collections::HashMap;

impl Checker<'_> {
    pub(super) fn check_projections(&mut self, id: MasterId, record: Ty) {
        let mut seen = HashMap::new();
        for section in self.model.masters[id].node.selects() {
            let Some(name) = section.name() else { continue };
            let head = self.head(&name, &section, true, section.docs());
            if let Some(first) = seen.insert(head.name.clone(), head.at) {
                let error = codes::master_select_duplicate_name(&self.model.masters[id].path, &name);
                self.report_repeat(error, head.at, first);
            }
            let fields = self.projected_fields(id, record, &section, &head);
            self.model.masters[id].projections.push((head, fields));
        }
    }

    fn projected_fields(
        &mut self,
        id: MasterId,
        record: Ty,
        section: &ast::SelectSection,
        head: &Head,
    ) -> Vec<u32> {
        let (path, product) = (self.model.masters[id].path.clone(), self.model.masters[id].record);
        let Some(record) = self.types.as_product(record) else { return Vec::new() };
        if section.fields().next().is_none() {
            self.report(codes::master_select_duplicate_field(&path, &head.name, ""), head.at);
        }
        let (mut fields, mut seen) = (Vec::new(), HashMap::new());
        for mapping in section.fields() {
            let (Some(target), Some(source)) = (mapping.name(), mapping.source()) else { continue };
            let (target_at, source_at) = (self.place(target.range()), self.place(source.range()));
            let found = self.field_index(product, &source);
            let declared = &self.model.products[product].declared;
            let written =
                || declared.iter().find(|field| *field.head.name == *source.text())?.ty.done().copied();
            let ty = found.map(|index| record.fields[index].1).or_else(written);
            if let Some(first) = seen.insert(target.to_string(), target_at) {
                self.report_repeat(
                    codes::master_select_duplicate_field(&path, &head.name, &target),
                    target_at,
                    first,
                );
            } else if target.text() != source.text() {
                self.report(
                    codes::master_select_field_rename_unsupported(&target, &source),
                    self.at(&mapping),
                );
            } else if let Some(ty) = ty {
                if !self.types.is_scalar(self.types.nullable_base(ty).unwrap_or(ty))
                    && !self.types.is_broken(ty)
                {
                    self.report(
                        codes::master_select_unsupported_field_type(&source, self.show(ty)),
                        source_at,
                    );
                }
                self.record_reference(&target, self.field_place(product, found.unwrap_or_default()));
                fields.extend(found.map(|index| index as u32));
            } else {
                self.report_unknown_field(
                    codes::master_select_source_unknown(&path, &source),
                    product,
                    &source,
                );
            }
        }
        fields
    }
}

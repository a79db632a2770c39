//! Attributes: their names, places and arguments, against the library's table.

use crate::body::Frame;
use crate::checker::Checker;
use crate::model::{MasterId, Place};
use crate::tree::{Constant, Expr, ExprKind};
use crate::types::{ERROR, Kind};
use crate::{codes, limits};
use masterbelt_ir::{Attribute, AttributeValue, Effects};
use masterbelt_library::{ATTRIBUTES, AttributeSpec, Holder};
use masterbelt_syntax::ast::{self, AstNode};
use masterbelt_syntax::{SyntaxKind, SyntaxNode};

impl Checker<'_> {
    /// Call it once the module's constants have been checked.
    pub fn check_attributes(&mut self) {
        let module = &self.modules[self.frame.module];
        if !module.source.text().contains('@') {
            return;
        }
        for node in module.root.syntax().descendants().filter_map(ast::Attribute::cast) {
            let Some(parent) = node.syntax().parent().filter(|_| !self.is_damaged(self.at(&node))) else {
                continue;
            };
            let Some(attribute) = self.check_attribute(&node, holder(parent.kind())) else { continue };
            for name in self.names_declared_by(&parent) {
                let known = self.model.attributes.entry(name).or_default();
                let is_repeated =
                    !attribute.is_for_plugins() && known.iter().any(|it| it.name == attribute.name);
                known.push(attribute.clone());
                if is_repeated {
                    self.report(codes::attribute_repeated(&attribute.name), self.at(&node));
                }
            }
        }
    }

    /// None after a report.
    fn check_attribute(&mut self, node: &ast::Attribute, holder: Option<Holder>) -> Option<Attribute> {
        let (name, at) = (node.name(), self.at(node));
        let spec = AttributeSpec::named(&name);
        let holders = spec.map_or(&Holder::ALL[..], |spec| spec.holders);
        let error = match spec {
            None if !name.contains('.') => {
                let unknown = codes::attribute_unknown(&name);
                Some(unknown.suggesting(&name, ATTRIBUTES.iter().map(|it| it.name)))
            }
            _ if !holder.is_some_and(|holder| holders.contains(&holder)) => {
                Some(codes::attribute_misplaced(&name, Holder::listed(holders)))
            }
            Some(spec) if !spec.count.contains(&node.arguments().count()) => {
                Some(codes::attribute_argument_count(&name, spec.signature()))
            }
            _ => None,
        };
        if let Some(error) = error {
            self.report(error, at);
            return None;
        }
        let mut frame = Frame::new(self.frame.module, "");
        frame.statics = self.master_of_static(node.syntax());
        frame.unit = Some(self.new_unit(at, Effects::NONE));
        let arguments = self.in_frame(frame, |checker| {
            let each = node
                .arguments()
                .zip(1..)
                .map(|(it, position)| checker.attribute_argument(it, position, &name, spec));
            each.collect::<Vec<_>>()
        });
        Some(Attribute {
            arguments: arguments.into_iter().collect::<Option<_>>()?,
            name,
            span: self.span(at),
        })
    }

    /// The master in whose `static` section a node stands.
    fn master_of_static(&self, node: &SyntaxNode) -> Option<MasterId> {
        let master = node.ancestors().find(|it| it.kind() == SyntaxKind::StaticSection)?.parent()?;
        self.model.masters.iter().find(|(_, it)| *it.node.syntax() == master).map(|(id, _)| id)
    }

    fn attribute_argument(
        &mut self,
        node: ast::Expr,
        position: usize,
        name: &str,
        spec: Option<&AttributeSpec>,
    ) -> Option<AttributeValue> {
        let earlier = self.diagnostics.len();
        let value = match spec {
            Some(spec) => {
                let ty = self.type_of_sort(spec.argument.1);
                self.expect(Some(node), ty, |expected, actual| {
                    codes::call_argument_type_mismatch(format!("@{name}"), position, expected, actual)
                })
            }
            None => self.value(Some(node), None),
        };
        if value.ty == ERROR || self.diagnostics.len() > earlier {
            return None;
        }
        let mut parts_left = limits::ATTRIBUTE_PARTS;
        let constant = self.attribute_value(&value, &mut parts_left);
        if constant.is_none() {
            self.report(codes::attribute_argument_not_constant(name, limits::ATTRIBUTE_PARTS), value.at);
        }
        constant
    }

    /// Constants that are lists of constants could double at every step, so the parts are counted.
    fn attribute_value(&self, value: &Expr, parts_left: &mut usize) -> Option<AttributeValue> {
        *parts_left = parts_left.checked_sub(1)?;
        Some(match (&value.kind, self.types.kind(value.ty)) {
            (ExprKind::Constant(Constant::Null), _) => AttributeValue::Null,
            (ExprKind::Constant(Constant::Bool(value)), _) => AttributeValue::Bool(*value),
            (ExprKind::Constant(Constant::Int(value)), _) => AttributeValue::Int(*value),
            (ExprKind::Constant(Constant::Float(bits)), _) => AttributeValue::Float(f64::from_bits(*bits)),
            (ExprKind::Constant(Constant::String(text)), _) => AttributeValue::String(text.clone()),
            (ExprKind::Variant { index, value }, Kind::Enum(id)) => {
                let (name, _) = self.model.enums[*id].variants.get_index(*index as usize)?;
                AttributeValue::Variant(name.to_string(), *value)
            }
            (ExprKind::List(items), _) => AttributeValue::List(
                items.iter().map(|it| self.attribute_value(it, parts_left)).collect::<Option<_>>()?,
            ),
            (ExprKind::Convert(inner), _) => self.attribute_value(inner, parts_left)?,
            (ExprKind::Const(id), _) => {
                self.attribute_value(self.model.constants[*id].value.done()?, parts_left)?
            }
            _ => return None,
        })
    }

    /// A group of constants has several.
    fn names_declared_by(&self, node: &SyntaxNode) -> Vec<Place> {
        if node.kind() == SyntaxKind::ConstDeclaration {
            let items = node.children().filter(|child| child.kind() == SyntaxKind::ConstItem);
            return items.flat_map(|item| self.names_declared_by(&item)).collect();
        }
        let name = node.children_with_tokens().find(|child| child.kind() == SyntaxKind::Identifier);
        name.map(|name| self.place(name.text_range().into())).into_iter().collect()
    }
}

fn holder(kind: SyntaxKind) -> Option<Holder> {
    Some(match kind {
        SyntaxKind::MasterDeclaration => Holder::Master,
        SyntaxKind::TypeDeclaration | SyntaxKind::EnumDeclaration => Holder::Type,
        SyntaxKind::ConstDeclaration | SyntaxKind::ConstItem => Holder::Constant,
        SyntaxKind::FunctionDeclaration => Holder::Function,
        SyntaxKind::Field => Holder::Field,
        SyntaxKind::Variant => Holder::Variant,
        _ => return None,
    })
}

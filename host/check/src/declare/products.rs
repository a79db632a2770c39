//! Product types: their fields, the expansion of refs, and their sets of methods.

use crate::body::Frame;
use crate::checker::Checker;
use crate::model::{DeclaredField, Head, Lazy, MasterId, Origin, Owner, Place, Product, ProductId, Text};
use crate::types::{ERROR, Kind, NULL, ProductUse, STRING, Ty};
use crate::{codes, limits};
use indexmap::IndexMap;
use masterbelt_syntax::SyntaxKind;
use masterbelt_syntax::ast::{self, AstNode, FieldModifier, HasDocs, HasName};
use std::collections::{HashMap, HashSet};
use std::rc::Rc;

impl Checker<'_> {
    pub(super) fn declare_product(
        &mut self,
        head: Head,
        node: Option<ast::ProductType>,
        origin: Origin,
        parameters: Rc<[Text]>,
    ) -> ProductId {
        let mut declared = Vec::new();
        for field in node.iter().flat_map(|node| node.fields()) {
            let Some(name) = field.name() else { continue };
            let (head, modifier) = (self.head(&name, &field, true, field.docs()), field.modifier());
            if let Some(keyword) = field.token(SyntaxKind::PrimaryKeyword)
                && !matches!(origin, Origin::Record(_))
            {
                self.report(
                    codes::primary_outside_master_record(&name),
                    self.place(keyword.text_range().into()),
                );
            }
            declared.push(DeclaredField { head, node: field.ty(), modifier, ty: Lazy::Waiting });
        }
        let id = self.model.products.push(Product {
            head,
            origin,
            parameters,
            declared,
            own: Lazy::Waiting,
            fields: IndexMap::new(),
            methods: Vec::new(),
            overloads: IndexMap::new(),
            generic_mentions: Vec::new(),
            converts_generically: false,
        });
        for method in node.iter().flat_map(|node| node.methods()) {
            if let Some(method) = self.declare_function(method, Owner::Product(id)) {
                let name = self.model.functions[method].head.name.clone();
                self.model.products[id].methods.push(method);
                self.model.products[id].overloads.entry(name).or_default().push(method);
            }
        }
        id
    }

    /// Declares it, with those of the surrounding type parameters that it mentions.
    pub(super) fn anonymous_product(&mut self, node: &ast::ProductType) -> Ty {
        let (at, outer) = (self.at(node), self.frame.type_parameters.clone());
        let mut mentioned = HashSet::new();
        if !outer.is_empty() {
            let named = node.syntax().descendants().filter_map(ast::NamedType::cast);
            mentioned.extend(named.filter_map(|named| named.segments().next()).map(|name| name.to_string()));
        }
        let inherited = outer.iter().cloned().zip(self.parameters_as_types(&outer));
        let (parameters, arguments): (Vec<_>, Vec<_>) =
            inherited.filter(|(name, _)| mentioned.contains(&**name)).unzip();
        let id = self.anonymous_products.get(&at).copied().unwrap_or_else(|| {
            let name = self.frame.hoisted_name.as_str().into();
            let head = Head { name, public: self.frame.is_public, docs: Vec::new(), at, whole: at };
            self.declare_product(head, Some(node.clone()), Origin::Anonymous, parameters.into())
        });
        self.anonymous_products.insert(at, id);
        let own = self.product_type(id, at);
        self.types.substitute(own, &arguments)
    }

    /// The built-in `Error`. It belongs to the first module that names it.
    pub fn error_type(&mut self, at: Place) -> Ty {
        let id = self.model.error_product.unwrap_or_else(|| {
            let head =
                |name: &str| Head { name: name.into(), public: false, docs: Vec::new(), at, whole: at };
            let id = self.declare_product(head("Error"), None, Origin::BuiltIn, Rc::default());
            let message =
                DeclaredField { head: head("message"), node: None, modifier: None, ty: Lazy::Done(STRING) };
            self.model.products[id].declared.push(message);
            id
        });
        self.model.error_product = Some(id);
        self.product_type(id, at)
    }

    pub fn check_product(&mut self, id: ProductId) {
        self.product_type(id, self.model.products[id].head.at);
    }

    /// The product over its own parameters.
    pub fn product_type(&mut self, id: ProductId, at: Place) -> Ty {
        match self.model.products[id].own {
            Lazy::Done(ty) => return ty,
            Lazy::Running => return self.report_cyclic_product(id, at),
            Lazy::Waiting => self.model.products[id].own = Lazy::Running,
        }
        let head_at = self.model.products[id].head.at;
        let mut origins: IndexMap<Text, usize> = IndexMap::new();
        let mut fields = Vec::new();
        for position in 0..self.model.products[id].declared.len() {
            for (name, ty) in self.expanded_field(id, position) {
                let declared = &self.model.products[id].declared;
                if let Some(&first) = origins.get(&name) {
                    let (at, first) = (declared[position].head.at, declared[first].head.at);
                    self.report_repeat(codes::ref_field_collision(&name), at, first);
                    continue;
                }
                origins.insert(name.clone(), position);
                fields.push((name, ty));
            }
            if fields.len() > limits::FIELDS {
                break;
            }
        }
        let ty = if fields.len() > limits::FIELDS {
            self.report(codes::too_many_fields(limits::FIELDS), head_at);
            origins.clear();
            ERROR
        } else {
            let arguments = self.parameters_as_types(&self.model.products[id].parameters.clone());
            self.make_type(Kind::Product(Rc::new(ProductUse { product: id, arguments, fields })), head_at)
        };
        self.model.products[id].fields = origins;
        self.model.products[id].own = Lazy::Done(ty);
        ty
    }

    fn report_cyclic_product(&mut self, id: ProductId, at: Place) -> Ty {
        let product = &self.model.products[id];
        let error = match product.origin {
            Origin::Record(master) => {
                let path = &self.model.masters[master].path;
                codes::cyclic_type(path).with_note(codes::use_ref(path))
            }
            _ => codes::cyclic_type(product.shown_name()),
        };
        self.report(error, at);
        ERROR
    }

    /// A field's type as it was written.
    fn declared_type(&mut self, id: ProductId, position: usize) -> Ty {
        let product = &self.model.products[id];
        let field = &product.declared[position];
        match field.ty {
            Lazy::Done(ty) => return ty,
            Lazy::Running => return self.report_cyclic_product(id, field.head.at),
            Lazy::Waiting => {}
        }
        let frame = Frame::of_declaration(&product.head, &product.head.name, product.parameters.clone());
        let (node, name) = (field.node.clone(), field.head.name.clone());
        self.model.products[id].declared[position].ty = Lazy::Running;
        let ty = self.in_frame(frame, |checker| checker.field_annotation(node, &name));
        self.model.products[id].declared[position].ty = Lazy::Done(ty);
        ty
    }

    /// The field itself, or for a ref one field for each of its target's key.
    fn expanded_field(&mut self, id: ProductId, position: usize) -> Vec<(Text, Ty)> {
        let ty = self.declared_type(id, position);
        let head = &self.model.products[id].declared[position].head;
        let (name, at) = (head.name.clone(), head.at);
        let Some((target, is_nullable)) = self.types.reference(ty) else { return vec![(name, ty)] };
        let key = self.deeper(at, |checker| checker.key(target, at)).unwrap_or_default();
        if key.is_empty() {
            return vec![(name, ERROR)];
        }
        let expand = |(part, ty): &(Text, Ty)| {
            (format!("{name}_{part}").into(), if is_nullable { self.types.union([*ty, NULL]) } else { *ty })
        };
        key.iter().map(expand).collect()
    }

    /// A master's primary key, without touching its other fields. Empty after a report.
    fn key(&mut self, master: MasterId, at: Place) -> Rc<[(Text, Ty)]> {
        match &self.model.masters[master].key {
            Lazy::Done(key) => return key.clone(),
            Lazy::Running => {
                self.report(codes::ref_key_cycle(&self.model.masters[master].path), at);
                return Rc::default();
            }
            Lazy::Waiting => self.model.masters[master].key = Lazy::Running,
        }
        let record = self.model.masters[master].record;
        let mut key = Vec::new();
        for position in 0..self.model.products[record].declared.len() {
            let is_primary =
                self.model.products[record].declared[position].modifier == Some(FieldModifier::Primary);
            if is_primary && key.len() <= limits::FIELDS {
                key.extend(self.expanded_field(record, position));
            }
        }
        // The master's own check reports each of these.
        if key.len() > limits::FIELDS || key.iter().any(|(_, ty)| *ty == ERROR || !self.types.is_key(*ty)) {
            key.clear();
        }
        let key: Rc<[_]> = key.into();
        self.model.masters[master].key = Lazy::Done(key.clone());
        key
    }

    pub fn check_overloads(&mut self, id: ProductId) {
        let mut seen = HashMap::new();
        for method in self.model.products[id].methods.clone() {
            let signature = self.signature(method);
            let Head { name, at, .. } = self.model.functions[method].head.clone();
            let shapes: Vec<_> =
                signature.ty.parameters.iter().map(|(_, ty)| self.types.shape(*ty)).collect();
            let product = &self.model.products[id];
            if let Some(&field) = product.fields.get(&name) {
                self.report_repeat(codes::method_field_conflict(&name), at, product.declared[field].head.at);
            } else if !shapes.contains(&ERROR)
                && let Some(first) = seen.insert((name.clone(), shapes, signature.ty.variadic), at)
            {
                self.report_repeat(codes::method_duplicate_signature(&name), at, first);
            }
        }
    }
}

//! Lowers types, and the products that they name.

use super::{Failure, FunctionKey, Lowering};
use crate::declare::capitalised;
use crate::model::{Origin, Product, ProductId};
use crate::types::{Kind, ProductUse, Ty};
use crate::{codes, limits};
use masterbelt_ir as ir;
use masterbelt_syntax::ast::FieldModifier;
use std::collections::HashMap;

#[derive(Default)]
pub struct Lowered {
    by_checked_type: HashMap<Ty, ir::TypeId>,
    interned: HashMap<ir::Type, ir::TypeId>,
    applied: HashMap<(ir::ProductId, Vec<ir::TypeId>), ir::TypeId>,
    /// For a function type without its parameters' names, the first that had some.
    first_named: HashMap<ir::FunctionType, ir::TypeId>,
}

impl Lowering<'_> {
    /// A type of the current body, with the arguments of the copy that is being written.
    pub(super) fn concrete(&mut self, ty: Ty) -> Ty {
        let ty = self.types.substitute(ty, &self.body.arguments);
        if let Some(fault) = self.types.fault.take() {
            self.failure.get_or_insert((Failure::Type(fault), self.body.at));
        }
        ty
    }

    pub(super) fn body_type(&mut self, ty: Ty) -> ir::TypeId {
        let ty = self.concrete(ty);
        self.ty(ty)
    }

    pub(super) fn intern(&mut self, ty: ir::Type) -> ir::TypeId {
        *self.lowered_types.interned.entry(ty).or_insert_with_key(|ty| self.program.types.push(ty.clone()))
    }

    /// A type inside another. Parameter names are settled there, so that equal types get equal ids.
    pub(super) fn part(&mut self, ty: Ty) -> ir::TypeId {
        let id = self.ty(ty);
        let ir::Type::Function(function) = &self.program.types[id] else { return id };
        let parameters = function.parameters.iter().map(|(_, ty)| (String::new(), *ty)).collect();
        *self.lowered_types.first_named.entry(ir::FunctionType { parameters, ..*function }).or_insert(id)
    }

    pub(super) fn ty(&mut self, ty: Ty) -> ir::TypeId {
        if let Some(&known) = self.lowered_types.by_checked_type.get(&ty) {
            return known;
        }
        let lowered = match self.types.kind(ty).clone() {
            Kind::Error | Kind::Void | Kind::Ref(_) | Kind::Alias { .. } | Kind::Fields(_) => ir::Type::Void,
            Kind::Null => ir::Type::Null,
            Kind::Bool => ir::Type::Bool,
            Kind::Float => ir::Type::Float,
            Kind::String => ir::Type::String,
            Kind::Int(kind) => ir::Type::Int(kind),
            Kind::List(element) => ir::Type::List(self.part(element)),
            Kind::Map(key, value) => ir::Type::Map { key: self.part(key), value: self.part(value) },
            Kind::Enum(id) => ir::Type::Enum(ir::EnumId::new(id.index())),
            Kind::Relation(id) => ir::Type::Relation(ir::MasterId::new(id.index())),
            Kind::Parameter(index, name) => ir::Type::Parameter { index, name: name.to_string() },
            Kind::Union(members) => {
                let mut members: Vec<_> = members.iter().map(|&member| self.part(member)).collect();
                members.sort_by_cached_key(|&member| (self.program.hoisted_type_name(member), member));
                ir::Type::Union(members)
            }
            Kind::Function(function) => ir::Type::Function(ir::FunctionType {
                parameters: function
                    .parameters
                    .iter()
                    .map(|(name, ty)| (name.to_string(), self.part(*ty)))
                    .collect(),
                variadic: function.variadic,
                result: self.part(function.result),
                effects: function.effects,
            }),
            Kind::Product(applied) => self.product_use(&applied),
        };
        let id = self.intern(lowered);
        if let ir::Type::Product(applied) = &self.program.types[id] {
            self.lowered_types.applied.insert((applied.product, applied.arguments.clone()), id);
        }
        self.lowered_types.by_checked_type.insert(ty, id);
        id
    }

    fn product_use(&mut self, applied: &ProductUse) -> ir::Type {
        let mut arguments: Vec<_> = applied.arguments.iter().map(|&argument| self.part(argument)).collect();
        let is_copy = self.copied.contains(&applied.product);
        let key = (applied.product, if is_copy { std::mem::take(&mut arguments) } else { Vec::new() });
        let product = match self.products.get(&key) {
            Some(&known) => known,
            None => self.new_product(key, applied),
        };
        if let Some(&known) = self.lowered_types.applied.get(&(product, arguments.clone())) {
            return self.program.types[known].clone();
        }
        let fields = applied.fields.iter().map(|(_, ty)| self.ty(*ty)).collect();
        ir::Type::Product(ir::ProductType { product, arguments, fields })
    }

    fn new_product(&mut self, key: (ProductId, Vec<ir::TypeId>), applied: &ProductUse) -> ir::ProductId {
        let source = &self.model.products[key.0];
        let is_copy = !key.1.is_empty();
        let mut header = self.header(&source.head);
        header.name = match source.origin {
            Origin::Record(_) => format!("{}Record", source.head.name),
            Origin::Declared if !is_copy => header.name,
            // `Error` is taken in most target languages.
            Origin::BuiltIn => self.unique_name("ErrorValue"),
            _ => {
                let arguments: String = key.1.iter().map(|&argument| self.word_for(argument)).collect();
                self.unique_name(&format!("{}{arguments}", capitalised(&source.head.name)))
            }
        };
        // A copy comes after everything that it mentions.
        header.module =
            key.1.iter().map(|&argument| self.last_module(argument)).fold(header.module, Ord::max);
        let is_at_home = header.module.index() == source.head.at.module;
        let position = (header.module.index(), if is_at_home { source.head.at.start } else { 0 });
        let record_of = if let Origin::Record(master) = source.origin {
            Some(ir::MasterId::new(master.index()))
        } else {
            None
        };
        let type_parameters =
            source.parameters.iter().filter(|_| !is_copy).map(|name| name.to_string()).collect();
        let id = self.program.products.push(ir::Product {
            header,
            record_of,
            written: self.written(source, &key.1),
            type_parameters,
            fields: Vec::new(),
            references: self.references(source),
            methods: Vec::new(),
        });
        self.products.insert(key, id);
        if record_of.is_none() {
            self.symbols[position.0].push((position.1, ir::Symbol::Product(id)));
        }
        if is_copy {
            self.instances.insert(id, applied.arguments.as_slice().into());
            if self.instances.len() > limits::INSTANCES {
                self.fail(codes::too_many_instances(source.shown_name(), limits::INSTANCES), source.head.at);
            }
        }
        let own = source.own.done().and_then(|&own| self.types.as_product(own));
        let fields =
            if is_copy { &applied.fields } else { own.as_ref().map_or(&applied.fields, |own| &own.fields) };
        for ((name, ty), &origin) in fields.iter().zip(source.fields.values()) {
            let declared = &source.declared[origin];
            let field = ir::Field {
                name: name.to_string(),
                ty: self.ty(*ty),
                readonly: declared.modifier == Some(FieldModifier::Readonly),
                docs: declared.head.docs.clone(),
                attributes: self.attributes(&declared.head),
                span: self.span(declared.head.at),
            };
            self.program.products[id].fields.push(field);
        }
        for &function in &source.methods {
            self.function(FunctionKey { function, owner: Some(id), takes_list: false });
        }
        id
    }

    /// `arguments` are those that a copy is made for.
    fn written(&self, product: &Product, arguments: &[ir::TypeId]) -> ir::Written {
        let name = match product.origin {
            Origin::Anonymous => return ir::Written::Inline,
            Origin::Record(master) => self.model.masters[master].path.clone(),
            Origin::Declared | Origin::BuiltIn => product.head.name.to_string(),
        };
        ir::Written::Named { name, arguments: arguments.to_vec() }
    }

    /// A type argument cannot be a ref, so every use of a generic product has the same ones.
    fn references(&self, product: &Product) -> Vec<ir::Reference> {
        let mut references = Vec::new();
        for (declared, fields) in product.declared.iter().zip(product.expansions()) {
            if let Some((target, nullable)) = declared.ty.done().and_then(|&ty| self.types.reference(ty)) {
                references.push(ir::Reference {
                    name: declared.head.name.to_string(),
                    target: ir::Id::new(target.index()),
                    fields,
                    nullable,
                    span: self.span(declared.head.at),
                });
            }
        }
        references
    }

    /// A type as part of a name: `list<int>` gives `ListInt`.
    pub(super) fn word_for(&self, ty: ir::TypeId) -> String {
        const LONGEST: usize = 48;
        let spelled = self.program.hoisted_type_name(ty).replace('|', "Or");
        let words = spelled.split(|character: char| !character.is_ascii_alphanumeric() && character != '_');
        words.map(capitalised).collect::<String>().chars().take(LONGEST).collect()
    }

    /// The last module that declares something which the type names.
    fn last_module(&self, ty: ir::TypeId) -> ir::ModuleId {
        let of_parts = |parts: &mut dyn Iterator<Item = ir::TypeId>, own: usize| {
            parts.map(|part| self.last_module(part)).fold(ir::ModuleId::new(own), Ord::max)
        };
        match &self.program.types[ty] {
            ir::Type::Enum(id) => self.program.enums[*id].header.module,
            ir::Type::Product(applied) => of_parts(
                &mut applied.arguments.iter().copied(),
                self.program.products[applied.product].header.module.index(),
            ),
            other => of_parts(&mut other.parts().into_iter(), 0),
        }
    }
}

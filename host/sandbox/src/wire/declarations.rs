//! Converts modules and what they declare.

use super::program::{Converter, index, indexes};
use super::{ir as wire, types};
use masterbelt_ir::*;

impl Converter<'_> {
    pub fn module(&mut self, module: &Module) -> wire::Module {
        let mut reexports = Vec::new();
        for reexport in &module.reexports {
            let Some(symbol) = self.symbol(reexport.symbol) else { continue };
            let (name, docs, span) =
                (reexport.name.clone(), reexport.docs.clone(), self.span(&reexport.span));
            reexports.push(wire::Reexport { name, symbol, docs, span, extensions: Vec::new() });
        }
        wire::Module {
            path: module.path.clone(),
            symbols: module.symbols.iter().filter_map(|&symbol| self.symbol(symbol)).collect(),
            reexports,
            extensions: Vec::new(),
        }
    }

    /// None when the view leaves it out.
    fn symbol(&self, symbol: Symbol) -> Option<wire::Symbol> {
        Some(match symbol {
            Symbol::Const(id) => wire::Symbol::Constant(self.view.constant(id)?),
            Symbol::Alias(id) => wire::Symbol::Alias(index(id)),
            Symbol::Product(id) => wire::Symbol::Product(index(id)),
            Symbol::Enum(id) => wire::Symbol::Enum(index(id)),
            Symbol::Function(id) => wire::Symbol::Function(self.view.function(id)?),
            Symbol::Master(id) => wire::Symbol::Master(index(id)),
        })
    }

    fn header(&mut self, header: &Header) -> wire::Header {
        wire::Header {
            name: header.name.clone(),
            module: index(header.module),
            public: header.public,
            reachable: header.reachable,
            docs: header.docs.clone(),
            span: self.span(&header.span),
            extensions: self.attributes(&header.attributes),
        }
    }

    pub fn local(&mut self, local: &Local) -> wire::Local {
        wire::Local {
            name: local.name.clone(),
            ty: index(local.ty),
            read: local.read,
            assigned: local.assigned,
            span: self.span(&local.span),
            extensions: Vec::new(),
        }
    }

    pub fn constant(&mut self, constant: &Const) -> wire::Constant {
        wire::Constant {
            header: self.header(&constant.header),
            owner: constant.owner.map(index),
            ty: index(constant.ty),
            value: self.expression(constant.value),
            effects: types::effects(constant.effects),
            dataset: types::dataset_use(constant.dataset),
        }
    }

    pub fn alias(&mut self, alias: &Alias) -> wire::Alias {
        wire::Alias {
            header: self.header(&alias.header),
            type_parameters: alias.type_parameters.clone(),
            target: index(alias.target),
        }
    }

    pub fn product(&mut self, product: &Product) -> wire::Product {
        let fields = product.fields.iter().map(|field| wire::Field {
            name: field.name.clone(),
            ty: index(field.ty),
            readonly: field.readonly,
            docs: field.docs.clone(),
            span: self.span(&field.span),
            extensions: self.attributes(&field.attributes),
        });
        wire::Product {
            fields: fields.collect(),
            header: self.header(&product.header),
            record_of: product.record_of.map(index),
            type_parameters: product.type_parameters.clone(),
            methods: product.methods.iter().filter_map(|&id| self.view.function(id)).collect(),
        }
    }

    pub fn enumeration(&mut self, enumeration: &Enum) -> wire::Enumeration {
        let variants = enumeration.variants.iter().map(|variant| wire::EnumVariant {
            name: variant.name.clone(),
            value: types::integer(variant.value),
            docs: variant.docs.clone(),
            span: self.span(&variant.span),
            extensions: self.attributes(&variant.attributes),
        });
        wire::Enumeration {
            variants: variants.collect(),
            header: self.header(&enumeration.header),
            storage: types::int_kind(enumeration.storage),
        }
    }

    pub fn function(&mut self, function: &Function) -> wire::Function {
        let owner = match function.owner {
            FunctionOwner::Module => wire::FunctionOwner::Module,
            FunctionOwner::Master(master) => wire::FunctionOwner::Master(index(master)),
            FunctionOwner::Product { product, receiver, overload } => {
                wire::FunctionOwner::Product(wire::MethodOwner {
                    product: index(product),
                    receiver: index(receiver),
                    overload,
                })
            }
        };
        wire::Function {
            header: self.header(&function.header),
            owner,
            callable: self.callable(&function.callable),
            dataset: types::dataset_use(function.dataset),
        }
    }

    pub fn master(&mut self, master: &Master) -> wire::Master {
        let (program, view) = (self.program, self.view);
        let filters = master.filters.iter().filter(|it| view.shows(walk::block(program, &it.body)));
        let validators = master.validators.iter().filter(|it| view.shows(walk::block(program, &it.body)));
        wire::Master {
            header: self.header(&master.header),
            path: master.path.clone(),
            table_name: master.table_name(),
            parent: master.parent.map(index),
            record: index(master.record),
            record_type: index(master.record_type),
            key: master.key.clone(),
            references: master.references.iter().map(|reference| self.reference(reference)).collect(),
            sources: master.sources.iter().map(|source| self.source(source)).collect(),
            filters: filters.map(|filter| self.filter(filter)).collect(),
            validators: validators.map(|validator| self.validator(validator)).collect(),
            constants: master.constants.iter().filter_map(|&id| view.constant(id)).collect(),
            functions: master.functions.iter().filter_map(|&id| view.function(id)).collect(),
            projections: master.projections.iter().map(|projection| self.projection(projection)).collect(),
            scopes: master.scopes.iter().filter_map(|&id| view.scope(id)).collect(),
        }
    }

    fn reference(&mut self, reference: &Reference) -> wire::Reference {
        wire::Reference {
            name: reference.name.clone(),
            target: index(reference.target),
            fields: reference.fields.clone(),
            nullable: reference.nullable,
            span: self.span(&reference.span),
            extensions: Vec::new(),
        }
    }

    fn source(&mut self, source: &Source) -> wire::Source {
        let (program, view) = (self.program, self.view);
        let options = source.options.iter().filter(|it| view.shows(walk::expression(program, it.value)));
        wire::Source {
            kind: source.kind.clone(),
            path: source.path.clone(),
            options: options.map(|option| (option.name.clone(), self.expression(option.value))).collect(),
            span: self.span(&source.span),
            extensions: Vec::new(),
        }
    }

    fn filter(&mut self, filter: &Filter) -> wire::Filter {
        wire::Filter {
            keeps_when: filter.keeps_when,
            reason: filter.reason.clone(),
            row: index(filter.row),
            body: self.block(&filter.body),
            span: self.span(&filter.span),
            extensions: Vec::new(),
        }
    }

    fn validator(&mut self, validator: &Validator) -> wire::Validator {
        wire::Validator {
            name: validator.name.clone(),
            scope: types::validator_scope(validator.scope),
            subject: index(validator.subject),
            body: self.block(&validator.body),
            span: self.span(&validator.span),
            extensions: Vec::new(),
        }
    }

    fn projection(&mut self, projection: &Projection) -> wire::Projection {
        wire::Projection {
            name: projection.name.clone(),
            fields: projection.fields.clone(),
            span: self.span(&projection.span),
            extensions: Vec::new(),
        }
    }

    pub fn scope(&mut self, scope: &Scope) -> wire::Scope {
        wire::Scope {
            header: self.header(&scope.header),
            master: index(scope.master),
            indexed: scope.indexed,
            receiver: index(scope.receiver),
            parameters: indexes(&scope.parameters),
            variadic: scope.variadic,
            body: self.block(&scope.body),
            plans: scope
                .plans
                .iter()
                .map(|plan| plan.iter().map(|stage| self.stage(stage)).collect())
                .collect(),
            plans_complete: scope.plans_complete,
        }
    }
}

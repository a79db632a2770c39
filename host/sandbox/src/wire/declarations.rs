//! Converts modules and what they declare.

use super::program::{Converter, index, indexes};
use super::{ir as wire, types};
use masterbelt_ir::*;

impl Converter<'_> {
    pub fn module(&mut self, module: &Module) -> wire::Module {
        let reexports = module.reexports.iter().map(|reexport| wire::Reexport {
            name: reexport.name.clone(),
            symbol: types::symbol(reexport.symbol),
            docs: reexport.docs.clone(),
            span: self.span(&reexport.span),
            extensions: Vec::new(),
        });
        wire::Module {
            path: module.path.clone(),
            symbols: module.symbols.iter().copied().map(types::symbol).collect(),
            reexports: reexports.collect(),
            extensions: Vec::new(),
        }
    }

    fn header(&mut self, header: &Header) -> wire::Header {
        wire::Header {
            name: header.name.clone(),
            module: index(header.module),
            public: header.public,
            reachable: header.reachable,
            docs: header.docs.clone(),
            span: self.span(&header.span),
            extensions: Vec::new(),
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
            extensions: Vec::new(),
        });
        wire::Product {
            fields: fields.collect(),
            header: self.header(&product.header),
            record_of: product.record_of.map(index),
            type_parameters: product.type_parameters.clone(),
            methods: indexes(&product.methods),
        }
    }

    pub fn enumeration(&mut self, enumeration: &Enum) -> wire::Enumeration {
        let variants = enumeration.variants.iter().map(|variant| wire::EnumVariant {
            name: variant.name.clone(),
            value: types::integer(variant.value),
            docs: variant.docs.clone(),
            span: self.span(&variant.span),
            extensions: Vec::new(),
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
            filters: master.filters.iter().map(|filter| self.filter(filter)).collect(),
            validators: master.validators.iter().map(|validator| self.validator(validator)).collect(),
            constants: indexes(&master.constants),
            functions: indexes(&master.functions),
            projections: master.projections.iter().map(|projection| self.projection(projection)).collect(),
            scopes: indexes(&master.scopes),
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
        wire::Source {
            kind: source.kind.clone(),
            path: source.path.clone(),
            options: source
                .options
                .iter()
                .map(|option| (option.name.clone(), self.expression(option.value)))
                .collect(),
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

//! Converts a program's modules and declarations.

use super::bodies::Bodies;
use super::extensions::{attributes, extensions};
use super::messages::span;
use super::types::{dataset_use, effects, int_kind, integer, types};
use super::{convert, ir as wire, unknown};
use crate::ir::*;

/// Fails on a case that this version of the SDK cannot decode.
pub fn program(flat: wire::Program) -> crate::Result<Program> {
    unknown::refusing(|| decode(flat))
}

fn decode(flat: wire::Program) -> Program {
    let bodies = Bodies::new(types(flat.types), flat.nodes);
    Program {
        modules: numbered(flat.modules, module),
        locals: numbered(flat.locals, |id, local| Local {
            id: LocalId(id),
            name: local.name,
            ty: bodies.ty(local.ty),
            read: local.read,
            assigned: local.assigned,
            span: span(local.span),
            extensions: extensions(local.extensions),
        }),
        constants: numbered(flat.constants, |id, constant| Constant {
            id: ConstantId(id),
            header: header(constant.header),
            owner: constant.owner.map(MasterId),
            ty: bodies.ty(constant.ty),
            value: bodies.expression(constant.value),
            effects: effects(constant.effects),
            dataset: dataset_use(constant.dataset),
        }),
        aliases: numbered(flat.aliases, |id, alias| Alias {
            id: AliasId(id),
            header: header(alias.header),
            type_parameters: alias.type_parameters,
            target: bodies.ty(alias.target),
        }),
        products: numbered(flat.products, |id, flat| product(&bodies, id, flat)),
        enums: numbered(flat.enums, enumeration),
        functions: numbered(flat.functions, |id, flat| function(&bodies, id, flat)),
        masters: numbered(flat.masters, |id, flat| master(&bodies, id, flat)),
        scopes: numbered(flat.scopes, |id, flat| scope(&bodies, id, flat)),
        exports: convert(flat.exports, |export| ConfiguredExport {
            kind: export.kind,
            options: export.options,
            extensions: extensions(export.extensions),
        }),
        extensions: extensions(flat.extensions),
    }
}

fn numbered<T, U>(items: Vec<T>, mut each: impl FnMut(u32, T) -> U) -> Vec<U> {
    let mut count = 0;
    convert(items, |item| {
        count += 1;
        each(count - 1, item)
    })
}

fn indexes(fields: Vec<u32>) -> Vec<usize> {
    convert(fields, |field| field as usize)
}

fn header(header: wire::Header) -> Header {
    Header {
        name: header.name,
        module: ModuleId(header.module),
        public: header.public,
        reachable: header.reachable,
        docs: header.docs,
        span: span(header.span),
        attributes: attributes(&header.extensions),
        extensions: extensions(header.extensions),
    }
}

fn module(id: u32, module: wire::Module) -> Module {
    Module {
        id: ModuleId(id),
        path: module.path,
        extensions: extensions(module.extensions),
        symbols: convert(module.symbols, symbol),
        reexports: convert(module.reexports, |reexport| Reexport {
            name: reexport.name,
            symbol: symbol(reexport.symbol),
            docs: reexport.docs,
            span: span(reexport.span),
            extensions: extensions(reexport.extensions),
        }),
    }
}

fn symbol(symbol: wire::Symbol) -> Symbol {
    match symbol {
        wire::Symbol::Constant(id) => Symbol::Constant(ConstantId(id)),
        wire::Symbol::Alias(id) => Symbol::Alias(AliasId(id)),
        wire::Symbol::Product(id) => Symbol::Product(ProductId(id)),
        wire::Symbol::Enum(id) => Symbol::Enum(EnumId(id)),
        wire::Symbol::Function(id) => Symbol::Function(FunctionId(id)),
        wire::Symbol::Master(id) => Symbol::Master(MasterId(id)),
        wire::Symbol::Extension(extension) => unknown::case(extension, Symbol::Alias(AliasId(0))),
    }
}

fn product(bodies: &Bodies, id: u32, product: wire::Product) -> Product {
    Product {
        id: ProductId(id),
        header: header(product.header),
        record_of: product.record_of.map(MasterId),
        type_parameters: product.type_parameters,
        fields: convert(product.fields, |field| Field {
            name: field.name,
            ty: bodies.ty(field.ty),
            readonly: field.readonly,
            docs: field.docs,
            span: span(field.span),
            attributes: attributes(&field.extensions),
            extensions: extensions(field.extensions),
        }),
        methods: convert(product.methods, FunctionId),
    }
}

fn enumeration(id: u32, enumeration: wire::Enumeration) -> Enum {
    Enum {
        id: EnumId(id),
        header: header(enumeration.header),
        storage: int_kind(enumeration.storage),
        variants: convert(enumeration.variants, |variant| Variant {
            name: variant.name,
            value: integer(variant.value),
            docs: variant.docs,
            span: span(variant.span),
            attributes: attributes(&variant.extensions),
            extensions: extensions(variant.extensions),
        }),
    }
}

fn function(bodies: &Bodies, id: u32, function: wire::Function) -> Function {
    Function {
        id: FunctionId(id),
        header: header(function.header),
        owner: match function.owner {
            wire::FunctionOwner::Module => FunctionOwner::Module,
            wire::FunctionOwner::Master(id) => FunctionOwner::Master(MasterId(id)),
            wire::FunctionOwner::Product(owner) => FunctionOwner::Product {
                product: ProductId(owner.product),
                receiver: LocalId(owner.receiver),
                overload: owner.overload as usize,
            },
            wire::FunctionOwner::Extension(extension) => unknown::case(extension, FunctionOwner::Module),
        },
        callable: bodies.callable(function.callable),
        dataset: dataset_use(function.dataset),
    }
}

fn master(bodies: &Bodies, id: u32, master: wire::Master) -> Master {
    Master {
        id: MasterId(id),
        header: header(master.header),
        path: master.path,
        table_name: master.table_name,
        parent: master.parent.map(MasterId),
        record: ProductId(master.record),
        record_type: bodies.ty(master.record_type),
        key: indexes(master.key),
        references: convert(master.references, |reference| Reference {
            name: reference.name,
            target: MasterId(reference.target),
            fields: indexes(reference.fields),
            nullable: reference.nullable,
            span: span(reference.span),
            extensions: extensions(reference.extensions),
        }),
        sources: convert(master.sources, |source| Source {
            kind: source.kind,
            path: source.path,
            options: convert(source.options, |(name, value)| (name, bodies.expression(value))),
            span: span(source.span),
            extensions: extensions(source.extensions),
        }),
        filters: convert(master.filters, |filter| Filter {
            keeps_when: filter.keeps_when,
            reason: filter.reason,
            row: LocalId(filter.row),
            body: bodies.block(filter.body),
            span: span(filter.span),
            extensions: extensions(filter.extensions),
        }),
        validators: convert(master.validators, |validator| Validator {
            name: validator.name,
            scope: match validator.scope {
                wire::ValidatorScope::Each => ValidatorScope::Each,
                wire::ValidatorScope::All => ValidatorScope::All,
            },
            subject: LocalId(validator.subject),
            body: bodies.block(validator.body),
            span: span(validator.span),
            extensions: extensions(validator.extensions),
        }),
        constants: convert(master.constants, ConstantId),
        functions: convert(master.functions, FunctionId),
        projections: convert(master.projections, |projection| Projection {
            name: projection.name,
            fields: indexes(projection.fields),
            span: span(projection.span),
            extensions: extensions(projection.extensions),
        }),
        scopes: convert(master.scopes, ScopeId),
    }
}

fn scope(bodies: &Bodies, id: u32, scope: wire::Scope) -> Scope {
    Scope {
        id: ScopeId(id),
        header: header(scope.header),
        master: MasterId(scope.master),
        indexed: scope.indexed,
        receiver: LocalId(scope.receiver),
        parameters: convert(scope.parameters, LocalId),
        variadic: scope.variadic,
        body: bodies.block(scope.body),
        plans: convert(scope.plans, |plan| convert(plan, |stage| bodies.stage(stage))),
        plans_complete: scope.plans_complete,
    }
}

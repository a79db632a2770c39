//! Lowers modules and what they declare.

use super::{FunctionKey, Lowering, generics};
use crate::declare::capitalised;
use crate::model::{Alias, AliasId, Const, Enum, Head, Item, Origin, Owner, Place};
use crate::tree::Callable;
use masterbelt_ir as ir;
use std::collections::HashMap;

impl Lowering<'_> {
    pub(super) fn declarations(&mut self) {
        let model = self.model;
        self.reserve_names();
        self.name_masters();
        model.enums.values().for_each(|declared| self.enumeration(declared));
        for (id, product) in model.products.iter() {
            let is_on_demand = product.origin == Origin::BuiltIn || self.copied.contains(&id);
            if let Some(&own) = product.own.done().filter(|_| !is_on_demand) {
                self.ty(own);
            }
        }
        let aliases: HashMap<_, _> =
            model.aliases.iter().filter_map(|(id, alias)| Some((id, self.alias(alias)?))).collect();
        for (function, declared) in model.functions.iter() {
            if !matches!(declared.owner, Owner::Product(_)) {
                self.function(FunctionKey { function, owner: None, takes_list: false });
            }
        }
        model.constants.values().for_each(|constant| self.constant(constant));
        self.masters();
        while let (Some((key, id)), None) = (self.unwritten.pop_front(), &self.failure) {
            self.write_function(key, id);
        }
        for (index, namespace) in model.namespaces.iter().enumerate() {
            let mut reexports: Vec<_> = namespace.reexports.iter().collect();
            reexports.sort_by_key(|(head, item)| (head.at, model.head(*item).at));
            let lower = |(head, item): &(Head, Item)| {
                let symbol = self.symbol(*item, &aliases)?;
                Some(ir::Reexport {
                    name: head.name.to_string(),
                    symbol,
                    docs: head.docs.clone(),
                    span: self.span(head.at),
                })
            };
            let reexports = reexports.into_iter().filter_map(lower).collect();
            self.symbols[index].sort_by_key(|(offset, _)| *offset);
            let symbols = self.symbols[index].iter().map(|(_, symbol)| *symbol).collect();
            self.program.modules.push(ir::Module {
                path: self.modules[index].source.path().to_string(),
                symbols,
                reexports,
            });
        }
    }

    /// Keeps made-up names clear of the user's, and of those that targets derive from masters.
    fn reserve_names(&mut self) {
        let spaces = self.model.namespaces.iter().flat_map(|namespace| &namespace.spaces);
        self.names.extend(spaces.flat_map(|names| names.keys()).map(|name| (capitalised(name), 1)));
        for master in self.model.masters.values() {
            let name = capitalised(&self.model.products[master.record].head.name);
            for projection in master.projections.iter().map(|(head, _)| &*head.name).chain([""]) {
                self.names.extend(
                    ["Record", "Relation", "Fields"].map(|role| (format!("{name}{projection}{role}"), 1)),
                );
            }
            self.names.insert(name, 1);
        }
    }

    /// None for a declaration that the IR does not have.
    fn symbol(&self, item: Item, aliases: &HashMap<AliasId, ir::AliasId>) -> Option<ir::Symbol> {
        Some(match item {
            Item::Const(id) => ir::Symbol::Const(ir::Id::new(id.index())),
            Item::Enum(id) => ir::Symbol::Enum(ir::Id::new(id.index())),
            Item::Master(id) => ir::Symbol::Master(ir::Id::new(id.index())),
            Item::Alias(id) => ir::Symbol::Alias(*aliases.get(&id)?),
            Item::Product(id) => ir::Symbol::Product(*self.products.get(&(id, Vec::new()))?),
            Item::Function(function) => ir::Symbol::Function(*self.functions.get(&FunctionKey {
                function,
                owner: None,
                takes_list: false,
            })?),
        })
    }

    pub(super) fn list_symbol(&mut self, at: Place, symbol: ir::Symbol) {
        self.symbols[at.module].push((at.start, symbol));
    }

    fn enumeration(&mut self, declared: &Enum) {
        let variants = declared.variants.values().map(|(head, value)| ir::Variant {
            name: head.name.to_string(),
            value: *value,
            docs: head.docs.clone(),
            attributes: self.attributes(head),
            span: self.span(head.at),
        });
        let lowered = ir::Enum {
            header: self.header(&declared.head),
            storage: declared.storage,
            variants: variants.collect(),
        };
        let id = self.program.enums.push(lowered);
        self.list_symbol(declared.head.at, ir::Symbol::Enum(id));
    }

    /// None for one that only means something once it is substituted or expanded.
    fn alias(&mut self, alias: &Alias) -> Option<ir::AliasId> {
        let target = self.types.target(*alias.target.done()?);
        if self.types.reference(target).is_some()
            || generics::needs_arguments(self.types, &self.copied, target)
        {
            return None;
        }
        let type_parameters = alias.parameters.iter().map(|name| name.to_string()).collect();
        let lowered =
            ir::Alias { header: self.header(&alias.head), type_parameters, target: self.ty(target) };
        let id = self.program.aliases.push(lowered);
        self.list_symbol(alias.head.at, ir::Symbol::Alias(id));
        Some(id)
    }

    fn constant(&mut self, constant: &Const) {
        let Some(value) = constant.value.done() else { return };
        self.begin(constant.head.at);
        let unit = &self.model.units[constant.unit];
        let lowered = ir::Const {
            header: self.header(&constant.head),
            owner: constant.owner.map(|master| ir::Id::new(master.index())),
            ty: self.ty(value.ty),
            value: self.expression(value),
            effects: unit.effects,
            dataset: unit.dataset,
        };
        let id = self.program.constants.push(lowered);
        if constant.owner.is_none() {
            self.list_symbol(constant.head.at, ir::Symbol::Const(id));
        }
    }

    /// The function's index. Its signature and body are written later.
    pub(super) fn function(&mut self, key: FunctionKey) -> ir::FunctionId {
        if let Some(&known) = self.functions.get(&key) {
            return known;
        }
        let source = &self.model.functions[key.function];
        let mut header = self.header(&source.head);
        if key.takes_list {
            (header.public, header.docs, header.attributes) = (false, Vec::new(), Vec::new());
            header.name = loop {
                let name = self.unique_name(&format!("{}FromList", source.head.name));
                if !self.is_member_name(source.owner, &name) {
                    break name;
                }
            };
        }
        if let Some(product) = key.owner {
            let owner = &self.program.products[product].header;
            (header.module, header.public) = (owner.module, !key.takes_list);
        }
        let unit = &self.model.units[source.unit];
        let result = self.intern(ir::Type::Void);
        let callable = ir::Callable {
            parameters: Vec::new(),
            variadic: false,
            result,
            effects: unit.effects,
            body: Vec::new(),
        };
        let id = self.program.functions.push(ir::Function {
            header,
            owner: ir::FunctionOwner::Module,
            callable,
            dataset: unit.dataset,
        });
        match (source.owner, key.owner) {
            (_, Some(product)) => self.program.products[product].methods.push(id),
            (Owner::Module, _) => self.list_symbol(source.head.at, ir::Symbol::Function(id)),
            _ => {}
        }
        self.functions.insert(key, id);
        self.unwritten.push_back((key, id));
        id
    }

    /// Adds a function without effects to the current module, under a name like the wanted one.
    pub(super) fn private_function(
        &mut self,
        name: &str,
        parameter: ir::LocalId,
        result: ir::TypeId,
        body: ir::Block,
    ) -> ir::FunctionId {
        let header = ir::Header {
            name: self.unique_name(name),
            module: ir::Id::new(self.body.module),
            public: false,
            reachable: false,
            docs: Vec::new(),
            attributes: Vec::new(),
            span: self.span(self.body.at),
        };
        let (parameters, effects) = (vec![parameter], ir::Effects::NONE);
        let id = self.program.functions.push(ir::Function {
            header,
            owner: ir::FunctionOwner::Module,
            callable: ir::Callable { parameters, variadic: false, result, effects, body },
            dataset: ir::DatasetUse::None,
        });
        self.symbols[self.body.module].push((u32::MAX, ir::Symbol::Function(id)));
        id
    }

    fn is_member_name(&self, owner: Owner, name: &str) -> bool {
        match owner {
            Owner::Module => false,
            Owner::Master(id) => {
                self.model.masters[id].statics.contains_key(name)
                    || self.model.masters[id].scopes.contains_key(name)
            }
            Owner::Product(id) => {
                self.model.products[id].overloads.contains_key(name)
                    || self.model.products[id].fields.contains_key(name)
            }
        }
    }

    fn write_function(&mut self, key: FunctionKey, id: ir::FunctionId) {
        let source = &self.model.functions[key.function];
        let Some(callable) = source.body.done() else { return };
        self.begin(source.head.at);
        self.body.module = self.program.functions[id].header.module.index();
        self.body.arguments =
            key.owner.and_then(|product| self.instances.get(&product).cloned()).unwrap_or_default();
        let receiver = callable.receiver.map(|receiver| self.declare(receiver));
        self.program.functions[id].owner = match (source.owner, key.owner.zip(receiver)) {
            (Owner::Product(owner), Some((product, receiver))) => {
                let overloads =
                    self.model.products[owner].overloads.get(&source.head.name).filter(|_| !key.takes_list);
                let overload = overloads.and_then(|all| all.iter().position(|&other| other == key.function));
                ir::FunctionOwner::Product { product, receiver, overload: overload.unwrap_or(0) as u32 }
            }
            (Owner::Master(master), _) => {
                let master = ir::MasterId::new(master.index());
                self.program.masters[master].functions.push(id);
                ir::FunctionOwner::Master(master)
            }
            _ => ir::FunctionOwner::Module,
        };
        let mut lowered = self.callable(callable, self.model.units[source.unit].effects);
        lowered.variadic &= !key.takes_list;
        self.program.functions[id].callable = lowered;
    }

    pub(super) fn callable(&mut self, callable: &Callable, effects: ir::Effects) -> ir::Callable {
        ir::Callable {
            parameters: callable.parameters.iter().map(|&parameter| self.declare(parameter)).collect(),
            variadic: callable.variadic,
            result: self.body_type(callable.result),
            effects,
            body: self.block(&callable.body),
        }
    }
}

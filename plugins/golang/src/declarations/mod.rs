//! The declarations of a module's file.

mod data_types;
mod functions;

use crate::names::{ConstantForm, ReexportName};
use crate::package::Package;
use crate::syntax::comment;
use masterbelt_sdk::ir::{Module, Reexport, Symbol, unlisted_feature};

impl Package<'_> {
    pub fn module(&self, module: &Module) -> Vec<String> {
        let program = self.program;
        let mut declarations = Vec::new();
        for symbol in program.reachable_symbols(module.id) {
            declarations.extend(match symbol {
                Symbol::Constant(id) => vec![self.constant(&program[id])],
                Symbol::Alias(id) => Vec::from_iter(self.alias(&program[id])),
                Symbol::Product(id) => self.product(&program[id], comment(&program[id].header.docs)),
                Symbol::Enum(id) => self.enumeration(&program[id]),
                Symbol::Function(id) => vec![self.function(&program[id])],
                Symbol::Master(id) => self.master(&program[id]),
                other => unlisted_feature(other),
            });
        }
        for (index, reexport) in module.reexports.iter().enumerate() {
            if let Some(name) = self.names.reexports.get(&(module.id, index)) {
                declarations.extend(self.reexport(reexport, name));
            }
        }
        declarations
    }

    fn reexport(&self, reexport: &Reexport, ReexportName { name, master }: &ReexportName) -> Vec<String> {
        let (program, names) = (self.program, &self.names);
        let forward = match reexport.symbol {
            Symbol::Constant(id) => {
                let constant = &names.constants[id.index()];
                let keyword = if matches!(constant.form, ConstantForm::Const(_)) { "const" } else { "var" };
                format!("{keyword} {name} = {}", constant.name)
            }
            Symbol::Alias(id) => {
                let alias = &program[id];
                format!(
                    "type {name}{} = {}",
                    self.type_parameters(&alias.type_parameters),
                    self.ty(&alias.target)
                )
            }
            Symbol::Product(id) => {
                let (parameters, original) = (&program[id].type_parameters, &names.products[id.index()].name);
                format!(
                    "type {name}{} = {original}{}",
                    self.type_parameters(parameters),
                    self.own_type_arguments(parameters)
                )
            }
            Symbol::Enum(id) => format!("type {name} = {}", names.enums[id.index()].name),
            Symbol::Function(id) => format!("var {name} = {}", names.functions[id.index()]),
            Symbol::Master(id) => format!("var {name} = {}", names.masters[id.index()].variable),
            other => unlisted_feature(other),
        };
        let mut declarations = vec![format!("{}{forward}\n", comment(&reexport.docs))];
        if let (Symbol::Master(id), Some(new)) = (reexport.symbol, master) {
            let original = &names.masters[id.index()].own;
            declarations.extend([
                format!("type {} = {}\n", new.record, original.record),
                format!("type {} = {}\n", new.relation, original.relation),
                format!("var {} = {}\n", new.fields, original.fields),
            ]);
        }
        declarations
    }
}

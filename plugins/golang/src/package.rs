//! The package that is being generated, and the files that it consists of.

use crate::file::{free_names, go_file};
use crate::names::Names;
use crate::settings::Settings;
use crate::unions::UnionHelpers;
use crate::{codes, masters, runtime};
use masterbelt_sdk::analysis::{calls_built_ins, endlessly_instantiated, stored_types, volatile_locals};
use masterbelt_sdk::code::report_all;
use masterbelt_sdk::ir::{LocalId, Program, Type};
use masterbelt_sdk::{File, Result};
use std::cell::RefCell;
use std::collections::{BTreeSet, HashSet};

pub struct Package<'a> {
    pub program: &'a Program,
    pub settings: Settings,
    pub names: Names,
    /// See [`volatile_locals`].
    pub volatile: HashSet<LocalId>,
    /// The types whose values masters hold.
    pub stored: BTreeSet<Type>,
    pub union_helpers: RefCell<UnionHelpers>,
}

impl<'a> Package<'a> {
    /// Fails, having reported why, when the program cannot be a Go package.
    pub fn new(program: &'a Program, settings: Settings) -> Result<Self> {
        let (names, mut diagnostics) = Names::assign(program, &settings);
        diagnostics.extend(masters::check_storage(program, settings.storage));
        for product in endlessly_instantiated(program) {
            diagnostics.push(codes::instantiation_cycle(&product.header.name).at(product.header.span));
        }
        report_all(diagnostics)?;
        Ok(Self {
            program,
            settings,
            names,
            volatile: volatile_locals(program),
            stored: stored_types(program.masters.iter().map(|master| &master.record_type)),
            union_helpers: RefCell::default(),
        })
    }

    pub fn files(&self) -> Vec<File> {
        let modules = self.program.modules.iter().zip(&self.names.files);
        let mut files: Vec<(&str, Vec<String>)> =
            modules.map(|(module, name)| (name.as_str(), self.module(module))).collect();
        if !self.program.masters.is_empty() {
            files.push(("masterbelt_masterdata.go", self.master_data()));
            files.push(("masterbelt_query.go", self.query_runtime()));
        }
        // Last, since the code above asks for the helpers of unions as it needs them.
        if !self.names.unions.is_empty() {
            files.push(("masterbelt_unions.go", self.unions()));
        }
        if calls_built_ins(self.program) {
            files.push(("masterbelt_library.go", runtime::declarations(&[runtime::LIBRARY])));
        }
        let helpers = runtime::declarations(runtime::HELPERS);
        let offered: HashSet<&str> = helpers.iter().flat_map(|text| free_names(text)).collect();
        let is_helper = |name: &str| name.starts_with("masterbelt") && offered.contains(name);
        if files.iter().flat_map(|(_, declarations)| declarations).any(|text| free_names(text).any(is_helper))
        {
            files.push(("masterbelt_runtime.go", helpers.clone()));
        }
        files.iter().map(|(name, declarations)| go_file(name, &self.settings.package, declarations)).collect()
    }
}

//! The project that is being generated, and the files that it consists of.

use crate::declarations::{self, Initializers};
use crate::file::SourceFile;
use crate::names::Names;
use crate::settings::Settings;
use crate::syntax::writer;
use crate::{masters, runtime, unions};
use masterbelt_sdk::analysis::scopes_called_from_outside;
use masterbelt_sdk::code::{CodeWriter, report_all};
use masterbelt_sdk::ir::{Program, ScopeId, Type};
use masterbelt_sdk::{File, Result, emit};
use std::cell::{Cell, RefCell};
use std::collections::{BTreeMap, BTreeSet, HashSet};

const CONSTANTS: &str = "MasterbeltConstants.cs";
const MASTER_DATA: &str = "MasterbeltMasterData.cs";
const QUERY: &str = "MasterbeltQuery.cs";
const RUNTIME: &str = "MasterbeltRuntime.cs";
const UNIONS: &str = "MasterbeltUnions.cs";
pub const OWN_FILES: [&str; 5] = [CONSTANTS, MASTER_DATA, QUERY, RUNTIME, UNIONS];

pub struct Project<'a> {
    pub program: &'a Program,
    pub settings: Settings,
    pub names: Names,
    pub initializers: Initializers,
    /// See [`scopes_called_from_outside`].
    pub outside_scopes: HashSet<ScopeId>,
    pub needs: Needs,
}

/// The supporting code that has been asked for so far.
#[derive(Default)]
pub struct Needs {
    pub helpers: Cell<bool>,
    /// For each union, the unions that it is made from.
    pub conversions: RefCell<BTreeMap<Type, BTreeSet<Type>>>,
    /// Delegates too long for the library: the number of parameters, and whether there is a result.
    pub delegates: RefCell<BTreeSet<(usize, bool)>>,
}

impl<'a> Project<'a> {
    /// Fails, having reported why, when the program cannot be written in C#.
    pub fn new(program: &'a Program, settings: Settings) -> Result<Self> {
        let (names, mut diagnostics) = Names::assign(program, &settings);
        diagnostics.extend(masters::check_storage(program, &settings));
        let project = Self {
            program,
            settings,
            names,
            initializers: Initializers::plan(program),
            outside_scopes: scopes_called_from_outside(program),
            needs: Needs::default(),
        };
        diagnostics.extend(declarations::check_overloads(SourceFile::new(&project).top()));
        report_all(diagnostics).map(|()| project)
    }

    pub fn files(&self) -> Vec<File> {
        let mut files = Vec::new();
        let mut add = |path: &str, write: &dyn Fn(&SourceFile, &mut CodeWriter)| {
            let (file, mut out) = (SourceFile::new(self), writer());
            write(&file, &mut out);
            if !out.is_empty() {
                files.push(file.finish(path, &out));
            }
        };
        for (module, path) in self.program.modules.iter().zip(&self.names.files) {
            add(path, &|file, out| declarations::write_module(file, module, out));
        }
        add(CONSTANTS, &|file, out| declarations::write_static_constructor(file.shared(), out));
        let has_masters = !self.program.masters.is_empty();
        if has_masters {
            add(MASTER_DATA, &|file, out| masters::write_dataset(file.top(), out));
        }
        // These come last, since the code above asks for their parts.
        add(UNIONS, &|file, out| unions::write(file.top(), out));
        add(RUNTIME, &|file, out| self.write_runtime(file, out));
        if has_masters {
            add(QUERY, &|file, out| {
                let storage = if self.settings.sql { runtime::SQL } else { runtime::MEMORY };
                let basics = if self.needs.helpers.get() { &[] } else { runtime::BASICS };
                runtime::include(file.top(), &[runtime::QUERY, storage, runtime::JSON, basics].concat(), out);
            });
        }
        files
    }

    fn write_runtime(&self, file: &SourceFile, out: &mut CodeWriter) {
        if self.needs.helpers.get() {
            runtime::include(file.top(), &[runtime::HELPERS, runtime::BASICS].concat(), out);
        }
        if !self.names.library.is_empty() {
            runtime::include(file.top(), &[runtime::LIBRARY], out);
        }
        for &(arity, returns) in self.needs.delegates.borrow().iter() {
            let list = |item: fn(usize) -> String| (1..=arity).map(item).collect::<Vec<_>>().join(", ");
            let (types, parameters) = (list(|n| format!("T{n}")), list(|n| format!("T{n} arg{n}")));
            out.blank();
            if returns {
                emit!(out, "public delegate TResult MasterbeltFunc<{types}, TResult>({parameters});");
            } else {
                emit!(out, "public delegate void MasterbeltAction<{types}>({parameters});");
            }
        }
    }
}

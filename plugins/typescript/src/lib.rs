//! The TypeScript target: an ES module for each module, and a few of its own.

mod body;
mod codes;
mod declarations;
mod file;
mod item;
mod masters;
mod names;
mod project;
mod reexports;
mod runtime;
mod settings;
mod syntax;
mod types;

use masterbelt_sdk::feature::*;
use masterbelt_sdk::ir::Program;
use masterbelt_sdk::{Description, File, Options, Result, Target};
use project::Project;
use settings::Settings;

pub struct TypeScript;

impl Target for TypeScript {
    fn describe() -> Description {
        let description =
            Description::new("typescript", env!("CARGO_PKG_VERSION"), "Generates TypeScript modules");
        Settings::declare(description)
            .catalog(codes::catalog())
            .features(&[FLOAT, ENUMS, NULLABLE, UNIONS, LISTS, MAPS, PRODUCTS, GENERICS])
            .features(&[FUNCTIONS, METHODS, FUNCTION_VALUES, MATCH, EFFECTS])
            .features(&[MASTERS, REFERENCES, PROJECTIONS, SCOPES])
            .built_ins(runtime::LIBRARY_SOURCE, "export function masterbelt")
    }

    fn generate(program: &Program, options: &Options) -> Result<Vec<File>> {
        Ok(Project::new(program, Settings::read(options)).files())
    }
}

masterbelt_sdk::export_target!(TypeScript);

//! The C# target: one namespace, with a file for each module and a few of its own.

mod body;
mod codes;
mod declarations;
mod file;
mod masters;
mod names;
mod project;
mod runtime;
mod settings;
mod syntax;
mod types;
mod unions;

use masterbelt_sdk::feature::*;
use masterbelt_sdk::ir::Program;
use masterbelt_sdk::{Description, File, Options, Result, Target};
use project::Project;
use settings::Settings;

pub struct CSharp;

impl Target for CSharp {
    fn describe() -> Description {
        let description =
            Description::new("csharp", env!("CARGO_PKG_VERSION"), "Generates C# for .NET or Unity");
        Settings::declare(description)
            .catalog(codes::catalog())
            .features(&[FLOAT, ENUMS, NULLABLE, UNIONS, LISTS, MAPS, PRODUCTS, GENERICS])
            .features(&[FUNCTIONS, METHODS, FUNCTION_VALUES, MATCH, EFFECTS])
            .features(&[MASTERS, REFERENCES, PROJECTIONS, SCOPES])
            .built_ins(runtime::LIBRARY, "public static ")
    }

    fn generate(program: &Program, options: &Options) -> Result<Vec<File>> {
        Ok(Project::new(program, Settings::read(options)?)?.files())
    }
}

masterbelt_sdk::export_target!(CSharp);

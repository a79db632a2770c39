//! The Go target: one package, with a file for each module and a few of its own.

mod body;
mod codes;
mod declarations;
mod file;
mod masters;
mod names;
mod package;
mod runtime;
mod settings;
mod syntax;
mod types;
mod unions;

use masterbelt_sdk::feature::*;
use masterbelt_sdk::ir::Program;
use masterbelt_sdk::{Description, File, Options, Result, Target};
use package::Package;
use settings::Settings;

pub struct Golang;

impl Target for Golang {
    fn describe() -> Description {
        let description = Description::new("golang", env!("CARGO_PKG_VERSION"), "Generates a Go package");
        Settings::declare(description)
            .catalog(codes::catalog())
            .features(&[FLOAT, ENUMS, NULLABLE, UNIONS, LISTS, MAPS, PRODUCTS, GENERICS])
            .features(&[FUNCTIONS, METHODS, FUNCTION_VALUES, MATCH, EFFECTS])
            .features(&[MASTERS, REFERENCES, PROJECTIONS, SCOPES])
            .built_ins(runtime::LIBRARY, "func masterbelt")
    }

    fn generate(program: &Program, options: &Options) -> Result<Vec<File>> {
        Ok(Package::new(program, Settings::read(options)?)?.files())
    }
}

masterbelt_sdk::export_target!(Golang);

//! The Go target: one package, with a file for each module and a few of its own.

mod body;
mod codes;
mod declarations;
mod file;
mod generics;
mod masters;
mod names;
mod package;
mod runtime;
mod settings;
mod syntax;
mod types;
mod unions;
mod volatile;

use masterbelt_sdk::ir::Program;
use masterbelt_sdk::{Description, File, Options, Result, Target, feature};
use package::Package;
use settings::Settings;

pub struct Golang;

impl Target for Golang {
    fn describe() -> Description {
        let description = Description::new("golang", env!("CARGO_PKG_VERSION"), "Generates a Go package");
        Settings::declare(description).catalog(codes::catalog()).features(&[
            feature::FLOAT,
            feature::ENUMS,
            feature::NULLABLE,
            feature::UNIONS,
            feature::LISTS,
            feature::MAPS,
            feature::PRODUCTS,
            feature::GENERICS,
            feature::FUNCTIONS,
            feature::METHODS,
            feature::FUNCTION_VALUES,
            feature::MATCH,
            feature::EFFECTS,
            feature::MASTERS,
            feature::REFERENCES,
            feature::PROJECTIONS,
            feature::SCOPES,
        ])
    }

    fn generate(program: &Program, options: &Options) -> Result<Vec<File>> {
        Ok(Package::new(program, Settings::read(options)?)?.files())
    }
}

masterbelt_sdk::export_target!(Golang);

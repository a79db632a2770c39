//! Turns functions that return an integer literal into a shell script that prints their results.

use masterbelt_sdk::ir::{ExpressionKind, Function, Program, StatementKind};
use masterbelt_sdk::{Description, File, OptionSpec, Options, Result, Target, feature};
use std::hash::{BuildHasher, RandomState};

const FAULT: OptionSpec<&str> =
    OptionSpec::choice("fault", &["random", "clock", "dead", "value", "panic", "path"], "What to get wrong.");

pub struct Shell;

impl Target for Shell {
    fn describe() -> Description {
        Description::new("shell", "1.0.0", "Prints results").option(FAULT).features(&[feature::FUNCTIONS])
    }

    fn generate(program: &Program, options: &Options) -> Result<Vec<File>> {
        let fault = options.get(FAULT).unwrap_or_default();
        let mut script = match fault {
            "random" => format!("# {}\n", RandomState::new().hash_one(0)),
            "clock" => format!("# {:?}\n", std::time::SystemTime::now()),
            "panic" => panic!("told to"),
            _ => String::new(),
        };
        for function in
            program.functions.iter().filter(|function| function.header.reachable || fault == "dead")
        {
            let (name, value) = (&function.header.name, result(function) + i128::from(fault == "value"));
            script += &format!(
                "printf '{{\"case\": \"%s\", \"item\": \"{name}\", \"value\": {value}}}\\n' \"$1\"\n"
            );
        }
        Ok(vec![File::new(if fault == "path" { "../main.sh" } else { "main.sh" }, script)])
    }
}

fn result(function: &Function) -> i128 {
    match function.callable.body.first().map(|statement| &statement.kind) {
        Some(StatementKind::Return(Some(value))) if let ExpressionKind::Int(value) = value.kind => value,
        _ => 0,
    }
}

masterbelt_sdk::export_target!(Shell);

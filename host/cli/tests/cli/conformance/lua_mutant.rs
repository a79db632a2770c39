//! No module of these tests: `mutants.rs` adds it to a copy of the Lua example, as that crate's plugin.

use crate::LuaPlugin;
use masterbelt_sdk::ir::Program;
use masterbelt_sdk::{Description, File, OptionSpec, Options, Result, Target};

const FAULT: OptionSpec<&str> = OptionSpec::choice(
    "fault",
    &["no-files", "empty-files", "no-declarations", "enums"],
    "What to get wrong.",
);
const SWAP: OptionSpec<Vec<String>> =
    OptionSpec::string_list("swap", "Some Lua, and what to write in its place.");

pub struct Mutant;

masterbelt_sdk::export_target!(Mutant);

impl Target for Mutant {
    fn describe() -> Description {
        LuaPlugin::describe().option(FAULT).option(SWAP)
    }

    fn generate(program: &Program, options: &Options) -> Result<Vec<File>> {
        let (fault, mut program) = (options.get(FAULT).unwrap_or_default(), program.clone());
        match fault {
            "no-files" => return Ok(Vec::new()),
            "empty-files" => return Ok(vec![File::new("masterdata.lua", "\n")]),
            "no-declarations" => program = Program::default(),
            "enums" => program.enums.iter_mut().flat_map(|it| &mut it.variants).for_each(|it| it.value += 1),
            _ => {}
        }
        let mut files = LuaPlugin::generate(&program, options)?;
        if let Some([right, wrong]) = options.get(SWAP).as_deref() {
            for file in &mut files {
                file.content = String::from_utf8_lossy(&file.content).replace(right, wrong).into_bytes();
            }
        }
        Ok(files)
    }
}

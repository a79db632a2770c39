//! Lua: the example of a third party's target, built and tested as its author would.

use super::{EXAMPLE_OUTPUT, Language};
use anyhow::{Result, ensure};
use std::path::Path;
use xtask::shell::{self, command};
use xtask::wasm::{self, Profile, Target};

const EXAMPLE: &str = "examples/lua";

const GAME_CONFIGURATION: &str = "\
entry: main.mst
plugins: [{ path: ../lua.wasm }]
exports: [{ kind: json, out: masterdata.json }]
targets: [{ kind: lua, out: lua }]
";

pub struct Lua;

impl Language for Lua {
    fn name(&self) -> &'static str {
        "lua"
    }

    fn set_up(&self) -> Result<()> {
        shell::require_program("lua5.4", &["lua5.4"])?;
        shell::require_program("luacheck", &["lua-check"])?;
        if !command("lua5.4").args(["-e", "require 'dkjson'"]).output()?.status.success() {
            shell::install_packages(&["lua-dkjson"])?;
        }
        Ok(())
    }

    fn lint(&self) -> Result<()> {
        let example = shell::root().join(EXAMPLE);
        shell::run(command("cargo").current_dir(&example).args(["fmt", "--check"]))?;
        shell::check_outside_crate(&example)?;
        shell::run(command("luacheck").current_dir(&example).args([
            "-q",
            "runtime",
            "conformance",
            "game.lua",
        ]))
    }

    fn test(&self, masterbelt: &Path) -> Result<()> {
        let scratch = shell::target_dir().join("lua");
        if scratch.exists() {
            std::fs::remove_dir_all(&scratch)?;
        }
        std::fs::create_dir_all(&scratch)?;
        let plugin = scratch.join("lua.wasm");
        std::fs::write(&plugin, wasm::build(&shell::root().join(EXAMPLE), Target::Wasip2, Profile::Quick)?)?;
        conformance(masterbelt, &plugin)?;
        game(masterbelt, &scratch.join("game"))
    }
}

fn conformance(masterbelt: &Path, plugin: &Path) -> Result<()> {
    let mut run = command(masterbelt);
    run.current_dir(shell::root().join(EXAMPLE)).arg("conformance").arg(plugin);
    run.args(["--runner", "lua5.4 conformance/runner.lua", "--cases", "conformance"]);
    for area in ["language/", "rules/", "evaluation/"] {
        run.args(["--include", area]);
    }
    // Lua has no limit on steps.
    run.args(["--skip", "evaluation/limits/"]);
    let report = shell::read(&mut run)?;
    // A run also succeeds when the host refuses every case for a missing feature.
    let passed = |area: &str| {
        let tests = report.lines().filter_map(|line| line.strip_prefix("test "));
        tests
            .filter(|test| test.starts_with(area))
            .any(|test| test.contains("::behaviour") && test.ends_with(" ok"))
    };
    let none_refused = report.contains("; 0 ignored;");
    let areas = ["targets/language/", "targets/masters/", "random/programs/", "random/queries/", "api/"];
    ensure!(areas.into_iter().all(passed) && none_refused, "tests did not run:\n{report}");
    println!("{}", report[report.rfind("test result").unwrap_or_default()..].trim_end());
    Ok(())
}

fn game(masterbelt: &Path, game: &Path) -> Result<()> {
    shell::copy_folder(&shell::root().join("examples/game"), game)?;
    std::fs::write(game.join("masterbelt.yml"), GAME_CONFIGURATION)?;
    shell::run(command(masterbelt).current_dir(game).arg("build"))?;
    let mut lua = command("lua5.4");
    lua.current_dir(game.join("lua")).arg(shell::root().join(EXAMPLE).join("game.lua"));
    let output = shell::read(lua.arg("../masterdata.json"))?;
    ensure!(output == EXAMPLE_OUTPUT, "the Lua example printed:\n{output}");
    Ok(())
}

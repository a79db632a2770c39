//! TypeScript: the conformance runs, the example and the benchmark.

use super::{EXAMPLE_OUTPUT, Language};
use anyhow::{Context, Result, ensure};
use std::path::{Path, PathBuf};
use std::process::Command;
use xtask::shell::{self, command};

const RUNNER: &str = "conformance/runners/typescript";
const REAL_DATA: &str = "../shared/data/pokeapi";
const TSC: &str = "node_modules/typescript/bin/tsc";

pub struct TypeScript;

impl Language for TypeScript {
    fn name(&self) -> &'static str {
        "typescript"
    }

    /// Works in a copy, so that no package is installed in the checkout.
    fn set_up(&self) -> Result<()> {
        shell::require_program("npm", &["nodejs", "npm"])?;
        let workspace = workspace()?;
        shell::copy_folder(&shell::root().join(RUNNER), &workspace)?;
        // The SQLite driver is built for one version of Node.
        let wanted = shell::read(command("node").arg("--version"))?
            + &std::fs::read_to_string(workspace.join("package-lock.json"))?;
        if std::fs::read_to_string(workspace.join("installed")).ok().as_ref() != Some(&wanted) {
            shell::run(npm(&workspace).args(["ci", "--ignore-scripts", "--no-audit", "--no-fund"]))?;
            build_driver(&workspace)?;
            std::fs::write(workspace.join("installed"), wanted)?;
        }
        Ok(())
    }

    fn lint(&self) -> Result<()> {
        let workspace = build_runner()?;
        fresh_copy(&format!("{RUNNER}/benchmark"), "benchmark")?;
        fresh_copy("examples/game/typescript", "example")?;
        let folders = ["src", "runtime", "benchmark", "example"];
        shell::run(npm(&workspace).args(["exec", "--no", "--", "oxlint", "--deny-warnings"]).args(folders))
    }

    fn test(&self, masterbelt: &Path) -> Result<()> {
        let runner = format!("node \"{}\"", build_runner()?.join("build/src/main.js").display());
        let conformance = |known_failures: &str, options: &[&str]| {
            let mut run = command(masterbelt);
            run.args(["conformance", "typescript", "--quiet", "--runner", &runner]);
            run.args(["--known-failures", &format!("{RUNNER}/known-failures/{known_failures}.txt")]);
            run.args(options.iter().flat_map(|option| ["--option", option]));
            run
        };
        let mut defaults = conformance("number", &[]);
        defaults.args(["rules/", "language/", "evaluation/"].iter().flat_map(|prefix| ["--include", prefix]));
        let sql = conformance("bigint-sql", &["storage=sql", "int64=bigint", "import_extension=.js"]);
        for mut run in [defaults, sql] {
            if shell::root().join(REAL_DATA).is_dir() {
                run.args(["--project", REAL_DATA, "--project-queries", "conformance/pokeapi.queries"]);
            } else {
                eprintln!("skipped the real data set: {REAL_DATA} is absent");
            }
            shell::run(&mut run)?;
        }
        shell::run(&mut conformance("bigint", &["int64=bigint", "enums=object", "import_extension=.ts"]))?;

        let game = fresh_copy("examples/game", "game")?;
        shell::run(command(masterbelt).current_dir(&game).arg("export"))?;
        shell::run(command(masterbelt).current_dir(&game).args(["codegen", "--target", "typescript"]))?;
        let output = compile_and_run(&game.join("typescript"), "build/main.js")?;
        ensure!(output == EXAMPLE_OUTPUT, "the TypeScript example printed:\n{output}");
        Ok(())
    }

    fn bench(&self, masterbelt: &Path) -> Result<()> {
        let project = fresh_copy(&format!("{RUNNER}/benchmark"), "benchmark")?;
        shell::run(command(masterbelt).current_dir(&project).arg("codegen"))?;
        print!("{}", compile_and_run(&project, "build/benchmark.js")?);
        Ok(())
    }
}

fn workspace() -> Result<PathBuf> {
    shell::tools_dir("typescript")
}

fn npm(folder: &Path) -> Command {
    let mut npm = command("npm");
    npm.current_dir(folder).arg("--silent");
    npm
}

/// Where Node came with its headers, compiles better-sqlite3 against them, and so needs no download.
fn build_driver(workspace: &Path) -> Result<()> {
    let node = PathBuf::from(shell::read(command("node").args(["--print", "process.execPath"]))?.trim());
    let prefix = node.ancestors().nth(2).filter(|prefix| prefix.join("include/node/node.h").is_file());
    let Some(prefix) = prefix else { return shell::run(npm(workspace).args(["rebuild", "better-sqlite3"])) };
    shell::require_program("c++", &["g++"])?;
    shell::require_program("make", &["make"])?;
    shell::require_program("python3", &["python3"])?;
    let mut build = npm(&workspace.join("node_modules/better-sqlite3"));
    build.args(["run", "build-release", "--", "--nodedir"]).arg(prefix);
    // Optimising SQLite takes minutes, and the tests do not need it. Its warnings are not ours to mend.
    shell::read(build.env("CFLAGS", "-O0 -w").env("CXXFLAGS", "-O0 -w").env("npm_config_loglevel", "error"))
        .map(drop)
}

/// A copy of a folder of the checkout, beside the installed packages.
fn fresh_copy(source: &str, name: &str) -> Result<PathBuf> {
    let copy = workspace()?.join(name);
    if copy.exists() {
        std::fs::remove_dir_all(&copy).with_context(|| format!("cannot empty {}", copy.display()))?;
    }
    shell::copy_folder(&shell::root().join(source), &copy)?;
    Ok(copy)
}

/// Also checks the types of the target's fixed code.
fn build_runner() -> Result<PathBuf> {
    let workspace = workspace()?;
    fresh_copy(&format!("{RUNNER}/src"), "src")?;
    fresh_copy("plugins/typescript/runtime", "runtime")?;
    shell::run(command("node").current_dir(&workspace).arg(TSC))?;
    Ok(workspace)
}

fn compile_and_run(project: &Path, script: &str) -> Result<String> {
    shell::run(command("node").current_dir(project).arg(workspace()?.join(TSC)))?;
    shell::read(command("node").current_dir(project).arg(script))
}

//! Go: the conformance runs, the tests of the generated API, the example and the benchmark.

use super::{EXAMPLE_OUTPUT, Language};
use anyhow::{Context, Result, ensure};
use std::path::{Path, PathBuf};
use std::process::Command;
use xtask::shell::{self, command};

const RUNNER: &str = "conformance/runners/golang";
const RUNTIME: &str = "plugins/golang/runtime";
const OLDEST_MINOR_VERSION: u32 = 24;

pub struct Go;

impl Language for Go {
    fn name(&self) -> &'static str {
        "go"
    }

    fn set_up(&self) -> Result<()> {
        shell::require_program("go", &["golang-go"])?;
        // In a module that needs a later version, Go 1.21 and up fetch that themselves.
        let version = shell::read(go(RUNNER).args(["env", "GOVERSION"]))?;
        let minor =
            version.split(|c: char| !c.is_ascii_digit()).filter_map(|part| part.parse::<u32>().ok()).nth(1);
        ensure!(
            minor.is_some_and(|minor| minor >= OLDEST_MINOR_VERSION),
            "Go 1.{OLDEST_MINOR_VERSION} or later is needed, and this is {}: see https://go.dev/doc/install",
            version.trim()
        );
        // The race detector needs a C compiler.
        shell::require_program("cc", &["gcc"])?;
        shell::run(go(RUNNER).args(["mod", "download"]))
    }

    fn lint(&self) -> Result<()> {
        let unformatted = shell::read(command("gofmt").args(["-l", RUNTIME, RUNNER, "examples/game/go"]))?;
        ensure!(unformatted.is_empty(), "gofmt would change:\n{unformatted}");
        [RUNTIME, RUNNER]
            .iter()
            .try_for_each(|module| shell::run(go(module).args(["vet", "-trimpath", "./..."])))
    }

    fn test(&self, masterbelt: &Path) -> Result<()> {
        shell::run(go(RUNTIME).args(["test", "-trimpath", "-count=1", "."]))?;
        let runner = scratch("runner")?.join(format!("runner{}", std::env::consts::EXE_SUFFIX));
        shell::run(go(RUNNER).args(["build", "-trimpath", "-buildvcs=false", "-o"]).arg(&runner))?;
        let conformance = |known_failures: &str, options: &[&str]| {
            let mut run = command(masterbelt);
            run.args(["conformance", "golang", "--quiet", "--runner", &format!("\"{}\"", runner.display())]);
            run.args(["--known-failures", &format!("{RUNNER}/known-failures/{known_failures}.txt")]);
            run.args(options.iter().flat_map(|option| ["--option", option]));
            run
        };
        for storage in ["memory", "sql"] {
            let mut run = conformance(storage, &[&format!("storage={storage}")]);
            let real_data = "../shared/data/pokeapi";
            if shell::root().join(real_data).is_dir() {
                run.args(["--project", real_data, "--project-queries", "conformance/pokeapi.queries"]);
            } else {
                eprintln!("skipped the real data set: {real_data} is absent");
            }
            shell::run(&mut run)?;
        }
        let mut renamed = conformance("memory", &["field_case=pascal", "enum_prefix=true"]);
        shell::run(renamed.args(["--random-programs", "0", "--random-queries", "0"]))?;

        let mut host_cases = conformance("host-cases", &[]);
        for area in ["language/", "evaluation/", "rules/"] {
            host_cases.args(["--include", area]);
        }
        // Go has no limit on steps.
        for skipped in ["targets/", "random/", "evaluation/limits/"] {
            host_cases.args(["--skip", skipped]);
        }
        shell::run(&mut host_cases)?;

        let api = api_project(masterbelt)?;
        shell::run(go(&api).args(["vet", "-trimpath", "./..."]))?;
        // With the race detector, the SQLite driver would have to be compiled a second time.
        shell::run(
            go(&api).args(["test", "-trimpath", "-count=1", "-race", "./memory"]).env("CGO_ENABLED", "1"),
        )?;
        shell::run(go(&api).args(["test", "-trimpath", "-count=1", "./stored"]))?;
        example(masterbelt)
    }

    fn bench(&self, masterbelt: &Path) -> Result<()> {
        shell::run(go(api_project(masterbelt)?).args(["run", "-trimpath", "./benchmark"]))
    }
}

fn go(module: impl AsRef<Path>) -> Command {
    let mut go = command("go");
    go.current_dir(shell::root().join(module)).env("GOWORK", "off");
    go
}

/// An empty folder.
fn scratch(name: &str) -> Result<PathBuf> {
    let folder = shell::target_dir().join("go").join(name);
    if folder.exists() {
        std::fs::remove_dir_all(&folder).with_context(|| format!("cannot empty {}", folder.display()))?;
    }
    std::fs::create_dir_all(&folder)?;
    Ok(folder)
}

/// Builds the project that Go's own tests run against, in a module with the runner's pinned driver.
fn api_project(masterbelt: &Path) -> Result<PathBuf> {
    let (runner, project) = (shell::root().join(RUNNER), scratch("api")?);
    shell::copy_folder(&runner.join("testdata/api"), &project)?;
    shell::copy_folder(&runner.join("sqlite"), &project.join("sqlite"))?;
    for file in ["go.mod", "go.sum"] {
        std::fs::copy(runner.join(file), project.join(file))?;
    }
    shell::run(command(masterbelt).current_dir(&project).arg("build"))?;
    Ok(project)
}

fn example(masterbelt: &Path) -> Result<()> {
    let game = scratch("game")?;
    shell::copy_folder(&shell::root().join("examples/game"), &game)?;
    shell::run(command(masterbelt).current_dir(&game).arg("export"))?;
    shell::run(command(masterbelt).current_dir(&game).args(["codegen", "--target", "golang"]))?;
    shell::run(go(game.join("go")).args(["vet", "-trimpath", "./..."]))?;
    let output = shell::read(go(game.join("go")).args(["run", "-trimpath", "."]))?;
    ensure!(output == EXAMPLE_OUTPUT, "the Go example printed:\n{output}");
    Ok(())
}

//! C#: the conformance runs, the example and the benchmark.

mod toolchain;

use super::{EXAMPLE_OUTPUT, Language};
use anyhow::{Result, ensure};
use std::path::Path;
use tempfile::TempDir;
use toolchain::{RUNNER, Tool};
use xtask::shell::{self, command};

const PROFILES: [&str; 2] = ["dotnet", "unity"];
const REAL_DATA: &str = "../shared/data/pokeapi";

pub struct CSharp;

impl Language for CSharp {
    fn name(&self) -> &'static str {
        "csharp"
    }

    fn set_up(&self) -> Result<()> {
        Tool::prepare().map(drop)
    }

    fn lint(&self) -> Result<()> {
        let tool = Tool::prepare()?;
        shell::run(tool.command().args(["check-tool", &format!("{RUNNER}/tool")]))?;
        PROFILES.iter().try_for_each(|profile| {
            shell::run(tool.command().args(["check", profile, "plugins/csharp/runtime"]))
        })
    }

    fn test(&self, masterbelt: &Path) -> Result<()> {
        let tool = Tool::prepare()?;
        // Each run has a seed of its own. The options that only rename things ride along with the second profile.
        let runs: [(&str, &str, &[&str]); 4] = [
            ("dotnet", "memory", &[]),
            ("dotnet", "sql", &[]),
            ("unity", "memory", &["field_case=pascal", "class=Tables", "namespace=Studio.List.{id}"]),
            ("unity", "sql", &[]),
        ];
        for (seed, (profile, storage, options)) in (1..).step_by(100).zip(runs) {
            let mut run = command(masterbelt);
            run.args([
                "conformance",
                "csharp",
                "--quiet",
                "--runner",
                &tool.runner(),
                "--seed",
                &format!("{seed}"),
            ]);
            run.args(["--option", &format!("profile={profile}"), "--option", &format!("storage={storage}")]);
            run.args(options.iter().flat_map(|option| ["--option", option]));
            if storage == "sql" {
                run.args(["--known-failures", &known_failures("sql"), "--random-programs", "0"]);
            } else if profile == "dotnet" {
                run.args(["--known-failures", &known_failures("included")]);
                run.args(["--include", "language/", "--include", "rules/", "--include", "evaluation/"]);
                // C# has no limit on steps.
                run.args(["--skip", "evaluation/limits/"]);
            }
            if shell::root().join(REAL_DATA).is_dir() {
                run.args(["--project", REAL_DATA, "--project-queries", "conformance/pokeapi.queries"]);
            } else {
                eprintln!("skipped the real data set: {REAL_DATA} is absent");
            }
            shell::run(&mut run)?;
        }

        let game = generate(masterbelt, "examples/game")?;
        let output =
            shell::read(tool.command().current_dir(game.path().join("csharp")).args(["run", "dotnet", "."]))?;
        ensure!(output.replace('\r', "") == EXAMPLE_OUTPUT, "the C# example printed:\n{output}");
        Ok(())
    }

    fn bench(&self, masterbelt: &Path) -> Result<()> {
        let (tool, project) = (Tool::prepare()?, generate(masterbelt, &format!("{RUNNER}/benchmark"))?);
        PROFILES.iter().try_for_each(|profile| {
            println!("profile: {profile}");
            shell::run(tool.command().current_dir(project.path()).args(["run", profile, "."]))
        })
    }
}

fn known_failures(name: &str) -> String {
    format!("{RUNNER}/known-failures/{name}.txt")
}

/// A copy of a project, built.
fn generate(masterbelt: &Path, project: &str) -> Result<TempDir> {
    let copy = tempfile::tempdir()?;
    shell::copy_folder(&shell::root().join(project), copy.path())?;
    shell::run(command(masterbelt).current_dir(&copy).arg("build"))?;
    Ok(copy)
}

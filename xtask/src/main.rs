//! Sets up toolchains, builds the bundle, and runs the checks.

mod bench;
mod bundle;
mod checks;
mod dist;
mod extism;
mod languages;

use anyhow::{Context, Result};
use clap::{Parser, ValueEnum};
use std::path::PathBuf;
use xtask::shell;
use xtask::wasm::{Profile, Target};

#[derive(Parser)]
enum Task {
    /// Install what is missing, then run every lint and test
    Test,
    /// Install the toolchains that the tests need
    Setup,
    /// Run the formatters' checks, the linters and the type checkers
    Lint,
    /// Lint and test the `extism` feature
    Extism,
    /// Run one step for one generated language, with the debug binary
    Language {
        name: String,
        step: Step,
        /// Another `masterbelt` binary to use
        #[arg(long)]
        binary: Option<PathBuf>,
    },
    /// Measure speed and memory beside the baselines
    Bench(bench::Arguments),
    /// Build the release archive, and try it
    Dist {
        /// Also try `cargo install --git` on the last commit
        #[arg(long)]
        install: bool,
    },
    /// Rebuild the checked-in components whose sources changed
    Bundle {
        /// Only fail if one is stale
        #[arg(long)]
        check: bool,
        /// Rebuild none but these
        #[arg(conflicts_with = "check")]
        kinds: Vec<String>,
    },
    /// Build plugins into $MASTERBELT_PLUGIN_DIR, or else target/plugins
    Plugin {
        /// Bundled kinds, or folders of crates
        #[arg(required = true)]
        crates: Vec<PathBuf>,
        #[arg(long, value_enum, default_value = "bare")]
        target: Target,
        /// Optimise as for the bundle
        #[arg(long)]
        release: bool,
        /// Another folder to build into
        #[arg(long)]
        out: Option<PathBuf>,
    },
}

#[derive(Clone, Copy, ValueEnum)]
enum Step {
    Lint,
    Test,
    Bench,
}

fn main() -> Result<()> {
    match Task::parse() {
        Task::Test => checks::test(),
        Task::Setup => checks::set_up(),
        Task::Lint => checks::lint(),
        Task::Extism => extism::test(),
        Task::Language { name, step, binary } => {
            let language = languages::all().into_iter().find(|language| language.name() == name);
            let language = language.with_context(|| format!("there is no language `{name}`"))?;
            let binary = std::path::absolute(binary.unwrap_or_else(checks::debug_binary))?;
            language.set_up()?;
            match step {
                Step::Lint => language.lint(),
                Step::Test => language.test(&binary),
                Step::Bench => language.bench(&binary),
            }
        }
        Task::Bench(arguments) => bench::run(&arguments),
        Task::Dist { install } => {
            println!("{}", dist::archive()?.display());
            if install { dist::try_install() } else { Ok(()) }
        }
        Task::Bundle { check: true, .. } => bundle::check(),
        Task::Bundle { check: false, kinds } => bundle::update(&kinds),
        Task::Plugin { crates, target, release, out } => {
            let out = out.or_else(|| std::env::var_os("MASTERBELT_PLUGIN_DIR").map(PathBuf::from));
            let out = out.unwrap_or_else(|| shell::target_dir().join("plugins"));
            let profile = if release { Profile::Optimised } else { Profile::Quick };
            for name in crates {
                let bundled = shell::root().join("plugins").join(&name);
                let source = if bundled.is_dir() { bundled } else { name.canonicalize()? };
                println!("{}", bundle::build_into(&source, target, profile, &out)?.display());
            }
            Ok(())
        }
    }
}

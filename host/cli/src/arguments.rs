//! The command line.

use clap::{Args, Parser, Subcommand, ValueEnum};
use std::path::PathBuf;

const EXAMPLES: &str = "\
Examples:
  masterbelt init                       Start a project in this folder
  masterbelt init --from data/*.csv     Draft one from the tables that you have
  masterbelt build --watch              Export and generate after every save
  masterbelt check --reporter pretty    Find mistakes, and write nothing
  masterbelt codegen --target golang    Generate code for one language";

/// Typed master data for games: checks spreadsheets, exports them, and generates query code.
#[derive(Parser)]
#[command(name = "masterbelt", version, after_help = EXAMPLES)]
pub struct Arguments {
    #[command(flatten)]
    pub global: Global,
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Args)]
#[command(next_help_heading = "Global options")]
pub struct Global {
    /// The configuration file [default: masterbelt.yml or masterbelt.yaml]
    #[arg(short, long, global = true, value_name = "PATH")]
    pub config: Option<PathBuf>,
    /// How to show diagnostics [default: text]
    #[arg(long, global = true, value_enum, value_name = "FORMAT")]
    reporter: Option<Format>,
    /// Short for --reporter text
    #[arg(long, global = true)]
    text: bool,
    /// Short for --reporter json
    #[arg(long, global = true)]
    json: bool,
    /// The language of diagnostics [default: from LC_ALL, LC_MESSAGES or LANG]
    #[arg(long, global = true, value_parser = ["en", "ja"])]
    pub locale: Option<String>,
    /// Show every repeat of a diagnostic, not just the first 100
    #[arg(long, global = true)]
    pub all_diagnostics: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Format {
    /// One line each, on standard error
    Text,
    /// One object, on standard output
    Json,
    /// With source snippets and colour, on standard error
    Pretty,
}

#[derive(Subcommand)]
pub enum Command {
    /// Start a project in this folder, overwriting nothing
    Init(crate::init::Arguments),
    /// Check the program and the data as `export` does, and write nothing
    Check(Strictness),
    /// Import, filter and validate the data, and write the configured exports
    Export(Strictness),
    /// Generate code for the configured targets
    Codegen {
        /// Run only the targets of this kind; may be repeated
        #[arg(long = "target", value_name = "KIND")]
        targets: Vec<String>,
        #[command(flatten)]
        strictness: Strictness,
    },
    /// Export and generate code in one pass
    Build {
        /// Build again whenever an input changes
        #[arg(long)]
        watch: bool,
        #[command(flatten)]
        strictness: Strictness,
    },
    /// Format source files
    Fmt(crate::format::Arguments),
    /// Find unused and unreachable code, and other likely mistakes
    Lint(Strictness),
    /// Run the language server, for an editor
    Lsp(crate::lsp::Arguments),
    /// List, inspect and start plugins, or print their contract
    #[command(subcommand)]
    Plugin(crate::plugin::Command),
    /// Test a plugin, or Masterbelt itself, against the conformance cases
    Conformance(Box<crate::conformance::Arguments>),
    /// Print a completion script for a shell
    #[command(
        after_help = "Example:\n  masterbelt completions bash > ~/.local/share/bash-completion/completions/masterbelt"
    )]
    Completions { shell: clap_complete::Shell },
}

// What the commands that check a project share. A doc comment here would become their help text.
#[derive(Args)]
pub struct Strictness {
    /// Treat warnings as errors, except those that the configuration switches off
    #[arg(long)]
    pub deny_warnings: bool,
}

impl Command {
    /// Whether `--deny-warnings` was given.
    pub fn denies_warnings(&self) -> bool {
        match self {
            Self::Check(strictness)
            | Self::Export(strictness)
            | Self::Lint(strictness)
            | Self::Codegen { strictness, .. }
            | Self::Build { strictness, .. } => strictness.deny_warnings,
            _ => false,
        }
    }
}

impl Global {
    /// None when the options disagree. Clap sees no conflict between those on either side of a command.
    pub fn format(&self) -> Option<Format> {
        let asked = [self.reporter, self.text.then_some(Format::Text), self.json.then_some(Format::Json)];
        let mut asked = asked.into_iter().flatten();
        let format = asked.next().unwrap_or(Format::Text);
        asked.all(|other| other == format).then_some(format)
    }
}

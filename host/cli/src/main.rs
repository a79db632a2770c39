//! The `masterbelt` binary: arguments in, a pipeline run, diagnostics out.

mod arguments;
mod build;
mod clock;
mod codes;
mod conformance;
mod create;
mod format;
mod init;
mod lint;
mod lsp;
mod plugin;
mod progress;
mod terminal;
mod watch;

use arguments::{Arguments, Command};
use build::Build;
use clap::{CommandFactory, Parser};
use masterbelt_project::STACK_SIZE;
use std::process::ExitCode;
use terminal::Terminal;

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    let worker = std::thread::Builder::new().stack_size(STACK_SIZE).spawn(|| run(arguments));
    match worker {
        // A panic has printed its own message.
        Ok(worker) => worker.join().unwrap_or(ExitCode::FAILURE),
        Err(error) => {
            eprintln!("masterbelt: {error}");
            ExitCode::FAILURE
        }
    }
}

fn run(Arguments { global, command }: Arguments) -> ExitCode {
    let terminal = Terminal::new(&global);
    let build = Build {
        global: &global,
        terminal: &terminal,
        export: true,
        codegen: true,
        write: true,
        targets: &[],
        deny_warnings: command.denies_warnings(),
    };
    match &command {
        Command::Check(_) => Build { codegen: false, write: false, ..build }.once(),
        Command::Export(_) => Build { codegen: false, ..build }.once(),
        Command::Codegen { targets, .. } => Build { export: false, targets, ..build }.once(),
        Command::Build { watch: false, .. } => build.once(),
        Command::Build { watch: true, .. } => watch::run(&build),
        Command::Init(arguments) => init::run(arguments, &global, &terminal),
        Command::Plugin(command) => plugin::run(command, &global, &terminal),
        Command::Fmt(arguments) => format::run(arguments, &global, &terminal),
        Command::Lint(strictness) => lint::run(strictness, &global, &terminal),
        Command::Lsp(_) => lsp::run(&terminal),
        Command::Conformance(arguments) => conformance::run(arguments),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut Arguments::command(), "masterbelt", &mut script);
            terminal.finish(terminal::print(&script).err().as_slice(), &[])
        }
    }
}

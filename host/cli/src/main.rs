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
use masterbelt_project::{STACK_SIZE, use_deep_stacks};
use masterbelt_sandbox::address_space_fault;
use std::process::ExitCode;
use std::{io, thread};
use terminal::Terminal;

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    let terminal = Terminal::new(&arguments.global);
    run_on_deep_stacks(&arguments, &terminal).unwrap_or_else(|error| match address_space_fault(&error) {
        Some(fault) => terminal.finish(&[fault], &[]),
        None => {
            eprintln!("masterbelt: {error}");
            ExitCode::FAILURE
        }
    })
}

/// Fails if the system refuses the threads.
fn run_on_deep_stacks(arguments: &Arguments, terminal: &Terminal) -> io::Result<ExitCode> {
    thread::scope(|scope| {
        let worker = thread::Builder::new().stack_size(STACK_SIZE).spawn_scoped(scope, || {
            if !matches!(arguments.command, Command::Fmt(_) | Command::Completions { .. }) {
                use_deep_stacks()?;
            }
            Ok(run(arguments, terminal))
        })?;
        // A panic has printed its own message.
        worker.join().unwrap_or(Ok(ExitCode::FAILURE))
    })
}

fn run(Arguments { global, command }: &Arguments, terminal: &Terminal) -> ExitCode {
    let build = Build {
        global,
        terminal,
        export: true,
        codegen: true,
        write: true,
        targets: &[],
        deny_warnings: command.denies_warnings(),
    };
    match command {
        Command::Check(_) => Build { codegen: false, write: false, ..build }.once(),
        Command::Export(_) => Build { codegen: false, ..build }.once(),
        Command::Codegen { targets, .. } => Build { export: false, targets, ..build }.once(),
        Command::Build { watch: false, .. } => build.once(),
        Command::Build { watch: true, .. } => watch::run(&build),
        Command::Init(arguments) => init::run(arguments, global, terminal),
        Command::Plugin(command) => plugin::run(command, global, terminal),
        Command::Fmt(arguments) => format::run(arguments, global, terminal),
        Command::Lint(strictness) => lint::run(strictness, global, terminal),
        Command::Lsp(_) => lsp::run(terminal),
        Command::Conformance(arguments) => conformance::run(arguments),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut Arguments::command(), "masterbelt", &mut script);
            terminal.finish(terminal::print(&script).err().as_slice(), &[])
        }
    }
}

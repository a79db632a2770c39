//! `lsp`.

use crate::terminal::Terminal;
use masterbelt_project::Host;
use std::process::ExitCode;

#[derive(clap::Args)]
pub struct Arguments {
    /// Talk over standard input and output, as it does in any case
    #[arg(long)]
    stdio: bool,
}

pub fn run(terminal: &Terminal) -> ExitCode {
    match masterbelt_lsp::serve(Host::from_environment(), terminal.locale) {
        Ok(true) => ExitCode::SUCCESS,
        // The protocol asks for 1 when the editor leaves without `shutdown`.
        Ok(false) => ExitCode::FAILURE,
        Err(error) => terminal.finish(&[masterbelt_project::codes::write_failed("<stdout>", error)], &[]),
    }
}

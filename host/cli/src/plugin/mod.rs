//! `plugin list`, `plugin inspect`, `plugin new` and `plugin wit`.

mod inspect;
mod scaffold;
mod wit;

use crate::arguments::Global;
use crate::terminal::{self, Terminal};
use masterbelt_diagnostics::Diagnostic;
use masterbelt_project::{Host, Plugins, Project};
use masterbelt_sandbox::{Plugin, Role};
use std::path::Path;
use std::process::ExitCode;

const ROLES: [Role; 3] = [Role::Importer, Role::Exporter, Role::Target];

#[derive(clap::Subcommand)]
pub enum Command {
    /// List the plugins that this project can use
    List,
    /// Show a plugin's kind, options, features, imports and hash
    #[command(
        after_help = "Examples:\n  masterbelt plugin inspect tools/lua.wasm\n  masterbelt plugin inspect golang"
    )]
    Inspect {
        /// A plugin's file, or a kind
        #[arg(value_name = "FILE")]
        plugin: String,
    },
    /// Write a Rust crate for a new plugin
    New(scaffold::Arguments),
    /// Print the plugin contract, to build a plugin in another language
    Wit(wit::Arguments),
}

pub fn run(command: &Command, global: &Global, terminal: &Terminal) -> ExitCode {
    match command {
        Command::New(arguments) => scaffold::run(arguments, terminal),
        Command::Wit(arguments) => wit::run(arguments, terminal),
        Command::List => show(global, terminal, |_, plugins| list(plugins)),
        Command::Inspect { plugin } => {
            show(global, terminal, |host, plugins| Ok(inspect::describe(&find(host, plugins, plugin)?)))
        }
    }
}

/// Prints something about the project's plugins, or about the bundled ones outside a project.
fn show(
    global: &Global,
    terminal: &Terminal,
    text: impl FnOnce(&Host, &Plugins<'_>) -> Result<String, Diagnostic>,
) -> ExitCode {
    let host = Host::from_environment();
    let (mut diagnostics, mut sources) = (Vec::new(), Vec::new());
    let plugins = match Project::load_if_any(Path::new("."), global.config.as_deref()) {
        Ok(None) => Plugins::bundled(&host),
        Ok(Some(project)) => {
            sources.push(project.config_file.clone());
            Plugins::of_project(&host, &project, &mut diagnostics)
        }
        Err(failure) => return terminal.finish(&failure.diagnostics, &failure.sources),
    };
    diagnostics.extend(text(&host, &plugins).and_then(|text| terminal::print(text.as_bytes())).err());
    if let Some(notice) = host.take_cache_notice() {
        terminal.say(&notice);
    }
    terminal.finish_with(plugins.registry(), &diagnostics, &sources)
}

fn list(plugins: &Plugins<'_>) -> Result<String, Diagnostic> {
    let mut rows = Vec::new();
    for role in ROLES {
        for plugin in plugins.kinds(role).iter().filter_map(|kind| plugins.find(role, kind)) {
            let plugin = plugin?;
            let listed = plugins.listed().iter().find(|(_, listed)| listed.sha256() == plugin.sha256());
            let origin = listed.map_or("bundled", |(path, _)| path);
            let description = plugin.description();
            rows.push(
                [role.name(), &description.kind, &description.version, origin, &description.summary]
                    .map(String::from),
            );
        }
    }
    Ok(inspect::aligned(&rows, ""))
}

fn find(host: &Host, plugins: &Plugins<'_>, name: &str) -> Result<Plugin, Diagnostic> {
    match std::fs::read(name) {
        Ok(bytes) => host.load(name, &bytes, Default::default()),
        Err(error) => ROLES.into_iter().find_map(|role| plugins.find(role, name)).unwrap_or_else(|| {
            let kinds = ROLES.into_iter().flat_map(|role| plugins.kinds(role));
            Err(masterbelt_project::codes::plugin_read_failed(name, error).suggesting(name, kinds))
        }),
    }
}

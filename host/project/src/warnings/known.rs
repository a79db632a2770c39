//! Checks that each code under `warnings` is that of a warning.

use crate::config::{Config, Level, WarningSetting, short_code};
use crate::{Host, Plugins, codes};
use masterbelt_diagnostics::{CodeInfo, Diagnostic, Registry, Severity, codes as notes, excerpt};

/// An error by declaration, but a warning where what was written is grammatical.
const SOMETIMES_A_WARNING: &str = "masterbelt.parser.index_unsupported";

/// A code of any bundled plugin is known, so that one configuration serves every command.
pub(crate) fn check_codes(host: &Host, config: &Config, plugins: &Plugins<'_>) -> Vec<Diagnostic> {
    if config.warnings.is_empty() {
        return Vec::new();
    }
    let unread = host.bundled_kinds().into_iter().map(|(kind, _)| kind).collect();
    let mut known = Known { host, config, registry: plugins.registry(), unread, is_complete: true };
    config.warnings.iter().filter_map(|setting| known.fault(setting)).collect()
}

/// The codes that have been looked at so far.
struct Known<'a> {
    host: &'a Host,
    config: &'a Config,
    registry: Registry,
    /// The bundled kinds whose codes are not in the registry. Reading one may mean compiling it.
    unread: Vec<String>,
    /// False once a plugin has failed to load, which a run that needs it reports.
    is_complete: bool,
}

impl Known<'_> {
    fn fault(&mut self, setting: &WarningSetting) -> Option<Diagnostic> {
        while self.find(setting).is_none() && self.read_likeliest(&setting.code.value) {}
        let fault = match self.find(setting) {
            Some(info) => misuse(info, setting.level)?,
            None if self.is_complete => self.unknown(&setting.code.value),
            None => return None,
        };
        Some(fault.at(setting.code.span.clone()))
    }

    fn find(&self, setting: &WarningSetting) -> Option<&CodeInfo> {
        self.registry.codes().find(|info| info.severity.is_some() && setting.names(&info.code))
    }

    /// Adds the codes of one more plugin: one that the code names, or else one that the project uses. False
    /// when none is left.
    fn read_likeliest(&mut self, code: &str) -> bool {
        let outputs = || self.config.exports.iter().chain(&self.config.targets);
        self.unread.sort_by_key(|kind| {
            (code.split('.').any(|part| part == kind), outputs().any(|output| output.kind.value == *kind))
        });
        let Some(kind) = self.unread.pop() else { return false };
        match self.host.bundled(&kind, self.config.limits.plugins) {
            Some(Ok(plugin)) => self.registry.add(plugin.catalog().clone()),
            _ => self.is_complete = false,
        }
        true
    }

    fn unknown(&self, written: &str) -> Diagnostic {
        let warnings = self.registry.codes().filter(|info| info.severity == Some(Severity::Warning));
        let names: Vec<&str> = warnings.map(|info| short_code(&info.code)).collect();
        let unknown = codes::unknown_warning(excerpt(written));
        // The last part alone is what `lint` takes, and what one remembers.
        match names.iter().find(|name| name.rsplit('.').next() == written.rsplit('.').next()) {
            Some(name) => unknown.with_note(notes::did_you_mean(name)),
            None => unknown.suggesting(short_code(written), names),
        }
    }
}

/// None if the setting can do what it says.
fn misuse(info: &CodeInfo, level: Level) -> Option<Diagnostic> {
    let code = short_code(&info.code);
    match info.severity? {
        Severity::Warning => None,
        Severity::Error if level == Level::Error || info.code == SOMETIMES_A_WARNING => None,
        Severity::Error if code == "validation.assert_failed" => {
            Some(codes::error_stays_on(code).with_note(codes::use_validators()))
        }
        Severity::Error => Some(codes::error_stays_on(code)),
        other => Some(codes::not_a_warning(code, other.name())),
    }
}

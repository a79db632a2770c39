//! Resolves the configuration's `validators` against a program.

use crate::codes;
use hashbrown::HashMap;
use masterbelt_diagnostics::{Diagnostic, Severity, Span};
use masterbelt_ir::{MasterId, Program, Symbol};

/// A piece of the configuration, and where it stands.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Spanned {
    pub text: String,
    pub span: Option<Span>,
}

impl Spanned {
    fn blame(&self, diagnostic: Diagnostic) -> Diagnostic {
        Diagnostic { span: self.span.clone().map(Box::new), ..diagnostic }
    }
}

/// One entry of `validators`.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct MasterSetting {
    pub master: Spanned,
    /// Each rule's name and severity.
    pub rules: Vec<(Spanned, Spanned)>,
}

/// The severity of each rule's failed asserts. The default is `error` for all.
#[derive(Debug, Clone, Default)]
pub struct Severities(HashMap<(MasterId, usize), Severity>);

impl Severities {
    /// Also reports the masters that have no single name in the entry module.
    pub fn resolve(program: &Program, settings: &[MasterSetting], diagnostics: &mut Vec<Diagnostic>) -> Self {
        diagnostics.extend(program.masters.ids().filter_map(|master| ambiguity(program, master)));
        let paths: HashMap<&str, MasterId> = (program.masters.iter())
            .flat_map(|(id, master)| master.entry_paths.iter().map(move |path| (path.as_str(), id)))
            .collect();
        let mut severities = Self::default();
        for MasterSetting { master: path, rules } in settings {
            let Some(&master) = paths.get(path.text.as_str()) else {
                diagnostics.push(path.blame(unknown_master(program, &path.text)));
                continue;
            };
            let names = || program.masters[master].validators.iter().map(|validator| &validator.name);
            for (rule, level) in rules {
                let index = names().position(|name| *name == rule.text);
                if index.is_none() {
                    let unknown = codes::config_unknown_validator(&path.text, &rule.text);
                    diagnostics.push(rule.blame(unknown.suggesting(&rule.text, names())));
                }
                let allowed = [Severity::Error, Severity::Warning];
                let severity = allowed.into_iter().find(|severity| severity.name() == level.text);
                if severity.is_none() {
                    let invalid = codes::config_invalid_severity(&path.text, &rule.text, &level.text);
                    diagnostics
                        .push(level.blame(invalid.suggesting(&level.text, allowed.map(Severity::name))));
                }
                severities.0.extend(index.map(|index| (master, index)).zip(severity));
            }
        }
        severities
    }

    pub(crate) fn of(&self, master: MasterId, validator: usize) -> Severity {
        self.0.get(&(master, validator)).copied().unwrap_or(Severity::Error)
    }
}

/// The masters inside an ambiguous one are so too, and one report covers them.
fn ambiguity(program: &Program, id: MasterId) -> Option<Diagnostic> {
    let master = &program.masters[id];
    if master.entry_paths.len() < 2 || master.parent.is_some() {
        return None;
    }
    let reexports = &program.modules.values().next_back()?.reexports;
    let last_name = reexports.iter().rfind(|reexport| reexport.symbol == Symbol::Master(id));
    let span = last_name.map_or(&master.header.span, |reexport| &reexport.span);
    Some(codes::ambiguous_master(&master.path, master.entry_paths.join(", ")).at(span.clone()))
}

fn unknown_master(program: &Program, written: &str) -> Diagnostic {
    let unknown = codes::config_unknown_master(written);
    let known_otherwise =
        program.masters.values().find(|master| master.path == written || master.header.name == written);
    match known_otherwise.map(|master| (master, master.entry_paths.first())) {
        Some((_, Some(path))) => unknown.with_note(masterbelt_diagnostics::codes::did_you_mean(path)),
        Some((master, None)) => unknown
            .with_note(codes::master_not_visible(&master.path, &program.modules[master.header.module].path)),
        None => unknown.suggesting(written, program.masters.values().flat_map(|master| &master.entry_paths)),
    }
}

//! Drops warnings or makes errors of them, as the configuration and `--deny-warnings` ask.
//!
//! The phases never see this. They go on past a warning as always, so one run reports all that it can find,
//! and the verdict falls just before the outputs would be put in place.

mod known;

pub(crate) use known::check_codes;

use crate::codes;
use crate::config::{Level, WarningSetting};
use masterbelt_diagnostics::{Diagnostic, Severity};

/// What becomes of each warning in one run.
#[derive(Clone, Copy)]
pub(crate) struct Policy<'a> {
    pub settings: &'a [WarningSetting],
    /// Whether every warning that is not off is an error.
    pub denies_all: bool,
}

/// What the policy says of one diagnostic.
enum Verdict<'a> {
    Keep,
    Drop,
    /// By this setting, or else by the flag.
    Raise(Option<&'a WarningSetting>),
}

impl<'a> Policy<'a> {
    /// Applying it a second time changes nothing.
    pub fn apply(self, diagnostics: &mut Vec<Diagnostic>) {
        diagnostics.retain_mut(|diagnostic| match self.verdict(diagnostic) {
            Verdict::Keep => true,
            Verdict::Drop => false,
            Verdict::Raise(setting) => {
                let reason = match setting {
                    Some(setting) => codes::raised_by_setting().at(setting.code.span.clone()),
                    None => codes::raised_by_flag(),
                };
                *diagnostic = diagnostic.clone().with_severity(Severity::Error).with_note(reason);
                true
            }
        });
    }

    /// Whether [`Self::apply`] would make an error of one of these.
    pub fn raises_any(self, diagnostics: &[Diagnostic]) -> bool {
        diagnostics.iter().any(|diagnostic| matches!(self.verdict(diagnostic), Verdict::Raise(_)))
    }

    fn verdict(self, diagnostic: &Diagnostic) -> Verdict<'a> {
        if diagnostic.severity != Severity::Warning {
            return Verdict::Keep;
        }
        let setting = self.settings.iter().find(|setting| setting.names(&diagnostic.code));
        match setting.map(|setting| setting.level) {
            Some(Level::Off) => Verdict::Drop,
            Some(Level::Error) => Verdict::Raise(setting),
            _ if self.denies_all => Verdict::Raise(None),
            _ => Verdict::Keep,
        }
    }
}

/// Whether a diagnostic is a warning that was made an error.
pub fn is_raised_warning(diagnostic: &Diagnostic) -> bool {
    let reasons = [codes::raised_by_setting().code, codes::raised_by_flag().code];
    diagnostic.notes.last().is_some_and(|note| reasons.contains(&note.code))
}

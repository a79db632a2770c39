//! Checks source entries against what their importers declare.

use crate::body::{Exit, Site};
use crate::checker::Checker;
use crate::model::{MasterId, Source, Text};
use crate::modules::Module;
use crate::tree::{Constant, Expr};
use crate::types::{self, BOOL, ERROR, FLOAT, INT, Kind, STRING};
use crate::{Environment, codes};
use masterbelt_diagnostics::excerpt;
use masterbelt_ir::{Effects, OptionSpec, OptionType};
use masterbelt_syntax::ast::{self, HasName};
use std::collections::HashMap;

/// The environment's answers about the source kinds that a project names.
#[derive(Default)]
pub struct Importers {
    options: HashMap<String, Option<Vec<OptionSpec>>>,
    /// Empty unless one of those is unknown.
    all_kinds: Vec<String>,
}

impl Importers {
    pub fn ask(modules: &[Module], environment: &mut dyn Environment) -> Self {
        let mut importers = Self::default();
        for declaration in modules.iter().flat_map(|module| module.root.declarations()) {
            if let ast::Declaration::Master(master) = declaration {
                importers.ask_for(&master, environment);
            }
        }
        if importers.options.values().any(Option::is_none) {
            importers.all_kinds = environment.source_kinds();
        }
        importers
    }

    fn ask_for(&mut self, master: &ast::MasterDeclaration, environment: &mut dyn Environment) {
        for kind in
            master.source().iter().flat_map(|section| section.entries()).filter_map(|entry| entry.name())
        {
            self.options.entry(kind.to_string()).or_insert_with(|| environment.source_options(kind.text()));
        }
        master.masters().for_each(|nested| self.ask_for(&nested, environment));
    }
}

impl Checker<'_> {
    pub(super) fn check_sources(&mut self, id: MasterId) {
        for entry in self.model.masters[id].node.source().iter().flat_map(|section| section.entries()) {
            let (Some(kind), Some(path)) = (entry.name(), entry.path()) else { continue };
            let (importers, module) = (self.importers, self.frame.module);
            let specs = importers.options.get(kind.text()).and_then(Option::as_deref);
            if specs.is_none() {
                let error = codes::master_unknown_source_kind(&kind, types::listed(&importers.all_kinds));
                self.report(error.suggesting(kind.text(), &importers.all_kinds), self.place(kind.range()));
            }
            let mut options = Vec::new();
            for option in entry.options() {
                let Some(name) = option.name() else { continue };
                let spec = specs.and_then(|specs| specs.iter().find(|spec| spec.name == name.text()));
                if let (Some(specs), None) = (specs, spec) {
                    let known: Vec<Text> = specs.iter().map(|spec| spec.name.as_str().into()).collect();
                    let error = codes::master_source_option_unknown(&kind, &name, types::listed(&known));
                    self.report_unknown(error, &name, module, |_| known);
                }
                let unit = self.new_unit(self.at(&option), Effects::NONE);
                let mut frame = self.master_frame(id, Site::Plain, Exit::Forbidden);
                frame.unit = Some(unit);
                let value = self.in_frame(frame, |checker| checker.option_value(option.value(), spec));
                options.push((name.to_string(), value, unit));
            }
            // A required option is left to the import: the configuration may supply it.
            let at = self.place(path.range());
            self.model.masters[id].sources.push(Source {
                kind: kind.to_string(),
                path: path.value(),
                options,
                at,
            });
        }
    }

    fn option_value(&mut self, node: Option<ast::Expr>, spec: Option<&OptionSpec>) -> Expr {
        let Some(spec) = spec else { return self.value(node, Some(ERROR)) };
        let ty = match spec.ty {
            OptionType::Bool => BOOL,
            OptionType::Int => INT,
            OptionType::Float => FLOAT,
            OptionType::String | OptionType::Choice(_) => STRING,
            OptionType::StringList => self.types.make(Kind::List(STRING)),
            OptionType::StringMap => self.types.make(Kind::Map(STRING, STRING)),
        };
        let mismatch =
            |actual: String| codes::master_source_option_type_mismatch(&spec.name, &spec.ty, actual);
        // With a hint, a wrong element would be reported as the list's fault and not the option's.
        let is_filled = matches!(&node, Some(ast::Expr::Collection(items)) if items.items().next().is_some());
        let value = self.value(node, Some(ty).filter(|_| !is_filled));
        let value = self.coerce(value, ty, |_, actual| mismatch(actual));
        if let (OptionType::Choice(choices), Some(Constant::String(text))) = (&spec.ty, value.constant())
            && !choices.contains(&text)
        {
            self.report(mismatch(format!("{:?}", excerpt(&text))).suggesting(&text, choices), value.at);
        }
        value
    }
}

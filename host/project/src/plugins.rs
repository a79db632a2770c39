//! The plugins that one project can use: those that it lists, and then the bundled ones.

use crate::config::{Located, PluginConfig};
use crate::{Host, Project, codes, host_catalogs};
use masterbelt_diagnostics::{Diagnostic, Registry};
use masterbelt_ir::OptionSpec;
use masterbelt_sandbox::{Limits, Plugin, Role, sha256_hex};
use rayon::prelude::*;
use std::sync::{Mutex, PoisonError};

pub struct Plugins<'a> {
    host: &'a Host,
    limits: Limits,
    /// Each with its path as the configuration spells it.
    listed: Vec<(String, Plugin)>,
    /// The bundled plugins that were asked for, whose messages may be needed.
    used: Mutex<Vec<Plugin>>,
}

impl<'a> Plugins<'a> {
    /// The bundled plugins alone.
    pub fn bundled(host: &'a Host) -> Self {
        Self { host, limits: Limits::default(), listed: Vec::new(), used: Mutex::default() }
    }

    /// Loads every listed plugin, since only a plugin knows its own kind.
    pub fn of_project(host: &'a Host, project: &Project, diagnostics: &mut Vec<Diagnostic>) -> Self {
        let mut plugins = Self { limits: project.config.limits.plugins, ..Self::bundled(host) };
        let loaded: Vec<_> =
            project.config.plugins.par_iter().map(|entry| load(host, project, entry)).collect();
        for (entry, loaded) in project.config.plugins.iter().zip(loaded) {
            match loaded {
                Err(error) => diagnostics.push(error),
                Ok(plugin) if plugins.find_listed(plugin.role(), &plugin.description().kind).is_some() => {
                    let duplicate =
                        codes::plugin_duplicate(&entry.path.value, plugin.role(), &plugin.description().kind);
                    diagnostics.push(duplicate.at(entry.path.span.clone()));
                }
                Ok(plugin) => plugins.listed.push((entry.path.value.clone(), plugin)),
            }
        }
        plugins
    }

    /// Puts a plugin in place of any other of its role and kind.
    pub fn prefer(&mut self, name: &str, plugin: Plugin) {
        self.listed.insert(0, (name.to_owned(), plugin));
    }

    pub fn listed(&self) -> &[(String, Plugin)] {
        &self.listed
    }

    /// Every kind of a role, in alphabetical order.
    pub fn kinds(&self, role: Role) -> Vec<String> {
        let listed = self.listed.iter().map(|(_, plugin)| (plugin.description().kind.clone(), plugin.role()));
        let all = self.host.bundled_kinds().into_iter().chain(listed);
        let kinds: std::collections::BTreeSet<String> =
            all.filter(|(_, other)| *other == role).map(|(kind, _)| kind).collect();
        kinds.into_iter().collect()
    }

    /// None if there is no such kind in that role.
    pub fn find(&self, role: Role, kind: &str) -> Option<Result<Plugin, Diagnostic>> {
        let is_wanted = |plugin: &&Plugin| plugin.role() == role && plugin.description().kind == kind;
        let known = self.find_listed(role, kind).or_else(|| self.used().iter().find(is_wanted).cloned());
        known.map(Ok).or_else(|| match self.host.bundled(kind, self.limits)? {
            Ok(plugin) if plugin.role() != role => None,
            loaded => Some(loaded.inspect(|plugin| self.used().push(plugin.clone()))),
        })
    }

    /// The plugin that a setting names, or an error at that setting.
    pub fn require(&self, role: Role, kind: &Located<String>) -> Result<Plugin, Diagnostic> {
        let found = self.find(role, &kind.value).unwrap_or_else(|| {
            let known = self.kinds(role);
            Err(codes::unknown_kind(role, &kind.value, known.join(", ")).suggesting(&kind.value, known))
        });
        found.map_err(|error| error.at(kind.span.clone()))
    }

    /// The host's messages, and those of the plugins so far used.
    pub fn registry(&self) -> Registry {
        let used = self.used();
        let plugins = used.iter().chain(self.listed.iter().map(|(_, plugin)| plugin));
        host_catalogs().into_iter().chain(plugins.map(|plugin| plugin.catalog().clone())).collect()
    }

    fn find_listed(&self, role: Role, kind: &str) -> Option<Plugin> {
        let mut listed = self.listed.iter().map(|(_, plugin)| plugin);
        listed.find(|plugin| plugin.role() == role && plugin.description().kind == kind).cloned()
    }

    fn used(&self) -> std::sync::MutexGuard<'_, Vec<Plugin>> {
        self.used.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// The options of a source entry: the host's own for the layout, and then the importer's.
pub fn source_options(importer: &Plugin) -> Vec<OptionSpec> {
    masterbelt_data::layout_options()
        .into_iter()
        .chain(importer.description().options.iter().cloned())
        .collect()
}

fn load(host: &Host, project: &Project, entry: &PluginConfig) -> Result<Plugin, Diagnostic> {
    let Located { value: path, span } = &entry.path;
    let bytes = std::fs::read(project.root.join(path))
        .map_err(|error| codes::plugin_read_failed(path, error).at(span.clone()))?;
    if let Some(pin) = &entry.sha256 {
        let actual = sha256_hex(&bytes);
        if actual != pin.value {
            return Err(codes::plugin_hash_mismatch(path, &pin.value, actual).at(pin.span.clone()));
        }
    }
    host.load(path, &bytes, entry.limits).map_err(|error| error.at(span.clone()))
}

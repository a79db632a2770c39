//! The project's configuration, with the position of each value.

mod limits;
mod lint;
mod merge;
mod options;
mod shape;
mod warnings;
mod yaml;

pub use limits::Limits;
pub use options::{choice_fault, has_required, typed_options};
pub use warnings::{Level, WarningSetting, short_code};

use crate::codes;
use masterbelt_diagnostics::{Diagnostic, Severity, SourceFile, Span, has_errors};
use masterbelt_eval::{MasterSetting, Spanned};
use masterbelt_sandbox::Entry;
use shape::Shapes;
use yaml::Node;

#[derive(Debug, Clone)]
pub struct Config {
    pub entry: Option<Located<String>>,
    pub exports: Vec<OutputConfig>,
    pub targets: Vec<OutputConfig>,
    pub validators: Vec<MasterSetting>,
    /// The severity of a ref that leads to no row.
    pub references: Severity,
    pub plugins: Vec<PluginConfig>,
    /// Default options, by source kind.
    pub importers: Vec<(Located<String>, Vec<Setting>)>,
    pub limits: Limits,
    pub lint: masterbelt_lint::Levels,
    pub warnings: Vec<WarningSetting>,
}

#[derive(Debug, Clone)]
pub struct Located<T> {
    pub value: T,
    pub span: Span,
}

/// A key and a value whose type only a plugin knows.
#[derive(Debug, Clone)]
pub struct Setting {
    pub name: Located<String>,
    pub value_span: Span,
    node: Node,
}

/// An entry of `exports` or `targets`.
#[derive(Debug, Clone)]
pub struct OutputConfig {
    pub kind: Located<String>,
    pub out: Located<String>,
    pub options: Vec<Setting>,
}

#[derive(Debug, Clone)]
pub struct PluginConfig {
    pub path: Located<String>,
    pub sha256: Option<Located<String>>,
    pub limits: masterbelt_sandbox::Limits,
}

impl OutputConfig {
    /// Where the plugin's own diagnostics about this entry point.
    pub fn entry(&self) -> Entry {
        let option_spans =
            self.options.iter().map(|option| (option.name.value.clone(), option.value_span.clone()));
        Entry { span: Some(self.kind.span.clone()), option_spans: option_spans.collect() }
    }
}

impl Config {
    /// Each export's kind and scalar options as written, for targets whose code reads an export.
    pub fn export_summaries(&self) -> Vec<(String, Vec<(String, String)>)> {
        let scalar = |option: &Setting| match &option.node.value {
            yaml::Value::List(_) | yaml::Value::Map(_) => None,
            value => Some((option.name.value.clone(), value.text())),
        };
        let summary = |export: &OutputConfig| {
            (export.kind.value.clone(), export.options.iter().filter_map(scalar).collect())
        };
        self.exports.iter().map(summary).collect()
    }

    /// Reports every mistake that it finds.
    pub fn parse(file: &SourceFile) -> Result<Self, Vec<Diagnostic>> {
        let text = file.text().strip_prefix('\u{feff}').unwrap_or(file.text());
        let skipped = file.text().len() - text.len();
        let mut root = yaml::parse(text).map_err(|error| {
            let at = error.location().map_or(0, |location| location.index()) + skipped;
            vec![codes::parse_failed(error).at(file.span(at..at))]
        })?;
        let mut diagnostics = Vec::new();
        let mut shapes = Shapes { file, skipped, diagnostics: &mut diagnostics };
        shapes.resolve_merges(&mut root);
        let config = shapes.config(&root);
        diagnostics.sort_by(|a, b| a.span.cmp(&b.span));
        // What is wrong under an anchor is found again at each alias.
        diagnostics.dedup();
        if has_errors(&diagnostics) { Err(diagnostics) } else { Ok(config) }
    }
}

impl Shapes<'_> {
    fn config(&mut self, root: &Node) -> Config {
        let keys = [
            "entry",
            "exports",
            "targets",
            "validators",
            "references",
            "plugins",
            "importers",
            "limits",
            "lint",
            "warnings",
        ];
        let [entry, exports, targets, validators, references, plugins, importers, limits, lint, warnings] =
            self.fields(self.file.path(), root, keys);
        let limits = self.limits(limits.as_ref());
        let plugins = self.list("plugins", plugins);
        Config {
            entry: self.string("entry", entry.as_ref()),
            exports: self.outputs("exports", exports),
            targets: self.outputs("targets", targets),
            validators: validators.map(|node| self.validators(&node)).unwrap_or_default(),
            references: references.and_then(|node| self.references(&node)).unwrap_or(Severity::Warning),
            plugins: plugins.iter().filter_map(|node| self.plugin(node, limits.plugins)).collect(),
            importers: importers.map(|node| self.nested("importers", &node)).unwrap_or_default(),
            limits,
            lint: lint.map(|node| self.lint_levels(&node)).unwrap_or_default(),
            warnings: warnings.map(|node| self.warnings(&node)).unwrap_or_default(),
        }
    }

    fn outputs(&mut self, key: &str, list: Option<Node>) -> Vec<OutputConfig> {
        let entries = self.list(key, list);
        let output = |node: &Node| {
            let reported = self.diagnostics.len();
            let [kind, out, options] = self.fields(key, node, ["kind", "out", "options"]);
            // A misspelt key is one mistake, not also a missing one.
            if self.diagnostics.len() > reported {
                return None;
            }
            let options = options.map(|node| self.entries("options", &node)).unwrap_or_default();
            let (kind, out) =
                (self.required("kind", kind.as_ref(), node), self.required("out", out.as_ref(), node));
            Some(OutputConfig { kind: kind?, out: out?, options })
        };
        entries.iter().filter_map(output).collect()
    }

    fn plugin(&mut self, node: &Node, defaults: masterbelt_sandbox::Limits) -> Option<PluginConfig> {
        let [path, pin, limits] = self.fields("plugins", node, ["path", "sha256", "limits"]);
        let limits = self.plugin_limits(limits.as_ref(), defaults);
        // An empty pin must not pass for no pin.
        let sha256 = pin.and_then(|pin| match &pin.value {
            yaml::Value::String(text)
                if text.len() == 64 && text.bytes().all(|byte| byte.is_ascii_hexdigit()) =>
            {
                Some(Located { value: text.to_ascii_lowercase(), span: self.span(&pin) })
            }
            _ => self.mismatch("sha256", "\"[0-9a-f]{64}\"", &pin),
        });
        Some(PluginConfig { path: self.required("path", path.as_ref(), node)?, sha256, limits })
    }

    fn references(&mut self, node: &Node) -> Option<Severity> {
        match &node.value {
            yaml::Value::String(text) if text == "error" => Some(Severity::Error),
            yaml::Value::String(text) if text == "warning" => Some(Severity::Warning),
            _ => self.mismatch("references", "\"warning\" | \"error\"", node),
        }
    }

    /// A mapping of mappings.
    fn nested(&mut self, key: &str, node: &Node) -> Vec<(Located<String>, Vec<Setting>)> {
        let outer = self.entries(key, node);
        outer
            .into_iter()
            .map(|entry| (entry.name.clone(), self.entries(&entry.name.value, &entry.node)))
            .collect()
    }

    /// Names and severities are checked later, against the program.
    fn validators(&mut self, node: &Node) -> Vec<MasterSetting> {
        let spanned = |text: String, span: Span| Spanned { text, span: Some(span) };
        let rule = |rule: Setting| {
            (spanned(rule.name.value, rule.name.span), spanned(rule.node.value.text(), rule.value_span))
        };
        let masters = self.nested("validators", node).into_iter();
        masters
            .map(|(master, rules)| MasterSetting {
                master: spanned(master.value, master.span),
                rules: rules.into_iter().map(rule).collect(),
            })
            .collect()
    }
}

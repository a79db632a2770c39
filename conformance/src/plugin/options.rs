//! Works out the options that a plugin gets in a case.

use super::{Candidate, Subject};
use crate::execution::Execution;
use anyhow::{Context, Result, bail};
use masterbelt_ir::{OptionType, OptionValue, Options};
use masterbelt_project::config::typed_options;
use masterbelt_sandbox::Plugin;

/// Refuses a bad `--option` once, before it fails every case.
pub fn check_given(plugin: &Plugin, given: &[String]) -> Result<()> {
    given.iter().try_for_each(|setting| parse(plugin, setting, "case").map(drop))
}

/// The command's, then those of the case's configuration, then those of its `options`. Later ones win.
pub fn for_case(subject: &Subject, candidate: &Candidate, execution: &Execution) -> Result<Options> {
    let (plugin, kind) = (&subject.plugin, subject.kind());
    let specs = &plugin.description().options;
    let parsed = |setting: &str| parse(plugin, setting, &candidate.id);
    let mut options: Options = subject.settings.options.iter().map(|it| parsed(it)).collect::<Result<_>>()?;
    // A real project's options would make its code differ from that of the mode under test.
    if !execution.files.is_empty()
        && let Some(entry) = execution.configured.iter().find(|entry| entry.kind.value == kind)
    {
        let typed = typed_options(kind, &entry.options, specs, &mut Vec::new());
        options.extend(typed.context("an option in the case's configuration has a bad value")?);
    }
    for line in candidate.case.lines("options") {
        let (owner, setting) =
            line.split_once(": ").with_context(|| format!("`{line}` is not `KIND: KEY=VALUE`"))?;
        if owner == kind {
            options.extend([parsed(setting)?]);
        }
    }
    for spec in specs.iter().filter(|spec| spec.required) {
        if spec.ty == OptionType::String {
            options.entry(spec.name.clone()).or_insert_with(|| OptionValue::String(candidate.id.clone()));
        } else if !options.contains_key(&spec.name) {
            bail!("the plugin requires an option: add --option {}=VALUE", spec.name);
        }
    }
    Ok(options)
}

/// A string stands as it is. Any other value is JSON.
fn parse(plugin: &Plugin, setting: &str, id: &str) -> Result<(String, OptionValue)> {
    let (name, text) =
        setting.split_once('=').with_context(|| format!("the option `{setting}` is not KEY=VALUE"))?;
    let specs = &plugin.description().options;
    let spec = specs.iter().find(|spec| spec.name == name).with_context(|| {
        let names: Vec<&str> = specs.iter().map(|spec| spec.name.as_str()).collect();
        format!("the plugin has no option `{name}`; it has: {}", names.join(", "))
    })?;
    let text = text.replace("{id}", id);
    let value = match &spec.ty {
        OptionType::String => Some(OptionValue::String(text.clone())),
        OptionType::Choice(choices) => choices.contains(&text).then(|| OptionValue::String(text.clone())),
        OptionType::Bool => serde_json::from_str(&text).ok().map(OptionValue::Bool),
        OptionType::Int => serde_json::from_str(&text).ok().map(OptionValue::Int),
        OptionType::Float => serde_json::from_str(&text).ok().map(OptionValue::Float),
        OptionType::StringList => serde_json::from_str(&text).ok().map(OptionValue::StringList),
        OptionType::StringMap => serde_json::from_str::<std::collections::BTreeMap<String, String>>(&text)
            .ok()
            .map(|entries| OptionValue::StringMap(entries.into_iter().collect())),
    };
    Ok((
        name.to_owned(),
        value.with_context(|| format!("the option `{name}` takes {}, not `{text}`", spec.ty))?,
    ))
}

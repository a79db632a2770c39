//! Lays out what a plugin says of itself, under the names that the contract uses.

use masterbelt_sandbox::Plugin;

pub fn describe(plugin: &Plugin) -> String {
    let description = plugin.description();
    let locales: Vec<String> = plugin.catalog().messages.keys().cloned().collect();
    let facts = [
        ("kind", description.kind.clone()),
        ("role", plugin.role().to_string()),
        ("version", description.version.clone()),
        ("summary", description.summary.clone()),
        ("abi", plugin.abi().to_string()),
        ("sha256", plugin.sha256().to_owned()),
        ("features", description.features.join(", ")),
        ("file-extensions", description.file_extensions.join(", ")),
        ("companion-suffixes", description.companion_suffixes.join(", ")),
        ("locales", locales.join(", ")),
    ];
    let facts = facts.into_iter().filter(|(_, value)| !value.is_empty());
    let mut text = aligned(&facts.map(|(name, value)| [format!("{name}:"), value]).collect::<Vec<_>>(), "");

    let options = description.options.iter().map(|option| {
        let mark = if option.required { "" } else { "?" };
        [format!("{}{mark}", option.name), option.ty.to_string(), option.summary.clone()]
    });
    text += &format!("options:\n{}", aligned(&options.collect::<Vec<_>>(), "  "));
    let imports: Vec<[String; 1]> = plugin.imports().iter().map(|import| [import.clone()]).collect();
    text + &format!("imports:\n{}", aligned(&imports, "  "))
}

/// Rows in columns. A stranger's text cannot steer the terminal or forge a line.
pub fn aligned<const N: usize>(rows: &[[String; N]], indent: &str) -> String {
    const WIDEST_PADDING: usize = 40;
    let widths: [usize; N] = std::array::from_fn(|column| {
        rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0).min(WIDEST_PADDING)
    });
    let line = |row: &[String; N]| {
        let cells = row
            .iter()
            .zip(widths)
            .map(|(cell, width)| format!("{:width$}  ", cell.replace(char::is_control, " ")));
        format!("{indent}{}\n", cells.collect::<String>().trim_end())
    };
    rows.iter().map(line).collect()
}

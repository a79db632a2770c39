//! Turns documentation into a comment that `gofmt`, which rewrites doc comments, leaves alone.

use masterbelt_sdk::code::doc_lines;

enum Section {
    Prose(Vec<String>),
    Code(Vec<String>),
}

/// Whole `//` lines, or nothing when there is no text.
pub fn comment(docs: &[String]) -> String {
    let sections =
        sections(unindented(doc_lines(docs).iter().map(|line| line.replace('\t', "    ")).collect()));
    let printed = sections.iter().enumerate().map(|(index, section)| match section {
        Section::Code(lines) => {
            let line = |line: &String| {
                if line.is_empty() { "//\n".into() } else { format!("//\t{}\n", inert(line)) }
            };
            lines.iter().map(line).collect::<String>()
        }
        Section::Prose(lines) => {
            let between_prose = index > 0 && matches!(sections.get(index + 1), Some(Section::Prose(_)));
            paragraph(lines, between_prose).iter().map(|line| format!("// {}\n", inert(line))).collect()
        }
    });
    printed.collect::<Vec<_>>().join("//\n")
}

/// Keeps a line from being taken for a build constraint.
fn inert(line: &str) -> String {
    let text = line.trim_start();
    if text.starts_with("+build") || (text.starts_with("go:build") && text.contains("//go:build")) {
        format!("{}\\{text}", &line[..line.len() - text.len()])
    } else {
        line.to_owned()
    }
}

fn unindented(lines: Vec<String>) -> Vec<String> {
    let indents = lines.iter().filter(|line| !line.is_empty());
    let common = indents.map(|line| line.len() - line.trim_start_matches(' ').len()).min().unwrap_or(0);
    lines.iter().map(|line| line.get(common..).unwrap_or_default().to_owned()).collect()
}

fn sections(lines: Vec<String>) -> Vec<Section> {
    let is_code = |line: &String| line.starts_with(' ');
    let mut sections = Vec::new();
    let mut prose = Vec::new();
    let mut rest = lines.as_slice();
    while let Some(line) = rest.first() {
        let mut length = 1;
        if (line.is_empty() || is_code(line) && !is_list_item(line)) && !prose.is_empty() {
            sections.push(Section::Prose(std::mem::take(&mut prose)));
        }
        if is_code(line) && is_list_item(line) {
            // A list is kept as plain lines, which Go does not renumber or respace.
            length = rest.iter().take_while(|line| is_code(line)).count();
            prose.extend(rest[..length].iter().map(|line| line.trim_start_matches(' ').to_owned()));
        } else if is_code(line) {
            let run = rest.iter().take_while(|line| is_code(line) || line.is_empty()).count();
            length = rest[..run].iter().rposition(is_code).map_or(1, |last| last + 1);
            sections.push(Section::Code(unindented(rest[..length].to_vec())));
        } else if !line.is_empty() {
            prose.push(line.clone());
        }
        rest = &rest[length..];
    }
    sections.extend((!prose.is_empty()).then_some(Section::Prose(prose)));
    sections
}

fn is_list_item(line: &str) -> bool {
    let Some((marker, _)) = line.trim().split_once(' ') else { return false };
    let number = marker.strip_suffix(['.', ')']).unwrap_or_default();
    matches!(marker, "•" | "*" | "+" | "-")
        || !number.is_empty() && number.bytes().all(|byte| byte.is_ascii_digit())
}

fn paragraph(lines: &[String], between_prose: bool) -> Vec<String> {
    let mut lines: Vec<String> =
        lines.iter().map(|line| line.replace("``", "“").replace("''", "”")).collect();
    let is_link_definition =
        |line: &String| line.starts_with('[') && line.contains("]: ") && line.contains("://");
    if lines.iter().all(is_link_definition) {
        // Go would move these to the end.
        lines.iter_mut().for_each(|line| *line = line.replacen("]:", "] :", 1));
    }
    if let [line] = lines.as_mut_slice() {
        if let Some(title) = line.strip_prefix("# ") {
            *line = format!("# {}", title.trim());
        } else if between_prose && is_implicit_heading(line.trim()) {
            *line = format!("# {}", line.trim());
        }
    }
    lines
}

fn is_implicit_heading(line: &str) -> bool {
    line.starts_with(char::is_uppercase)
        && line.ends_with(char::is_alphanumeric)
        && !line.contains(|character| ";:!?+*/=[]{}_^°&§~%#@<\">\\".contains(character))
        && !line.contains(". ")
        && line.match_indices('\'').all(|(at, _)| &line[at..] == "'s" || line[at..].starts_with("'s "))
}

//! Splits a case file into cases and sections.

use super::{Case, Origin, Section};

/// `stem` is the file's path without its ending. A mistake fails the case that has it, and no other.
pub fn parse(stem: &str, text: &str, origin: impl Fn(usize) -> Origin) -> Vec<Case> {
    let mut cases: Vec<Case> = Vec::new();
    for (number, line) in text.lines().enumerate() {
        if let Some(name) = line.strip_prefix("=== ") {
            let mut case = Case::generated(format!("{stem}/{}", name.trim()));
            case.origin = origin(number + 1);
            if name.trim().contains(|c: char| c.is_whitespace() || c == '/' || c == ':') {
                case.faults.push("a case's name has no spaces, slashes or colons".to_owned());
            }
            if cases.iter().any(|earlier| earlier.name == case.name) {
                case.faults.push("an earlier case has the same name".to_owned());
            }
            cases.push(case);
        } else if let Some(heading) = line.strip_prefix("--- ") {
            if cases.is_empty() {
                let faults = vec!["a section comes before the first `=== name`".to_owned()];
                cases.push(Case {
                    faults,
                    origin: origin(number + 1),
                    ..Case::generated(format!("{stem}/"))
                });
            }
            let last = cases.len() - 1;
            open_section(&mut cases[last], heading.trim(), number);
        } else if let Some(section) = cases.last_mut().and_then(|case| case.sections.last_mut())
            && !line.is_empty()
        {
            // Blank lines count only once something follows them.
            section.text += &"\n".repeat(number - section.lines.end);
            section.text += line;
            section.text.push('\n');
            section.lines.end = number + 1;
        }
    }
    cases
}

fn open_section(case: &mut Case, heading: &str, number: usize) {
    let form_start = match heading.rsplit_once(' ') {
        Some((name, "hex" | "escaped")) => name.len(),
        _ => heading.find(" from ").unwrap_or(heading.len()),
    };
    let (name, form) = heading.split_at(form_start);
    if case.section(name).is_some() {
        case.faults.push(format!("`--- {name}` appears twice"));
    }
    case.sections.push(Section {
        name: name.to_owned(),
        form: form.trim().to_owned(),
        text: String::new(),
        lines: number..number + 1,
    });
}

#[cfg(test)]
mod tests {
    use super::*;

    fn cases(text: &str) -> Vec<Case> {
        parse("area/topic", text, |_| Origin::Generated)
    }

    #[test]
    fn sections_keep_inner_blank_lines_only() {
        let cases =
            cases("=== one\nProse.\n--- a b.csv\n\nx\n\ny\n\n\n=== two\n--- b.csv escaped\nx\\r\ny\n");
        assert_eq!((cases[0].name.as_str(), cases[0].folder()), ("area/topic/one", "area"));
        assert_eq!(cases[0].files().unwrap()["a b.csv"], b"\nx\n\ny\n");
        assert_eq!(cases[1].files().unwrap()["b.csv"], b"x\ry");
    }

    #[test]
    fn a_mistake_fails_only_its_case() {
        let cases = cases(
            "--- a.mst\n=== good\n=== good\n=== typo\n--- result\n=== twice\n--- a.mst\n--- a.mst\n=== out\n--- ../a.mst\n",
        );
        let valid: Vec<bool> = cases.iter().map(|case| case.files().is_ok()).collect();
        assert_eq!(valid, [false, true, false, false, false, false]);
    }
}

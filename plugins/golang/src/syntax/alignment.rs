//! Lines up fields, constants and keyed elements in columns.

/// A field of a struct, or a constant of a group.
pub struct Member {
    /// Whole comment lines, or nothing.
    pub comment: String,
    pub cells: Vec<String>,
}

impl Member {
    pub fn new(name: impl Into<String>, rest: impl Into<String>) -> Self {
        Self { comment: String::new(), cells: vec![name.into(), rest.into()] }
    }
}

/// The members, indented and one to a line. A comment starts new columns.
pub fn aligned_members(members: &[Member]) -> String {
    let mut text = String::new();
    for section in members.chunk_by(|_, next| next.comment.is_empty()) {
        text += &section[0].comment;
        let mut rows: Vec<Vec<String>> = section.iter().map(|member| member.cells.clone()).collect();
        pad_column(&mut rows, 0);
        rows.iter().for_each(|row| text += &(row.join(" ") + "\n"));
    }
    super::indented(&text)
}

/// A column runs through the adjacent rows that have another cell after it.
fn pad_column(rows: &mut [Vec<String>], column: usize) {
    let continues = |row: &Vec<String>| row.len() > column + 1;
    for run in rows.chunk_by_mut(|a, b| continues(a) && continues(b)).filter(|run| continues(&run[0])) {
        let width = run.iter().map(|row| row[column].chars().count()).max().unwrap_or(0);
        run.iter_mut().for_each(|row| row[column] = padded(&row[column], width));
        pad_column(run, column + 1);
    }
}

fn padded(text: &str, width: usize) -> String {
    text.to_owned() + &" ".repeat(width - text.chars().count())
}

/// The lines of a composite literal's keyed elements. `gofmt` starts new columns around an element of
/// several lines, and where a key's length is far from that of the keys before it.
pub fn aligned_pairs(pairs: &[(String, String)]) -> Vec<String> {
    const SMALL: usize = 40;
    const RATIO: f64 = 2.5;
    let mut sections: Vec<Vec<&(String, String)>> = Vec::new();
    let (mut previous, mut logarithms) = (0, 0.0);
    for pair @ (key, value) in pairs {
        let size = if key.contains('\n') || value.contains('\n') { 0 } else { key.len() };
        let fits = |count: usize| {
            let ratio = size as f64 / f64::exp(logarithms / count as f64);
            (previous <= SMALL && size <= SMALL) || (RATIO * ratio > 1.0 && ratio < RATIO)
        };
        match sections.last_mut() {
            Some(section) if previous > 0 && size > 0 && fits(section.len()) => section.push(pair),
            _ => {
                sections.push(vec![pair]);
                logarithms = 0.0;
            }
        }
        logarithms += (size.max(1) as f64).ln();
        previous = size;
    }
    let lines = sections.into_iter().flat_map(|section| {
        let width = section.iter().map(|(key, _)| key.chars().count() + 1).max().unwrap_or(0);
        section.into_iter().map(move |(key, value)| format!("{} {value}", padded(&format!("{key}:"), width)))
    });
    lines.collect()
}

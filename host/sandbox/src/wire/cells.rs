//! Checks an importer's batch against all that [`RawBatch`] promises.

use super::reader::CellBatch;
use super::tables::remarks;
use masterbelt_data::{CellKind, RawBatch};

/// What the next batch of a table must keep to.
#[derive(Clone, Copy)]
pub(crate) struct CellRules {
    max_columns: u32,
    last_row_number: Option<u32>,
}

impl CellRules {
    pub fn new(max_columns: u32) -> Self {
        Self { max_columns, last_row_number: None }
    }

    /// The error is the field at fault, as the contract names it.
    pub fn check(&mut self, batch: CellBatch) -> Result<RawBatch, &'static str> {
        let CellBatch {
            text,
            cell_ends,
            cell_columns,
            cell_kinds,
            row_ends,
            row_numbers,
            row_lines,
            extensions,
        } = batch;
        let require = |holds: bool, field| if holds { Ok(()) } else { Err(field) };
        let text = String::from_utf8(text).map_err(|_| "text")?;

        let on_boundaries =
            || text.is_ascii() || cell_ends.iter().all(|&end| text.is_char_boundary(end as usize));
        require(covers(&cell_ends, text.len()) && on_boundaries(), "cell-ends")?;
        require(covers(&row_ends, cell_ends.len()), "row-ends")?;

        let rises = |numbers: &[u32]| numbers.is_sorted_by(|a, b| a < b);
        let follows = row_numbers.first().is_none_or(|&first| self.last_row_number < Some(first));
        require(row_numbers.len() == row_ends.len() && follows && rises(&row_numbers), "row-numbers")?;
        require(row_lines.is_empty() || row_lines.len() == row_ends.len(), "row-lines")?;

        if !cell_columns.is_empty() {
            let is_row = |columns: &[u32]| rises(columns) && columns.last() < Some(&self.max_columns);
            let are_rows = || stretches(&row_ends).all(|cells| is_row(&cell_columns[cells]));
            require(cell_columns.len() == cell_ends.len() && are_rows(), "cell-columns")?;
        }

        require(cell_kinds.is_empty() || cell_kinds.len() == cell_ends.len(), "cell-kinds")?;
        let kinds =
            cell_kinds.iter().zip(stretches(&cell_ends)).map(|(&kind, cell)| cell_kind(kind, &text[cell]));
        let cell_kinds = kinds.collect::<Option<_>>().ok_or("cell-kinds")?;

        let remarks = remarks(&extensions, cell_ends.len()).ok_or("cell-remarks")?;

        self.last_row_number = row_numbers.last().copied().or(self.last_row_number);
        Ok(RawBatch { text, cell_ends, cell_columns, cell_kinds, row_ends, row_numbers, row_lines, remarks })
    }
}

/// Whether the ends cut exactly `length` parts into stretches.
fn covers(ends: &[u32], length: usize) -> bool {
    ends.is_sorted() && ends.last().map_or(0, |&end| end as usize) == length
}

fn stretches(ends: &[u32]) -> impl Iterator<Item = std::ops::Range<usize>> {
    ends.iter().scan(0, |start, &end| Some(std::mem::replace(start, end as usize)..end as usize))
}

/// None if there is no such kind, or it cannot have this text.
fn cell_kind(number: u8, text: &str) -> Option<CellKind> {
    match number {
        0 => Some(CellKind::Text),
        1 if is_decimal(text) => Some(CellKind::Number),
        2 if is_decimal(text) => Some(CellKind::InexactNumber),
        3 if matches!(text, "true" | "false") => Some(CellKind::Bool),
        4 if is_iso_8601(text) => Some(CellKind::DateTime),
        5 => Some(CellKind::Error),
        6 => Some(CellKind::Uncomputed),
        _ => None,
    }
}

fn is_decimal(text: &str) -> bool {
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
    let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
    whole.len() + fraction.len() > 0
        && whole.bytes().chain(fraction.bytes()).all(|byte| byte.is_ascii_digit())
}

/// By its characters alone: the host passes such text on, and never takes it apart.
fn is_iso_8601(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit() || b"+-.,:/ DHMPSTWYZ".contains(&byte))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Two rows: `é`, `-1.5`; and `true`.
    fn sound() -> CellBatch {
        CellBatch {
            text: "é-1.5true".into(),
            cell_ends: vec![2, 6, 10],
            cell_columns: vec![0, 7, 3],
            cell_kinds: vec![0, 1, 3],
            row_ends: vec![2, 3],
            row_numbers: vec![0, 4],
            row_lines: vec![0, 9],
            extensions: Vec::new(),
        }
    }

    fn fault(change: fn(&mut CellBatch)) -> &'static str {
        let mut batch = sound();
        change(&mut batch);
        CellRules::new(8).check(batch).unwrap_err()
    }

    #[test]
    fn a_sound_batch_passes_once() {
        let mut rules = CellRules::new(8);
        assert_eq!(
            rules.check(sound()).unwrap().cell_kinds,
            [CellKind::Text, CellKind::Number, CellKind::Bool]
        );
        assert_eq!(rules.check(CellBatch { row_numbers: vec![4, 5], ..sound() }), Err("row-numbers"));
    }

    #[test]
    fn each_broken_promise_names_its_field() {
        assert_eq!(fault(|it| it.text[1] = b'x'), "text");
        assert_eq!(fault(|it| it.cell_ends[0] = 1), "cell-ends");
        assert_eq!(fault(|it| it.cell_ends[0] = 7), "cell-ends");
        assert_eq!(fault(|it| it.cell_ends[2] = 11), "cell-ends");
        assert_eq!(fault(|it| it.cell_ends[2] = 9), "cell-ends");
        assert_eq!(fault(|it| it.row_ends[0] = 4), "row-ends");
        assert_eq!(fault(|it| it.row_ends.clear()), "row-ends");
        assert_eq!(fault(|it| it.row_numbers[1] = 0), "row-numbers");
        assert_eq!(fault(|it| it.row_numbers.truncate(1)), "row-numbers");
        assert_eq!(fault(|it| it.row_lines.truncate(1)), "row-lines");
        assert_eq!(fault(|it| it.cell_columns[1] = 0), "cell-columns");
        assert_eq!(fault(|it| it.cell_columns[1] = 8), "cell-columns");
        assert_eq!(fault(|it| it.cell_columns.truncate(2)), "cell-columns");
        assert_eq!(fault(|it| it.cell_kinds.truncate(2)), "cell-kinds");
        assert_eq!(fault(|it| it.cell_kinds[0] = 7), "cell-kinds");
        assert_eq!(fault(|it| it.cell_kinds[0] = 4), "cell-kinds");
        assert_eq!(fault(|it| it.cell_kinds[1] = 3), "cell-kinds");
        assert_eq!(fault(|it| it.cell_kinds[2] = 2), "cell-kinds");
    }
}

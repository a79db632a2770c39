//! Cuts a table into batches for an exporter.

use super::writer;
use masterbelt_data::{Column, Table, Values};
use std::ops::Range;

const MOST_ROWS: usize = 4096;
/// A batch of one row may be larger.
const MOST_BYTES: usize = 2 << 20;

pub(crate) fn row_batches(table: &Table) -> impl Iterator<Item = writer::RowBatch> {
    let mut start = 0;
    let mut count = MOST_ROWS;
    std::iter::from_fn(move || {
        count = (count * 2).min(MOST_ROWS).min(table.row_count - start);
        while count > 1 && total_bytes(&table.columns, &(start..start + count)) > MOST_BYTES {
            count /= 2;
        }
        let rows = start..start + count;
        start = rows.end;
        (count > 0).then(|| {
            let mut columns = Vec::new();
            let fields = add_all(&mut columns, &table.columns, &rows);
            writer::RowBatch { row_count: count as u32, columns, fields, extensions: Vec::new() }
        })
    })
}

fn total_bytes(columns: &[Column], rows: &Range<usize>) -> usize {
    columns.iter().map(|column| bytes(column, rows)).sum()
}

/// Roughly what these rows take on the wire.
fn bytes(column: &Column, rows: &Range<usize>) -> usize {
    let part_bytes = match &column.values {
        Values::Nothing | Values::Bools(_) | Values::Ints(_) | Values::Uints(_) | Values::Floats(_) => 0,
        Values::Strings { ends, .. } => parts(ends, rows).len(),
        Values::Lists { items, ends } => bytes(items, &parts(ends, rows)),
        Values::Maps { keys, values, ends } => {
            bytes(keys, &parts(ends, rows)) + bytes(values, &parts(ends, rows))
        }
        Values::Products(fields) => total_bytes(fields, rows),
        Values::Unions { members, tags, offsets } => {
            let used = member_rows(members.len(), tags, offsets, rows);
            members.iter().zip(&used).map(|(member, rows)| bytes(member, rows)).sum()
        }
    };
    rows.len() * size_of::<u64>() + part_bytes
}

fn add_all(batch: &mut Vec<writer::Column>, columns: &[Column], rows: &Range<usize>) -> Vec<u32> {
    columns.iter().map(|column| add(batch, column, rows)).collect()
}

/// Adds some rows of a column after their parts, and gives its index.
fn add(batch: &mut Vec<writer::Column>, column: &Column, rows: &Range<usize>) -> u32 {
    let flags =
        |flags: &Vec<bool>| flags[rows.clone()].iter().map(|&flag| u8::from(flag)).collect::<Vec<_>>();
    let values = match &column.values {
        Values::Nothing => writer::Values::Nothing,
        Values::Bools(values) => writer::Values::Bools(flags(values)),
        Values::Ints(values) => writer::Values::Ints(values[rows.clone()].to_vec()),
        Values::Uints(values) => writer::Values::Uints(values[rows.clone()].to_vec()),
        Values::Floats(values) => writer::Values::Floats(values[rows.clone()].to_vec()),
        Values::Strings { text, ends } => writer::Values::Strings(writer::Strings {
            text: text.as_bytes()[parts(ends, rows)].to_vec(),
            ends: ends_from_zero(ends, rows),
        }),
        Values::Lists { items, ends } => writer::Values::Lists(writer::Lists {
            items: add(batch, items, &parts(ends, rows)),
            ends: ends_from_zero(ends, rows),
        }),
        Values::Maps { keys, values, ends } => writer::Values::Maps(writer::Maps {
            keys: add(batch, keys, &parts(ends, rows)),
            values: add(batch, values, &parts(ends, rows)),
            ends: ends_from_zero(ends, rows),
        }),
        Values::Products(fields) => writer::Values::Products(add_all(batch, fields, rows)),
        Values::Unions { members, tags, offsets } => {
            let used = member_rows(members.len(), tags, offsets, rows);
            writer::Values::Unions(writer::Unions {
                members: members.iter().zip(&used).map(|(member, rows)| add(batch, member, rows)).collect(),
                tags: tags[rows.clone()].to_vec(),
                offsets: rows
                    .clone()
                    .map(|row| (offsets[row] - used[tags[row] as usize].start) as u32)
                    .collect(),
            })
        }
    };
    batch.push(writer::Column { nulls: column.nulls.as_ref().map(flags).unwrap_or_default(), values });
    batch.len() as u32 - 1
}

/// The parts that some rows hold.
fn parts(ends: &[usize], rows: &Range<usize>) -> Range<usize> {
    let start_of = |row: usize| row.checked_sub(1).map_or(0, |previous| ends[previous]);
    start_of(rows.start)..start_of(rows.end)
}

fn ends_from_zero(ends: &[usize], rows: &Range<usize>) -> Vec<u32> {
    let start = parts(ends, rows).start;
    ends[rows.clone()].iter().map(|end| (end - start) as u32).collect()
}

/// For each member of a union, the stretch of its column that some rows point into.
fn member_rows(members: usize, tags: &[u32], offsets: &[usize], rows: &Range<usize>) -> Vec<Range<usize>> {
    let mut used = vec![0..0; members];
    for row in rows.clone() {
        let (range, offset) = (&mut used[tags[row] as usize], offsets[row]);
        let start = if range.end == 0 { offset } else { range.start.min(offset) };
        *range = start..range.end.max(offset + 1);
    }
    used
}

#[cfg(test)]
mod tests {
    use super::*;

    fn plain(values: Values) -> Column {
        Column { nulls: None, values }
    }

    fn strings(texts: impl Iterator<Item = String>) -> Column {
        let mut text = String::new();
        let ends = texts.map(|part| (text.push_str(&part), text.len()).1).collect();
        plain(Values::Strings { text, ends })
    }

    /// Reads a value as a guest would.
    fn spelled(batch: &writer::RowBatch, column: u32, row: usize) -> String {
        let column = &batch.columns[column as usize];
        let within =
            |ends: &[u32]| row.checked_sub(1).map_or(0, |row| ends[row] as usize)..ends[row] as usize;
        match &column.values {
            _ if column.nulls.get(row) == Some(&1) => "null".into(),
            writer::Values::Ints(values) => values[row].to_string(),
            writer::Values::Strings(it) => String::from_utf8(it.text[within(&it.ends)].to_vec()).unwrap(),
            writer::Values::Lists(it) => {
                within(&it.ends).map(|item| spelled(batch, it.items, item) + ";").collect()
            }
            writer::Values::Unions(it) => {
                spelled(batch, it.members[it.tags[row] as usize], it.offsets[row] as usize)
            }
            other => panic!("{other:?}"),
        }
    }

    fn read_back(column: Column, row_count: usize) -> (usize, Vec<String>) {
        let table = Table { row_count, columns: vec![column], origins: Vec::new() };
        let batches: Vec<_> = row_batches(&table).collect();
        let rows = batches
            .iter()
            .flat_map(|it| (0..it.row_count).map(|row| spelled(it, it.fields[0], row as usize)));
        (batches.len(), rows.collect())
    }

    #[test]
    fn nested_values_survive_the_cuts_between_batches() {
        // Row i is null if i is a multiple of 7, and otherwise the list [i, "é<i>"].
        let count = 2 * MOST_ROWS + 5;
        let members = vec![
            plain(Values::Ints((0..count as i64).collect())),
            strings((0..count).map(|i| format!("é{i}"))),
        ];
        let (tags, offsets) = (0..2 * count).map(|item| (item as u32 % 2, item / 2)).unzip();
        let items = Box::new(plain(Values::Unions { members, tags, offsets }));
        let values = Values::Lists { items, ends: (1..=count).map(|row| 2 * row).collect() };
        let column = Column { nulls: Some((0..count).map(|row| row % 7 == 0).collect()), values };
        let expected = (0..count).map(|i| if i % 7 == 0 { "null".into() } else { format!("{i};é{i};") });
        assert_eq!(read_back(column, count), (3, expected.collect()));
    }

    #[test]
    fn large_rows_make_short_batches() {
        let texts = ["a", "b", "c"].map(|letter| letter.repeat(MOST_BYTES));
        assert!(read_back(strings(texts.iter().cloned()), 3) == (3, texts.to_vec()));
    }

    #[test]
    fn an_empty_table_has_no_batch() {
        assert_eq!(read_back(plain(Values::Ints(Vec::new())), 0), (0, Vec::new()));
    }
}

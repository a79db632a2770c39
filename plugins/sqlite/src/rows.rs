//! Inserts batches of rows.

use masterbelt_sdk::document::{Json, Layout};
use masterbelt_sdk::export::{self, RowBatch, Value};
use masterbelt_sdk::ir::Program;
use masterbelt_sdk::sqlite::{Column, Storage, quote};
use rusqlite::types::ValueRef;
use rusqlite::{Connection, Statement};

/// Running a statement costs more than a row does, so each inserts about this many values.
const VALUES_IN_A_STATEMENT: usize = 160;

enum Cells<'a> {
    Scalar(&'a export::Column),
    Json(&'a export::Column, Layout<'a, Json>),
}

pub fn insert(
    database: &Connection,
    program: &Program,
    columns: &[Column],
    batch: &RowBatch,
) -> rusqlite::Result<()> {
    let cells = columns.iter().map(|column| {
        let values = &batch.fields()[column.field];
        match column.storage {
            Storage::Json => Cells::Json(values, Layout::new(program, values)),
            _ => Cells::Scalar(values),
        }
    });
    let cells: Vec<Cells> = cells.collect();
    let table = quote(&program[batch.master].table_name);
    let one_row = format!("({})", vec!["?"; cells.len()].join(","));
    let (mut row, mut json) = (0, Vec::new());
    for rows_at_once in [VALUES_IN_A_STATEMENT.div_ceil(cells.len().max(1)), 1] {
        if batch.row_count - row < rows_at_once {
            continue;
        }
        let rows = vec![one_row.as_str(); rows_at_once].join(",");
        let mut statement = database.prepare_cached(&format!("INSERT INTO {table} VALUES {rows}"))?;
        while batch.row_count - row >= rows_at_once {
            for offset in 0..rows_at_once {
                bind_row(&mut statement, offset * cells.len(), &cells, row + offset, &mut json)?;
            }
            statement.raw_execute()?;
            row += rows_at_once;
        }
    }
    Ok(())
}

fn bind_row(
    statement: &mut Statement,
    bound: usize,
    cells: &[Cells],
    row: usize,
    json: &mut Vec<u8>,
) -> rusqlite::Result<()> {
    for (parameter, cells) in (bound + 1..).zip(cells) {
        let value = match cells {
            Cells::Scalar(column) => match column.get(row) {
                Value::Bool(value) => ValueRef::Integer(value.into()),
                Value::Int(value) => ValueRef::Integer(value),
                Value::Uint(value) => i64::try_from(value).map_or(ValueRef::Null, ValueRef::Integer),
                Value::Float(value) => ValueRef::Real(value),
                Value::String(value) => ValueRef::Text(value.as_bytes()),
                _ => ValueRef::Null,
            },
            Cells::Json(column, _) if column.is_null(row) => ValueRef::Null,
            Cells::Json(_, layout) => {
                json.clear();
                layout.write(row, &mut Json::compact(), json);
                ValueRef::Text(json)
            }
        };
        statement.raw_bind_parameter(parameter, value)?;
    }
    Ok(())
}

//! Converts the benchmark's table as one would without Masterbelt: natively, and checking nothing.

use anyhow::{Context, Result, bail};
use calamine::{DataType, Reader, Xlsx};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::io::{BufWriter, Write};

/// In the export's order, so that both documents can be compared.
#[derive(Deserialize, Serialize)]
struct Item {
    category_id: i64,
    description: String,
    id: i64,
    name: String,
    price: i64,
}

fn main() -> Result<()> {
    match &std::env::args().skip(1).collect::<Vec<_>>()[..] {
        [task, from, to] if task == "csv-to-json" => write_json(read_csv(from)?, to),
        [task, from, to] if task == "xlsx-to-json" => write_json(read_xlsx(from)?, to),
        [task, from, to] if task == "csv-to-xlsx" => write_xlsx(read_csv(from)?, to),
        _ => bail!("usage: baselines csv-to-json|xlsx-to-json|csv-to-xlsx FROM TO"),
    }
}

fn read_csv(path: &str) -> Result<Vec<Item>> {
    Ok(csv::Reader::from_path(path)?.deserialize().collect::<Result<_, _>>()?)
}

fn read_xlsx(path: &str) -> Result<Vec<Item>> {
    let sheet = calamine::open_workbook::<Xlsx<_>, _>(path)?.worksheet_range_at(0).context("no sheet")??;
    let item = |row: &[calamine::Data]| {
        Some(Item {
            id: row[0].as_i64()?,
            name: row[1].as_string()?,
            category_id: row[2].as_i64()?,
            price: row[3].as_i64()?,
            description: row[4].as_string()?,
        })
    };
    sheet.rows().skip(1).map(item).collect::<Option<_>>().context("a cell has another type")
}

fn write_json(items: Vec<Item>, path: &str) -> Result<()> {
    let mut out = BufWriter::with_capacity(1 << 16, std::fs::File::create(path)?);
    serde_json::to_writer(&mut out, &BTreeMap::from([("items", items)]))?;
    Ok(out.flush()?)
}

fn write_xlsx(items: Vec<Item>, path: &str) -> Result<()> {
    let mut workbook = rust_xlsxwriter::Workbook::new();
    let sheet = workbook.add_worksheet();
    sheet.write_row(0, 0, ["id", "name", "category_id", "price", "description"])?;
    for (row, item) in (1..).zip(items) {
        sheet.write(row, 0, item.id)?.write(row, 1, item.name)?.write(row, 2, item.category_id)?;
        sheet.write(row, 3, item.price)?.write(row, 4, item.description)?;
    }
    Ok(workbook.save(path)?)
}

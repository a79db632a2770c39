//! The SQLite exporter: builds a database in memory, with a table for each master, and writes its bytes.

mod codes;
#[cfg(all(target_arch = "wasm32", target_os = "unknown"))]
mod hooks;
mod indexes;
mod inference;
mod rows;
mod schema;
mod values;

use indexes::Indexes;
use masterbelt_sdk::export::{Output, RowBatch, Run, Table};
use masterbelt_sdk::feature::{ENUMS, FLOAT, GENERICS, LISTS, MAPS, NULLABLE, PRODUCTS, UNIONS};
use masterbelt_sdk::ir::{MasterId, Program};
use masterbelt_sdk::sqlite::Column;
use masterbelt_sdk::{Description, Error, Exporter, OptionSpec, Options, Result};
use rusqlite::Connection;
use schema::METADATA_TABLE;
use std::rc::Rc;
use values::ValueChecks;

/// What becomes of fields that are no scalars.
pub const COMPOSITES: OptionSpec<&str> = OptionSpec::choice(
    "composites",
    &["omit", "json"],
    "Whether lists, maps, products and mixed unions are left out or stored as JSON text.",
);

/// The exporter, while it fills one database.
pub struct SqliteExporter {
    program: Rc<Program>,
    database: Connection,
    /// The stored columns, by master.
    columns: Vec<Vec<Column>>,
    current: MasterId,
    value_checks: ValueChecks,
    indexes: Indexes,
}

impl Exporter for SqliteExporter {
    fn describe() -> Description {
        Description::new("sqlite", env!("CARGO_PKG_VERSION"), "Writes all masters as one SQLite database")
            .option(COMPOSITES)
            .features(&[FLOAT, ENUMS, NULLABLE, UNIONS, LISTS, MAPS, PRODUCTS, GENERICS])
            // A scope gets its index whatever its operands call.
            .features(&[masterbelt_sdk::feature::ANY_BUILT_IN])
            // SQLite would play an old log or journal back into the new database.
            .companion_suffixes(&["-wal", "-shm", "-journal"])
            .catalog(codes::catalog())
    }

    fn start(program: Rc<Program>, options: &Options, run: &Run, _: &mut Output) -> Result<Self> {
        Ok(Self {
            columns: schema::stored_columns(&program, options.get(COMPOSITES) == Some("json"))?,
            database: open(run).map_err(codes::open_failed)?,
            current: MasterId::default(),
            value_checks: ValueChecks::default(),
            indexes: Indexes::new(&program),
            program,
        })
    }

    fn begin_table(&mut self, table: &Table, _: &mut Output) -> Result {
        self.current = table.master;
        let (master, columns) = (&self.program[table.master], &self.columns[table.master.index()]);
        let statement = schema::create_table(&self.program, master, columns, table.in_key_order);
        self.database.execute_batch(&statement).map_err(|error| self.refused(error))
    }

    fn write_batch(&mut self, batch: &RowBatch, _: &mut Output) -> Result {
        let columns = &self.columns[batch.master.index()];
        self.value_checks.check(&self.program, columns, batch)?;
        rows::insert(&self.database, &self.program, columns, batch).map_err(|error| self.refused(error))
    }

    fn end_table(&mut self, _: &mut Output) -> Result {
        let master = &self.program[self.current];
        self.value_checks.end_table(&self.program, master);
        self.indexes.create(&self.database, &self.program, master).map_err(|error| self.refused(error))
    }

    fn finish(mut self, output: &mut Output) -> Result {
        self.database.execute_batch("COMMIT").map_err(codes::open_failed)?;
        output.append(&self.database.serialize(rusqlite::MAIN_DB).map_err(codes::open_failed)?);
        Ok(())
    }
}

impl SqliteExporter {
    fn refused(&self, error: rusqlite::Error) -> Error {
        let master = &self.program[self.current];
        // The error's own text would repeat the whole statement.
        let reason = match error {
            rusqlite::Error::SqlInputError { msg, .. } => msg,
            other => other.to_string(),
        };
        codes::exec_failed(&master.table_name, reason).at(master.header.span).into()
    }
}

fn open(run: &Run) -> rusqlite::Result<Connection> {
    let database = Connection::open_in_memory()?;
    // Nothing is ever rolled back: a failed export is thrown away.
    database.execute_batch(&format!(
        "PRAGMA page_size = 4096; PRAGMA journal_mode = OFF; PRAGMA temp_store = MEMORY; BEGIN;
         CREATE TABLE {METADATA_TABLE} (key TEXT PRIMARY KEY, value TEXT) STRICT"
    ))?;
    for entry in [
        ["format", "masterbelt.sqlite"],
        ["format_version", "1"],
        ["masterbelt_version", &run.host_version],
        ["created_at", &run.created_at],
    ] {
        database.execute(&format!("INSERT INTO {METADATA_TABLE} VALUES (?, ?)"), entry)?;
    }
    Ok(database)
}

masterbelt_sdk::export_exporter!(SqliteExporter);

//! Reports the values that SQLite cannot hold.

use crate::codes;
use masterbelt_sdk::document::{AmbiguousValue, Numbers, refuse_ambiguous_values};
use masterbelt_sdk::export::{RowBatch, Values};
use masterbelt_sdk::ir::{Master, Program};
use masterbelt_sdk::sqlite::Column;
use masterbelt_sdk::{Error, Result};
use std::collections::BTreeMap;

/// A column of hashes may have millions of unfit integers, so only the first ones get a diagnostic each.
const REPORTED_IN_A_COLUMN: u64 = 100;

/// How many integers of each field of the current table have not fitted.
#[derive(Default)]
pub struct ValueChecks {
    unfit: BTreeMap<usize, u64>,
}

impl ValueChecks {
    pub fn check(&mut self, program: &Program, columns: &[Column], batch: &RowBatch) -> Result {
        let master = &program[batch.master];
        let mut result = Ok(());
        for column in columns {
            if let Values::Uints(values) = &batch.fields()[column.field].values {
                result = result.and(self.check_integers(master, column, values, batch));
            }
        }
        let fields = program.record_fields(master.id);
        let stored = columns.iter().map(|column| column.field);
        result.and(refuse_ambiguous_values(batch, stored, Numbers::Untyped, |field, value| match value {
            AmbiguousValue::Integer(value) => {
                codes::integer_ambiguous(&master.path, &fields[field].name, value)
            }
            AmbiguousValue::Key(key) => codes::key_ambiguous(&master.path, &fields[field].name, key),
        }))
    }

    fn check_integers(
        &mut self,
        master: &Master,
        column: &Column,
        values: &[u64],
        batch: &RowBatch,
    ) -> Result {
        let is_key = master.key.contains(&column.field);
        let count = self.unfit.entry(column.field).or_default();
        for (row, value) in values.iter().enumerate().filter(|(_, value)| i64::try_from(**value).is_err()) {
            *count += 1;
            if *count <= REPORTED_IN_A_COLUMN {
                let code = if is_key { codes::key_unsupported } else { codes::value_unsupported };
                code(&master.path, &column.name, value).at(batch.location(row, column.field)).report();
            }
        }
        if is_key && *count > 0 { Err(Error::reported()) } else { Ok(()) }
    }

    pub fn end_table(&mut self, program: &Program, master: &Master) {
        for (field, count) in std::mem::take(&mut self.unfit) {
            if count > REPORTED_IN_A_COLUMN {
                let field = &program.record_fields(master.id)[field];
                let more = count - REPORTED_IN_A_COLUMN;
                codes::more_values_unsupported(&master.path, &field.name, more).at(field.span).report();
            }
        }
    }
}

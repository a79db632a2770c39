//! Names and creates the indexes of a master's `indexed` scopes.

use crate::codes;
use crate::inference::infer;
use masterbelt_sdk::ir::{Master, Ordering, Program};
use masterbelt_sdk::sqlite::quote;
use rusqlite::Connection;
use std::collections::HashSet;

/// The names in use, in lower case. Tables and indexes share one namespace.
pub struct Indexes {
    taken: HashSet<String>,
}

impl Indexes {
    pub fn new(program: &Program) -> Self {
        Self { taken: program.masters.iter().map(|master| master.table_name.to_ascii_lowercase()).collect() }
    }

    pub fn create(
        &mut self,
        database: &Connection,
        program: &Program,
        master: &Master,
    ) -> rusqlite::Result<()> {
        let key: Vec<Ordering> =
            master.key.iter().map(|&field| Ordering { field, descending: false }).collect();
        let mut existing = HashSet::from([key]);
        for scope in master.scopes.iter().map(|id| &program[id]).filter(|scope| scope.indexed) {
            let (scope_name, span) = (&scope.header.name, scope.header.span);
            let inferred = infer(scope);
            let new = inferred.indexes.into_iter().filter(|columns| existing.insert(columns.clone()));
            for (number, columns) in (1..).zip(new) {
                let suffix = if number == 1 { String::new() } else { format!("_{number}") };
                let name = self.take(format!("idx_{}_{scope_name}{suffix}", master.table_name));
                database.execute_batch(&create_index(program, master, &name, &columns))?;
                codes::index_generated(&master.path, scope_name, name).at(span).report();
            }
            if !inferred.is_complete {
                codes::index_inference_failed(&master.path, scope_name).at(span).report();
            }
        }
        Ok(())
    }

    fn take(&mut self, mut name: String) -> String {
        while !self.taken.insert(name.to_ascii_lowercase()) {
            name.push('_');
        }
        name
    }
}

fn create_index(program: &Program, master: &Master, name: &str, columns: &[Ordering]) -> String {
    let fields = program.record_fields(master.id);
    let column = |by: &Ordering| quote(&fields[by.field].name) + if by.descending { " DESC" } else { "" };
    let columns: Vec<String> = columns.iter().map(column).collect();
    format!("CREATE INDEX {} ON {}({})", quote(name), quote(&master.table_name), columns.join(", "))
}

//! Checks that each ref names a row.

use crate::keys::{KeyColumns, Scalar};
use crate::{KeyIndex, Table, codes};
use masterbelt_diagnostics::{Diagnostic, Severity};
use masterbelt_ir::{MasterId, Program};

/// Reports each of a master's refs that names no row of its target. Both slices are by master.
pub fn check_references(
    program: &Program,
    master: MasterId,
    tables: &[Table],
    indexes: &[KeyIndex],
    severity: Severity,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let (declaration, table) = (&program.masters[master], &tables[master.index()]);
    for reference in &declaration.references {
        let target = &program.masters[reference.target];
        let keys = KeyColumns { table: &tables[reference.target.index()], fields: &target.key };
        let index = &indexes[reference.target.index()];
        let written = KeyColumns { table, fields: &reference.fields };
        let is_null = |row| reference.nullable && written.values(row).all(|(_, value)| value == Scalar::Null);
        for row in (0..table.row_count).filter(|&row| !index.contains(keys, written, row) && !is_null(row)) {
            let key = written.describe(program, reference.target, row);
            let mut diagnostic =
                codes::reference_dangling(&declaration.path, &reference.name, &target.path, key)
                    .with_severity(severity)
                    .in_group(format!("{}.{}", declaration.path, reference.name));
            diagnostic.cell = table.position(row, reference.fields.first().copied()).map(Box::new);
            diagnostics.push(diagnostic);
        }
    }
}

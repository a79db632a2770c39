//! Checks that each ref names a row, wherever in a record it stands.

mod site;
mod written;

pub(crate) use site::Site;

use crate::keys::KeyColumns;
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
    let (owner, table) = (&program.masters[master].path, &tables[master.index()]);
    for site in Site::all(program, master) {
        let id = site.reference.target;
        let (target, index) = (&program.masters[id], &indexes[id.index()]);
        let keys = KeyColumns { columns: &tables[id.index()].columns, fields: &target.key };
        let group = format!("{owner}.{}", site.path());
        let cell = site.fields_to(site.reference.fields.first().copied().unwrap_or_default());
        for row in 0..table.row_count {
            site.visit(&table.columns, row, &mut |written| {
                if index.contains(keys, written.key, written.position) || written.is_null() {
                    return;
                }
                let key = written.key.describe(program, id, written.position);
                let mut diagnostic = codes::reference_dangling(owner, written.path(), &target.path, key);
                diagnostic.cell = table.position_of_part(row, &cell).map(Box::new);
                diagnostics.push(diagnostic.with_severity(severity).in_group(group.as_str()));
            });
        }
    }
}

//! The class `MasterData`, for each storage.

use super::readers::Readers;
use super::{key_of, properties};
use crate::file::Place;
use crate::syntax::{arrow, braced, call, string_literal};
use masterbelt_sdk::analysis::{has_integer_key, key_fields};
use masterbelt_sdk::code::{CodeWriter, lower_first};
use masterbelt_sdk::emit;
use masterbelt_sdk::ir::{Master, unlisted_feature};
use masterbelt_sdk::sqlite::{self, Storage};

/// A master's part in the class.
struct Table<'a> {
    master: &'a Master,
    record: &'a str,
    field: String,
    /// The name of a parameter or a local for its records.
    local: String,
}

pub fn write(place: Place, out: &mut CodeWriter) {
    let (names, sql) = (&place.project.names, place.project.settings.sql);
    let mut scope = names.scope.child();
    ["json", "table", "reader", "database"].into_iter().for_each(|name| scope.reserve(name));
    let locals: Vec<String> =
        place.program.masters.iter().map(|master| scope.fresh(&master.table_name)).collect();
    let tables = place.program.masters.iter().zip(locals).map(|(master, local)| {
        let own = &names.masters[master.id.index()].own;
        Table {
            master,
            record: &own.record,
            field: scope.fresh(&format!("{}Executor", lower_first(&own.stem))),
            local,
        }
    });
    let tables: Vec<Table> = tables.collect();
    let mut readers = Readers::new(place);

    out.line("/// <summary>One dataset, which every terminal is given. Any number of threads may query it at once.</summary>");
    braced(out, "public sealed class MasterData", |out| {
        tables.iter().for_each(|table| {
            emit!(out, "private readonly {} {};", executor_type(place, table), table.field)
        });
        out.blank();
        if sql {
            write_sql_construction(place, &tables, &mut readers, out);
        } else {
            write_constructor(place, &tables, out);
            out.blank();
            write_load_json(place, &tables, &mut readers, out);
        }
        for table in &tables {
            let accessor = names.masters[table.master.id.index()].executor();
            out.blank();
            out.line(arrow(&format!("internal {} {accessor}()", executor_type(place, table)), &table.field));
        }
    });
    out.blank();
    readers.write(out);
}

fn executor_type(place: Place, table: &Table) -> String {
    if place.project.settings.sql {
        return format!("MasterbeltTable<{}>", table.record);
    }
    let key = key_of(key_fields(place.program, table.master).map(|field| place.ty(&field.ty)).collect());
    format!("MemoryExecutor<{}, {key}>", table.record)
}

fn write_constructor(place: Place, tables: &[Table], out: &mut CodeWriter) {
    let list = place.library("IReadOnlyList");
    let parameters: Vec<String> =
        tables.iter().map(|table| format!("{list}<{}> {}", table.record, table.local)).collect();
    out.line("/// <summary>Copies the lists and indexes their keys. Do not change the records afterwards.</summary>");
    out.line("/// <remarks>Of two records with one key, FindBy and joins see the first.</remarks>");
    braced(out, call("public MasterData", &parameters), |out| {
        for Table { master, field, local, .. } in tables {
            let key = key_of(
                master.key.iter().map(|&field| format!("row.{}", properties(place, master)[field])).collect(),
            );
            let as_integer =
                if has_integer_key(place.program, master) { ", key => unchecked((long)key)" } else { "" };
            emit!(out, "{field} = new({local}, row => {key}{as_integer});");
        }
    });
}

fn write_load_json(place: Place, tables: &[Table], readers: &mut Readers, out: &mut CodeWriter) {
    let (list, array) = (place.library("IReadOnlyList"), place.library("Array"));
    out.line("/// <summary>Reads the JSON export. A master that it lacks is empty.</summary>");
    emit!(
        out,
        "/// <exception cref=\"{}\">It is not JSON, or it does not fit the records.</exception>",
        place.library("FormatException")
    );
    braced(out, "public static MasterData LoadJson(string json)", |out| {
        for Table { record, local, .. } in tables {
            emit!(out, "{list}<{record}> {local} = {array}.Empty<{record}>();");
        }
        out.line("MasterbeltJsonReader.ReadTables(json, (table, reader) =>");
        out.block("{", "});", |out| {
            braced(out, "switch (table)", |out| {
                for Table { master, local, .. } in tables {
                    emit!(out, "case {}:", string_literal(&master.table_name));
                    let read = readers.of_json(&master.record_type);
                    out.indented(|out| {
                        emit!(out, "{local} = reader.ReadRows(MasterbeltReaders.{read});\nbreak;")
                    });
                }
            });
        });
        out.blank();
        emit!(
            out,
            "var data = {};",
            call("new MasterData", &tables.iter().map(|table| table.local.clone()).collect::<Vec<_>>())
        );
        for Table { master, field, .. } in tables {
            emit!(out, "data.{field}.RefuseRepeatedKeys({});", string_literal(&master.table_name));
        }
        out.line("return data;");
    });
}

fn write_sql_construction(place: Place, tables: &[Table], readers: &mut Readers, out: &mut CodeWriter) {
    braced(out, "private MasterData(SqlSupport database)", |out| {
        for Table { master, field, .. } in tables {
            let columns = sqlite::columns(place.program, master.id);
            let key: Vec<String> =
                master.key.iter().map(|&field| string_literal(&columns[field].name)).collect();
            let columns = columns.iter().map(|column| {
                let kind = match column.storage {
                    _ if column.needs_composites => "Composite",
                    Storage::Bool | Storage::Integer => "Integer",
                    Storage::Real => "Real",
                    Storage::Text | Storage::Json => "Text",
                    other => unlisted_feature(other),
                };
                format!("MasterbeltColumn.{kind}({})", string_literal(&column.name))
            });
            let arguments = [
                "database".to_owned(),
                string_literal(&master.table_name),
                format!(
                    "rowOrder: {}",
                    string_literal(sqlite::row_order_name(place.program, master.id).unwrap_or_default())
                ),
                format!("key: {}", place.expected_array("string", &key)),
                place.expected_array("MasterbeltColumn", &columns.collect::<Vec<_>>()),
                format!("MasterbeltReaders.{}", readers.of_rows(master)),
            ];
            emit!(out, "{field} = {};", call("new", &arguments));
        }
    });
    out.blank();
    out.line("/// <summary>Queries a SQLite export through an open connection, which stays yours to close.</summary>");
    emit!(
        out,
        "/// <exception cref=\"{}\">A table or a column is missing, or has another type.</exception>",
        place.library("FormatException")
    );
    let parameters = [
        format!("{} connection", place.library("DbConnection")),
        format!("{} cancellationToken = default", place.library("CancellationToken")),
    ];
    let head = call(
        &format!("public static async {}<MasterData> NewSqliteMasterData", place.library("Task")),
        &parameters,
    );
    out.line(arrow(&head, "new(await SqlSupport.Open(connection, cancellationToken).ConfigureAwait(false))"));
}

//! `MasterData`, and its loader or its description of the database.

use super::decoders::Decoders;
use crate::codes;
use crate::file::Place;
use crate::item::Item;
use crate::names::{self, Space};
use crate::syntax::{array, braced, call, entry, object, string_literal};
use masterbelt_sdk::analysis::{StorageProblem, StorageProblemKind as Kind, key_fields, storage_problems};
use masterbelt_sdk::code::lower_first;
use masterbelt_sdk::ir::{Master, unlisted_feature};
use masterbelt_sdk::sqlite::{self, Storage};

/// What the dataset's file declares under fixed names.
pub const DATASET_NAMES: [&str; 3] = ["MasterData", "loadJSON", "decode"];

pub fn dataset(place: Place) -> String {
    let (project, program) = (place.project, place.program);
    for StorageProblem { master, span, kind, .. } in storage_problems(program, project.settings.sql) {
        let finding = match kind {
            Kind::AmbiguousUnion { ty, first, second, .. } => {
                codes::union_ambiguous(program.written_type(ty), first, second)
            }
            Kind::NoRowOrder => codes::row_order_unavailable(&master.path),
            Kind::CompositeOmitted { name } => codes::composite_omitted(&master.path, name),
        };
        project.find(span, finding);
    }
    let mut scope = project.names.keywords.child();
    // A decoder's name must also differ from that of any imported type.
    for item in (program.products.iter().map(|it| Item::Product(it.id)))
        .chain(program.enums.iter().map(|it| Item::Enum(it.id)))
    {
        scope.reserve(project.names.of(item));
    }
    let mut decoders = Decoders::new(place, scope);
    let record_decoders: Vec<String> =
        program.masters.iter().map(|it| decoders.of(&it.record_type)).collect();
    let mut parts = decoders.declarations;
    parts.push(class(place, &record_decoders));
    if !project.settings.sql {
        parts.push(loader(place, &record_decoders));
    }
    parts.join("\n\n")
}

fn class(place: Place, record_decoders: &[String]) -> String {
    let is_sql = place.project.settings.sql;
    let backend = place.query(if is_sql { "SqlExecutor" } else { "MemoryExecutor" }, Space::Value);
    let mut parameter_names = place.project.names.keywords.child();
    let mut parameters = Vec::new();
    let [mut properties, mut assignments, mut methods, mut key_checks] = [const { String::new() }; 4];
    for (master, decoder) in place.program.masters.iter().zip(record_decoders) {
        let record = place.ty(&master.record_type);
        let property = format!("{}Records", lower_first(&master.header.name));
        let inputs = if is_sql {
            vec!["database".to_owned(), decoder.clone(), sql_table(place, master)]
        } else {
            let parameter = parameter_names.fresh(&master.table_name);
            parameters.push(format!("{parameter}: readonly {record}[]"));
            key_checks +=
                &format!("this.{property}.refuseRepeatedKeys({});\n", string_literal(&master.table_name));
            vec![parameter, key_names(place, master)]
        };
        let executor = place.query("Executor", Space::Type);
        let accessor = format!("get{}Executor(): {executor}<{record}>", names::prefix(master));
        properties += &format!("private readonly {property}: {backend}<{record}>;\n");
        assignments += &format!("this.{property} = {};\n", call(&format!("new {backend}"), &inputs));
        methods += &format!("\n\n{}", braced(&accessor, &format!("return this.{property};")));
    }
    if is_sql {
        parameters.push(format!("database: {}", place.query("SQLiteDatabase", Space::Type)));
    } else {
        let check = braced("refuseRepeatedKeys(): this", &(key_checks + "return this;"));
        methods += &format!("\n\n/** @internal */\n{check}");
    }
    let constructor = braced(&call("constructor", &parameters), &assignments);
    let class = braced("export class MasterData", &format!("{properties}\n{constructor}{methods}"));
    format!(
        "/** One version of the master data. It never changes, and queries take it as an argument. */\n{class}"
    )
}

fn loader(place: Place, record_decoders: &[String]) -> String {
    let (mut tables, mut arguments) = (Vec::new(), Vec::new());
    for (master, decoder) in place.program.masters.iter().zip(record_decoders) {
        tables.push(entry(&master.table_name, &format!("decode.table({decoder})")));
        arguments.push(format!("tables.{}", master.table_name));
    }
    let document = call("decode.product", &[string_literal("an object"), object(&tables)]);
    let lines = format!(
        "const masters = {document};\nconst tables = masters.read(decode.parse(data));\nreturn {}.refuseRepeatedKeys();",
        call("new MasterData", &arguments)
    );
    let loader = braced("export function loadJSON(data: string | object): MasterData", &lines);
    format!(
        "/** Reads the JSON export, as text or parsed. Throws on a value that its field cannot hold. */\n{loader}"
    )
}

fn key_names(place: Place, master: &Master) -> String {
    array(&key_fields(place.program, master).map(|field| string_literal(&field.name)).collect::<Vec<_>>())
}

fn sql_table(place: Place, master: &Master) -> String {
    let (project, program) = (place.project, place.program);
    let row_id = sqlite::row_order_name(program, master.id).unwrap_or("_rowid_");
    let columns = sqlite::columns(program, master.id).into_iter().map(|column| {
        let storage = match column.storage {
            Storage::Bool => "bool",
            Storage::Json => "json",
            _ if column.ty.base().is_some_and(|base| project.settings.is_bigint(base)) => "bigint",
            Storage::Integer | Storage::Real | Storage::Text => "plain",
            other => unlisted_feature(other),
        };
        array(&[string_literal(&column.name), string_literal(storage)])
    });
    object(&[
        entry("name", &string_literal(&master.table_name)),
        entry("columns", &array(&columns.collect::<Vec<_>>())),
        entry("key", &key_names(place, master)),
        entry("rowId", &string_literal(row_id)),
    ])
}

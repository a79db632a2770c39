//! The fixed Go code under `runtime/`, in the groups that generated files include.

macro_rules! sources {
    ($($name:literal),*) => {
        &[$(include_str!(concat!("../runtime/", $name, ".go"))),*]
    };
}

pub const HELPERS: &[&str] = sources!["helpers"];
pub const LIBRARY: &str = include_str!("../runtime/library.go");
pub const QUERY: &[&str] = sources!["plan", "fields", "nodes", "clauses", "selection", "execute", "derived"];
pub const MEMORY: &[&str] = sources!["memory", "index"];
pub const SQL: &[&str] = sources!["sql", "sql_executor", "sql_statement", "sql_cursor"];
pub const SQL_JSON: &[&str] = sources!["sql_json"];
pub const CONTEXT: &[&str] = sources!["context"];
pub const LOAD: &[&str] = sources!["load"];
pub const NUMBERS: &[&str] = sources!["numbers"];
pub const JSON: &[&str] = sources!["json", "json_values"];
pub const RELATION: &[&str] = sources!["relation"];

/// The declarations of some sources, without their headings and imports.
pub fn declarations(sources: &[&'static str]) -> Vec<String> {
    let below_imports = |source: &&'static str| {
        let source = source.replace("\r\n", "\n");
        let body = source.split_once("\npackage runtime\n\n").map_or("", |(_, body)| body);
        let imports = body.strip_prefix("import (").and_then(|imports| imports.split_once("\n)\n\n"));
        imports.map_or(body, |(_, body)| body).to_owned()
    };
    sources.iter().map(below_imports).collect()
}

/// What the code for masters declares in the package, with either storage, so that a change of storage
/// renames nothing.
pub fn package_level_names() -> impl Iterator<Item = &'static str> {
    let sources = [QUERY, MEMORY, SQL, SQL_JSON, CONTEXT, LOAD, NUMBERS, JSON].into_iter().flatten();
    let declared = sources.flat_map(|source| {
        let mut in_group = false;
        source.lines().filter_map(move |line| {
            let member = line.strip_prefix('\t').filter(|_| in_group);
            in_group = line == "const (" || member.is_some();
            let rest = ["func ", "type ", "var ", "const "].iter().find_map(|word| line.strip_prefix(word));
            member.or(rest)?.split(|c: char| !c.is_alphanumeric()).next().filter(|name| !name.is_empty())
        })
    });
    declared.chain(["MasterData", "NewMasterData", "NewSQLMasterData", "decodeMasterData"])
}

//! Seeded queries over any program's masters, as the lines of a `queries` section.

use super::index;
use crate::query::{Field, Shape};
use fastrand::Rng;
use masterbelt_ir::{MasterId, Program, Type};
use serde_json::Value;

/// A longer answer is cut by a `take`.
const MOST_ROWS: usize = 100;

pub fn generate(program: &Program, document: &Value, seed: u64, count: usize) -> Vec<String> {
    let mut writer = Writer { program, document, random: Rng::with_seed(seed) };
    let masters: Vec<MasterId> = program.masters.ids().filter(|&master| writer.can_query(master)).collect();
    let lines = masters.iter().cycle().take(count).enumerate();
    lines.map(|(number, &master)| format!("random{}: {}", number + 1, writer.query(master))).collect()
}

struct Writer<'a> {
    program: &'a Program,
    document: &'a Value,
    random: Rng,
}

impl<'a> Writer<'a> {
    fn rows(&self, master: MasterId) -> &'a [Value] {
        self.document[self.program.masters[master].table_name()].as_array().map_or(&[], Vec::as_slice)
    }

    fn can_query(&self, master: MasterId) -> bool {
        !self.rows(master).is_empty() && !Shape::source(self.program, master).fields.is_empty()
    }

    fn one_in(&mut self, chances: u32) -> bool {
        self.random.u32(..chances) == 0
    }

    fn pick<'b, T>(&mut self, pool: &'b [T]) -> &'b T {
        &pool[index(&mut self.random, pool.len())]
    }

    fn query(&mut self, id: MasterId) -> String {
        let master = &self.program.masters[id];
        let mut shape = Shape::source(self.program, id);
        let mut text = master.header.name.clone() + &self.stages(&shape);
        let references: Vec<_> = master.references.iter().filter(|it| self.can_query(it.target)).collect();
        if !references.is_empty() && self.one_in(2) {
            let reference = *self.pick(&references);
            let right = &self.program.masters[reference.target].header.name;
            let right_stages = if self.one_in(2) {
                self.stages(&Shape::source(self.program, reference.target))
            } else {
                String::new()
            };
            text += &format!(".join({}, {right}{right_stages})", reference.name);
            shape = shape.joined(self.program, reference);
            text += &self.stages(&shape);
        } else if !master.projections.is_empty() && self.one_in(3) {
            let projection = self.pick(&master.projections);
            shape = shape.projected(self.program, projection);
            text += &format!(".select({}){}", projection.name, self.stages(&shape));
        }
        text + &self.terminal(&shape)
    }

    fn terminal(&mut self, shape: &Shape) -> String {
        let columns = self.columns(shape);
        let limit = if self.rows(shape.master).len() > MOST_ROWS {
            format!(".take({MOST_ROWS})")
        } else {
            String::new()
        };
        match self.random.u32(..12) {
            0 => ".any()".to_owned(),
            1 => ".count()".to_owned(),
            2 => format!(".first({columns})"),
            3 | 4 if let Some(key) = self.key(shape) => format!(".findBy({key}; {columns})"),
            5 => format!("{limit}.iterate({columns})"),
            _ => format!("{limit}.list({columns})"),
        }
    }

    /// Few, to keep drivers short, but with the key so that the order of ties shows.
    fn columns(&mut self, shape: &Shape) -> String {
        let key = &self.program.masters[shape.master].key;
        let record = self.program.record_fields(shape.master);
        let side = if shape.is_joined() { "left." } else { "" };
        let mut columns: Vec<String> =
            key.iter().map(|&at| format!("{side}{}", record[at as usize].name)).collect();
        columns.retain(|column| shape.field(column).is_some());
        columns.extend([self.pick(&shape.fields).to_string(), self.pick(&shape.fields).to_string()]);
        columns.join(", ")
    }

    fn key(&mut self, shape: &Shape) -> Option<String> {
        let record = self.program.record_fields(shape.master);
        let row = self.pick(self.rows(shape.master));
        let parts = self.program.masters[shape.master].key.iter().map(|&at| {
            let field =
                shape.field(&record[at as usize].name).filter(|field| shape.is_source && !field.nullable)?;
            if self.one_in(6) { self.operand(field) } else { self.spell(field, &row[&field.name]) }
        });
        Some(parts.collect::<Option<Vec<_>>>()?.join(", "))
    }

    /// In any order, as a plan does not depend on it.
    fn stages(&mut self, shape: &Shape) -> String {
        let ordered: Vec<&Field> = shape.fields.iter().filter(|field| self.is_ordered(field)).collect();
        let mut text = String::new();
        for _ in 0..self.random.u32(..5) {
            text += &match self.random.u32(..9) {
                0 => format!(".skip({})", self.random.u32(..6)),
                1 => format!(".take({})", self.random.i32(-2..25)),
                turn @ 2..6 if !ordered.is_empty() => {
                    let stage = if turn < 4 { "orderBy" } else { "thenBy" };
                    format!(".{stage}({}.{})", self.pick(&ordered), self.pick(&["asc", "desc"]))
                }
                _ => format!(".where({})", self.predicate(shape, 2)),
            };
        }
        text
    }

    fn is_ordered(&self, field: &Field) -> bool {
        self.program.types[field.base] != Type::Bool
    }

    fn predicate(&mut self, shape: &Shape, depth: u32) -> String {
        if depth > 0 && self.one_in(2) {
            let (name, count) = *self.pick(&[("not", 1), ("not", 1), ("and", 2), ("or", 2), ("or", 3)]);
            let operands: Vec<String> = (0..count).map(|_| self.predicate(shape, depth - 1)).collect();
            return format!("{name}({})", operands.join(", "));
        }
        let field = self.pick(&shape.fields);
        let mut tests = vec![("eq", 1), ("ne", 1), ("ne", 1), ("in", self.random.u32(..5))];
        if self.is_ordered(field) {
            tests.extend([("lt", 1), ("le", 1), ("gt", 1), ("ge", 1), ("between", 2)]);
        }
        if field.nullable {
            tests.extend([("isNull", 0), ("isNotNull", 0)]);
        }
        let (test, count) = *self.pick(&tests);
        match (0..count).map(|_| self.operand(field)).collect::<Option<Vec<_>>>() {
            Some(values) => format!("{field}.{test}({})", values.join(", ")),
            None => format!("{field}.isNull()"),
        }
    }

    /// A value that some row has. None when all are null.
    fn operand(&mut self, field: &Field) -> Option<String> {
        let rows = self.rows(field.owner);
        let (before, after) = rows.split_at(index(&mut self.random, rows.len()));
        after.iter().chain(before).find_map(|row| self.spell(field, &row[&field.name]))
    }

    fn spell(&self, field: &Field, cell: &Value) -> Option<String> {
        match &self.program.types[field.base] {
            Type::Enum(id) => {
                let number = cell.as_number()?.as_i128()?;
                Some(
                    self.program.enums[*id]
                        .variants
                        .iter()
                        .find(|variant| variant.value == number)?
                        .name
                        .clone(),
                )
            }
            _ => (!cell.is_null()).then(|| cell.to_string()),
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::execution::{Execution, Manner};
    use crate::expect::document::document;
    use serde_json::Value;

    /// Queries that all find nothing would agree in every target, and prove nothing.
    #[test]
    fn queries_use_the_whole_api_and_most_find_rows() {
        let features =
            crate::features::Features::new(["float", "enums", "nullable", "references", "projections"]);
        let case =
            crate::random::tables::case("tables".to_owned(), 1, masterbelt_sandbox::Role::Target, &features);
        let execution =
            Execution::of(&masterbelt_project::Host::from_environment(), &case, Manner::default()).unwrap();
        let (program, tables) = execution.valid().unwrap();
        let rows = document(program, tables);
        let lines = super::generate(program, &rows, 1, 200);
        assert_eq!(lines, super::generate(program, &rows, 1, 200));

        let parts = "where orderBy thenBy skip take select join eq ne lt le gt ge in between isNull isNotNull \
                     and or not list iterate first findBy count any";
        for part in parts.split_whitespace() {
            let is_used =
                |line: &String| ['.', '('].iter().any(|before| line.contains(&format!("{before}{part}(")));
            assert!(lines.iter().any(is_used), "no query has `{part}`");
        }
        let answers =
            lines.iter().map(|line| crate::query::answered(line, program, &rows).unwrap().1.unwrap());
        let nothing = [Value::Null, false.into(), 0.into(), Value::Array(Vec::new())];
        let finding = answers.filter(|answer| !nothing.contains(answer)).count();
        assert!((120..200).contains(&finding), "{finding} of 200 find rows");
    }
}

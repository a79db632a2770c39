//! Rules over enough rows to be split into batches.

use crate::{checked, on_threads};
use masterbelt_data::{Column, Origin, Table, Values};
use masterbelt_diagnostics::{CellPosition, Diagnostic};
use masterbelt_eval::{Evaluator, Limits, Severities};
use masterbelt_ir::MasterId;

const ROWS: i64 = 20_000;

fn table(rows: i64) -> Table {
    let column = |values| Column { nulls: None, values };
    let names: Vec<_> = (0..rows).map(|id| ["", "a", "剣", "𠮷b"][(id % 7 % 4) as usize]).collect();
    let ends = names.iter().scan(0, |end, name| {
        *end += name.len();
        Some(*end)
    });
    let columns = vec![
        column(Values::Ints((0..rows).collect())),
        column(Values::Ints((0..rows).map(|id| id % 11 - 5).collect())),
        column(Values::Floats((0..rows).map(|id| (id % 5) as f64 / 2.0).collect())),
        column(Values::Strings { text: names.concat(), ends: ends.collect() }),
        Column {
            nulls: Some((0..rows).map(|id| id % 3 == 0).collect()),
            values: Values::Ints(vec![0; rows as usize]),
        },
    ];
    let origin = Origin {
        table: CellPosition::file("items.csv"),
        rows: (0..rows as u32).collect(),
        columns: (0..5).map(masterbelt_data::Placement::Column).collect(),
    };
    Table { row_count: rows as usize, columns, origins: vec![origin] }
}

fn source(sections: &str) -> String {
    format!(
        "fn same(value: bool): bool => value
        master Items {{
          record {{ primary id: int, group: int8, rate: float, name: string, bonus: int | null }}
          scope withId(id: int) => self.where(fn(row) => row.id.eq(id))
          scope inGroup(group: int8) => self.where(fn(row) => row.group.eq(group))
          {sections}
        }}"
    )
}

fn validate(threads: usize, rows: i64, limits: Limits, body: &str) -> Vec<Diagnostic> {
    on_threads(threads, || {
        let program = checked(&source(&format!("validation {{ each {{ validate rule {{ {body} }} }} }}")));
        Evaluator::new(&program, limits).validate(&[table(rows)], &Severities::default())
    })
}

/// The last word of each code, and the row's id.
fn findings(diagnostics: &[Diagnostic]) -> Vec<(&str, u32)> {
    let row = |diagnostic: &Diagnostic| diagnostic.cell.as_ref().unwrap().row.unwrap();
    diagnostics.iter().map(|it| (it.code.rsplit('.').next().unwrap(), row(it))).collect()
}

#[test]
fn reports_are_in_row_order_on_any_number_of_threads() {
    let run = |threads| validate(threads, ROWS, Limits::default(), "assert row.id % 8191 != 0");
    assert_eq!(findings(&run(4)), [0, 8191, 16382].map(|row| ("assert_failed", row)));
    assert_eq!(run(1), run(4));
}

#[test]
fn an_error_hides_what_later_batches_found() {
    let found =
        validate(4, ROWS, Limits::default(), "assert row.id % 7000 != 0 assert 1 / (row.id - 9000) < 2");
    assert_eq!(
        findings(&found),
        [("assert_failed", 0), ("assert_failed", 7000), ("evaluation_failed", 9000)]
    );
}

#[test]
fn one_costly_row_may_use_the_whole_budget() {
    let body = "if row.id == 10000 { for _ in range(0, 300000) { } }";
    let run = |threads, steps| validate(threads, ROWS, Limits { steps, steps_per_row: 0 }, body);
    assert_eq!(run(4, 1_000_000), []);
    assert_eq!(findings(&run(4, 600_000)), [("evaluation_failed", 10_000)]);
    assert_eq!(run(1, 600_000), run(4, 600_000));
}

#[test]
fn a_lookup_for_each_row_takes_linear_steps() {
    let body = "assert Items.withId(row.id + 1).toList().size == 1 assert Items.inGroup(row.group).toList().size >= 1818";
    let found = validate(2, ROWS, Limits { steps: 0, steps_per_row: 200 }, body);
    assert_eq!(findings(&found), [("assert_failed", ROWS as u32 - 1)]);
}

#[test]
fn filters_drop_rows_in_every_batch() {
    let filters = "filter {
      exclude \"early\" { return self.id % 9000 == 5 }
      include \"late\" { return same(self.id % 9000 != 2) }
    }";
    let mut table = table(ROWS);
    let hints = on_threads(2, || {
        Evaluator::new(&checked(&source(filters)), Limits::default()).filter(MasterId::new(0), &mut table)
    });
    let dropped = [2, 5, 9002, 9005, 18002, 18005];
    assert_eq!(findings(&hints), dropped.map(|row| ("filter_excluded", row)));
    let kept = (0..ROWS).filter(|id| !dropped.contains(&(*id as u32)));
    assert_eq!(table.columns[0].values, Values::Ints(kept.collect()));
}

fn random_condition(random: &mut fastrand::Rng, depth: u32) -> String {
    let mut pick = |choices: &[&'static str]| choices[random.u32(..choices.len() as u32) as usize];
    let comparison = pick(&["==", "!=", "<", "<=", ">", ">="]);
    match pick(if depth == 0 { &["int", "float", "text", "null"] } else { &["int", "&", "|", "^", "!"] }) {
        "int" => {
            let left = pick(&["row.group", "int8(row.id)", "int8(row.name.length)"]);
            let operator = pick(&["+", "-", "*", "/", "%", "&", "|", "^", "<<", ">>"]);
            format!(
                "({left} {operator} {}) {comparison} {}",
                pick(&["row.group", "1", "3"]),
                pick(&["0", "row.group"])
            )
        }
        "float" => format!("float(row.group) {} row.rate {comparison} 1.0", pick(&["+", "-", "*", "/"])),
        "text" => format!("row.name {comparison} {}", pick(&["\"\"", "\"a\"", "\"～\""])),
        "null" => format!("row.bonus {} {}", pick(&["==", "!="]), pick(&["null", "0"])),
        "!" => format!("!({})", random_condition(random, depth - 1)),
        operator => format!(
            "({}) {operator} ({})",
            random_condition(random, depth - 1),
            random_condition(random, depth - 1)
        ),
    }
}

/// A call makes a rule too complex to be judged a column at a time.
#[test]
fn columns_and_rows_agree_on_random_rules() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut failures = 0;
    for round in 0..150 {
        let [guard, first, second] = [0, round % 3, 1].map(|depth| random_condition(&mut random, depth));
        let body = format!("let guard = {guard} if guard {{ assert {first} }} else {{ assert {second} }}");
        let by_column = validate(1, 60, Limits::default(), &body);
        let by_row = validate(1, 60, Limits::default(), &format!("{body} same(true)"));
        assert_eq!(by_column, by_row, "{body}");
        failures += by_row.len();
    }
    assert!(failures > 1000);
}

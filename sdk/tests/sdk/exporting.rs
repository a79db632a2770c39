//! An exporter, run natively.

use masterbelt_sdk::document::{Encoder, Json, Layout, Numbers, refuse_ambiguous_values};
use masterbelt_sdk::export::*;
use masterbelt_sdk::ir::{Program, Type};
use masterbelt_sdk::testing::{self, Datum, ProgramBuilder};
use masterbelt_sdk::{Description, Diagnostic, Location, Options, Result, Severity};
use std::io::Write;
use std::rc::Rc;

/// One record to a line.
struct Lines(Rc<Program>);

impl Exporter for Lines {
    fn describe() -> Description {
        Description::new("lines", "1", "Writes JSON lines")
    }

    fn start(program: Rc<Program>, _: &Options, _: &Run, _: &mut Output) -> Result<Self> {
        Ok(Self(program))
    }

    fn write_batch(&mut self, batch: &RowBatch, output: &mut Output) -> Result {
        refuse_ambiguous_values(batch, [0], Numbers::Untyped, |_, value| {
            Diagnostic::new("lines.ambiguous", Severity::Error, vec![("value", format!("{value:?}"))])
        })?;
        let layout = Layout::new(&self.0, &batch.fields()[0]);
        for row in 0..batch.row_count {
            output.append_with(|out| layout.write(row, &mut Json::compact(), out));
            writeln!(output)?;
        }
        Ok(())
    }
}

masterbelt_sdk::export_exporter!(Lines);

fn export(mut builder: ProgramBuilder, ty: Type, values: Vec<Datum>) -> testing::Outcome<Vec<u8>> {
    builder.master("Items", &[("value", ty)], &[]);
    let rows = values.into_iter().map(|value| vec![value]).collect();
    testing::export::<Lines>(&builder.build(), &Options::default(), &[rows])
}

#[test]
fn nested_values_come_out_of_their_columns() {
    let mut builder = ProgramBuilder::default();
    let odds = Type::Map(Type::INT.into(), Type::Float.into());
    let item = builder.product("Item", &[("odds", odds), ("name", Type::String)]);
    let ty = builder.union(&[item, Type::Null, Type::List(Type::Bool.into())]);
    let odds = Datum::Map(vec![(2.into(), 0.5.into()), (10.into(), 1.0.into())]);
    let values = vec![
        Datum::Null,
        Datum::Product(vec![odds, "axe".into()]),
        Datum::List(vec![true.into()]),
        Datum::List(vec![]),
    ];
    assert_eq!(
        String::from_utf8(export(builder, ty, values).unwrap()).unwrap(),
        "null\n{\"name\":\"axe\",\"odds\":{\"10\":1.0,\"2\":0.5}}\n[true]\n[]\n"
    );
}

#[test]
fn an_ambiguous_key_is_reported_at_its_row_in_the_table() {
    let builder = ProgramBuilder::default();
    let ty = Type::Map(builder.union(&[Type::Bool, Type::String]).into(), Type::INT.into());
    let values = ["7", "null", "True", "", "true"].map(|key| Datum::Map(vec![(key.into(), 0.into())]));
    let outcome = export(builder, ty, values.into());
    assert_eq!(outcome.codes(), ["lines.ambiguous"]);
    assert_eq!(outcome.diagnostics[0].argument("value"), Some("Key(\"true\")"));
    assert!(matches!(outcome.diagnostics[0].location, Location::Row { row: 4, field: Some(0), .. }));
}

#[test]
fn every_character_is_escaped_or_kept_wherever_it_stands() {
    for character in (0..=0x100).filter_map(char::from_u32) {
        for (before, after) in (0..18).flat_map(|before| [(before, 0), (before, 3), (before, 8)]) {
            let text = format!("{}{character}{}", "a".repeat(before), "é".repeat(after));
            let mut written = Vec::new();
            Json::string(&mut written, &text);
            assert_eq!(written, serde_json::to_vec(&text).unwrap(), "{text:?}");
        }
    }
}

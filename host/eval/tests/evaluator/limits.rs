//! Programs that would exhaust the stack, the memory or the user's patience.

use crate::{checked, on_threads};
use masterbelt_eval::{CallError, Evaluator, Limits};
use masterbelt_ir::OptionValue;

/// The result of `probe`, or the code of its error.
fn probe(text: &str, steps: u64) -> Result<OptionValue, String> {
    let program = on_threads(1, || checked(text));
    let (function, _) =
        program.functions.iter().find(|(_, function)| function.header.name == "probe").unwrap();
    // This stays on the test's own small stack, which a recursion as long as these chains would overflow.
    Evaluator::new(&program, Limits { steps, steps_per_row: 0 }).call(&[], function).map_err(|error| {
        match error {
            CallError::Error(diagnostic) => diagnostic.code.into_owned(),
            CallError::Failed(message) => message,
        }
    })
}

#[test]
fn a_long_chain_of_constants_has_a_value() {
    let chain: String = (0..5_000).map(|index| format!("const C{} = C{index} + 1\n", index + 1)).collect();
    let text = format!("const C0 = 0\n{chain}pub fn probe(): int => C5000");
    assert_eq!(probe(&text, 1_000_000), Ok(OptionValue::Int(5_000)));
}

#[test]
fn a_long_chain_of_closures_is_freed() {
    let text = "pub fn probe(): int {
      let last = fn(): int => 0
      for _ in range(0, 100000) {
        const earlier = [last]
        last = fn(): int => earlier.size
      }
      return last()
    }";
    assert_eq!(probe(text, 10_000_000), Ok(OptionValue::Int(1)));
}

#[test]
fn appending_in_a_loop_is_linear() {
    let text = "pub fn probe(): int {
      let text = \"\"
      let items: list<int> = []
      let seen: map<int, bool> = []
      for value in range(0, 20000) {
        text = text + \"0123456789\" + \",\"
        items = items + [value]
        seen = seen + [value: true]
      }
      return text.length + items.size + seen.size
    }";
    assert_eq!(probe(text, 2_000_000), Ok(OptionValue::Int(260_000)));
}

#[test]
fn memory_is_given_back_but_copying_costs_steps() {
    let text = "pub fn probe(): int {
      let large = \"x\"
      for _ in range(0, 20) { large = large + large }
      for _ in range(0, 400) { const copy = large + \"y\" }
      return 1
    }";
    assert_eq!(probe(text, 100_000_000), Ok(OptionValue::Int(1)));
    assert_eq!(probe(text, 1_000_000), Err("masterbelt.evaluator.step_limit_exceeded".to_owned()));
}

#[test]
fn calls_that_double_without_a_loop_run_out_of_steps() {
    let text = "fn fork(left: int): int {
      if left == 0 { return 0 }
      return fork(left - 1) + fork(left - 1)
    }
    pub fn probe(): int => fork(40)";
    assert_eq!(probe(text, 100_000), Err("masterbelt.evaluator.step_limit_exceeded".to_owned()));
}

#[test]
fn a_missing_table_is_reported() {
    let text = "master Items { record { primary id: int } } pub fn probe(): int => Items.toList().size";
    assert_eq!(probe(text, 1_000), Err("masterbelt.evaluator.invalid_program".to_owned()));
}

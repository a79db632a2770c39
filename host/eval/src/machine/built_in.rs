//! Calls the methods of the library's table, and keeps what they build within the limits.

use super::{Machine, VALUE_SIZE};
use crate::codes;
use crate::fault::{Fault, Outcome};
use crate::value::{Data, Scalar, Value};
use masterbelt_diagnostics::excerpt;
use masterbelt_ir::{ExprId, ExprKind};
use masterbelt_library::{Answer, Argument, Arguments, BuiltIn, Pattern, Sort};
use std::rc::Rc;

const MOST_KEPT_PATTERNS: usize = 32;
/// Paid whether or not the pattern was kept, so that the count does not depend on how rows are shared out.
const STEPS_PER_COMPUTED_PATTERN: usize = 200;

impl<'a> Machine<'a> {
    pub(super) fn call_built_in(&mut self, built_in: &BuiltIn, arguments: &[ExprId]) -> Outcome<Value<'a>> {
        let mut values = Vec::with_capacity(arguments.len());
        for (position, &argument) in arguments.iter().enumerate() {
            let value = self.evaluate(argument)?;
            self.spend(value.weight())?;
            let is_pattern = position > 0 && built_in.parameters[position - 1].1 == Sort::Pattern;
            let pattern = if is_pattern { Some(self.pattern(argument, value.text()?)?) } else { None };
            values.push((value, pattern));
        }
        let given = values.iter().map(|(value, pattern)| match (pattern, &value.data, value.scalar()) {
            (Some(pattern), ..) => Ok(Argument::Pattern(pattern)),
            (_, Data::Int(int), _) => Ok(Argument::Int(*int)),
            (_, _, Scalar::Text(text)) => Ok(Argument::Text(text)),
            _ => Err(Fault::invalid()),
        });
        let given: Vec<_> = given.collect::<Outcome<_>>()?;
        let answer = (built_in.run)(Arguments(&given)).ok_or_else(Fault::invalid)?;
        self.build_answer(answer)
    }

    fn build_answer(&mut self, answer: Answer<'_>) -> Outcome<Value<'a>> {
        let data = match answer {
            Answer::Bool(value) => Data::Bool(value),
            Answer::Text(text) => Data::BuiltText(Rc::new(self.build(text.len(), || text.to_owned())?)),
            Answer::Texts(texts) => {
                let mut list = self.build(0, Vec::new)?;
                for text in texts {
                    self.grow(&mut list.charge, VALUE_SIZE)?;
                    list.content.push(self.build_answer(Answer::Text(text))?);
                }
                Data::Items(Rc::new(list))
            }
        };
        Ok(data.into())
    }

    fn pattern(&mut self, argument: ExprId, written: &str) -> Outcome<Rc<Pattern>> {
        if !matches!(self.program.expressions[argument].kind, ExprKind::String(_) | ExprKind::Const(_)) {
            self.spend(STEPS_PER_COMPUTED_PATTERN)?;
        }
        if let Some(known) = self.patterns.get(written) {
            return Ok(known.clone());
        }
        let shown = excerpt(written);
        let invalid =
            |detail| Fault::new(codes::pattern_invalid(&shown, detail), format!("matches({shown:?})"));
        let pattern = Rc::new(Pattern::new(written).map_err(invalid)?);
        if self.patterns.len() == MOST_KEPT_PATTERNS {
            self.patterns.clear();
        }
        self.patterns.insert(written.to_owned(), pattern.clone());
        Ok(pattern)
    }
}

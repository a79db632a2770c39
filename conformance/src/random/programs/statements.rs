//! Random statements and patterns.

use super::types::{INT, STRING};
use super::{Generator, Shape, TypeIndex, Variable};

/// The rounds that a loop is taken to have, when guessing a body's cost.
const LOOP_ROUNDS: u64 = 6;

impl Generator {
    pub(super) fn function_body(&mut self, depth: u32) -> String {
        let result = self.body.result;
        if !self.body.declared_failable && self.one_in(3) {
            let value = self.fitting(result, depth + 1);
            return format!("=> {value}");
        }
        let mut statements = self.statements(1, 3, depth);
        if self.body.declared_failable {
            statements += &format!(
                "if {} {{\n{}}}\n",
                self.condition(1).binary("&", self.condition(1)).header(),
                self.failure()
            );
        }
        format!("{{\n{statements}return {}\n}}", self.fitting(result, depth + 1))
    }

    pub(super) fn statements(&mut self, least: usize, most: usize, depth: u32) -> String {
        self.several(least, most, |it| it.statement(depth)).concat()
    }

    fn statement(&mut self, depth: u32) -> String {
        self.body.cost += self.body.repeats;
        match self.below(if depth == 0 { 5 } else { 12 }) {
            0 => self.local(depth),
            1..=3 => self.assignment(depth).unwrap_or_else(|| self.local(depth)),
            // A statement that opened with a bracket or a sign would carry on the one before it.
            4 => match self
                .call(None, depth)
                .filter(|call| call.level == 0 && call.text.starts_with(char::is_lowercase))
            {
                Some(call) => format!("{}\n", call.text),
                None => self.local(depth),
            },
            5 | 6 => format!("{}\n", self.choice(depth - 1)),
            7 | 8 => self.repetition(depth - 1),
            _ if self.features.has("match") => self.selection(depth - 1),
            _ => format!("{}\n", self.choice(depth - 1)),
        }
    }

    /// A function value is never reassigned, so it cannot come to call itself.
    pub(super) fn local(&mut self, depth: u32) -> String {
        let ty = self.any_type();
        let mutable = !matches!(self.types[ty].shape, Shape::Function { .. }) && !self.one_in(5);
        let rest = match self.one_in(3) {
            true => format!(" = {}", self.exact(ty, depth + 1).text),
            false => format!(": {} = {}", self.spelling(ty), self.fitting(ty, depth + 1)),
        };
        format!("{} {}{rest}\n", if mutable { "let" } else { "const" }, self.declare("local", ty, mutable))
    }

    fn assignment(&mut self, depth: u32) -> Option<String> {
        let mutable: Vec<_> = self.variables.iter().filter(|variable| variable.mutable).cloned().collect();
        let Variable { name, ty, .. } = self.pick_any(&mutable)?;
        let measure = match self.types[ty].shape {
            Shape::String => "length",
            Shape::List(_) | Shape::Map(..) => "size",
            _ if ty == INT => {
                return Some(format!("{name} = mix({name}, {})\n", self.fitting(INT, depth + 1)));
            }
            _ => {
                return Some(self.fitting(ty, depth + 1))
                    .filter(|value| *value != name)
                    .map(|value| format!("{name} = {value}\n"));
            }
        };
        Some(format!(
            "if {name}.{measure} < 8 {{\n{name} = {name} + {}\n}}\n",
            self.exact(ty, depth).within(2)
        ))
    }

    fn failure(&mut self) -> String {
        let message = format!("\"{} \" + {}", self.name("failure"), self.exact(STRING, 1).within(2));
        if self.one_in(3) && self.features.has("products") {
            format!("fail Error {{ message: {message} }}\n")
        } else {
            format!("fail {message}\n")
        }
    }

    /// `may_leave` is for a block that has a sibling which carries on, so that no code is unreachable.
    fn block(&mut self, depth: u32, may_leave: bool) -> String {
        self.scoped(|it| {
            let statements = it.statements(1, 2, depth);
            let exit = match it.below(12) {
                _ if !may_leave => String::new(),
                0..=5 if it.body.repeats > 1 => it.pick(&["break\n", "continue\n"]).to_owned(),
                6 => format!("return {}\n", it.fitting(it.body.result, 1)),
                7 if it.body.declared_failable => it.failure(),
                _ => String::new(),
            };
            format!("{{\n{statements}{exit}}}")
        })
    }

    fn choice(&mut self, depth: u32) -> String {
        let first = format!("if {} {}", self.condition(2).header(), self.block(depth, true));
        match self.below(5) {
            0 => format!("{first} else {}", self.choice(0)),
            1 | 2 => format!("{first} else {}", self.block(depth, false)),
            _ => first,
        }
    }

    fn repetition(&mut self, depth: u32) -> String {
        let lists = self.types_where(|shape| matches!(shape, Shape::List(_)));
        let (list, counted) = (self.pick_any(&lists), self.one_in(2));
        let (item, subject) = match list.map(|list| (list, &self.types[list].shape)) {
            Some((list, &Shape::List(item))) if !counted => (item, self.exact(list, 1)),
            _ => (INT, self.range(0)),
        };
        self.body.repeats *= LOOP_ROUNDS;
        let text = self.scoped(|it| {
            let name = if it.one_in(6) { "_".to_owned() } else { it.declare("item", item, false) };
            format!("for {name} in {} {}\n", subject.header(), it.block(depth, false))
        });
        self.body.repeats /= LOOP_ROUNDS;
        text
    }

    fn selection(&mut self, depth: u32) -> String {
        let unions = self.types_where(|shape| matches!(shape, Shape::Union { .. }));
        let others = self.types_where(|shape| {
            !matches!(shape, Shape::Function { .. } | Shape::Float | Shape::List(_) | Shape::Map(..))
        });
        let ty = self.pick_any(&unions).filter(|_| self.one_in(2)).unwrap_or_else(|| self.pick(&others));
        let subject = self.exact(ty, 1).header();
        let (members, nullable) = match self.types[ty].shape.clone() {
            Shape::Union { members, nullable } => (members, nullable),
            _ => (vec![ty], false),
        };
        let is_primitive = |&member: &TypeIndex| {
            matches!(self.types[member].shape, Shape::Bool | Shape::String | Shape::Float | Shape::Int(_))
        };
        let takes_literals = members.iter().all(is_primitive);
        let mut arms = String::new();
        if nullable {
            arms += &self.scoped(|it| {
                it.variables.retain(|variable| variable.name != subject);
                format!("null => {}\n", it.block(depth, true))
            });
        }
        for &member in &members {
            for last in [false, true].into_iter().skip(self.below(2)) {
                arms += &self.scoped(|it| it.arm(&subject, member, last, takes_literals && !last, depth));
            }
        }
        format!("match {subject} {{\n{arms}}}\n")
    }

    /// The last arm for a member takes all of its values, and an earlier one only some.
    fn arm(&mut self, subject: &str, member: TypeIndex, last: bool, literal: bool, depth: u32) -> String {
        let named = self.variables.iter().any(|variable| variable.name == subject);
        self.variables.retain(|variable| variable.name != subject);
        let spelling = self.spelling(member);
        let (pattern, partial) = match self.types[member].shape.clone() {
            Shape::Enum(variants) if !last => {
                let patterns: Vec<_> =
                    variants[1..].iter().map(|variant| format!("{spelling}.{variant}")).collect();
                (patterns.join(" | "), true)
            }
            Shape::Int(_) if literal && self.one_in(2) => {
                (self.pick(&["0", "1 | 2 | 3", "4 | 12"]).to_owned(), true)
            }
            Shape::String if literal && self.one_in(2) => {
                (self.pick(&["\"\"", "\"a\" | \"𠮷\""]).to_owned(), true)
            }
            Shape::Bool if literal => (self.pick(&["true", "false"]).to_owned(), true),
            Shape::Product(fields) if self.one_in(2) => {
                let (field, ty) = self.pick(&fields);
                match self.types[ty].shape {
                    Shape::Int(_) if !last => (format!("{spelling} {{ {field}: 1 }}"), true),
                    Shape::Union { .. } => (format!("{spelling} {{}}"), false),
                    _ => (
                        format!(
                            "{spelling} {{ {field}: {} as {} }}",
                            self.spelling(ty),
                            self.declare("part", ty, false)
                        ),
                        false,
                    ),
                }
            }
            _ if named && self.one_in(2) && subject != "self" && subject.starts_with(char::is_lowercase) => {
                self.variables.push(Variable { name: subject.to_owned(), ty: member, mutable: false });
                (spelling, false)
            }
            _ => (format!("{spelling} as {}", self.declare("found", member, false)), false),
        };
        let guarded = !last && (!partial || self.one_in(3));
        let guard = if guarded { format!(" if {}", self.condition(1).header()) } else { String::new() };
        format!("{pattern}{guard} => {}\n", self.block(depth, !last))
    }
}

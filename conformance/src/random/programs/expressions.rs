//! Random expressions of a given type.

use super::types::{BOOL, INT, STRING};
use super::{Body, Code, Effect, Function, Generator, Shape, TypeIndex};

/// `～` sorts after `𠮷` and `😀` in UTF-16, but before them by code point.
const TEXTS: [&str; 14] =
    ["", "a", "b", "ab", "B", "é", "剣", "～", "𠮷", "😀a", "\\\"", "\\\\", "\\n\\t", "${x}`*/"];
/// A body calls nothing more once it has cost this much.
const COSTLIEST_BODY: u64 = 2_000;
const COST_OF_FUNCTION_VALUE: u64 = 100;

impl Generator {
    /// For a position that states the type, where the shortest forms will do.
    pub(super) fn fitting(&mut self, ty: TypeIndex, depth: u32) -> String {
        if depth > 0 && self.one_in(2) {
            return self.exact(ty, depth).text;
        }
        let inner = depth.saturating_sub(1);
        match self.types[ty].shape.clone() {
            Shape::Int(kind) => self.plain_integer(kind).to_string(),
            Shape::Union { nullable: true, .. } if self.one_in(3) => "null".to_owned(),
            Shape::Union { members, .. } => {
                let member = self.pick(&members);
                self.exact(member, inner).text
            }
            Shape::List(item) => format!("[{}]", self.several(0, 3, |it| it.fitting(item, inner)).join(", ")),
            Shape::Map(key, value) => {
                let entries = self
                    .several(0, 3, |it| format!("{}: {}", it.fitting(key, inner), it.fitting(value, inner)));
                format!("[{}]", entries.join(", "))
            }
            Shape::Product(fields) => self.fields(fields, inner),
            Shape::Function { parameter, result, failable } => {
                self.literal(parameter, result, failable, inner, false)
            }
            _ => self.exact(ty, depth).text,
        }
    }

    /// An expression that has the type on its own.
    pub(super) fn exact(&mut self, ty: TypeIndex, depth: u32) -> Code {
        let shape = self.types[ty].shape.clone();
        if !matches!(shape, Shape::Int(_) | Shape::Float)
            && (depth == 0 || self.one_in(3))
            && let Some(code) = self.existing(ty, depth)
        {
            return code;
        }
        let inner = depth.saturating_sub(1);
        match shape {
            Shape::Int(kind) => self.any_integer(kind, depth),
            Shape::Float => self.any_float(depth),
            Shape::Bool if depth == 0 => Code::unary(self.pick(&["true", "false"])),
            Shape::Bool => self.condition(depth),
            Shape::String | Shape::List(_) | Shape::Map(..) if depth > 0 && self.one_in(2) => {
                self.exact(ty, inner).binary("+", self.exact(ty, inner))
            }
            Shape::String => Code::unary(format!("\"{}\"", self.pick(&TEXTS))),
            Shape::Enum(variants) => Code::postfix(format!("{}.{}", self.spelling(ty), self.pick(&variants))),
            Shape::Product(fields) => {
                Code::unary(format!("{} {}", self.spelling(ty), self.fields(fields, inner)))
            }
            Shape::List(INT) if self.one_in(2) => self.range(inner),
            Shape::List(item) => {
                Code::unary(format!("[{}]", self.several(1, 3, |it| it.exact(item, inner).text).join(", ")))
            }
            Shape::Function { parameter, result, failable } => {
                Code { text: self.literal(parameter, result, failable, inner, true), level: u8::MAX }
            }
            Shape::Union { .. } | Shape::Map(..) => {
                Code::postfix(format!("keep{ty}({})", self.fitting(ty, inner)))
            }
        }
    }

    pub(super) fn range(&mut self, depth: u32) -> Code {
        let [start, end] = [2, 4].map(|bound| self.integer(masterbelt_ir::IntKind::Int, bound, depth).text);
        Code::postfix(format!("range({start}, {end})"))
    }

    fn fields(&mut self, mut fields: Vec<(String, TypeIndex)>, depth: u32) -> String {
        let first = self.below(fields.len());
        fields.rotate_left(first);
        let values: Vec<_> =
            fields.iter().map(|(name, ty)| format!("{name}: {}", self.fitting(*ty, depth))).collect();
        format!("{{ {} }}", values.join(", "))
    }

    fn literal(
        &mut self,
        parameter: TypeIndex,
        result: TypeIndex,
        failable: bool,
        depth: u32,
        typed: bool,
    ) -> String {
        let effect = if failable { Effect::Failure } else { Effect::None };
        let cost = COSTLIEST_BODY - COST_OF_FUNCTION_VALUE;
        let outer = std::mem::replace(
            &mut self.body,
            Body { declared_failable: failable, cost, ..Body::new(result, effect) },
        );
        let text = self.scoped(|it| {
            let name = it.declare("argument", parameter, false);
            let signature = match typed {
                true => format!("({name}: {}): {}", it.spelling(parameter), it.spelling(result)),
                false => format!("({name})"),
            };
            format!(
                "{}fn{signature} {}",
                if failable { "failable " } else { "" },
                it.function_body(depth.min(1))
            )
        });
        self.body = outer;
        text
    }

    pub(super) fn condition(&mut self, depth: u32) -> Code {
        let inner = depth.saturating_sub(1);
        match self.below(if depth > 1 { 9 } else { 6 }) {
            0 => self.existing(BOOL, depth).unwrap_or_else(|| self.condition(depth)),
            1 => self.equality(inner).unwrap_or_else(|| self.condition(depth)),
            2..=5 => {
                let choices = [self.integer_type(), self.integer_type(), self.float_type(), STRING];
                let ty = self.pick(&choices);
                let operator = self.pick(&["<", "<=", ">", ">=", "==", "!="]);
                self.exact(ty, inner).binary(operator, self.exact(ty, inner))
            }
            6 => self.condition(inner).prefixed("!"),
            _ => {
                let operator = self.pick(&["&", "&", "|", "|", "^", "==", "!="]);
                self.condition(inner).binary(operator, self.condition(inner))
            }
        }
    }

    /// Of two enums, or of a union and one of its members.
    fn equality(&mut self, depth: u32) -> Option<Code> {
        let comparable = |ty: &TypeIndex| self.types[*ty].shape.is_comparable();
        let candidates = self.types_where(|shape| match shape {
            Shape::Union { members, .. } => members.iter().all(comparable),
            shape => matches!(shape, Shape::Enum(_)),
        });
        let ty = self.pick_any(&candidates)?;
        let left = self.exact(ty, depth);
        let right = match self.types[ty].shape.clone() {
            Shape::Union { nullable: true, .. } if self.one_in(2) => Code::unary("null"),
            Shape::Union { members, .. } => {
                let member = self.pick(&members);
                self.exact(member, depth)
            }
            _ => self.exact(ty, depth),
        };
        Some(left.binary(self.pick(&["==", "!="]), right))
    }

    /// A variable, a field, a function's name or a call.
    pub(super) fn existing(&mut self, ty: TypeIndex, depth: u32) -> Option<Code> {
        if depth > 0
            && !self.one_in(3)
            && let Some(call) = self.call(Some(ty), depth - 1)
        {
            return Some(call);
        }
        let mut paths = Vec::new();
        for variable in &self.variables {
            paths.extend((variable.ty == ty).then(|| variable.name.clone()));
            if let Shape::Product(fields) = &self.types[variable.ty].shape {
                let fitting = fields.iter().filter(|(_, field)| *field == ty);
                paths.extend(fitting.map(|(name, _)| format!("{}.{name}", variable.name)));
            }
        }
        if let Shape::Function { parameter, result, failable: false } = self.types[ty].shape {
            let plain =
                |it: &&Function| it.receiver.is_none() && it.rest.is_none() && it.effect == Effect::None;
            let fitting = self
                .functions
                .iter()
                .filter(plain)
                .filter(|it| it.parameters == [parameter] && it.result == result);
            paths.extend(fitting.map(|function| function.name.clone()));
        }
        // Recent names are locals, which vary more than constants do.
        let older = if self.one_in(3) { 0 } else { paths.len() / 2 };
        self.pick_any(&paths[older..]).map(Code::postfix)
    }

    /// Calls a function, a method or a function value that gives the type, or any type.
    pub(super) fn call(&mut self, wanted: Option<TypeIndex>, depth: u32) -> Option<Code> {
        let values = self.variables.iter().filter_map(|variable| {
            let Shape::Function { parameter, result, failable } = self.types[variable.ty].shape else {
                return None;
            };
            let effect = if failable { Effect::Failure } else { Effect::None };
            let (name, parameters) = (variable.name.clone(), vec![parameter]);
            Some(Function {
                name,
                receiver: None,
                parameters,
                rest: None,
                result,
                effect,
                cost: COST_OF_FUNCTION_VALUE / 2,
            })
        });
        let callable = values.chain(self.functions.iter().cloned()).filter(|function| {
            wanted.is_none_or(|ty| function.result == ty)
                && function.effect <= self.body.effect
                && self.body.cost + function.cost * self.body.repeats <= COSTLIEST_BODY
        });
        let function = self.pick_any(&callable.collect::<Vec<_>>())?;
        self.body.cost += function.cost * self.body.repeats;
        if let Some(receiver) = function.receiver {
            let (receiver, argument) =
                (self.exact(receiver, depth), self.exact(function.parameters[0], depth));
            return Some(match function.name.as_str() {
                "add" => receiver.binary("+", argument),
                "mul" => receiver.binary("*", argument),
                "xor" => receiver.binary("^", argument),
                name => receiver.member(&format!("{name}({})", argument.text)),
            });
        }
        let mut arguments: Vec<_> = function.parameters.iter().map(|&ty| self.fitting(ty, depth)).collect();
        if let Some(item) = function.rest {
            arguments.extend(self.several(0, 3, |it| it.fitting(item, depth)));
        }
        Some(Code::postfix(format!("{}({})", function.name, arguments.join(", "))))
    }
}

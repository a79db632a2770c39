//! The products, constants, functions and probes of a random program.

use super::types::{BOOL, INT, STRING};
use super::{Body, Effect, Function, Generator, Shape, Type, TypeIndex, Variable};

const CONSTANTS: usize = 5;

impl Generator {
    pub(super) fn module(&mut self, probes: usize) {
        self.declare_types();
        for _ in 0..CONSTANTS {
            self.body = Body::new(INT, Effect::None);
            let ty = self.data_type();
            let value = self.fitting(ty, 2);
            let name = self.declare("Value", ty, false);
            self.text += &format!("const {name}: {} = {value}\n", self.spelling(ty));
        }
        for ty in 0..self.types.len() {
            if let Shape::Function { parameter, result, failable: false } = self.types[ty].shape {
                self.declare_function(vec![parameter], None, result, Effect::None);
            }
        }
        for _ in 0..probes * 2 / 5 {
            let parameters = self.several(0, 3, Self::any_type);
            let lists = self.types_where(|shape| matches!(shape, Shape::List(_)));
            let rest = if self.one_in(4) { self.pick_any(&lists) } else { None };
            let (result, effect) = (self.any_type(), self.effect());
            self.declare_function(parameters, rest, result, effect);
        }
        (0..probes).for_each(|_| self.declare_probe());
    }

    fn effect(&mut self) -> Effect {
        use Effect::{Any, Failure, None};
        self.effect_among(&[None, None, None, Failure, Failure, Any])
    }

    fn effect_among(&mut self, choices: &[Effect]) -> Effect {
        if self.features.has("effects") { self.pick(choices) } else { Effect::None }
    }

    /// Starts a body, and returns its modifiers. An effect that is left undeclared may be inherited.
    fn open_body(&mut self, result: TypeIndex, effect: Effect) -> &'static str {
        let modifiers = match effect {
            Effect::None => "",
            Effect::Failure => self.pick(&["failable ", "failable ", ""]),
            Effect::Any => self.pick(&["asyncable ", "cancellable ", "asyncable failable ", ""]),
        };
        self.body = Body { declared_failable: modifiers.contains("failable"), ..Body::new(result, effect) };
        modifiers
    }

    fn declare_function(
        &mut self,
        parameters: Vec<TypeIndex>,
        list: Option<TypeIndex>,
        result: TypeIndex,
        effect: Effect,
    ) {
        let name = self.name("compute");
        let function = Function { name, receiver: None, parameters, rest: None, result, effect, cost: 0 };
        let text = self.function(function, list);
        self.text += &format!("{text}\n");
    }

    /// `list` is the type of the local that gathers variadic arguments.
    fn function(&mut self, mut function: Function, list: Option<TypeIndex>) -> String {
        let modifiers = self.open_body(function.result, function.effect);
        let text = self.scoped(|generator| {
            let receiver =
                function.receiver.map(|ty| Variable { name: "self".to_owned(), ty, mutable: false });
            generator.variables.extend(receiver);
            let mut declared = Vec::new();
            for &ty in &function.parameters {
                declared.push(format!(
                    "{}: {}",
                    generator.declare("input", ty, false),
                    generator.spelling(ty)
                ));
            }
            if let Some(list) = list
                && let Shape::List(item) = generator.types[list].shape
            {
                function.rest = Some(item);
                declared.push(format!(
                    "*{}: {}",
                    generator.declare("rest", list, false),
                    generator.spelling(item)
                ));
            }
            let result = generator.spelling(function.result);
            format!(
                "{modifiers}fn {}({}): {result} {}",
                function.name,
                declared.join(", "),
                generator.function_body(2)
            )
        });
        self.functions.push(Function { cost: self.body.cost, ..function });
        text
    }

    /// Has an overloaded method, and an operator.
    pub(super) fn declare_product(&mut self) {
        if !self.features.has("products") {
            return;
        }
        let name = self.name("Thing");
        let fields = self.several(1, 4, |generator| (generator.name("field"), generator.data_type()));
        let mut members: Vec<_> =
            fields.iter().map(|(name, ty)| format!("{name}: {}", self.spelling(*ty))).collect();
        let ty = self.types.len();
        self.add_type(name.clone(), Shape::Product(fields));
        if self.features.has("methods") {
            members.extend(self.methods(ty));
        }
        self.body = Body::new(INT, Effect::None);
        self.text += &format!("type {name} = {{\n{},\n}}\n", members.join(",\n"));
    }

    fn methods(&mut self, ty: TypeIndex) -> Vec<String> {
        let mut members = Vec::new();
        let (method, operator) = (self.name("method"), self.pick(&["add", "mul", "xor"]).to_owned());
        for (name, parameter) in [(&method, self.integer_type()), (&method, STRING), (&operator, ty)] {
            let result = if parameter == ty { ty } else { self.data_type() };
            let effect = self.effect_among(&[Effect::None, Effect::None, Effect::Failure]);
            let (name, parameters) = (name.clone(), vec![parameter]);
            members.push(self.function(
                Function { name, receiver: Some(ty), parameters, rest: None, result, effect, cost: 0 },
                None,
            ));
        }
        members
    }

    /// Most probes return a digest of all their locals, so that no statement goes unobserved.
    fn declare_probe(&mut self) {
        let result = self.pick(&[INT, INT, INT, INT, STRING, BOOL, self.float_type()]);
        let effect = self.effect();
        let modifiers = self.open_body(result, effect);
        let body = self.scoped(|generator| {
            let first_local = generator.variables.len();
            let mut body = generator.several(2, 3, |generator| generator.local(2)).concat();
            body += &generator.statements(2, 4, 2);
            let mut value = generator.exact(result, 3).text;
            for Variable { name, ty, .. } in
                generator.variables[first_local..].iter().filter(|_| result == INT)
            {
                if generator.digest_effect(*ty) <= effect {
                    value = format!("mix({value}, digest{ty}({name}))");
                }
            }
            format!("{body}return {value}")
        });
        let name = self.name("probe");
        let Type { spelling, .. } = &self.types[result];
        self.text += &format!("pub {modifiers}fn {name}(): {spelling} {{\n{body}\n}}\n");
    }
}

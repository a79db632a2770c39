//! The types of a random program, each with a function that folds its values into an `int`.

use super::{Effect, Generator};
use masterbelt_ir::IntKind;

pub(super) type TypeIndex = usize;

pub(super) const BOOL: TypeIndex = 0;
pub(super) const STRING: TypeIndex = 1;
pub(super) const FLOAT: TypeIndex = 2;
/// The first of the integer types, which follow in the order of [`IntKind::ALL`].
pub(super) const INT: TypeIndex = 3;
const SCALARS: usize = INT + IntKind::ALL.len();

#[derive(Clone)]
pub(super) struct Type {
    pub spelling: String,
    pub shape: Shape,
}

#[derive(Clone, PartialEq)]
pub(super) enum Shape {
    Bool,
    String,
    Float,
    Int(IntKind),
    Enum(Vec<String>),
    Product(Vec<(String, TypeIndex)>),
    Union { members: Vec<TypeIndex>, nullable: bool },
    List(TypeIndex),
    Map(TypeIndex, TypeIndex),
    Function { parameter: TypeIndex, result: TypeIndex, failable: bool },
}

impl Shape {
    /// Whether `==` takes its values.
    pub(super) fn is_comparable(&self) -> bool {
        matches!(self, Self::Bool | Self::String | Self::Float | Self::Int(_) | Self::Enum(_))
    }
}

const PRELUDE: &str = "type Pair<A, B> = { first: A, second: B }
fn mix(a: int, b: int): int => (a % 1000003 * 31 + b % 1000003) % 1000003
";

impl Generator {
    pub(super) fn spelling(&self, ty: TypeIndex) -> String {
        self.types[ty].spelling.clone()
    }

    pub(super) fn types_where(&self, wanted: impl Fn(&Shape) -> bool) -> Vec<TypeIndex> {
        (0..self.types.len()).filter(|&ty| wanted(&self.types[ty].shape)).collect()
    }

    pub(super) fn integer_type(&mut self) -> TypeIndex {
        if self.one_in(4) { INT } else { INT + self.below(IntKind::ALL.len()) }
    }

    pub(super) fn scalar_type(&mut self) -> TypeIndex {
        if self.one_in(2) {
            self.integer_type()
        } else {
            self.pick(&[BOOL, STRING, STRING, self.float_type()])
        }
    }

    /// Where floats are not to be used, `int` stands in.
    pub(super) fn float_type(&self) -> TypeIndex {
        if self.features.has("float") { FLOAT } else { INT }
    }

    pub(super) fn any_type(&mut self) -> TypeIndex {
        let composites: Vec<_> = (SCALARS..self.types.len()).collect();
        self.pick_any(&composites).filter(|_| self.one_in(2)).unwrap_or_else(|| self.scalar_type())
    }

    /// A type without functions, so that reading its values in any order has no effect.
    pub(super) fn data_type(&mut self) -> TypeIndex {
        let ty = self.any_type();
        if matches!(self.types[ty].shape, Shape::Function { .. }) { self.scalar_type() } else { ty }
    }

    pub(super) fn declare_types(&mut self) {
        self.text.push_str(PRELUDE);
        for (spelling, shape) in [("bool", Shape::Bool), ("string", Shape::String), ("float", Shape::Float)] {
            self.add_type(spelling.to_owned(), shape);
        }
        for kind in IntKind::ALL {
            self.add_type(kind.name().to_owned(), Shape::Int(kind));
        }
        self.declare_enum();
        for _ in 0..2 {
            self.declare_lists();
            self.declare_map();
            self.declare_product();
            self.declare_union();
            self.declare_enum();
            self.declare_function_type();
        }
        self.declare_pair();
        self.declare_union();
    }

    fn declare_pair(&mut self) {
        if !self.features.has_all(&["generics", "products"]) {
            return;
        }
        let (first, second) = (self.data_type(), self.data_type());
        let fields = vec![("first".to_owned(), first), ("second".to_owned(), second)];
        self.add_type(
            format!("Pair<{}, {}>", self.spelling(first), self.spelling(second)),
            Shape::Product(fields),
        );
    }

    /// `keepN` gives a value that has no literal of its own the exact type N.
    pub(super) fn add_type(&mut self, spelling: String, shape: Shape) {
        if self.types.iter().any(|known| known.shape == shape) {
            return;
        }
        let ty = self.types.len();
        self.types.push(Type { spelling: spelling.clone(), shape });
        let body = self.digest_body(ty);
        let failable = if self.digest_effect(ty) == Effect::Failure { "failable " } else { "" };
        self.text += &format!("{failable}fn digest{ty}(value: {spelling}): int {{\n{body}\n}}\n");
        self.text += &format!("fn keep{ty}(value: {spelling}): {spelling} => value\n");
    }

    pub(super) fn digest_effect(&self, ty: TypeIndex) -> Effect {
        if matches!(self.types[ty].shape, Shape::Function { failable: true, .. }) {
            Effect::Failure
        } else {
            Effect::None
        }
    }

    fn digest_body(&mut self, ty: TypeIndex) -> String {
        let Type { spelling, shape } = self.types[ty].clone();
        match shape {
            Shape::Bool => "if value {\nreturn 1\n}\nreturn 2".to_owned(),
            Shape::String => "if value < \"～\" {\nreturn value.length\n}\nreturn -value.length".to_owned(),
            Shape::Float => "return int(value * 1024.0)".to_owned(),
            Shape::Int(_) | Shape::Enum(_) => "return int(value)".to_owned(),
            Shape::Product(fields) => {
                let fold = |sum, (name, ty): &(String, _)| format!("mix({sum}, digest{ty}(value.{name}))");
                format!("return {}", fields.iter().fold(format!("{}", spelling.len()), fold))
            }
            Shape::Union { members, nullable } if !self.features.has("match") => {
                self.comparing_digest(&members, nullable)
            }
            Shape::Union { members, nullable } => {
                let arm = |&ty: &TypeIndex| {
                    format!("{} => {{\nreturn mix({ty}, digest{ty}(value))\n}}\n", self.spelling(ty))
                };
                let null = if nullable { "null => {\nreturn -7\n}\n" } else { "" };
                format!("match value {{\n{}{null}}}", members.iter().map(arm).collect::<String>())
            }
            Shape::List(item) => {
                format!(
                    "let sum = value.size\nfor item in value {{\nsum = mix(sum, digest{item}(item))\n}}\nreturn sum"
                )
            }
            Shape::Map(key, item) => format!(
                "let sum = value.size\nfor key, item in value {{\nsum = sum + mix(digest{key}(key), digest{item}(item))\n}}\nreturn sum"
            ),
            Shape::Function { parameter, result, .. } => {
                format!("return digest{result}(value({}))", self.fitting(parameter, 0))
            }
        }
    }

    /// Without `match`, all that shows of a union is whether it equals a value.
    fn comparing_digest(&mut self, members: &[TypeIndex], nullable: bool) -> String {
        let mut body = String::new();
        if nullable {
            body += "if value == null {\nreturn -7\n}\n";
        }
        for &ty in members {
            body += &format!("if value == {} {{\nreturn {ty}\n}}\n", self.exact(ty, 0).within(1));
        }
        body + "return -1"
    }

    fn declare_enum(&mut self) {
        if !self.features.has("enums") {
            return;
        }
        let name = self.name("Kind");
        let storage = self.pick(&IntKind::ALL);
        let variants = self.several(2, 4, |generator| generator.name("Case"));
        let mut value = if storage.is_signed() { -(self.below(30) as i32) } else { 0 };
        let declared = variants.iter().map(|variant| {
            value += 1 + self.below(20) as i32;
            format!("{variant} = {value}")
        });
        let declared = declared.collect::<Vec<_>>().join(", ");
        self.text += &format!("enum {name}: {} {{ {declared} }}\n", storage.name());
        self.add_type(name, Shape::Enum(variants));
    }

    fn declare_lists(&mut self) {
        if !self.features.has("lists") {
            return;
        }
        for item in [self.scalar_type(), self.data_type(), INT] {
            self.add_type(format!("list<{}>", self.spelling(item)), Shape::List(item));
        }
    }

    fn declare_map(&mut self) {
        if !self.features.has("maps") {
            return;
        }
        let first_enum = if self.features.has("enums") { SCALARS } else { INT };
        let keys = [STRING, STRING, BOOL, self.integer_type(), first_enum];
        let (key, value) = (self.pick(&keys), self.data_type());
        self.add_type(
            format!("map<{}, {}>", self.spelling(key), self.spelling(value)),
            Shape::Map(key, value),
        );
    }

    /// Takes at most one number or enum, and one list, as not every target can tell two apart.
    fn declare_union(&mut self) {
        let (has_unions, has_null) = (self.features.has("unions"), self.features.has("nullable"));
        if !has_unions && !has_null {
            return;
        }
        let mut numbers =
            self.types_where(|shape| matches!(shape, Shape::Int(_) | Shape::Float | Shape::Enum(_)));
        numbers.retain(|&ty| ty != FLOAT || self.features.has("float"));
        let lists = self.types_where(|shape| matches!(shape, Shape::List(item) if *item < SCALARS));
        let mut candidates = vec![BOOL, STRING, self.pick(&numbers)];
        candidates.extend(self.pick_any(&lists));
        candidates.extend(self.types_where(|shape| matches!(shape, Shape::Product(_))));
        if !self.features.has("match") {
            candidates.retain(|&ty| self.types[ty].shape.is_comparable());
        }
        let mut members = self.several(1, if has_unions { 4 } else { 1 }, |it| it.pick(&candidates));
        members.sort_unstable();
        members.dedup();
        if members.len() == 1 && !has_null {
            members.insert(0, if members[0] == BOOL { STRING } else { BOOL });
            members.sort_unstable();
        }
        let nullable = has_null && (members.len() == 1 || self.one_in(2));
        let spelled: Vec<_> =
            members.iter().map(|&ty| self.spelling(ty)).chain(nullable.then(|| "null".to_owned())).collect();
        let name = self.name("Choice");
        self.text += &format!("type {name} = {}\n", spelled.join(" | "));
        self.add_type(name, Shape::Union { members, nullable });
    }

    fn declare_function_type(&mut self) {
        if !self.features.has("function-values") {
            return;
        }
        let (parameter, result) = (self.scalar_type(), self.data_type());
        let failable = self.one_in(3) && self.features.has("effects");
        let name = self.name("Action");
        let effect = if failable { "failable " } else { "" };
        self.text += &format!(
            "type {name} = {effect}fn(input: {}): {}\n",
            self.spelling(parameter),
            self.spelling(result)
        );
        self.add_type(name, Shape::Function { parameter, result, failable });
    }
}

//! The functions that read stored types from JSON.

use crate::package::Package;
use crate::syntax::{Case, Expr, Stmt, function, quoted, spread};
use masterbelt_sdk::document::Shape;
use masterbelt_sdk::ir::{Type, unlisted_feature};

impl Package<'_> {
    /// A function value that takes a `*jsonReader` and returns the type.
    pub(super) fn decoder(&self, ty: &Type) -> String {
        match ty {
            Type::Null => "decodeNull".to_owned(),
            Type::Bool => "decodeBool".to_owned(),
            Type::Int(_) => format!("decodeInteger[{}]", self.ty(ty)),
            Type::Enum(_) => format!("decodeEnum[{}]", self.ty(ty)),
            Type::Float => "decodeFloat".to_owned(),
            Type::String => "decodeString".to_owned(),
            Type::List(item) => format!("listDecoder({})", self.decoder(item)),
            Type::Map(key, value) => {
                let kinds =
                    key.members().iter().filter(|member| **member != Type::String).filter_map(json_kind);
                let kinds: String = kinds.map(|kind| format!(", {kind}")).collect();
                format!("mapDecoder({}, {}{kinds})", self.decoder(key), self.decoder(value))
            }
            Type::Product(_) | Type::Union(_) => self.names.decoders[ty].clone(),
            Type::Void | Type::Parameter { .. } | Type::Function(_) | Type::Relation(_) => {
                format!("decodeUnstorable[{}]", self.ty(ty))
            }
            other => unlisted_feature(other),
        }
    }

    pub(super) fn decoder_declaration(&self, ty: &Type) -> String {
        let body = match ty {
            Type::Product(product) => self.product_decoder(ty, &product.fields),
            _ => self.union_decoder(ty),
        };
        function(&format!("{}(in *jsonReader) {}", self.decoder(ty), self.ty(ty)), &body)
    }

    fn product_decoder(&self, product: &Type, types: &[Type]) -> Vec<Stmt> {
        let (mut keys, mut cases) = (Vec::new(), Vec::new());
        for (index, (field, ty)) in self.program.fields(product).iter().zip(types).enumerate() {
            keys.push(quoted(&format!("{}{}", field.name, if ty.is_nullable() { "?" } else { "" })));
            let read = format!("record.{} = {}(in)", self.field_name(product, index), self.decoder(ty));
            cases.push(Case::new(quoted(&field.name), Stmt::Line(read)));
        }
        vec![
            Stmt::Line(format!("var record {}", self.ty(product))),
            field_loop(&keys, cases),
            Stmt::give("record"),
        ]
    }

    fn union_decoder(&self, union: &Type) -> Vec<Stmt> {
        let read = |member: &Type| match member {
            Type::Null => vec![Stmt::Line("decodeNull(in)".into()), Stmt::give("nil")],
            _ => vec![Stmt::give(self.wrap(union, member, Expr::apply(self.decoder(member), ["in".into()])))],
        };
        let mut cases = Vec::new();
        for kind in ["jsonNull", "jsonBool", "jsonNumber", "jsonString", "jsonArray", "jsonObject"] {
            let members: Vec<&Type> =
                union.members().iter().filter(|member| json_kind(member) == Some(kind)).collect();
            let mut values = vec![kind.to_owned()];
            let body = match members[..] {
                [] => continue,
                [only] => {
                    // A large integer is in quotes.
                    let is_quotable =
                        Shape::of(only) == Some(Shape::Integer) && !union.members().contains(&Type::String);
                    values.extend(is_quotable.then(|| "jsonString".to_owned()));
                    read(only)
                }
                _ => {
                    let products = members.iter().filter(|member| matches!(member, Type::Product(_)));
                    let by_fields = products.map(|product| {
                        let keys: Vec<String> =
                            self.program.fields(product).iter().map(|it| quoted(&it.name)).collect();
                        Stmt::when(format!("in.hasFields({})", keys.join(", ")), read(product))
                    });
                    by_fields.collect()
                }
            };
            cases.push(Case { values, body });
        }
        vec![
            Stmt::Switch { header: "in.kind()".into(), cases },
            Stmt::Line(format!("in.unexpected({})", quoted(&self.program.type_name(union)))),
            Stmt::give("nil"),
        ]
    }
}

/// Reads an object: each case takes the value of one key.
pub(super) fn field_loop(keys: &[String], cases: Vec<Case>) -> Stmt {
    let header = format!("name := range in.fields{}", spread(keys));
    Stmt::For { label: None, header, body: vec![Stmt::Switch { header: "name".into(), cases }] }
}

fn json_kind(ty: &Type) -> Option<&'static str> {
    Some(match Shape::of(ty)? {
        Shape::Null => "jsonNull",
        Shape::Bool => "jsonBool",
        Shape::Integer | Shape::Float => "jsonNumber",
        Shape::String => "jsonString",
        Shape::Array => "jsonArray",
        Shape::Map | Shape::Product => "jsonObject",
    })
}

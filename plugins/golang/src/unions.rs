//! Unions: a sealed interface, a wrapper for each member but `null`, and helpers on request.

use crate::package::Package;
use crate::syntax::{Case, Expr, Member, Stmt, function, returning, struct_type};
use masterbelt_sdk::ir::Type;
use std::collections::BTreeMap;

/// The functions that bodies have asked for, by name.
#[derive(Default)]
pub struct UnionHelpers(BTreeMap<String, String>);

impl Package<'_> {
    pub fn wrapper(&self, union: &Type, member: &Type) -> &str {
        let index = union.members().iter().position(|it| it == member).expect("a member of the union");
        &self.names.union(union).wrappers[index]
    }

    /// A member's value as one of the union.
    pub fn wrap(&self, union: &Type, member: &Type, value: Expr) -> Expr {
        match member {
            Type::Null => "nil".into(),
            _ => Expr::keyed(self.wrapper(union, member), [("Value", value)]),
        }
    }

    /// The value of the member that a union is known to hold.
    pub fn unwrap(&self, union: &Type, member: &Type, value: Expr) -> Expr {
        value.asserted(self.wrapper(union, member)).member("Value")
    }

    /// A value of one union as one of another, which has the member that it holds.
    pub fn convert(&self, from: &Type, to: &Type, value: Expr) -> Expr {
        let name = format!("masterbelt{}_as_{}", self.ty(from), self.ty(to));
        self.union_helpers.borrow_mut().0.entry(name.clone()).or_insert_with(|| {
            let shared = from.value_members().filter(|member| to.members().contains(member));
            let cases = shared.map(|member| {
                let converted = Expr::apply(self.wrapper(to, member), ["value".into()]);
                Case::new(self.wrapper(from, member), Stmt::give(converted))
            });
            let switch = Stmt::Switch { header: "value := value.(type)".into(), cases: cases.collect() };
            function(
                &format!("{name}(value {}) {}", self.ty(from), self.ty(to)),
                &[switch, Stmt::give("nil")],
            )
        });
        Expr::apply(name, [value])
    }

    /// A function that orders map keys of a union: `null`, then member by member.
    pub fn union_comparison(&self, union: &Type) -> String {
        let name = format!("masterbeltCompare{}", self.ty(union));
        self.union_helpers.borrow_mut().0.entry(name.clone()).or_insert_with(|| {
            let by_member = union.value_members().flat_map(|member| {
                let wrapper = self.wrapper(union, member);
                let compare = if *member == Type::Bool { "masterbeltCompareBools" } else { "cmp.Compare" };
                let (left, right) =
                    (format!("masterbeltIs[{wrapper}](a)"), format!("masterbeltIs[{wrapper}](b)"));
                [
                    Case::new(
                        format!("{left} && {right}"),
                        Stmt::give(format!("{compare}(a.({wrapper}).Value, b.({wrapper}).Value)")),
                    ),
                    Case::new(
                        format!("{left} || {right}"),
                        Stmt::give(format!("masterbeltCompareBools({right}, {left})")),
                    ),
                ]
            });
            let nulls =
                Case::new("a == nil || b == nil", Stmt::give("masterbeltCompareBools(b == nil, a == nil)"));
            let switch =
                Stmt::Switch { header: String::new(), cases: [nulls].into_iter().chain(by_member).collect() };
            function(&format!("{name}(a, b {}) int", self.ty(union)), &[switch, Stmt::give("0")])
        });
        name
    }

    pub fn unions(&self) -> Vec<String> {
        let mut unions: Vec<_> = self.names.unions.iter().collect();
        unions.sort_by_key(|(_, names)| &names.name);
        let mut declarations = Vec::new();
        for (union, names) in unions {
            let name = &names.name;
            let spelled = self.program.type_name(union);
            let null = if union.is_nullable() { " Null is nil." } else { "" };
            declarations.push(format!(
                "// {name} is the union {spelled}.{null}\ntype {name} interface {{\n\tis{name}()\n}}\n"
            ));
            for member in union.value_members() {
                let wrapper = self.wrapper(union, member);
                declarations.push(format!(
                    "// {wrapper} holds the {} of {name}.\ntype {wrapper} {}\n",
                    self.program.type_name(member),
                    struct_type(&[Member::new("Value", self.ty(member))]),
                ));
                declarations.push(marker_method(wrapper, name));
                if self.stored.contains(union) {
                    let signature = format!("(v {wrapper}) MarshalJSON() ([]byte, error)");
                    let method = returning(&signature, "json.Marshal(v.Value)");
                    declarations
                        .push(format!("// MarshalJSON writes the value without its wrapper.\n{method}"));
                }
            }
        }
        declarations.extend(self.union_helpers.borrow().0.values().cloned());
        declarations
    }
}

fn marker_method(wrapper: &str, union: &str) -> String {
    let header = format!("func ({wrapper}) is{union}()");
    // `gofmt` keeps a body on the line of its header only while that is short.
    if header.len() < 95 { header + " {}\n" } else { header + " {\n}\n" }
}

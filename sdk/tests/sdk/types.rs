//! Questions about types.

use masterbelt_sdk::analysis::*;
use masterbelt_sdk::ir::*;
use masterbelt_sdk::sqlite::{self, Storage};
use masterbelt_sdk::testing::ProgramBuilder;

#[test]
fn integer_kinds_know_their_ranges() {
    assert_eq!(IntKind::Int8.range(), -128..=127);
    assert_eq!(IntKind::Uint16.range(), 0..=65535);
    assert_eq!(IntKind::Int.range(), i64::MIN.into()..=i64::MAX.into());
    assert_eq!(IntKind::Uint.range(), 0..=u64::MAX.into());
}

#[test]
fn function_types_are_equal_whatever_their_parameters_are_called() {
    let function = |name: &str, ty| {
        let parameters = vec![(name.to_owned(), ty)];
        Type::Function(
            FunctionType { parameters, variadic: false, returns: Type::Void, effects: Effects::NONE }.into(),
        )
    };
    assert_eq!(function("a", Type::INT), function("b", Type::INT));
    assert_ne!(function("a", Type::INT), function("a", Type::Bool));
}

#[test]
fn only_unions_of_reachable_code_are_listed() {
    let mut builder = ProgramBuilder::default();
    let numbers = builder.union(&[Type::Null, Type::List(Type::INT.into())]);
    let pets = [builder.product("Dog", &[("tricks", numbers)]), builder.product("cat", &[])];
    let pet = builder.local("pet", builder.union(&pets));
    builder.function("feed", &[pet], Type::Void, Vec::new());
    let dead = builder.function("dead", &[], builder.union(&[Type::Bool, Type::INT]), Vec::new());
    let mut program = builder.build();
    program.functions[dead.index()].header.reachable = false;
    let names: Vec<String> = used_unions(&program).iter().map(|union| union_name(&program, union)).collect();
    assert_eq!(names, ["DogOrCat", "ListIntOrNull"]);
}

#[test]
fn scalars_have_handles_and_columns() {
    let mut builder = ProgramBuilder::default();
    let mixed = builder.union(&[Type::INT, Type::String]);
    let kind = builder.enumeration("Kind", &[("Sword", 0)]);
    let fields = [
        ("_ROWID_", mixed.clone()),
        ("kind", builder.union(&[kind.clone(), Type::Null])),
        ("sold", Type::Bool),
        ("code", mixed),
    ];
    let master = builder.master("Items", &fields, &["_ROWID_"]);
    assert!(!sqlite::exports_composites(&builder.clone().build()));
    builder.export("sqlite", &[("composites", "json")]);
    let program = builder.build();
    assert!(sqlite::exports_composites(&program));
    assert_eq!(
        fields.map(|(_, ty)| field_handle(&ty).map(|handle| (handle.kind, handle.base, handle.nullable))),
        [None, Some((HandleKind::Ordered, kind, true)), Some((HandleKind::Bool, Type::Bool, false)), None]
    );
    assert_eq!(
        sqlite::columns(&program, master)
            .iter()
            .map(|it| (it.storage, it.needs_composites))
            .collect::<Vec<_>>(),
        [(Storage::Json, false), (Storage::Integer, false), (Storage::Bool, false), (Storage::Json, true)]
    );
    assert_eq!(sqlite::row_order_name(&program, master), Some("rowid"));
    assert_eq!(sqlite::quote("a\"b"), "\"a\"\"b\"");
}

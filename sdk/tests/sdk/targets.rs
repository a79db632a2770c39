//! The decisions that targets share: queries, folding, storage, files and arms.

use masterbelt_sdk::analysis::*;
use masterbelt_sdk::code::file_collisions;
use masterbelt_sdk::ir::{BinaryOperator::*, *};
use masterbelt_sdk::testing::ProgramBuilder;
use std::rc::Rc;

fn int(value: i128) -> Rc<Expression> {
    ProgramBuilder::expression(ExpressionKind::Int(value), Type::INT)
}

#[test]
fn a_stage_is_a_call_whose_operands_keep_their_order() {
    let between = Predicate::Between { field: 1, low: int(1), high: int(2) };
    let listed = Predicate::In { field: 0, operands: vec![int(3)] };
    let either = Predicate::Or(vec![Predicate::Not(between.into()).into(), listed.into()]);
    let (method, term) = stage_call(&Stage::Where(either.into()));
    assert_eq!((method, term.operands()), ("where", vec![&int(1), &int(2), &int(3)]));
    assert!(matches!(term, QueryTerm::Combination { name: "or", .. }));
    assert_eq!(
        stage_call(&Stage::ThenBy(Ordering { field: 2, descending: true })),
        ("thenBy", QueryTerm::Handle { field: 2, method: "desc", operands: Vec::new() })
    );
}

#[test]
fn what_would_fault_is_not_folded() {
    let fold = |left, operator, right| fold_integers(left, operator, right, IntKind::Int8);
    assert_eq!(
        [fold(-7, Divide, 2), fold(-7, Remainder, 2), fold(-1, ShiftLeft, 7)],
        [-3, -1, -128].map(Some)
    );
    assert_eq!(
        [fold(127, Add, 1), fold(1, Divide, 0), fold(0, ShiftLeft, 8), fold(1, ShiftRight, -1)],
        [None; 4]
    );
    assert_eq!(Scalar::Int(2).compare(Comparison::Le, &Scalar::Int(2)), Some(true));
    assert_eq!(Scalar::Int(2).compare(Comparison::Eq, &Scalar::Float(2.0)), None);
}

#[test]
fn storage_problems_depend_on_what_is_read() {
    let mut builder = ProgramBuilder::default();
    let (tags, number) = (Type::List(Type::String.into()), builder.union(&[Type::INT, Type::Float]));
    builder.master("Items", &[("id", Type::INT), ("tags", tags), ("size", number)], &["id"]);
    let found = |builder: &ProgramBuilder, reads_sqlite| {
        let program = builder.clone().build();
        let describe = |problem: StorageProblem| match problem.kind {
            StorageProblemKind::AmbiguousUnion { name, first, second, .. } => {
                format!("{name}: {first}, {second}")
            }
            StorageProblemKind::CompositeOmitted { name } => format!("{name} omitted"),
            StorageProblemKind::NoRowOrder => "no order".to_owned(),
        };
        storage_problems(&program, reads_sqlite).into_iter().map(describe).collect::<Vec<_>>()
    };
    assert_eq!(found(&builder, false), ["size: float, int"]);
    assert_eq!(found(&builder, true), ["size: float, int", "tags omitted", "size omitted"]);
    builder.export("sqlite", &[("composites", "json")]);
    builder.master("Rows", &["_rowid_", "ROWID", "oid"].map(|name| (name, Type::INT)), &["oid"]);
    assert_eq!(found(&builder, true), ["size: float, int", "no order"]);
}

#[test]
fn file_names_collide_whatever_their_case() {
    let mut program = ProgramBuilder::default().build();
    program.modules = vec![program.modules[0].clone(); 4];
    let files = ["Items.x", "Own.x", "items.x", "other.x"].map(str::to_owned);
    let found: Vec<_> =
        file_collisions(&program, &files, &["OWN.x"]).iter().map(|it| (it.file, it.other)).collect();
    assert_eq!(found, [("Own.x", None), ("items.x", Some("main.mst"))]);
}

#[test]
fn a_guard_keeps_an_arm_from_taking_everything() {
    let mut builder = ProgramBuilder::default();
    let (subject, local) = (builder.union(&[Type::INT, Type::Null]), builder.local("number", Type::INT));
    let read = ProgramBuilder::expression(ExpressionKind::Local(local), Type::INT);
    let arm = |ty: &Type, binding, guard| Arm {
        patterns: vec![Pattern { ty: ty.clone(), test: PatternTest::Any, binding }.into()],
        narrowed: None,
        guard,
        body: Vec::new(),
        span: Span::default(),
    };
    let arms =
        [arm(&Type::INT, Some(local), None), arm(&subject, None, Some(read)), arm(&subject, None, None)];
    let flat = flatten_arms(&arms, &subject);
    let ask = |question: &dyn Fn(&FlatArm) -> bool| flat.iter().map(question).collect::<Vec<_>>();
    assert_eq!(ask(&|arm| arm.matches_anything()), [false, true, true]);
    assert_eq!(ask(&|arm| arm.takes_everything()), [false, false, true]);
    assert_eq!(ask(&|arm| arm.is_fallback), [false, false, true]);
    assert_eq!(ask(&|arm| arm.reads(local)), [false, true, false]);
    assert_eq!(flat[0].locals().collect::<Vec<_>>(), [local]);
    assert_eq!(flat[0].tests().filter_map(Test::member_of_subject).collect::<Vec<_>>(), [&Type::INT]);
}

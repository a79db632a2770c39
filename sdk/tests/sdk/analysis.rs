//! Questions about bodies.

use masterbelt_sdk::analysis::*;
use masterbelt_sdk::ir::{ExpressionKind as Kind, StatementKind as Do, *};
use masterbelt_sdk::testing::ProgramBuilder;
use std::rc::Rc;

fn node(kind: Kind) -> Rc<Expression> {
    ProgramBuilder::expression(kind, Type::INT)
}

fn block<const N: usize>(statements: [Do; N]) -> Block {
    ProgramBuilder::block(statements)
}

fn add(left: Rc<Expression>, right: Rc<Expression>) -> Rc<Expression> {
    node(Kind::Binary { operator: BinaryOperator::Add, left, right })
}

fn call(function: FunctionId) -> Rc<Expression> {
    node(Kind::Call { function, receiver: None, arguments: Vec::new() })
}

fn literal(result: Rc<Expression>) -> Rc<Expression> {
    let body = block([Do::Return(Some(result))]);
    node(Kind::Literal(Callable {
        parameters: Vec::new(),
        variadic: false,
        returns: Type::INT,
        effects: Effects::NONE,
        body,
    }))
}

fn branch(then: Block, otherwise: Block) -> Do {
    Do::If { condition: node(Kind::Bool(true)), then, otherwise }
}

fn repeat(body: Block) -> Do {
    Do::For {
        iteration: Iteration::Range { counter: None, start: node(Kind::Int(0)), end: node(Kind::Int(9)) },
        body,
    }
}

#[test]
fn a_walk_follows_the_order_of_evaluation() {
    let [one, two, three] = [1, 2, 3].map(|value| node(Kind::Int(value)));
    let tree = add(add(one, literal(two)), three);
    let numbers = |nodes: Walk| -> Vec<i128> {
        nodes
            .expressions()
            .filter_map(|it| if let Kind::Int(value) = it.kind { Some(value) } else { None })
            .collect()
    };
    assert_eq!(numbers(walk(&tree)), [1, 2, 3]);
    assert_eq!(numbers(walk(&tree).outside_literals()), [1, 3]);
}

#[test]
fn control_flow_goes_by_structure() {
    let returns = || block([Do::Return(None)]);
    assert!(!completes_normally(&block([branch(returns(), block([Do::Continue]))])));
    assert!(completes_normally(&block([branch(returns(), block([]))])));
    assert!(completes_normally(&block([repeat(returns())])));
    assert!(breaks_out(&block([branch(block([]), block([Do::Break]))])));
    assert!(!breaks_out(&block([repeat(block([Do::Break]))])));
}

#[test]
fn a_literal_has_no_effects() {
    let mut builder = ProgramBuilder::default();
    let function = builder.function("load", &[], Type::INT, Vec::new());
    let mut program = builder.build();
    program.functions[0].callable.effects.failable = true;
    let (direct, deferred) = (add(node(Kind::Int(1)), call(function)), literal(call(function)));
    let Effects { asyncable, cancellable, failable, .. } = effects_of(&program, &direct);
    assert_eq!((asyncable, cancellable, failable), (false, false, true));
    assert_eq!([own_effects(&program, &direct), effects_of(&program, &deferred)], [Effects::NONE; 2]);
    assert!(!is_constant(&direct) && is_constant(&add(node(Kind::Int(1)), node(Kind::Int(2)))));
}

#[test]
fn constants_follow_those_that_their_functions_read() {
    let mut builder = ProgramBuilder::default();
    let function = builder.function("recurse", &[], Type::INT, Vec::new());
    let early = builder.constant("Early", call(function));
    let [unused, late] = ["Unused", "Late"].map(|name| builder.constant(name, node(Kind::Int(1))));
    let mut program = builder.build();
    program.functions[0].callable.body =
        block([Do::Return(Some(add(call(function), node(Kind::Constant(late)))))]);
    program.constants[unused.index()].header.reachable = false;
    assert_eq!(constants_in_dependency_order(&program), [late, early]);
}

#[test]
fn a_pattern_becomes_tests_on_paths() {
    let mut builder = ProgramBuilder::default();
    let age = builder.union(&[Type::INT, Type::Null]);
    let cat = builder.product("Cat", &[("name", Type::String), ("age", age.clone())]);
    let subject = builder.union(&[cat.clone(), Type::Null]);
    let name = builder.local("name", Type::String);
    let three = node(Kind::Int(3));
    let fields = vec![
        (1, Rc::new(Pattern { ty: Type::INT, test: PatternTest::Equals(three.clone()), binding: None })),
        (0, Rc::new(Pattern { ty: Type::String, test: PatternTest::Any, binding: Some(name) })),
    ];
    let flat = flatten_pattern(
        &Pattern { ty: cat.clone(), test: PatternTest::Fields(fields), binding: None },
        &subject,
    );

    let to_cat = Step::Member { union: subject.clone(), member: cat.clone() };
    let to_age = Step::Field { product: cat.clone(), field: 1, ty: age.clone() };
    let to_int = Step::Member { union: age.clone(), member: Type::INT };
    assert_eq!(
        flat.tests,
        [
            Test { path: vec![], check: Check::Holds { union: subject, member: cat.clone() } },
            Test {
                path: vec![to_cat.clone(), to_age.clone()],
                check: Check::Holds { union: age, member: Type::INT }
            },
            Test { path: vec![to_cat.clone(), to_age, to_int], check: Check::Equals(three) },
        ]
    );
    let to_name = Step::Field { product: cat, field: 0, ty: Type::String };
    let bindings: Vec<_> = flat.bindings.into_iter().map(|binding| (binding.local, binding.path)).collect();
    assert_eq!(bindings, [(name, vec![to_cat, to_name])]);
}

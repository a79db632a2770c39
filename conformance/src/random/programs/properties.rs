//! What must hold for every generated program, and for damaged copies of them.

use super::{generate, generate_with};
use crate::features::Features;
use masterbelt_check::{Checked, MemoryEnvironment, check, verify};
use masterbelt_diagnostics::{SourceFile, has_errors};
use masterbelt_eval::{CallError, Evaluator, Limits};
use masterbelt_ir::{OptionValue, Program};
use masterbelt_project::STACK_SIZE;
use masterbelt_sandbox::{Role, WireProgram};

/// The features that a program can do without.
const OPTIONAL: [&str; 12] = [
    "float",
    "enums",
    "nullable",
    "unions",
    "lists",
    "maps",
    "products",
    "generics",
    "methods",
    "function-values",
    "match",
    "effects",
];

/// `MASTERBELT_SEEDS` asks for a longer run.
fn for_each_seed(default_count: u64, test: fn(u64)) {
    let count = std::env::var("MASTERBELT_SEEDS").map_or(default_count, |count| count.parse().unwrap());
    let fails = |&seed: &u64| {
        let thread = std::thread::Builder::new().name(format!("seed {seed}")).stack_size(STACK_SIZE);
        thread.spawn(move || test(seed)).unwrap().join().is_err()
    };
    assert_eq!((0..count).filter(fails).collect::<Vec<_>>(), [0; 0], "these seeds fail");
}

fn checked(text: &str) -> Checked {
    check("main.mst", &mut MemoryEnvironment::default().with_file("main.mst", text))
}

fn accepted(text: &str) -> Program {
    let Checked { program, diagnostics, .. } = checked(text);
    if let Some(first) = diagnostics.first() {
        let line = first.span.as_ref().and_then(|span| text.lines().nth(span.start.line as usize));
        panic!("{first:?}\n{}", line.unwrap_or_default());
    }
    program.unwrap()
}

fn run_probes(program: &Program, limits: Limits) -> Vec<Result<OptionValue, CallError>> {
    assert_eq!(verify(program), Vec::<String>::new());
    let evaluator = Evaluator::new(program, limits);
    let probes = program.functions.iter().filter(|(_, function)| function.header.name.starts_with("probe"));
    let probes = probes.filter(|(_, function)| function.callable.parameters.is_empty());
    probes.map(|(id, _)| evaluator.call(&[], id)).collect()
}

fn without_spans(program: &Program) -> String {
    let text = format!("{program:?}");
    text.split("Span {")
        .map(|piece| {
            piece.split_once("} }").filter(|_| piece.starts_with(" file")).map_or(piece, |(_, rest)| rest)
        })
        .collect()
}

#[test]
fn generated_programs_check_and_run_without_evaluation_errors() {
    for_each_seed(12, |seed| {
        let text = generate(seed, &Features::new(OPTIONAL));
        assert_eq!(text, generate(seed, &Features::new(OPTIONAL)));
        let results = run_probes(&accepted(&text), Limits { steps: 5_000_000, steps_per_row: 0 });
        for result in &results {
            assert!(!matches!(result, Err(CallError::Error(_))), "{result:?}");
        }
        assert!(results.iter().filter(|result| result.is_ok()).count() >= 10, "most probes fail");
    });
}

/// The first seeds take one feature each, and the later ones about half of them.
#[test]
fn a_program_needs_only_the_features_that_it_is_given() {
    for_each_seed(30, |seed| {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut given = match OPTIONAL.get(seed as usize) {
            Some(&feature) => vec![feature],
            None => OPTIONAL.into_iter().filter(|_| random.bool()).collect(),
        };
        given.push("functions");
        let program = accepted(&generate_with(seed, 8, &Features::new(given.clone())));
        let needed = WireProgram::new(&program).features(Role::Target);
        assert!(needed.iter().all(|feature| given.contains(feature)), "given {given:?}, it needs {needed:?}");
        for result in run_probes(&program, Limits { steps: 5_000_000, steps_per_row: 0 }) {
            assert!(!matches!(result, Err(CallError::Error(_))), "{result:?}");
        }
    });
}

#[test]
fn formatting_is_idempotent_and_keeps_the_program() {
    for_each_seed(4, |seed| {
        let text = generate_with(seed, 4, &Features::new(OPTIONAL));
        let format =
            |text: &str| masterbelt_syntax::format(&SourceFile::new("main.mst", text), "  ").unwrap();
        let formatted = format(&text);
        assert!(format(&formatted) == formatted, "a second pass changed the text");
        assert!(
            without_spans(&accepted(&formatted)) == without_spans(&accepted(&text)),
            "the program changed"
        );
    });
}

/// Swaps, drops or repeats a few words. A swap of two names or two operators often still checks.
fn mutate(text: &str, random: &mut fastrand::Rng) -> String {
    let class =
        |byte: &u8| (byte.is_ascii_alphanumeric() || !byte.is_ascii(), b"+-*/%&|^<>=!".contains(byte));
    let mut words: Vec<&[u8]> =
        text.as_bytes().chunk_by(|a, b| class(a) == class(b) && class(a) != (false, false)).collect();
    for _ in 0..random.u32(1..3) {
        let solid: Vec<_> = (0..words.len()).filter(|&at| !words[at].trim_ascii().is_empty()).collect();
        let at = solid[crate::random::index(random, solid.len())];
        let similar: Vec<_> =
            solid.iter().filter(|&&other| class(&words[other][0]) == class(&words[at][0])).collect();
        match random.u32(..6) {
            0 => words[at] = b" ",
            1 => words.insert(at, words[solid[crate::random::index(random, solid.len())]]),
            _ => words[at] = words[*similar[crate::random::index(random, similar.len())]],
        }
    }
    String::from_utf8(words.concat()).unwrap()
}

#[test]
fn no_phase_panics_on_a_mutated_program() {
    for_each_seed(4, |seed| {
        let text = generate_with(seed, 3, &Features::new(OPTIONAL));
        let mut random = fastrand::Rng::with_seed(seed);
        for _ in 0..10 {
            let mutated = mutate(&text, &mut random);
            let source = SourceFile::new("main.mst", mutated.as_str());
            let parse = masterbelt_syntax::parse(&source);
            assert!(parse.syntax().text() == mutated.as_str(), "the tree lost bytes");
            assert_eq!(masterbelt_syntax::format(&source, "  ").is_ok(), parse.diagnostics.is_empty());
            let Checked { program, diagnostics, .. } = checked(&mutated);
            assert_eq!(program.is_none(), has_errors(&diagnostics));
            for result in
                program.iter().flat_map(|it| run_probes(it, Limits { steps: 100_000, steps_per_row: 0 }))
            {
                let is_bug = matches!(&result, Err(CallError::Error(error)) if error.code.ends_with("invalid_program"));
                assert!(!is_bug, "{result:?}");
            }
        }
    });
}

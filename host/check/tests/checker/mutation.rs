//! Mutates the conformance cases' programs. Nothing may panic, and whatever is accepted must verify.
//!
//! For a longer run, set `MASTERBELT_MUTATIONS` to a count and `MASTERBELT_SEED` to any number.

use masterbelt_check::{MemoryEnvironment, check_with_index, verify};
use std::path::Path;

/// The `main.mst` of each case in a folder.
fn programs(folder: &str) -> Vec<String> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../conformance/cases").join(folder);
    let mut files: Vec<_> = folder.read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
    files.retain(|path| path.is_file() && path.file_stem().is_some_and(|stem| stem != "limits"));
    files.sort();
    let text: String = files.iter().map(|path| std::fs::read_to_string(path).unwrap()).collect();
    let sections = text.split("--- main.mst\n").skip(1);
    sections
        .map(|rest| rest.split("\n--- ").next().unwrap().split("\n=== ").next().unwrap().to_owned())
        .collect()
}

/// Words, and single other characters.
fn pieces(text: &str) -> Vec<&str> {
    let mut pieces = Vec::new();
    let mut rest = text;
    while let Some(first) = rest.chars().next() {
        let word = rest.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(rest.len());
        let (piece, after) = rest.split_at(word.max(first.len_utf8()));
        pieces.push(piece);
        rest = after;
    }
    pieces
}

/// Most changes keep the syntax whole, so that they reach the checker and often lowering.
fn mutate(text: &str, random: &mut fastrand::Rng) -> String {
    const TYPES: [&str; 7] =
        ["int", "null", "int | null", "list<int>", "{ x: int }", "fn(n: int): int", "string | bool"];
    let mut pieces = pieces(text);
    let class = |piece: &str| {
        let first = piece.chars().next().unwrap_or(' ');
        (
            first.is_uppercase(),
            first.is_lowercase(),
            first.is_numeric(),
            masterbelt_syntax::RESERVED_WORDS.contains(&piece),
        )
    };
    for _ in 0..random.usize(1..3) {
        let at = random.usize(..pieces.len());
        let at = (at..pieces.len()).find(|&at| pieces[at].starts_with(char::is_alphanumeric)).unwrap_or(at);
        let alike: Vec<_> =
            pieces.iter().copied().filter(|other| class(other) == class(pieces[at])).collect();
        match random.u8(..10) {
            0 => pieces[at.saturating_sub(random.usize(..3))] = "",
            1 => pieces.insert(at, pieces[random.usize(..pieces.len())]),
            2..5 if matches!(pieces[at], "int" | "string" | "bool" | "T") => {
                pieces[at] = random.choice(TYPES).unwrap()
            }
            _ => pieces[at] = random.choice(alike).unwrap(),
        }
    }
    pieces.concat()
}

fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |value| value.parse().unwrap())
}

#[test]
fn mutated_programs_are_rejected_or_lowered_soundly() {
    let mut corpus = programs("language");
    let (mut random, count) =
        (fastrand::Rng::with_seed(setting("MASTERBELT_SEED", 1)), setting("MASTERBELT_MUTATIONS", 2000));
    let work = move || {
        let mut accepted = 0;
        for _ in 0..count {
            let text = mutate(&corpus[random.usize(..corpus.len())], &mut random);
            let outcome = std::panic::catch_unwind(|| {
                let files = MemoryEnvironment::default().with_file("main.mst", text.as_str());
                let checked = check_with_index("main.mst", &mut files.with_source_kind("csv", Vec::new()));
                checked.program.as_ref().map(verify)
            });
            match outcome {
                Ok(None) => continue,
                Ok(Some(faults)) if faults.is_empty() => accepted += 1,
                outcome => panic!("{outcome:?} in\n{text}"),
            }
            // Changes to a valid program add up.
            corpus.push(text);
        }
        assert!(accepted * 100 > count, "only {accepted} of {count} reached lowering");
    };
    std::thread::Builder::new().stack_size(256 << 20).spawn(work).unwrap().join().unwrap();
}

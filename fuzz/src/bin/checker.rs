//! Any project gets either placed errors or a well-formed program.
//!
//! An input is `main.mst`, followed by more files that each open with a line `--- NAME`.

#![no_main]

use masterbelt_check::{MemoryEnvironment, check_with_index, verify};
use masterbelt_diagnostics::has_errors;
use masterbelt_ir::{OptionSpec, OptionType};

fn project(text: &str) -> MemoryEnvironment {
    let option = |(name, ty): (&str, _)| OptionSpec {
        name: name.to_owned(),
        ty,
        required: false,
        summary: String::new(),
    };
    let options = [
        ("separator", OptionType::String),
        ("skip_rows", OptionType::Int),
        ("columns", OptionType::StringMap),
    ];
    let mut parts = text.split("\n--- ");
    let start = MemoryEnvironment::default()
        .with_source_kind("csv", options.map(option).into())
        .with_file("main.mst", parts.next().unwrap_or_default());
    parts
        .filter_map(|part| part.split_once('\n'))
        .fold(start, |project, (path, text)| project.with_file(path, text))
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(text) = std::str::from_utf8(bytes) else { return };
    let checked = check_with_index("main.mst", &mut project(text));
    for found in &checked.diagnostics {
        let is_its_file = |path| found.span.as_ref().is_some_and(|span| span.file == path);
        let source = checked.sources.iter().find(|source| is_its_file(source.path().clone()));
        masterbelt_fuzz::assert_placed(
            found,
            source.expect("a diagnostic names a file that was read").text(),
        );
    }
    assert_eq!(checked.program.is_none(), has_errors(&checked.diagnostics));
    if let Some(program) = &checked.program {
        assert_eq!(verify(program), Vec::<String>::new());
    }
});

// Random bytes seldom parse, and the checker skips what does not. So most mutations move whole words and lines.
libfuzzer_sys::fuzz_mutator!(|data: &mut [u8], size: usize, max_size: usize, seed: u32| {
    let mut random = fastrand::Rng::with_seed(seed.into());
    match std::str::from_utf8(&data[..size]).ok().and_then(|text| mutate(text, &mut random)) {
        Some(mutant) if mutant.len() <= max_size => {
            data[..mutant.len()].copy_from_slice(mutant.as_bytes());
            mutant.len()
        }
        _ => libfuzzer_sys::fuzzer_mutate(data, size, max_size),
    }
});

const TYPES: &str = "int;int8;uint64;float;string;bool;null;Error;list<@>;map<string, @>;map<@, int>;ref<@>;\
    @ | null;@ | string;{ a: @ };fn(a: @): @;failable fn(*a: @): int;@<int>";
const VALUES: &str = "0;-1;1.5;300;\"a\";null;true;self;_;[];[@];[@: @];{ a: @ };(@);-@;@ + @;@ == null;@(@);@();\
    @.size;@.toList();int8(@);range(0, @);fn(a) => @;fn() { return @ };failable fn(): int { fail @ }";

/// None leaves the mutation to libFuzzer.
fn mutate(text: &str, random: &mut fastrand::Rng) -> Option<String> {
    let choice = random.u8(..8);
    if choice < 2 {
        let mut lines: Vec<_> = text.split_inclusive('\n').collect();
        let (at, other) = (random.choice(0..lines.len())?, random.choice(0..lines.len())?);
        match random.u8(..4) {
            0 => lines.insert(at, lines[other]),
            1 => lines.swap(at, other),
            _ => lines[at] = "",
        }
        return Some(lines.concat());
    }
    let is_word = |word: &&str| !word.is_empty() && !masterbelt_syntax::RESERVED_WORDS.contains(word);
    let words: Vec<_> =
        text.split(|c: char| !c.is_ascii_alphanumeric() && c != '_').filter(is_word).collect();
    let (word, other) = (*random.choice(&words)?, *random.choice(&words)?);
    let start = word.as_ptr().addr() - text.as_ptr().addr();
    let mut wrap =
        |forms: &str| Some(random.choice(forms.split(';').collect::<Vec<_>>())?.replace('@', word));
    let replacement = match choice {
        2 | 3 => other.to_owned(),
        4 => wrap(TYPES)?,
        5 | 6 => wrap(VALUES)?,
        _ => return None,
    };
    Some([&text[..start], &replacement, &text[start + word.len()..]].concat())
}

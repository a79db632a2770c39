//! Huge inputs end in one diagnostic, on the small stack of a test thread.

use crate::{codes_of, format, parse};
use masterbelt_syntax::{CHAIN_LIMIT, HEIGHT_LIMIT, NESTING_LIMIT, Parse};
use rowan::WalkEvent;

/// The start, what opens a level, the middle, and what closes a level.
type Shape = [&'static str; 4];

const NESTINGS: [Shape; 9] = [
    ["", "(", "1", ")"],
    ["", "[", "1", "]"],
    ["", "f(", "1", ")"],
    ["", "{a:", "1", "}"],
    ["", "fn()=>", "1", ""],
    ["", "if a{", "", "}"],
    ["type A=", "list<", "int", ">"],
    ["type A=", "fn():", "int", ""],
    ["type A=", "{a:", "int", "}"],
];

const CHAINS: [Shape; 6] = [
    ["1", "+1", "", ""],
    ["a", "<a", "", ""],
    ["a", ".a", "", ""],
    ["a", "()", "", ""],
    ["", "!", "a", ""],
    ["if a{}", "else if a{}", "", ""],
];

fn repeated([start, opening, middle, closing]: Shape, count: usize) -> String {
    [start, &opening.repeat(count), middle, &closing.repeat(count)].concat()
}

fn height(parsed: &Parse) -> usize {
    let depths = parsed.syntax().preorder().scan(0, |depth, event| {
        *depth = if matches!(event, WalkEvent::Enter(_)) { *depth + 1 } else { *depth - 1 };
        Some(*depth)
    });
    depths.max().unwrap()
}

fn check_limit(shapes: &[Shape], limit: usize, code: &str) {
    for &shape in shapes {
        let formatted = format(&repeated(shape, limit));
        assert!(format(&formatted) == formatted, "{shape:?}");
        assert_eq!(codes_of(&parse(&repeated(shape, limit + 1))), [code], "{shape:?}");
    }
    let parsed = parse(&repeated(shapes[0], 200_000));
    assert_eq!(codes_of(&parsed), [code]);
    assert!(height(&parsed) <= HEIGHT_LIMIT);
}

#[test]
fn nesting_ends_at_its_limit() {
    check_limit(&NESTINGS, NESTING_LIMIT, "nesting_too_deep");
    assert_eq!(codes_of(&parse(&"(".repeat(200_000))), ["nesting_too_deep"]);
}

#[test]
fn chains_end_at_their_limit() {
    check_limit(&CHAINS, CHAIN_LIMIT, "chain_too_long");
}

#[test]
fn chains_within_chains_stay_below_the_height_limit() {
    let long_chains = ["(((1", &[&"+1".repeat(900), ")"].concat().repeat(3)].concat();
    let all_precedences = repeated(["", "a|a^a&a==a<a<<a+a*-(", "1", ")"], NESTING_LIMIT);
    for text in [long_chains, all_precedences] {
        let parsed = parse(&text);
        assert_eq!(codes_of(&parsed), ["chain_too_long"]);
        assert!(height(&parsed) <= HEIGHT_LIMIT);
    }
}

#[test]
fn flat_lists_have_no_limit() {
    for shape in [["[", "a<b,", "]", ""], ["type A=a", "|a", "", ""], ["match a{a", "|a", "=>{}}", ""]] {
        assert_eq!(codes_of(&parse(&repeated(shape, 20_000))), [""; 0]);
    }
}

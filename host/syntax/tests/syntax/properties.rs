//! What holds for every text, tried on seeded programs. `SYNTAX_SEEDS` sets how many.

use crate::{format, generator, parse};
use fastrand::Rng;
use masterbelt_syntax::{SyntaxKind, SyntaxNode};
use rowan::WalkEvent;

fn seeds() -> impl Iterator<Item = Rng> {
    (0..std::env::var("SYNTAX_SEEDS").map_or(400, |count| count.parse().unwrap())).map(Rng::with_seed)
}

/// The tree without what the formatter may change: whitespace, commas, and the group of a lone constant.
/// The second result is the comments, in order.
fn essence(root: &SyntaxNode) -> (Vec<String>, Vec<String>) {
    let (mut code, mut comments) = (Vec::new(), Vec::new());
    for event in root.preorder_with_tokens() {
        let WalkEvent::Enter(element) = event else {
            continue;
        };
        let Some(token) = element.as_token() else {
            code.push(format!("{:?} at depth {}", element.kind(), element.ancestors().count()));
            continue;
        };
        let is_in_constant = token.parent().unwrap().kind() == SyntaxKind::ConstDeclaration;
        match token.kind() {
            SyntaxKind::Whitespace | SyntaxKind::Comma => {}
            SyntaxKind::LeftParen | SyntaxKind::RightParen if is_in_constant => {}
            SyntaxKind::LineComment | SyntaxKind::BlockComment => {
                comments.push(token.text().replace('\r', "").trim_end().to_owned());
            }
            _ => code.push(token.text().replace('\t', "\\t").replace('\0', "\\0")),
        }
    }
    (code, comments)
}

pub fn check_formatting(text: &str) {
    let once = format(text);
    let twice = format(&once);
    assert!(once == twice, "formatting again changed\n{once}\ninto\n{twice}\nfrom\n{text}");
    let is_same = essence(&parse(text).syntax()) == essence(&parse(&once).syntax());
    assert!(is_same, "formatting changed the program\n{text}\ninto\n{once}");
    assert!(once.ends_with('\n') && !once.ends_with("\n\n"), "{once:?}");
}

/// Whatever the text, no byte is lost, every error has a place, and nothing is skipped in silence.
pub fn check_any_text(text: &str) {
    let parsed = parse(text);
    for diagnostic in &parsed.diagnostics {
        assert!(text.get(diagnostic.span.as_ref().unwrap().range()).is_some(), "{text}");
    }
    if !parsed.has_errors() {
        let mut kinds = parsed.syntax().descendants_with_tokens().map(|element| element.kind());
        assert!(!kinds.any(|kind| matches!(kind, SyntaxKind::Error | SyntaxKind::Unknown)), "{text}");
    }
    if parsed.diagnostics.is_empty() {
        check_formatting(text);
    }
}

#[test]
fn formatting_is_stable_and_keeps_the_program_and_its_comments() {
    for mut random in seeds() {
        let tokens = generator::tokens(&mut random);
        for rarity in [usize::MAX, 20, 2] {
            let text = generator::join(&tokens, rarity, &mut random);
            check_formatting(&text);
            assert!(format(&text).lines().all(|line| line == line.trim_end()), "{text}");
        }
    }
}

#[test]
fn line_breaks_and_comments_do_not_change_the_program() {
    for mut random in seeds() {
        let tokens = generator::tokens(&mut random);
        let text = generator::join(&tokens, 1, &mut random);
        assert!(essence(&parse(&tokens.join(" ")).syntax()).0 == essence(&parse(&text).syntax()).0, "{text}");
    }
}

#[test]
fn mutated_programs_keep_every_byte() {
    const NOISE: &str = "{ } ( ) [ ] < > , . : = => | \" ' \\ /* */ /// ; # ? \0 \u{feff} （ 名 0x 1e \
        fn pub else type master each indexed and not var _ self \r";
    let noise: Vec<_> = NOISE.split(' ').collect();
    for mut random in seeds() {
        let formatted = format(&generator::join(&generator::tokens(&mut random), 30, &mut random));
        let mut pieces: Vec<_> = formatted.split_inclusive(|c: char| !c.is_alphanumeric()).collect();
        for _ in 0..12 {
            let (at, other) = (random.usize(..pieces.len()), random.usize(..pieces.len()));
            let mut mutant = pieces.clone();
            match random.u8(..5) {
                0 => mutant[at] = "",
                1 => mutant.swap(at, other),
                2 => mutant.truncate(at + 1),
                3 => mutant.insert(at, noise[other % noise.len()]),
                _ => mutant[at] = noise[other % noise.len()],
            }
            check_any_text(&mutant.concat());
            if random.bool() {
                pieces = mutant;
            }
        }
    }
}

#[test]
fn a_bracket_that_is_taken_away_is_always_reported() {
    for mut random in seeds() {
        let mut tokens = generator::tokens(&mut random);
        let brackets = (0..tokens.len()).filter(|&at| "( ) [ ] { }".split(' ').any(|it| it == tokens[at]));
        if let Some(at) = random.choice(brackets.collect::<Vec<_>>()) {
            tokens.remove(at);
            let text = generator::join(&tokens, 10, &mut random);
            assert!(parse(&text).has_errors(), "{text}");
        }
    }
}

//! Characters that a reader cannot see, or cannot tell from a space.

use std::fmt::Write;

/// Each with its offset. Control characters and line breaks are not among them: reporters escape those.
pub fn invisible_characters(text: &str) -> impl Iterator<Item = (usize, char)> {
    text.char_indices().filter(|&(at, character)| {
        let is_other_script = |neighbour: Option<char>| neighbour.is_some_and(|it| !it.is_ascii());
        let before = || is_other_script(text[..at].chars().next_back());
        let after = || is_other_script(text[at + character.len_utf8()..].chars().next());
        match character {
            // Emoji and many scripts are spelled with joiners, variation selectors and tags.
            '\u{200c}' | '\u{200d}' => !(before() && after()),
            '\u{fe00}'..='\u{fe0f}' | '\u{e0000}'..='\u{e01ef}' => !(before() || after()),
            // Spaces and fillers.
            '\u{a0}' | '\u{1680}' | '\u{2000}'..='\u{200a}' | '\u{202f}' | '\u{205f}' => true,
            '\u{115f}' | '\u{1160}' | '\u{3164}' | '\u{ffa0}' => true,
            // Marks of no width: for breaking lines, for the direction of writing, and for byte order.
            '\u{ad}' | '\u{34f}' | '\u{61c}' | '\u{180e}' | '\u{200b}'..='\u{200f}' => true,
            '\u{202a}'..='\u{202e}' | '\u{2060}'..='\u{206f}' | '\u{feff}' => true,
            _ => false,
        }
    })
}

/// Adds text with each such character spelled like `<U+200B>`.
pub(crate) fn push_revealed(text: &str, out: &mut String) {
    let mut copied = 0;
    for (at, character) in invisible_characters(text) {
        // Writing to a string cannot fail.
        let _ = write!(out, "{}<U+{:04X}>", &text[copied..at], u32::from(character));
        copied = at + character.len_utf8();
    }
    out.push_str(&text[copied..]);
}

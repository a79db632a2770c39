//! Encodes a document as JSON.

use super::Encoder;

/// From this magnitude on, a JavaScript number no longer tells integers apart.
pub(super) const FIRST_QUOTED: u64 = 1 << 53;

/// JSON as the `json` exporter writes it.
#[derive(Debug, Clone, Default)]
pub struct Json {
    indents: bool,
    depth: usize,
}

impl Json {
    /// Without any white space.
    pub fn compact() -> Self {
        Self::default()
    }

    /// With each part on a line of its own, for a value that stands `depth` levels of two spaces deep.
    pub fn indented(depth: usize) -> Self {
        Self { indents: true, depth }
    }

    fn break_line(&self, out: &mut Vec<u8>) {
        out.push(b'\n');
        out.resize(out.len() + 2 * self.depth, b' ');
    }

    #[inline]
    fn begin(&mut self, out: &mut Vec<u8>, bracket: u8) {
        out.push(bracket);
        self.depth += 1;
    }

    #[inline]
    fn end(&mut self, out: &mut Vec<u8>, bracket: u8, length: usize) {
        self.depth -= 1;
        if self.indents && length > 0 {
            self.break_line(out);
        }
        out.push(bracket);
    }
}

impl Encoder for Json {
    #[inline]
    fn null(out: &mut Vec<u8>) {
        out.extend_from_slice(b"null");
    }

    #[inline]
    fn bool(out: &mut Vec<u8>, value: bool) {
        if value { out.extend_from_slice(b"true") } else { out.extend_from_slice(b"false") }
    }

    #[inline]
    fn int(out: &mut Vec<u8>, value: i64) {
        integer(out, itoa::Buffer::new().format(value), value.unsigned_abs());
    }

    #[inline]
    fn uint(out: &mut Vec<u8>, value: u64) {
        integer(out, itoa::Buffer::new().format(value), value);
    }

    #[inline]
    fn float(out: &mut Vec<u8>, value: f64) {
        out.extend_from_slice(zmij::Buffer::new().format_finite(value).as_bytes());
    }

    #[inline]
    fn string(out: &mut Vec<u8>, value: &str) {
        out.push(b'"');
        if is_plain(value.as_bytes()) {
            out.extend_from_slice(value.as_bytes());
        } else {
            escape(out, value.as_bytes());
        }
        out.push(b'"');
    }

    #[inline]
    fn begin_array(&mut self, out: &mut Vec<u8>, _length: usize) {
        self.begin(out, b'[');
    }

    #[inline]
    fn begin_object(&mut self, out: &mut Vec<u8>, _length: usize) {
        self.begin(out, b'{');
    }

    #[inline]
    fn begin_part(&mut self, out: &mut Vec<u8>, index: usize) {
        if index > 0 {
            out.push(b',');
        }
        if self.indents {
            self.break_line(out);
        }
    }

    #[inline]
    fn after_key(&mut self, out: &mut Vec<u8>) {
        out.push(b':');
        if self.indents {
            out.push(b' ');
        }
    }

    #[inline]
    fn end_array(&mut self, out: &mut Vec<u8>, length: usize) {
        self.end(out, b']', length);
    }

    #[inline]
    fn end_object(&mut self, out: &mut Vec<u8>, length: usize) {
        self.end(out, b'}', length);
    }
}

#[inline]
fn integer(out: &mut Vec<u8>, digits: &str, magnitude: u64) {
    if magnitude < FIRST_QUOTED {
        out.extend_from_slice(digits.as_bytes())
    } else {
        Json::string(out, digits)
    }
}

#[inline]
fn needs_escape(byte: u8) -> bool {
    byte < b' ' || byte == b'"' || byte == b'\\'
}

/// Whether no byte needs an escape, asked of eight at a time.
#[inline]
fn is_plain(text: &[u8]) -> bool {
    const EACH: u64 = u64::MAX / 255;
    let has_below = |word: u64, bound: u8| word.wrapping_sub(EACH * u64::from(bound)) & !word & (EACH << 7);
    let has = |word: u64, byte: u8| has_below(word ^ (EACH * u64::from(byte)), 1);
    let word_is_plain = |bytes: &[u8; 8]| {
        let word = u64::from_le_bytes(*bytes);
        has_below(word, b' ') | has(word, b'"') | has(word, b'\\') == 0
    };
    match text.last_chunk() {
        Some(last) => text.as_chunks().0.iter().all(word_is_plain) && word_is_plain(last),
        None => !text.iter().copied().any(needs_escape),
    }
}

fn escape(out: &mut Vec<u8>, mut text: &[u8]) {
    while let Some(at) = text.iter().copied().position(needs_escape) {
        out.extend_from_slice(&text[..at]);
        match text[at] {
            byte @ (b'"' | b'\\') => out.extend_from_slice(&[b'\\', byte]),
            b'\n' => out.extend_from_slice(b"\\n"),
            b'\r' => out.extend_from_slice(b"\\r"),
            b'\t' => out.extend_from_slice(b"\\t"),
            0x08 => out.extend_from_slice(b"\\b"),
            0x0c => out.extend_from_slice(b"\\f"),
            byte => {
                let low = b"0123456789abcdef"[usize::from(byte & 15)];
                out.extend_from_slice(&[b'\\', b'u', b'0', b'0', b'0' + (byte >> 4), low]);
            }
        }
        text = &text[at + 1..];
    }
    out.extend_from_slice(text);
}

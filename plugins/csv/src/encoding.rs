//! Chooses a file's encoding, and decodes it piece by piece.

use crate::codes;
use encoding_rs::{Decoder, DecoderResult, Encoding, ISO_2022_JP, UTF_8, UTF_16BE, UTF_16LE};
use masterbelt_sdk::Diagnostic;
use masterbelt_sdk::import::Input;

const PIECE_SIZE: u32 = 128 * 1024;
const HEAD_SIZE: u32 = 4096;

/// A WHATWG label, or the name under which Windows knows the same encoding.
pub fn by_label(label: &str) -> Option<&'static Encoding> {
    let label = label.trim().to_ascii_lowercase();
    let label = match label.as_str() {
        "cp932" => "shift_jis",
        "cp936" => "gbk",
        "cp949" => "euc-kr",
        "cp950" => "big5",
        other => other,
    };
    Encoding::for_label_no_replacement(label.as_bytes())
}

/// How a file is to be decoded.
#[derive(Clone, Copy)]
pub struct Choice {
    encoding: &'static Encoding,
    /// Nothing said that it is UTF-8, so a bad byte means that the option is missing.
    is_assumed: bool,
}

/// What the file says of itself wins. `fallback` is for a file that is not UTF-8.
pub fn choose(input: &Input, fallback: Option<&'static Encoding>) -> Result<Choice, Diagnostic> {
    let head = input.read_at(0, HEAD_SIZE);
    let known = |encoding| Ok(Choice { encoding, is_assumed: false });
    if head.starts_with(b"PK\x03\x04") || head.starts_with(b"\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1") {
        return Err(codes::is_workbook());
    }
    let is_utf_32 = head.starts_with(b"\xFF\xFE\0\0");
    if let Some((encoding, _)) = Encoding::for_bom(&head).filter(|_| !is_utf_32) {
        return known(encoding);
    }
    if let Some(encoding) = unmarked_utf_16(&head) {
        return known(encoding);
    }
    if has_zero_in_first_line(&head) && head.iter().filter(|&&byte| byte == 0).count() * 8 > head.len() {
        return Err(codes::not_text());
    }
    let assumed = Choice { encoding: UTF_8, is_assumed: true };
    // ISO-2022-JP has only seven bits, so it would pass for UTF-8.
    let has_shifts = memchr::memmem::find(&head, b"\x1B$B").is_some();
    match fallback {
        Some(encoding)
            if encoding == ISO_2022_JP && Text::new(input, Choice { encoding, ..assumed }).decodes() =>
        {
            known(encoding)
        }
        Some(encoding) if !Text::new(input, assumed).decodes() => known(encoding),
        _ if has_shifts => Err(required(ISO_2022_JP, &head)),
        _ => Ok(assumed),
    }
}

/// In UTF-16 a line break comes with a zero byte, and so do separators and digits, always on the same side.
fn unmarked_utf_16(head: &[u8]) -> Option<&'static Encoding> {
    let is_break = |unit: u16| unit == 0x0A || unit == 0x0D;
    let ascii_count = |read: fn([u8; 2]) -> u16| {
        let units = || head.as_chunks().0.iter().map(|&pair| read(pair));
        let has_lines = units().any(is_break) || !head.iter().any(|&byte| is_break(byte.into()));
        if has_lines && units().all(|unit| unit != 0) {
            units().filter(|&unit| unit < 0x80).count()
        } else {
            0
        }
    };
    let (little, big) = (ascii_count(u16::from_le_bytes), ascii_count(u16::from_be_bytes));
    // A cell of UTF-8 may hold a zero byte, even beside a line break, but a header does not.
    let is_clear =
        little.max(big) > (little.min(big) * 2).max(1) && (has_zero_in_first_line(head) || !is_utf_8(head));
    is_clear.then_some(if little > big { UTF_16LE } else { UTF_16BE })
}

fn has_zero_in_first_line(head: &[u8]) -> bool {
    let end = memchr::memchr2(b'\n', b'\r', head).map_or(head.len(), |at| (at + 2).min(head.len()));
    head[..end].contains(&0)
}

/// The head may end inside a character.
fn is_utf_8(head: &[u8]) -> bool {
    std::str::from_utf8(head).err().is_none_or(|error| error.error_len().is_none())
}

/// A file's text, from its top.
pub struct Text {
    input: Input,
    choice: Choice,
    decoder: Decoder,
    /// The next byte to read. After a failure, the start of the piece that failed.
    offset: u64,
    pub state: State,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum State {
    More,
    Ended,
    /// All the text before a bad byte has been read.
    Malformed,
}

impl Text {
    pub fn new(input: &Input, choice: Choice) -> Self {
        let decoder = choice.encoding.new_decoder_with_bom_removal();
        Self { input: input.clone(), choice, decoder, offset: 0, state: State::More }
    }

    /// Appends the next piece as UTF-8, in whole characters.
    pub fn read(&mut self, text: &mut Vec<u8>) {
        let piece = self.input.read_at(self.offset, PIECE_SIZE);
        let is_last = piece.len() < PIECE_SIZE as usize;
        let start = text.len();
        let room = self.decoder.max_utf8_buffer_length_without_replacement(piece.len());
        text.resize(start + room.unwrap_or(piece.len() * 4), 0);
        let (result, _, written) =
            self.decoder.decode_to_utf8_without_replacement(&piece, &mut text[start..], is_last);
        text.truncate(start + written);
        match result {
            DecoderResult::InputEmpty if is_last => self.state = State::Ended,
            DecoderResult::InputEmpty => self.offset += piece.len() as u64,
            _ => self.state = State::Malformed,
        }
    }

    /// Reads on without keeping the text, until a piece has what is sought.
    pub fn any_later_piece(&mut self, is_sought: impl Fn(&[u8]) -> bool) -> bool {
        let mut piece = Vec::new();
        while self.state == State::More {
            piece.clear();
            self.read(&mut piece);
            if is_sought(&piece) {
                return true;
            }
        }
        false
    }

    fn decodes(mut self) -> bool {
        self.any_later_piece(|_| false);
        self.state == State::Ended
    }

    /// The error for a text in the state `Malformed`.
    pub fn explain(&self) -> Diagnostic {
        if !self.choice.is_assumed {
            return codes::encoding_mismatch(self.choice.encoding.name());
        }
        let sample = self.input.read_at(self.offset, 2 * PIECE_SIZE);
        // The sample starts after a line break, so as not to start inside a character.
        let start = if self.offset == 0 { 0 } else { memchr::memchr(b'\n', &sample).unwrap_or(0) };
        let mut detector = chardetng::EncodingDetector::new();
        detector.feed(&sample[start..], sample.len() < 2 * PIECE_SIZE as usize);
        required(detector.guess(None, false), &sample[start..])
    }
}

/// A guess can be wrong, so the error shows how the first text outside ASCII would read.
fn required(likely: &'static Encoding, bytes: &[u8]) -> Diagnostic {
    const SAMPLE_LENGTH: usize = 40;
    let (text, _) = likely.decode_without_bom_handling(bytes);
    let cell =
        text.split(['\n', '\r', ',', ';', '\t', '"']).find(|cell| !cell.is_ascii()).unwrap_or_default();
    let start =
        cell.find(|character: char| !character.is_ascii()).unwrap_or(0).saturating_sub(SAMPLE_LENGTH / 2);
    let sample: String = cell[start..].chars().take(SAMPLE_LENGTH).collect();
    codes::encoding_required(likely.name().to_ascii_lowercase(), sample)
}

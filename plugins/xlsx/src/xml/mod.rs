//! Reads XML as a stream of tags, in place.
//!
//! It checks no more than reading takes. A general parser needs as long for a sheet as the whole export may.

mod tag;
mod text;

pub use tag::{Tag, number};

use crate::failure::{Failure, Reading};
use crate::format::Window;
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use memchr::{memchr, memmem};
use std::ops::Range;

pub enum Event<'a> {
    Open(Tag<'a>),
    Close,
}

pub struct Xml<'a> {
    window: Window<'a>,
    /// How many elements are open.
    depth: usize,
    /// The last tag was like `<a/>`, and its close has not been given yet.
    owes_close: bool,
}

/// What `step` passed. A tag is where it stands among the window's bytes.
enum Step {
    Open(Range<usize>),
    Close,
    End,
}

impl<'a> Xml<'a> {
    pub fn new(mut window: Window<'a>) -> Reading<Self> {
        const DECLARATION_SIZE: usize = 256;
        window.want(DECLARATION_SIZE)?;
        if let Some(encoding) = encoding_of(window.rest()).filter(|&encoding| encoding != UTF_8) {
            window.decode(encoding)?;
        }
        Ok(Self { window, depth: 0, owes_close: false })
    }

    /// Right after a tag has opened, this stands for its element.
    pub fn depth(&self) -> usize {
        self.depth
    }

    /// The next tag that opens anywhere in the element at a depth, and None once that has closed. Depth zero is
    /// the whole document.
    #[inline]
    pub fn inside(&mut self, depth: usize) -> Reading<Option<Tag<'_>>> {
        while self.depth >= depth {
            match self.step()? {
                Step::Open(tag) => return Ok(Some(Tag::new(self.window.passed(tag)))),
                Step::Close => {}
                Step::End => break,
            }
        }
        Ok(None)
    }

    /// The next tag, for content in which text and elements mix.
    pub fn next_event(&mut self) -> Reading<Event<'_>> {
        match self.step()? {
            Step::Open(tag) => Ok(Event::Open(Tag::new(self.window.passed(tag)))),
            Step::Close => Ok(Event::Close),
            Step::End => Err(self.window.damage()),
        }
    }

    /// Passes the rest of the element that has just opened.
    pub fn skip(&mut self) -> Reading {
        let depth = self.depth;
        while self.inside(depth)?.is_some() {}
        Ok(())
    }

    /// Some of the bytes ahead, for a caller that knows a whole element in its usual spelling at sight.
    #[inline]
    pub fn ahead(&self) -> &[u8] {
        if self.owes_close { &[] } else { self.window.rest() }
    }

    /// Passes whole elements that were seen [ahead](Self::ahead).
    #[inline]
    pub fn pass(&mut self, size: usize) {
        self.window.pass(size);
    }

    #[inline]
    fn step(&mut self) -> Reading<Step> {
        if std::mem::take(&mut self.owes_close) {
            self.depth -= 1;
            return Ok(Step::Close);
        }
        loop {
            if !self.seek_markup()? {
                return if self.depth == 0 { Ok(Step::End) } else { Err(self.window.damage()) };
            }
            if matches!(self.window.rest().get(1), Some(b'!' | b'?')) {
                self.pass_special()?;
                continue;
            }
            let size = self.measure(tag::size)?;
            let (closes, is_empty) = (self.window.rest()[1] == b'/', self.window.rest()[size - 2] == b'/');
            let tag = self.window.pass(size);
            if closes {
                self.depth = self.depth.checked_sub(1).ok_or_else(|| self.window.damage())?;
                return Ok(Step::Close);
            }
            (self.depth, self.owes_close) = (self.depth + 1, is_empty);
            return Ok(Step::Open(tag.start + 1..tag.end - 1 - usize::from(is_empty)));
        }
    }

    /// Goes to the next `<`, with enough in sight to tell what it starts. False at the end of the document.
    #[inline]
    fn seek_markup(&mut self) -> Reading<bool> {
        while self.window.rest().first() != Some(&b'<') {
            let rest = self.window.rest();
            self.window.pass(memchr(b'<', rest).unwrap_or(rest.len()));
            if !self.window.want(1)? {
                return Ok(false);
            }
        }
        self.window.want(text::CDATA.len())?;
        Ok(true)
    }

    /// Passes a comment, an instruction, a declaration or a CDATA section, and says where it stood.
    #[cold]
    fn pass_special(&mut self) -> Reading<Range<usize>> {
        let end: &[u8] = match self.window.rest() {
            [_, b'?', ..] => b"?>",
            [_, b'!', b'-', b'-', ..] => b"-->",
            rest if rest.starts_with(text::CDATA) => b"]]>",
            _ => b">",
        };
        let size = self.measure(|rest| Some(memmem::find(rest, end)? + end.len()))?;
        Ok(self.window.pass(size))
    }

    /// Reads on until `size` sees the end of what is ahead.
    #[inline]
    fn measure(&mut self, size: impl Fn(&[u8]) -> Option<usize>) -> Reading<usize> {
        loop {
            let rest = self.window.rest();
            if let Some(size) = size(rest) {
                return Ok(size);
            }
            let seen = rest.len();
            self.window.want(seen * 2 + 1)?;
            if self.window.rest().len() == seen {
                return Err(self.window.damage());
            }
        }
    }
}

/// By the byte-order mark, or else the declaration.
fn encoding_of(head: &[u8]) -> Option<&'static Encoding> {
    match head {
        [b'<', 0, ..] => Some(UTF_16LE),
        [0, b'<', ..] => Some(UTF_16BE),
        [b'<', b'?', declaration @ ..] => {
            let label = Tag::new(&declaration[..memchr(b'?', declaration)?]).raw(b"encoding")?;
            // A declaration that can be read as ASCII is not UTF-16, whatever it says.
            Some(Encoding::for_label(label)?.output_encoding())
        }
        _ => Some(Encoding::for_bom(head)?.0),
    }
}

pub fn utf8(bytes: &[u8]) -> Reading<&str> {
    std::str::from_utf8(bytes).map_err(|_| Failure::damaged(bytes))
}

//! The text that a cell shows.

use super::{Reader, count};
use crate::failure::Reading;
use crate::xml::Event;

impl Reader<'_> {
    /// Reads to the end of a cell, keeps its text, and says whether it had any paragraph.
    pub(super) fn read_paragraphs(&mut self) -> Reading<bool> {
        let (depth, mut has_paragraph) = (self.xml.depth(), false);
        self.text.clear();
        while self.xml.depth() >= depth {
            if self.xml.depth() > depth {
                self.xml.text(&mut self.text)?;
            }
            let Event::Open(tag) = self.xml.next_event()? else { continue };
            match tag.full_name {
                b"text:p" | b"text:h" if std::mem::replace(&mut has_paragraph, true) => self.text.push(b'\n'),
                b"text:line-break" => self.text.push(b'\n'),
                b"text:tab" => self.text.push(b'\t'),
                b"text:s" => {
                    // One more than a cell may hold is enough to have it refused.
                    let room = self.max_cell_size.saturating_add(1).saturating_sub(self.text.len());
                    let spaces = (count(tag, b"text:c")? as usize).min(room);
                    self.budget.spend(spaces as u64)?;
                    self.text.extend(std::iter::repeat_n(b' ', spaces));
                }
                // Not the cell's own text, but a phonetic guide, a note or a drawing.
                name if name == b"text:ruby-text" || !name.starts_with(b"text:") => self.xml.skip()?,
                _ => {}
            }
        }
        Ok(has_paragraph)
    }
}

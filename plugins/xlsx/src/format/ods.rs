//! `.ods`. calamine's reader fills the whole rectangle, and shows neither merged cells nor errors.

use super::Cell;
use super::stored::{StoredSheet, StoredWorkbook};
use crate::failure::{Budget, Failure, Reading};
use crate::value::{write_iso, write_number, write_time};
use calamine::Dimensions;
use masterbelt_sdk::import::{CellKind, SourceFile};
use quick_xml::escape::resolve_xml_entity;
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};
use std::io::BufRead;

pub const CONTENT: &str = "content.xml";

struct Parser<R> {
    xml: Reader<R>,
    budget: Budget,
    max_cell_size: usize,
    sheet: StoredSheet,
    row: u32,
    column: u32,
}

pub fn read(content: impl BufRead, budget: Budget, file: &SourceFile) -> Reading<StoredWorkbook> {
    let mut xml = Reader::from_reader(content);
    xml.config_mut().expand_empty_elements = true;
    let max_cell_size = file.max_cell_size as usize;
    let mut parser = Parser { xml, budget, max_cell_size, sheet: StoredSheet::default(), row: 0, column: 0 };
    let mut book = StoredWorkbook::default();
    let (mut buffer, mut inner_buffer) = (Vec::new(), Vec::new());
    let (mut is_spreadsheet, mut row_start, mut row_count) = (false, 0, 1);
    loop {
        buffer.clear();
        match parser.xml.read_event_into(&mut buffer)? {
            Event::Start(element) => match element.name().as_ref() {
                b"office:spreadsheet" => is_spreadsheet = true,
                b"table:table" => {
                    (parser.sheet.name, parser.row) =
                        (attribute(&element, "table:name")?.unwrap_or_default(), 0)
                }
                b"table:table-row" => {
                    (row_start, row_count) =
                        (parser.sheet.cells.len(), count(&element, "table:number-rows-repeated")?);
                    parser.column = 0;
                }
                b"table:table-cell" | b"table:covered-table-cell" => {
                    parser.read_cell(&element, &mut inner_buffer)?
                }
                b"table:shapes" | b"table:tracked-changes" | b"table:dde-links" => {
                    _ = parser.xml.read_to_end_into(element.name(), &mut inner_buffer)?
                }
                _ => {}
            },
            Event::End(element) if element.name().as_ref() == b"table:table-row" => {
                parser.end_row(row_start, row_count)?
            }
            Event::End(element) if element.name().as_ref() == b"table:table" => {
                book.sheets.push(std::mem::take(&mut parser.sheet))
            }
            Event::End(element) if element.name().as_ref() == b"office:spreadsheet" => return Ok(book),
            Event::Eof => {
                return Err(if is_spreadsheet { Failure::Truncated } else { Failure::NotAWorkbook });
            }
            _ => {}
        }
    }
}

impl<R: BufRead> Parser<R> {
    fn end_row(&mut self, start: usize, count: u32) -> Reading {
        let cells = &mut self.sheet.cells;
        let end = cells.len();
        for copy in (1..count).take_while(|_| start < end) {
            for index in start..end {
                let (cell, text) = cells[index].clone();
                self.budget.spend_on_copies(1, text.len())?;
                cells.push((Cell { row: cell.row.saturating_add(copy), ..cell }, text));
            }
        }
        self.row = self.row.saturating_add(count);
        Ok(())
    }

    fn read_cell(&mut self, element: &BytesStart<'_>, buffer: &mut Vec<u8>) -> Reading {
        let start = self.sheet.text.len();
        let has_paragraph = self.read_paragraphs(buffer)?;
        let text = &mut self.sheet.text;
        // The paragraphs hold what is shown. For all but text and errors, an attribute holds what is stored.
        let mut stored = |name| -> Reading<_> {
            text.truncate(start);
            attribute(element, name)?.ok_or_else(|| Failure::Damaged(name.to_owned()))
        };
        let kind = match attribute(element, "office:value-type")?.as_deref() {
            _ if attribute(element, "calcext:value-type")?.is_some_and(|kind| kind == "error") => {
                CellKind::Error
            }
            Some("float" | "percentage" | "currency") => write_number(stored("office:value")?.parse()?, text),
            Some("boolean") => {
                let is_true = matches!(stored("office:boolean-value")?.as_str(), "true" | "1");
                text.push_str(if is_true { "true" } else { "false" });
                CellKind::Bool
            }
            Some("date") => write_iso(&stored("office:date-value")?, text),
            Some("time") => {
                let duration = stored("office:time-value")?;
                match milliseconds(&duration) {
                    Some(time) => write_time(time, text),
                    None => write_iso(&duration, text),
                }
            }
            None if !has_paragraph && attribute(element, "table:formula")?.is_some() => {
                CellKind::UnsavedFormula
            }
            _ => {
                if let Some(string) =
                    attribute(element, "office:string-value")?.filter(|string| !string.is_empty())
                {
                    text.replace_range(start.., &string);
                }
                CellKind::Text
            }
        };
        self.add_cell(element, kind, start)
    }

    fn add_cell(&mut self, element: &BytesStart<'_>, kind: CellKind, start: usize) -> Reading {
        let (row, first) = (self.row, self.column);
        let copies = count(element, "table:number-columns-repeated")?;
        self.column = first.saturating_add(copies);
        let text = start..self.sheet.text.len();
        if text.is_empty() && kind != CellKind::UnsavedFormula {
            return Ok(());
        }
        self.budget.spend_on_copies(u64::from(copies) - 1, text.len())?;
        self.sheet
            .cells
            .extend((first..self.column).map(|column| (Cell { row, column, kind }, text.clone())));
        let (rows, columns) =
            (count(element, "table:number-rows-spanned")?, count(element, "table:number-columns-spanned")?);
        if rows > 1 || columns > 1 {
            self.sheet.merges.push(Dimensions::new(
                (row, first),
                (row.saturating_add(rows - 1), first.saturating_add(columns - 1)),
            ));
        }
        Ok(())
    }

    /// Reads to the end of a cell, adds its text to the sheet's, and says whether it had any paragraph.
    fn read_paragraphs(&mut self, buffer: &mut Vec<u8>) -> Reading<bool> {
        let text = &mut self.sheet.text;
        let start = text.len();
        // Inside what is not the cell's own text, such as a note or a phonetic guide, `ignored_from` is the
        // depth at which that began.
        let (mut depth, mut ignored_from, mut has_paragraph) = (0_u32, None, false);
        loop {
            buffer.clear();
            let is_kept = depth > 0 && ignored_from.is_none();
            match self.xml.read_event_into(buffer)? {
                Event::Start(element) => {
                    depth += 1;
                    match element.name().as_ref() {
                        _ if ignored_from.is_some() => {}
                        b"text:p" | b"text:h" if std::mem::replace(&mut has_paragraph, true) => {
                            text.push('\n')
                        }
                        b"text:line-break" => text.push('\n'),
                        b"text:tab" => text.push('\t'),
                        b"text:s" => {
                            // One more than a cell may hold is enough to have it refused.
                            let room = (self.max_cell_size + 1).saturating_sub(text.len() - start);
                            let spaces = (count(&element, "text:c")? as usize).min(room);
                            self.budget.spend(spaces as u64)?;
                            text.extend(std::iter::repeat_n(' ', spaces));
                        }
                        name if name == b"text:ruby-text" || !name.starts_with(b"text:") => {
                            ignored_from = Some(depth)
                        }
                        _ => {}
                    }
                }
                Event::End(_) if depth == 0 => return Ok(has_paragraph),
                Event::End(_) => {
                    ignored_from = ignored_from.filter(|&from| from < depth);
                    depth -= 1;
                }
                Event::Text(content) if is_kept => text.push_str(&content.xml10_content()?),
                Event::CData(content) if is_kept => text.push_str(&content.xml10_content()?),
                Event::GeneralRef(entity) if is_kept => {
                    match (entity.resolve_char_ref()?, entity.decode()?) {
                        (Some(character), _) => text.push(character),
                        (None, name) => text.push_str(
                            resolve_xml_entity(&name).ok_or_else(|| Failure::Damaged(format!("&{name};")))?,
                        ),
                    }
                }
                Event::Eof => return Err(Failure::Truncated),
                _ => {}
            }
        }
    }
}

fn attribute(element: &BytesStart<'_>, name: &str) -> Reading<Option<String>> {
    let Some(attribute) = element.try_get_attribute(name)? else { return Ok(None) };
    Ok(Some(attribute.decoded_and_normalized_value(XmlVersion::Implicit1_0, element.decoder())?.into_owned()))
}

/// How many of something there are: one, unless the attribute says more.
fn count(element: &BytesStart<'_>, name: &str) -> Reading<u32> {
    Ok(attribute(element, name)?.map(|count| count.parse()).transpose()?.unwrap_or(1).max(1))
}

/// Reads a duration such as `PT12H30M05.5S`.
fn milliseconds(duration: &str) -> Option<u64> {
    let (hours, rest) = duration.strip_prefix("PT")?.split_once('H')?;
    let (minutes, seconds) = rest.strip_suffix('S')?.split_once('M')?;
    let seconds = (hours.parse::<f64>().ok()? * 60.0 + minutes.parse::<f64>().ok()?) * 60.0
        + seconds.parse::<f64>().ok()?;
    Some((seconds * 1000.0).round() as u64)
}

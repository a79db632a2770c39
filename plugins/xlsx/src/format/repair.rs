//! Rewrites the two things in a workbook that calamine would misread or refuse.

use super::package::{Package, Sign};
use crate::failure::Reading;
use masterbelt_sdk::import::Input;
use memchr::memmem;

/// None when the workbook can be read as it is, as most can.
pub fn repaired(mut package: Package) -> Reading<Option<Input>> {
    let mut replacements = Vec::new();
    if let Some(part) = package.find("styles.xml") {
        replacements.extend(with_known_date_formats(&package.bytes(part)?).map(|bytes| (part, bytes)));
    }
    for part in package.parts_with(Sign::ErrorCells).collect::<Vec<_>>() {
        replacements.extend(with_known_errors(&package.bytes(part)?).map(|bytes| (part, bytes)));
    }
    if replacements.is_empty() { Ok(None) } else { package.with_parts(replacements).map(Some) }
}

/// Excel in Japanese, Chinese and Korean has built-in date formats of its own, such as 3月1日. calamine takes
/// their cells for plain numbers.
fn with_known_date_formats(styles: &[u8]) -> Option<Vec<u8>> {
    let styles = std::str::from_utf8(styles).ok()?;
    let (definitions, uses) = styles.split_at(styles.find("cellXfs")?);
    let mut repaired = uses.to_owned();
    for format in (27..=36).chain(50..=58).map(|id| format!(r#"numFmtId="{id}""#)) {
        if !definitions.contains(&format!("numFmt {format}")) {
            repaired = repaired.replace(&format, r#"numFmtId="22""#);
        }
    }
    (repaired != uses).then(|| [definitions, &repaired].concat().into_bytes())
}

/// calamine gives up on a sheet at an error that it does not know, such as `#SPILL!`, even in a column that
/// nobody reads. Excel saves those as `#VALUE!` for older readers, and so does this.
fn with_known_errors(sheet: &[u8]) -> Option<Vec<u8>> {
    const KNOWN: [&[u8]; 7] = [b"#DIV/0!", b"#N/A", b"#NAME?", b"#NULL!", b"#NUM!", b"#REF!", b"#VALUE!"];
    let (mut repaired, mut copied) = (Vec::new(), 0);
    for attribute in memmem::find_iter(sheet, br#" t="e""#) {
        let tag_end = attribute + memchr::memchr(b'>', &sheet[attribute..])?;
        if sheet[tag_end - 1] == b'/' || attribute < copied {
            continue;
        }
        let cell = &sheet[tag_end..tag_end + memmem::find(&sheet[tag_end..], b"</c>")?];
        let (Some(open), Some(close)) = (memmem::find(cell, b"<v>"), memmem::find(cell, b"</v>")) else {
            continue;
        };
        if cell.get(open + 3..close).is_some_and(|error| !KNOWN.contains(&error)) {
            repaired.extend_from_slice(&sheet[copied..tag_end + open + 3]);
            repaired.extend_from_slice(b"#VALUE!");
            copied = tag_end + close;
        }
    }
    (copied > 0).then(|| [&repaired, &sheet[copied..]].concat())
}

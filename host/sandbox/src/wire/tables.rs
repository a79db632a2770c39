//! What an importer is asked and what it offers. `spec/plugins.md` has the extensions' payloads.

use super::common::Extension;
use super::reader;
use masterbelt_data::{Candidate, Candidates, Remark};
use masterbelt_ir::Options;

pub(crate) fn request(master: &str, options: &Options, comment: Option<&str>) -> reader::Request {
    let comment = comment.map(|mark| Extension { name: "comment".into(), payload: mark.into() });
    reader::Request {
        master: master.into(),
        options: super::options(options),
        extensions: comment.into_iter().collect(),
    }
}

/// The error is the extension at fault.
pub(crate) fn candidates(list: reader::CandidateList) -> Result<Candidates, &'static str> {
    let mut tables = Vec::new();
    for table in list.tables {
        let listed = table.extensions.iter().find(|extension| extension.name == "keys");
        tables.push(Candidate {
            sheet: table.sheet,
            decimal_comma_likely: table.decimal_comma_likely,
            rejects_long_rows: table.rejects_long_rows,
            keys: listed.map(|extension| keys(&extension.payload).ok_or("keys")).transpose()?,
        });
    }
    let rivals = list.extensions.iter().filter(|extension| extension.name == "visible-rival");
    Ok(Candidates {
        tables,
        must_be_unique: list.must_be_unique,
        visible_rivals: rivals.map(|rival| String::from_utf8_lossy(&rival.payload).into_owned()).collect(),
    })
}

/// None if one is cut short, or is not UTF-8.
fn keys(mut payload: &[u8]) -> Option<Vec<String>> {
    let mut keys = Vec::new();
    while !payload.is_empty() {
        let (size, rest) = payload.split_first_chunk()?;
        let (key, rest) = rest.split_at_checked(u32::from_le_bytes(*size) as usize)?;
        keys.push(std::str::from_utf8(key).ok()?.to_owned());
        payload = rest;
    }
    Some(keys)
}

/// None if one is cut short, out of order, or about a cell that is not there.
pub(super) fn remarks(extensions: &[Extension], cell_count: usize) -> Option<Vec<(u32, Remark)>> {
    let Some(extension) = extensions.iter().find(|it| it.name == "cell-remarks") else {
        return Some(Vec::new());
    };
    let (mut payload, mut remarks, mut last_cell) = (&extension.payload[..], Vec::new(), 0);
    while !payload.is_empty() {
        let (&[a, b, c, d, kind, size @ ..], rest) = payload.split_first_chunk::<9>()?;
        let (text, rest) = rest.split_at_checked(u32::from_le_bytes(size) as usize)?;
        let cell = Some(u32::from_le_bytes([a, b, c, d]))
            .filter(|&it| it >= last_cell && (it as usize) < cell_count)?;
        (payload, last_cell) = (rest, cell);
        let remark = match kind {
            0 => Remark::Shown(std::str::from_utf8(text).ok()?.to_owned()),
            1 => Remark::Merged,
            2 => Remark::Stale,
            3 => Remark::Total,
            _ => continue,
        };
        remarks.push((cell, remark));
    }
    Some(remarks)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn decoded(payload: &[u8]) -> Option<Vec<(u32, Remark)>> {
        remarks(&[Extension { name: "cell-remarks".into(), payload: payload.into() }], 3)
    }

    #[test]
    fn a_remark_of_a_later_kind_is_skipped() {
        let payload = b"\x01\0\0\0\x63\x01\0\0\0?\x02\0\0\0\0\x02\0\0\x0007";
        assert_eq!(decoded(payload), Some(vec![(2, Remark::Shown("07".into()))]));
    }

    #[test]
    fn a_broken_remark_is_refused() {
        for payload in [
            &b"\x03\0\0\0\x01\0\0\0\0"[..],
            b"\x01\0\0\0\x01\0\0\0\0\0\0\0\0\x01\0\0\0\0",
            b"\0\0\0\0\0\x02\0\0\0a",
            b"\0\0\0\0\0\x01\0\0\0\xff",
            b"\0\0\0\0\x01",
        ] {
            assert_eq!(decoded(payload), None, "{payload:?}");
        }
    }
}

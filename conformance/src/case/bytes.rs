//! The two spellings of exact bytes.

use anyhow::{Context, Result, bail};

pub fn from_hex(text: &str) -> Result<Vec<u8>> {
    let digits = text.chars().filter(|c| !c.is_whitespace());
    let digits: Vec<u32> = digits
        .map(|c| c.to_digit(16).with_context(|| format!("`{c}` is no hexadecimal digit")))
        .collect::<Result<_>>()?;
    if !digits.len().is_multiple_of(2) {
        bail!("the number of hexadecimal digits is odd");
    }
    Ok(digits.chunks(2).map(|pair| (pair[0] * 16 + pair[1]) as u8).collect())
}

pub fn unescape(mut text: &str) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    while let Some((plain, escape)) = text.split_once('\\') {
        bytes.extend(plain.bytes());
        let mut characters = escape.chars();
        let letter = characters.next().context("a backslash ends the text")?;
        text = characters.as_str();
        match letter {
            'n' => bytes.push(b'\n'),
            'r' => bytes.push(b'\r'),
            't' => bytes.push(b'\t'),
            '0' => bytes.push(0),
            '\\' => bytes.push(b'\\'),
            'x' => {
                let (digits, rest) = text.split_at_checked(2).context("`\\x` needs two digits")?;
                bytes.extend(from_hex(digits)?);
                text = rest;
            }
            'u' => {
                let (character, rest) =
                    braced_character(text).context("`\\u` needs a code point in braces")?;
                bytes.extend(character.to_string().bytes());
                text = rest;
            }
            other => bail!("`\\{other}` is no escape; a backslash is `\\\\`"),
        }
    }
    bytes.extend(text.bytes());
    Ok(bytes)
}

fn braced_character(text: &str) -> Option<(char, &str)> {
    let (digits, rest) = text.strip_prefix('{')?.split_once('}')?;
    Some((char::from_u32(u32::from_str_radix(digits, 16).ok()?)?, rest))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn escapes_give_exact_bytes() {
        assert_eq!(unescape(r"a\r\n\0\\\xff\u{e9}").unwrap(), b"a\r\n\0\\\xff\xc3\xa9");
        assert_eq!(from_hex("EF bb\nBF").unwrap(), [0xef, 0xbb, 0xbf]);
    }

    #[test]
    fn mistakes_are_refused() {
        for text in [r"\q", r"\x4", r"\xzz", r"\u{d800}", r"\u12", "\\"] {
            assert!(unescape(text).is_err(), "{text}");
        }
        assert!(from_hex("abc").is_err());
    }
}

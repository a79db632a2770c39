//! Reads number format codes, such as `#,##0" yen"` and `[h]:mm` (ECMA-376 part 1, 18.8.30 and 18.8.31).

use super::{Digits, Format, Notation};
use std::collections::BTreeMap;
use std::rc::Rc;

/// The number formats of a workbook's styles, while they are being read.
#[derive(Default)]
pub struct Formats {
    /// By id. One of these replaces the built-in format of its id.
    defined: BTreeMap<u32, Format>,
    /// The id of each style's format.
    styles: Vec<u32>,
}

impl Formats {
    pub fn define(&mut self, id: u32, code: &str) {
        self.defined.insert(id, parse(code));
    }

    pub fn add_style(&mut self, id: u32) {
        self.styles.push(id);
    }

    pub fn by_style(self) -> Rc<[Format]> {
        self.styles.iter().map(|id| self.defined.get(id).copied().unwrap_or_else(|| built_in(*id))).collect()
    }
}

/// The ids from 27 to 36 and from 50 to 58 are East Asian, and those from 59 to 81 Thai.
fn built_in(id: u32) -> Format {
    match id {
        2 | 60 => parse("0.00"),
        3 | 37 | 38 | 41 | 61 => parse("#,##0"),
        4 | 39 | 40 | 43 | 62 => parse("#,##0.00"),
        9 | 67 => parse("0%"),
        10 | 68 => parse("0.00%"),
        11 => parse("0.00E+00"),
        48 => parse("##0.0E+0"),
        12 | 13 | 69 | 70 => parse("# ?/?"),
        14..=17 | 22 | 27..=31 | 34..=36 | 50..=58 | 71..=74 | 77 | 81 => Format::Date,
        18..=21 | 32 | 33 | 45 | 47 | 75 | 76 | 78 | 80 => Format::Time,
        46 | 79 => Format::Elapsed,
        _ => Format::Plain,
    }
}

fn parse(code: &str) -> Format {
    let section = Section::first_of(code);
    let mut symbols = section.symbols.replace("am/pm", "h").replace("a/p", "h");
    for general in ["general", "standard", "g/"] {
        symbols = symbols.replace(general, "#");
    }
    // Zeros in a date are its fraction of a second, or mere text. Otherwise they make letters a unit, as in `0 days`.
    let lead = symbols.split('0').next().unwrap_or_default();
    let leads_with_date = lead.contains(['y', 'm', 'd', 'h', 's'])
        && lead.chars().filter(char::is_ascii_alphabetic).all(|letter| "ymdhsegbat".contains(letter));
    let has = |letters: &str| symbols.contains(|symbol| letters.contains(symbol));
    let are_all_for_dates = symbols.chars().filter(char::is_ascii_alphabetic).all(|it| "abeg".contains(it));
    if section.is_elapsed {
        Format::Elapsed
    } else if symbols.contains(['#', '?']) || (symbols.contains('0') && !leads_with_date) {
        digits(&symbols, section.has_text)
    } else if has("hs") && !has("ydeg") && !symbols.contains("mmm") {
        Format::Time
    } else if has("ymdhs") || (are_all_for_dates && (has("beg") || symbols.contains("aaa"))) {
        Format::Date
    } else {
        Format::Plain
    }
}

fn digits(symbols: &str, has_text: bool) -> Format {
    let (mantissa, notation) = match symbols.split_once("e+").or_else(|| symbols.split_once("e-")) {
        Some((mantissa, _)) => (mantissa, Notation::Exponent),
        None if symbols.contains('%') => (symbols, Notation::Percent),
        None if symbols.contains("?/") => ("", Notation::Fraction),
        None => (symbols, Notation::Decimal),
    };
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let zeros = |part: &str| part.matches('0').count().try_into().unwrap_or(u8::MAX);
    // With a currency or a unit it is plainly one number, and nobody typed its commas.
    let is_bare = !has_text && !mantissa.contains(|symbol: char| symbol.is_alphabetic());
    Digits {
        least_whole: zeros(whole),
        least_fraction: if is_bare { zeros(fraction) } else { 0 },
        has_groups: is_bare && whole.trim_end_matches([',', ' ']).contains(','),
        notation,
    }
    .into()
}

/// The part of a code that is for positive numbers.
#[derive(Default)]
struct Section {
    /// In lower case, and without what is quoted, escaped or in brackets.
    symbols: String,
    /// Whether it shows any text of its own, other than spaces.
    has_text: bool,
    is_elapsed: bool,
}

impl Section {
    fn first_of(code: &str) -> Self {
        let mut section = Self::default();
        let mut rest = code.chars();
        while let Some(character) = rest.next() {
            match character {
                ';' => break,
                '"' => section.add_text(rest.by_ref().take_while(|&next| next != '"')),
                '\\' => section.add_text(rest.next().into_iter()),
                // Room as wide as the next character, and a filling of it.
                '_' | '*' => _ = rest.next(),
                '[' => {
                    section.add_bracket(&rest.by_ref().take_while(|&next| next != ']').collect::<String>())
                }
                '$' => section.has_text = true,
                _ if character.is_ascii() => section.symbols.push(character.to_ascii_lowercase()),
                _ => section.has_text = true,
            }
        }
        section
    }

    fn add_text(&mut self, text: impl Iterator<Item = char>) {
        self.has_text |= text.filter(|character| !character.is_whitespace()).count() > 0;
    }

    /// A colour, a condition, a locale, a currency as in `[$€-407]`, or a unit of elapsed time.
    fn add_bracket(&mut self, content: &str) {
        let is_all = |unit: char| content.chars().all(|letter| letter.eq_ignore_ascii_case(&unit));
        self.is_elapsed |= !content.is_empty() && "hms".chars().any(is_all);
        self.has_text |= content.starts_with('$') && !content.starts_with("$-");
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn dates_times_and_durations_are_told_apart() {
        let dates = [
            "yyyy\\-mm\\-dd",
            "[$-411]ggge\"年\"m\"月\"",
            "[$-F800]dddd",
            "aaa",
            "mm",
            "e",
            "d/m h:mm:ss.000",
            "yyyy/m/d 0:00",
            "dd.mm.yyyy hh:mm:ss,000",
        ];
        let times = [
            "h:mm",
            "[$-409]h:mm\\ AM/PM;@",
            "mm:ss.0",
            "mm:ss,0",
            "hh:mm:ss\\.000",
            "h\"時\"00\"分\"",
            "[Red]hh\"時\"mm\"分\"",
            "上午/下午h\"时\"",
        ];
        let elapsed = ["[h]:mm", "[Blue][mm]:ss", "[SS].00"];
        for (codes, format) in
            [(&dates[..], Format::Date), (&times, Format::Time), (&elapsed, Format::Elapsed)]
        {
            codes.iter().for_each(|code| assert_eq!(parse(code), format, "{code}"));
        }
    }

    #[test]
    fn letters_that_are_text_make_no_date() {
        let codes = [
            "\"\\\"#,##0\" days\"",
            "\"_\"0\" hits\"",
            "0\\d",
            "0_m",
            "0*s",
            "0 days",
            "USD 0",
            "[Magenta]0",
            "[$SEK-41D] #,##0.00",
            "General\" m\"",
            "G/標準",
            "Standard",
            "BOOLEAN",
            "0;yyyy",
            "\"yes\";\"yes\";\"no\"",
            "@",
            "",
        ];
        codes.iter().for_each(|code| assert_eq!(parse(code), Format::Plain, "{code}"));
    }

    #[test]
    fn a_number_is_shown_with_what_a_person_might_have_typed() {
        for (code, stored, shown) in [
            ("000", "7", Some("007")),
            ("000", "-7", Some("-007")),
            ("000", "1234", None),
            ("000\\-0000", "600001", Some("0600001")),
            ("0.00", "7.1", Some("7.10")),
            ("0.0", "7.125", None),
            ("0.0", "95", None),
            ("#,##0", "101102103", Some("101,102,103")),
            ("#,##0_);[Red](#,##0)", "-1500.5", Some("-1,500.5")),
            ("#,##0", "999", None),
            ("0%", "0.07", Some("7%")),
            ("0.00E+00", "12000", Some("1.20E+04")),
            ("# ?/?", "1.5", Some("1 1/2")),
            ("# ??/??", "0.75", Some("3/4")),
            ("# ?/?", "2", None),
        ] {
            let Format::Digits(digits) = parse(code) else { panic!("{code}") };
            assert_eq!(digits.show(stored.parse().unwrap(), stored).as_deref(), shown, "{code}");
        }
    }
}

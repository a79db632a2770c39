//! How a number is shown, as far as that may be what somebody typed: `007`, `1,200` or `50%`.

use super::{Format, write_number};

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Digits {
    /// Zeros fill the places before the point up to this many.
    pub least_whole: u8,
    /// Likewise after the point.
    pub least_fraction: u8,
    pub has_groups: bool,
    pub notation: Notation,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Notation {
    #[default]
    Decimal,
    Percent,
    Exponent,
    Fraction,
    /// LibreOffice can save a bool as a number that is shown as a word.
    Truth,
}

impl From<Digits> for Format {
    fn from(digits: Digits) -> Self {
        let adds_nothing = digits == Digits { least_whole: digits.least_whole.min(1), ..Digits::default() };
        if adds_nothing { Self::Plain } else { Self::Digits(digits) }
    }
}

impl Digits {
    /// None when that is just as it is stored. Digits that the format would round away stay.
    pub fn show(self, number: f64, stored: &str) -> Option<String> {
        let shown = match self.notation {
            Notation::Decimal => self.fill(stored),
            Notation::Percent => {
                let mut percent = String::new();
                write_number(number * 100.0, &mut percent);
                self.fill(&percent) + "%"
            }
            Notation::Exponent => {
                let scientific = format!("{:e}", stored.parse::<f64>().ok()?);
                let (mantissa, exponent) = scientific.split_once('e')?;
                format!("{}E{:+03}", self.fill(mantissa), exponent.parse::<i32>().ok()?)
            }
            Notation::Fraction => fraction(number)?,
            Notation::Truth => if number == 0.0 { "FALSE" } else { "TRUE" }.to_owned(),
        };
        (shown != stored).then_some(shown)
    }

    fn fill(self, decimal: &str) -> String {
        let unsigned = decimal.trim_start_matches('-');
        let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
        let zeros =
            |least: u8, part: &str| std::iter::repeat_n('0', usize::from(least).saturating_sub(part.len()));
        let mut shown = decimal[..decimal.len() - unsigned.len()].to_owned();
        let places = (0..whole.len().max(self.least_whole.into())).rev();
        for (digit, places_after) in zeros(self.least_whole, whole).chain(whole.chars()).zip(places) {
            shown.push(digit);
            if self.has_groups && places_after > 0 && places_after % 3 == 0 {
                shown.push(',');
            }
        }
        // `95.0` is just how a column shows 95, while `7.10` may well be no 7.1.
        if !fraction.is_empty() {
            shown.push('.');
            shown.extend(fraction.chars().chain(zeros(self.least_fraction, fraction)));
        }
        shown
    }
}

/// None for a whole number, and for one that no small denominator gives exactly.
fn fraction(number: f64) -> Option<String> {
    let (whole, part) = (number.trunc(), number.fract().abs());
    let is_whole = |times: f64| (times - times.round()).abs() < 1e-9;
    let denominator = (1..1000).map(f64::from).find(|denominator| is_whole(part * denominator))?;
    let numerator = (part * denominator).round();
    (denominator > 1.0).then(|| match whole {
        0.0 => format!("{}/{denominator}", numerator.copysign(number)),
        _ => format!("{whole} {numerator}/{denominator}"),
    })
}

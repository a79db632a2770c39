//! Dates, times and durations, which come out alike whether a file counts days or spells them.

use super::{Format, append};
use jiff::civil::{Date, DateTime, Time, date};
use jiff::{SignedDuration, Span, SpanRelativeTo};
use masterbelt_sdk::import::CellKind;

/// In milliseconds.
const DAY: i64 = 86_400_000;
/// Under a format such as `h:mm`, less than this is a length of time. More is a date that shows only its hour.
const LONGEST_TIME: i64 = 10_000 * DAY;
const USUAL_DAY_ZERO: Date = date(1899, 12, 30);

/// Where a workbook's count of days starts.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Epoch {
    /// Excel's usual one, which has a 29 February 1900.
    #[default]
    Excel1900,
    DayZero(Date),
}

impl Epoch {
    pub const OPEN_DOCUMENT: Self = Self::DayZero(USUAL_DAY_ZERO);

    pub fn of_excel(is_1904: bool) -> Self {
        if is_1904 { Self::DayZero(date(1904, 1, 1)) } else { Self::Excel1900 }
    }

    fn day_zero(self) -> Date {
        if let Self::DayZero(day) = self { day } else { USUAL_DAY_ZERO }
    }
}

/// Writes nothing, and gives None, for a number that is no date of the years 1 to 9999.
pub fn write_serial(serial: f64, format: Format, epoch: Epoch, text: &mut String) -> Option<()> {
    const DAYS_OF_ALL_YEARS: f64 = 3_700_000.0;
    // Rounded first, so that a hair before midnight becomes the next day and not 24:00.
    let count = (serial.abs() < DAYS_OF_ALL_YEARS).then(|| (serial * DAY as f64).round() as i64)?;
    write_count(count, format, epoch, text)
}

/// `count` is the milliseconds since day zero began.
fn write_count(count: i64, format: Format, epoch: Epoch, text: &mut String) -> Option<()> {
    if is_length(count, format) || (0..DAY).contains(&count) {
        write_length(count, text);
        return Some(());
    }
    let (days, time) = (count.div_euclid(DAY), count.rem_euclid(DAY));
    if epoch == Epoch::Excel1900 && days == 60 {
        text.push_str("1900-02-29");
    } else {
        let days = days + i64::from(epoch == Epoch::Excel1900 && (1..60).contains(&days));
        let day = epoch.day_zero().checked_add(SignedDuration::from_hours(days * 24)).ok()?;
        append(text, format_args!("{}", Some(day).filter(|day| day.year() > 0)?));
    }
    if time > 0 {
        text.push('T');
        write_length(time, text);
    }
    Some(())
}

fn is_length(count: i64, format: Format) -> bool {
    format == Format::Elapsed || (format == Format::Time && count.abs() < LONGEST_TIME)
}

/// A time of day, or a duration once it is negative or as long as a day.
fn write_length(count: i64, text: &mut String) {
    let (seconds, fraction) = (count.abs() / 1000, count.abs() % 1000);
    let (hours, minutes, seconds) = (seconds / 3600, seconds / 60 % 60, seconds % 60);
    let is_time_of_day = (0..DAY).contains(&count);
    if is_time_of_day {
        append(text, format_args!("{hours:02}:{minutes:02}:{seconds:02}"));
    } else {
        append(text, format_args!("{}PT{hours}H{minutes}M{seconds}", if count < 0 { "-" } else { "" }));
    }
    if fraction > 0 {
        append(text, format_args!(".{fraction:03}"));
    }
    if !is_time_of_day {
        text.push('S');
    }
}

/// What is not understood, or has an offset from UTC, stays as it is written.
pub fn write_iso(written: &str, format: Format, epoch: Epoch, text: &mut String) -> CellKind {
    if write_parsed(&with_fewer_digits(written.trim_end_matches('Z')), format, epoch, text).is_some() {
        return CellKind::Date;
    }
    text.push_str(written);
    let is_iso = !written.is_empty() && written.bytes().all(|byte| b"0123456789+-.:DHMPSTYZ".contains(&byte));
    if is_iso { CellKind::Date } else { CellKind::Text }
}

fn write_parsed(written: &str, format: Format, epoch: Epoch, text: &mut String) -> Option<()> {
    let rounded = |length: SignedDuration| {
        let count = (length.as_nanos() + 500_000).div_euclid(1_000_000);
        i64::try_from(count).ok()
    };
    let day_zero = Epoch::DayZero(epoch.day_zero());
    if written.contains('P') {
        let length = written.parse::<Span>().ok()?.to_duration(SpanRelativeTo::days_are_24_hours()).ok()?;
        let format = if format == Format::Time { format } else { Format::Elapsed };
        return write_count(rounded(length)?, format, day_zero, text);
    }
    if written.split_once(':').is_some_and(|(_, rest)| rest.contains(['+', '-'])) {
        return None;
    }
    let Ok(moment) = written.parse::<DateTime>() else {
        let time = Some(written).filter(|time| time.contains(':'))?.parse::<Time>().ok()?;
        return write_count(rounded(time.duration_since(Time::midnight()))?, Format::Time, day_zero, text);
    };
    let since = |day: Date| rounded(moment.duration_since(day.into()));
    // Before its 29 February, Excel's count is a day behind the calendar's.
    let count = match since(epoch.day_zero())? {
        count if epoch == Epoch::Excel1900 && (DAY..61 * DAY).contains(&count) => count - DAY,
        count => count,
    };
    match count {
        count if is_length(count, format) => write_count(count, format, day_zero, text),
        _ => write_count(since(USUAL_DAY_ZERO)?, Format::Date, Epoch::OPEN_DOCUMENT, text),
    }
}

/// Excel writes all the noise of its arithmetic as fractions of a second.
fn with_fewer_digits(written: &str) -> String {
    const MOST_DIGITS: usize = 9;
    let Some((whole, rest)) = written.split_once('.') else { return written.to_owned() };
    let digits = rest.bytes().take_while(u8::is_ascii_digit).count();
    format!("{whole}.{}{}", &rest[..digits.min(MOST_DIGITS)], &rest[digits..])
}

//! Finds the name that a user probably meant.

/// Comparing costs the product of the lengths, and nobody mistypes a name this long.
const LONGEST_NAME: usize = 128;

/// The closest candidate within one edit per three characters, ignoring case. Ties go to the
/// alphabetically first, so the order of the candidates does not matter.
pub fn nearest<S: AsRef<str>>(written: &str, candidates: impl IntoIterator<Item = S>) -> Option<S> {
    if written.len() > LONGEST_NAME {
        return None;
    }
    let folded = written.to_lowercase();
    let length = folded.chars().count();
    let allowed = if length < 2 { 0 } else { (length / 3).max(1) };
    candidates
        .into_iter()
        .filter(|name| name.as_ref() != written && name.as_ref().chars().count().abs_diff(length) <= allowed)
        .map(|name| (strsim::osa_distance(&folded, &name.as_ref().to_lowercase()), name))
        .filter(|(distance, _)| *distance <= allowed)
        .min_by(|(a, a_name), (b, b_name)| (a, a_name.as_ref()).cmp(&(b, b_name.as_ref())))
        .map(|(_, name)| name)
}

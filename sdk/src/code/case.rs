//! Changes the case of names.

/// `species_id` gives `Species_id`.
pub fn upper_first(name: &str) -> String {
    let mut rest = name.chars();
    rest.next().into_iter().flat_map(char::to_uppercase).chain(rest).collect()
}

/// `MaxHP` gives `maxHP`.
pub fn lower_first(name: &str) -> String {
    let mut rest = name.chars();
    rest.next().into_iter().flat_map(char::to_lowercase).chain(rest).collect()
}

/// `species_id` gives `SpeciesId`, and `max_HP` gives `MaxHP`. A name that would be left empty, or starting
/// with a digit, keeps one `_` in front.
pub fn pascal_case(name: &str) -> String {
    let joined: String = name.split('_').map(upper_first).collect();
    if joined.starts_with(|first: char| !first.is_ascii_digit()) { joined } else { format!("_{joined}") }
}

//! Compares JSON by value.

use masterbelt_diagnostics::excerpt;
use serde_json::{Number, Value};

/// Where `found` first departs from `expected`. An integer may be found as a decimal string.
pub fn difference(expected: &Value, found: &Value) -> Option<String> {
    let (path, complaint) = departure(expected, found)?;
    Some(if path.is_empty() { complaint } else { format!("at {path}: {complaint}") })
}

fn departure(expected: &Value, found: &Value) -> Option<(String, String)> {
    let here = |complaint| Some((String::new(), complaint));
    let same = match (expected, found) {
        (Value::Array(expected), Value::Array(found)) => {
            if expected.len() != found.len() {
                let (wanted, got) = (expected.len(), found.len());
                let (expected, found) = (show(&expected[..].into()), show(&found[..].into()));
                return here(format!("expected {wanted} entries, found {got}: {expected} against {found}"));
            }
            return expected.iter().zip(found).enumerate().find_map(|(index, (expected, found))| {
                departure(expected, found).map(|(path, complaint)| (format!("[{index}]{path}"), complaint))
            });
        }
        (Value::Object(expected), Value::Object(found)) => {
            if let Some(key) = found.keys().find(|key| !expected.contains_key(*key)) {
                return here(format!("the key {key:?} is not expected"));
            }
            return expected.iter().find_map(|(key, expected)| match found.get(key) {
                Some(found) => {
                    departure(expected, found).map(|(path, complaint)| (format!(".{key}{path}"), complaint))
                }
                None => here(format!("the key {key:?} is missing")),
            });
        }
        (Value::Number(expected), Value::Number(found)) => same_number(expected, found),
        (Value::Number(expected), Value::String(found)) => {
            !expected.is_f64() && expected.to_string() == *found
        }
        _ => expected == found,
    };
    if same { None } else { here(format!("expected {}, found {}", show(expected), show(found))) }
}

fn same_number(expected: &Number, found: &Number) -> bool {
    match (expected.as_i128(), found.as_i128(), found.as_f64()) {
        (Some(expected), Some(found), _) => expected == found,
        // Compared as integers, or a value that was rounded on its way would pass.
        (Some(expected), None, Some(found)) => found.fract() == 0.0 && found as i128 == expected,
        (_, _, found) => expected.as_f64() == found,
    }
}

pub fn show(value: &Value) -> String {
    excerpt(&value.to_string()).into_owned()
}

#[cfg(test)]
mod tests {
    use super::difference;
    use serde_json::json;

    #[test]
    fn spellings_of_one_value_agree() {
        assert_eq!(
            difference(&json!([3, 3, 2.0, u64::MAX]), &json!(["3", 3.0, 2, u64::MAX.to_string()])),
            None
        );
    }

    #[test]
    fn near_misses_differ() {
        let pairs = [
            (json!(9_007_199_254_740_993_i64), json!(9_007_199_254_740_992.0)),
            (json!("3"), json!(3)),
            (json!(true), json!(1)),
            (json!(0.3), json!(0.1 + 0.2)),
            (json!({"a": null}), json!({})),
            (json!({}), json!({"a": null})),
            (json!([1]), json!([1, 1])),
        ];
        for (expected, found) in pairs {
            assert!(difference(&expected, &found).is_some(), "{expected} {found}");
        }
    }

    #[test]
    fn the_place_is_named() {
        let found = difference(&json!({"items": [{"id": 1}]}), &json!({"items": [{"id": 2}]}));
        assert_eq!(found.unwrap(), "at .items[0].id: expected 1, found 2");
    }
}

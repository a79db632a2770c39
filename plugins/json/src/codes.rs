//! The codes of the JSON exporter.

masterbelt_sdk::codes! {
    locales: ["en", "ja"];
    "masterbelt.exporter.json" {
        Error union_ambiguous(master, field, first, second);
        Error integer_ambiguous(master, field, value);
        Error key_ambiguous(master, field, key);
    }
}

//! The codes of the SQLite exporter.

masterbelt_sdk::codes! {
    locales: ["en", "ja"];
    "masterbelt.exporter.sqlite" {
        Error open_failed(reason);
        Error exec_failed(table, reason);
        /// `value` is a field's type, or one integer.
        Warning value_unsupported(master, field, value);
        Warning more_values_unsupported(master, field, count);
        Error key_unsupported(master, field, value);
        Error name_collision(name, other, place);
        Error name_reserved(name);
        Error union_ambiguous(master, field, first, second);
        Error integer_ambiguous(master, field, value);
        Error key_ambiguous(master, field, key);
    }
    "masterbelt.scope" {
        Info index_generated(master, scope, index);
        Warning index_inference_failed(master, scope);
    }
}

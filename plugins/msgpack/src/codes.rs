//! The codes of the MessagePack exporter.

masterbelt_sdk::codes! {
    locales: ["en", "ja"];
    "masterbelt.exporter.msgpack" {
        Error union_ambiguous(master, field, first, second);
        Error key_ambiguous(master, field, key);
    }
}

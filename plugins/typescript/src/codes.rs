//! This target's diagnostics.

masterbelt_sdk::codes! {
    locales: ["en", "ja"];
    "masterbelt.codegen.typescript" {
        Error name_collision(name, generated, other, place);
        Error file_name_collision(module, file, other);
        Error union_ambiguous(union, first, second);
        Warning integer_inexact(value);
        Error row_order_unavailable(master);
        Warning composite_omitted(master, field);
    }
}

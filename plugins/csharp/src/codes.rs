//! This target's diagnostics.

masterbelt_sdk::codes! {
    locales: ["en", "ja"];
    "masterbelt.codegen.csharp" {
        Error namespace_invalid(namespace);
        Error class_invalid(class);
        Error name_collision(name, generated, other, place);
        Error name_reserved(name, generated);
        Error union_name_collision(union, generated, other);
        Error overload_collision(name, place);
        Error file_name_collision(module, file, other);
        Error union_ambiguous(master, field, first, second);
        Error row_order_unavailable(master);
        Warning composite_omitted(master, field);
    }
}

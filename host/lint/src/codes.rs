//! The codes of the lint rules. A rule is configured under the last part of its code.

masterbelt_diagnostics::codes! {
    "masterbelt.lint" {
        Warning unused_import(name);
        Warning unused_declaration(name);
        Warning ignored_value(expression);
        Warning unreachable_code();
        Warning duplicate_variant_value(name, first, value);
        Warning validator_never_runs(master, entry);
        Note import_brings_masters(path);
    }
}

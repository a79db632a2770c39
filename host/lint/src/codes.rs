//! The codes of the lint rules. A rule is configured under the last part of its code.

masterbelt_diagnostics::codes! {
    "masterbelt.lint" {
        Warning unused_import(name);
        Warning unused_declaration(name);
        Warning ignored_value(expression);
        Warning unreachable_code();
        Warning duplicate_variant_value(name, first, value);
        Warning validator_never_runs(master, entry);
        Warning validator_without_assert(master, validator);
        Note import_brings_masters(path);
        Note write_assert();
        Note assert_takes_no_message();
        Note make_master_public(master);
        Note write_reexport(line);
    }
}

//! The codes of configuration, files and outputs.

masterbelt_diagnostics::codes! {
    "masterbelt.config" {
        Error not_found();
        Error read_failed(path, detail);
        Error parse_failed(detail);
        Error unknown_key(key, known);
        Error duplicate_key(key);
        Error missing_key(key);
        Error invalid_value(key, expected, actual);
        Error entry_missing();
        Error unknown_kind(role, kind, known);
        Warning unknown_option(kind, option);
        Error invalid_option(kind, option, expected, actual);
        Error missing_option(kind, option);
        Error plugin_read_failed(path, detail);
        Error plugin_hash_mismatch(path, expected, actual);
        Error plugin_duplicate(path, role, kind);
        Error unknown_warning(code);
        Error error_stays_on(code);
        Error not_a_warning(code, severity);
        Note use_validators();
        Note raised_by_setting();
        Note raised_by_flag();
    }
    "masterbelt.importer" {
        Error source_not_found(path);
        Error source_read_failed(path, detail);
        Error source_too_large(path, size, limit);
    }
    "masterbelt.output" {
        Error overwrites_input(path);
        Error duplicate_path(path);
        Error case_clash(path, other);
        Error leaves_folder(kind, path, folder);
        Error write_failed(path, detail);
    }
}

//! The codes of the command line.

masterbelt_diagnostics::codes! {
    "masterbelt.cli" {
        Error conflicting_reporters();
        Error target_not_configured(kind);
        Error several_files_to_output();
        Error invalid_source_date(value);
        Error file_exists(path);
        Error invalid_plugin_name(name);
        Error sdk_not_found();
        Note plugin_created(name);
        Note project_created();
        Note watch_built(count);
        Note watch_failed();
    }
    "masterbelt.init" {
        Error config_not_taken();
        Error unusable_option(key, value);
        Error unknown_file_type(known);
        Warning no_table();
        Warning repeated_header(header);
        Warning no_key(column);
        Warning id_not_key(column, key);
        Note option_spelling();
    }
    "masterbelt.formatter" {
        Error read_failed(path, detail);
        Error not_formatted();
    }
}

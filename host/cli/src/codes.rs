//! The codes of the command line.

masterbelt_diagnostics::codes! {
    "masterbelt.cli" {
        Error conflicting_reporters();
        Error target_not_configured(kind);
        Error several_files_to_output();
        Error invalid_source_date(value);
        Note watch_built(count);
        Note watch_failed();
    }
    "masterbelt.formatter" {
        Error read_failed(path, detail);
        Error not_formatted();
    }
}

//! What can be wrong with a CSV file before it has cells.

masterbelt_sdk::codes! {
    locales: ["en", "ja"];
    "masterbelt.importer.csv" {
        Error separator_invalid(separator);
        Error encoding_unknown(encoding);
        Error encoding_required(likely, sample);
        Error encoding_mismatch(encoding);
        Error is_workbook();
        Error not_text();
        Error unclosed_quote();
        Error text_after_quote();
        Warning comment_spans_lines(lines);
        Error cell_too_large(limit);
        Error too_many_columns(limit);
    }
}

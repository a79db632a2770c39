//! What can be wrong with a table's layout, its cells and its keys.

masterbelt_diagnostics::codes! {
    "masterbelt.importer" {
        Error option_out_of_range(option, value, least);
        Error option_empty(option);
        Error columns_field_unknown(master, field);

        Error source_empty(master);
        Error header_row_empty(row);
        Error header_not_found(master, columns, found);
        Error column_missing(master, column);
        Error column_duplicate(column, first, second);
        Error keys_clash(field, first, second);
        Error too_many_keys(limit);
        Error sheet_not_found(master, columns, sheets);
        Error sheet_ambiguous(master, sheets);
        Warning sheet_hidden(master, sheets);
        Warning header_repeated();
        Warning merged_row(text);
        Warning totals_row(column);
        Error merged_header_has_more(column, text);
        Error row_too_long(text, columns);
        Error cell_too_large(limit);
        Error too_many_columns(limit);

        Error cell_empty(column, expected);
        Error cell_error(column, text);
        Error formula_not_computed(column);
        Error invalid_integer(column, text);
        Error integer_has_fraction(column, text);
        Error number_out_of_range(column, text, expected, min, max);
        Error number_ambiguous(column, text);
        Error digits_lost(column, text);
        Error number_inexact(column, text);
        Error invalid_float(column, text);
        Error invalid_bool(column, text);
        Error invalid_enum(column, text, expected, variants);
        Error invalid_value(column, text, expected);
        Error list_ambiguous(column, text);
        Error invalid_map_entry(column, text);
        Error map_key_duplicate(column, key);
        Error json_expected(column, text, expected);
        Error invalid_json(column, text, line, character);
        Error json_too_deep(column, limit);
        Error json_field_unknown(column, field, expected);
        Error json_field_missing(column, field, expected);
        Error json_field_duplicate(column, field);

        Warning formula_stale(column);
        Warning error_as_text(column, text);
        Warning text_became_number(column, shown, text);
        Warning text_shortened(column, text);
        Warning list_became_number(column, shown, read, meant);
        Warning list_rewritten(column, text, read);
        Warning list_separator_doubtful(column, text, read, meant, separator);
        Warning list_trailing_separator(column, text, separator);

        Warning key_empty(master);
        Warning key_invisible(column, text, character);
        Error duplicate_key(master, key, first);
        Error reference_incomplete(column, field);
        Warning reference_dangling(master, field, target, key);
    }
    "masterbelt.note" {
        Note map_the_column(field, header, headers);
        Note cell_text(text);
        Note decimal_mark(mark);
        Note format_as_text();
        Note other_separator(found, separator);
        Note reference_fields(fields);
    }
}

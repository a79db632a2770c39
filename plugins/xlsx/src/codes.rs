//! What can be wrong with a workbook before it has cells.

masterbelt_sdk::codes! {
    locales: ["en", "ja"];
    "masterbelt.importer.xlsx" {
        Error not_a_workbook();
        Error encrypted();
        Error truncated();
        Error damaged(detail);
        Error unpacks_too_large(limit);
        Error sheet_unknown(sheet, sheets);
        Error cell_too_large(limit);
        Error too_many_columns(limit);
    }
}

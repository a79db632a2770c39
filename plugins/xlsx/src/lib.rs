//! The workbook importer.

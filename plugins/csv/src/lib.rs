//! The CSV importer.

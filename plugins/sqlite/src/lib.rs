//! The SQLite exporter.

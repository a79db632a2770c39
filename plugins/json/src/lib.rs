//! The JSON exporter.

//! The MessagePack exporter.

//! Write Masterbelt targets, importers and exporters.

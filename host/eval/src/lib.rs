//! The evaluator, filters and validation.

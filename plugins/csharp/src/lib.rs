//! The C# target.

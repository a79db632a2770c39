//! The lexer, the lossless parser and the formatter.

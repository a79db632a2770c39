//! Configuration, files and the pipelines.

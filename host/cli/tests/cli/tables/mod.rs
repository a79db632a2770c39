//! CSV files and workbooks, read through the bundled importers.

mod odd_files;
mod real_data;
mod round_trip;

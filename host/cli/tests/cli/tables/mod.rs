//! CSV files and workbooks, read through the bundled importers.

mod odd_files;
mod other_teams;
mod real_data;
mod round_trip;
mod saved_again;

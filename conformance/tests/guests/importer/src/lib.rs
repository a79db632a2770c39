//! Reads lines of words, rightly or with the fault that it is told.

use masterbelt_sdk::import::{Candidate, Candidates, CellBatch, Input, Request, SourceFile};
use masterbelt_sdk::{Description, Importer, OptionSpec, Result};
use std::cell::RefCell;
use std::hash::{BuildHasher, RandomState};

const FAULTS: &[&str] = &[
    "random",
    "row",
    "fragile",
    "no-rewind",
    "rewinds-at-the-end",
    "rewinds-midway",
    "keeps-counting",
    "one-request",
    "stale-file",
    "first-batch",
    "loses-a-line",
    "counts-each-batch",
    "counts-from-one",
    "last-cell",
];
const FAULT: OptionSpec<&str> = OptionSpec::choice("fault", FAULTS, "What to get wrong.");

/// So few that a small file takes several batches.
const LINES_IN_A_BATCH: usize = 3;

thread_local! {
    /// The text of the file that this instance had before.
    static LAST_FILE: RefCell<Option<String>> = const { RefCell::new(None) };
}

#[derive(Default)]
pub struct Words {
    text: String,
    fault: &'static str,
    next_line: usize,
    next_number: u32,
    requests: u32,
}

impl Importer for Words {
    fn describe() -> Description {
        Description::new("words", "1.0.0", "Reads words").option(FAULT).file_extensions(&["words"])
    }

    fn open(file: &SourceFile, input: Input) -> Result<Self> {
        let text = String::from_utf8_lossy(&input.read_at(0, file.size as u32)).into_owned();
        Ok(Self { text, ..Self::default() })
    }

    fn candidates(&mut self, request: &Request) -> Result<Candidates> {
        self.fault = request.options.get(FAULT).unwrap_or_default();
        self.requests += 1;
        match self.fault {
            "one-request" if self.requests > 1 => self.text.clear(),
            "stale-file" => {
                let before = LAST_FILE.replace(Some(self.text.clone()));
                self.text = before.filter(|_| self.requests == 1).unwrap_or(self.text.clone());
            }
            _ => {}
        }
        Ok(Candidates::first_of([Candidate::default()]))
    }

    fn begin(&mut self, _: usize) -> Result {
        let is_at_end = self.next_line >= self.text.lines().count();
        match self.fault {
            "no-rewind" => {}
            "rewinds-at-the-end" if !is_at_end => {}
            "rewinds-midway" if is_at_end => {}
            "keeps-counting" => self.next_line = 0,
            _ => (self.next_line, self.next_number) = (0, u32::from(self.fault == "counts-from-one")),
        }
        Ok(())
    }

    fn next_batch(&mut self, batch: &mut CellBatch) -> Result {
        assert!(self.fault != "fragile" || self.text.ends_with('\n'), "the last line is unfinished");
        match self.fault {
            "first-batch" if self.next_line > 0 => return Ok(()),
            "loses-a-line" if self.next_line > 0 => self.next_line += 1,
            "counts-each-batch" => self.next_number = 0,
            _ => {}
        }
        for line in self.text.lines().skip(self.next_line).take(LINES_IN_A_BATCH) {
            let mut words: Vec<String> = line.split(' ').map(str::to_owned).collect();
            match self.fault {
                "random" if self.next_line == 1 => {
                    words[0] = (RandomState::new().hash_one(0) >> 1).to_string()
                }
                "last-cell" if self.next_line > 0 => drop(words.pop()),
                _ => {}
            }
            if self.fault != "row" || self.next_line != 1 {
                words.iter().for_each(|word| batch.push(word));
                batch.end_row(self.next_number);
            }
            self.next_line += 1;
            self.next_number += 1;
        }
        Ok(())
    }
}

masterbelt_sdk::export_importer!(Words);

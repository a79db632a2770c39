//! Reads lines of words.

use masterbelt_sdk::import::{Candidate, Candidates, CellBatch, Input, Request, SourceFile};
use masterbelt_sdk::{Description, Importer, OptionSpec, Options, Result};
use std::hash::{BuildHasher, RandomState};

const FAULT: OptionSpec<&str> =
    OptionSpec::choice("fault", &["random", "row", "fragile"], "What to get wrong.");

pub struct Words {
    text: String,
    options: Options,
    is_read: bool,
}

impl Importer for Words {
    fn describe() -> Description {
        Description::new("words", "1.0.0", "Reads words").option(FAULT).file_extensions(&["words"])
    }

    fn open(file: &SourceFile, input: Input) -> Result<Self> {
        let text = String::from_utf8_lossy(&input.read_at(0, file.size as u32)).into_owned();
        Ok(Self { text, options: Options::default(), is_read: false })
    }

    fn candidates(&mut self, request: &Request) -> Result<Candidates> {
        self.options = request.options.clone();
        Ok(Candidates::first_of([Candidate::default()]))
    }

    fn begin(&mut self, _: usize) -> Result {
        self.is_read = false;
        Ok(())
    }

    fn next_batch(&mut self, batch: &mut CellBatch) -> Result {
        if std::mem::replace(&mut self.is_read, true) {
            return Ok(());
        }
        let fault = self.options.get(FAULT).unwrap_or_default();
        assert!(fault != "fragile" || self.text.ends_with('\n'), "the last line is unfinished");
        for (number, line) in
            self.text.lines().enumerate().filter(|(number, _)| fault != "row" || *number != 1)
        {
            if fault == "random" && number == 1 {
                batch.push(&(RandomState::new().hash_one(0) >> 1).to_string());
            } else {
                line.split(' ').for_each(|word| batch.push(word));
            }
            batch.end_row(number as u32);
        }
        Ok(())
    }
}

masterbelt_sdk::export_importer!(Words);

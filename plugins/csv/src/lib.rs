//! The CSV importer.

mod codes;
mod encoding;
mod split;
mod table;

use encoding::{Choice, Text};
use masterbelt_sdk::import::{Candidate, Candidates, CellBatch, Importer, Input, Request, SourceFile};
use masterbelt_sdk::{Description, Location, OptionSpec, Result};
use split::{Dialect, Splitter};
use table::{Table, Window};

const SEPARATOR: OptionSpec<String> =
    OptionSpec::string("separator", "The character between cells; without it, a comma, a semicolon or a tab");
const ENCODING: OptionSpec<String> =
    OptionSpec::string("encoding", "The encoding of files that are not UTF-8, such as shift_jis");

pub struct Csv {
    file: SourceFile,
    input: Input,
    /// What each of the latest candidates stands for.
    readings: Vec<(Choice, Dialect)>,
    comment: Option<String>,
    table: Option<Table>,
}

masterbelt_sdk::export_importer!(Csv);

impl Importer for Csv {
    fn describe() -> Description {
        Description::new("csv", env!("CARGO_PKG_VERSION"), "Reads text with separated values")
            .option(SEPARATOR)
            .option(ENCODING)
            .file_extensions(&["csv", "tsv"])
            .catalog(codes::catalog())
    }

    fn open(file: &SourceFile, input: Input) -> Result<Self> {
        Ok(Self { file: file.clone(), input, readings: Vec::new(), comment: None, table: None })
    }

    fn candidates(&mut self, request: &Request) -> Result<Candidates> {
        let fallback = request.options.get(ENCODING).map(|label| {
            encoding::by_label(&label).ok_or_else(|| codes::encoding_unknown(label).at_option(ENCODING))
        });
        let given = request.options.get(SEPARATOR).map(|text| {
            let separator = text.parse().ok().filter(|separator| !matches!(separator, '"' | '\r' | '\n'));
            separator.ok_or_else(|| codes::separator_invalid(text).at_option(SEPARATOR))
        });
        let given = given.transpose()?;
        let choice = encoding::choose(&self.input, fallback.transpose()?)
            .map_err(|error| error.at(Location::Cell { sheet: None, row: None, column: None }))?;

        let stated = given.or_else(|| Window::new(Text::new(&self.input, choice)).take_separator_line());
        self.comment.clone_from(&request.comment);
        self.readings.clear();
        for separator in stated.map_or(vec![',', ';', '\t'], |separator| vec![separator]) {
            // The host moves on to the second reading when the first one's header is `a, b, c`.
            for skips_space in [false, true].into_iter().filter(|&skips| !skips || separator != ' ') {
                self.readings.push((choice, Dialect { separator: separator.into(), skips_space }));
            }
        }
        Ok(Candidates::first_of(self.readings.iter().map(|(_, dialect)| {
            Candidate::default().decimal_comma_likely(dialect.separator == ";").rejects_long_rows(true)
        })))
    }

    fn begin(&mut self, candidate: usize) -> Result {
        self.table = self.readings.get(candidate).cloned().map(|(choice, dialect)| {
            let (max_cell_size, max_columns) =
                (self.file.max_cell_size as usize, self.file.max_columns as usize);
            let splitter = Splitter { dialect, max_cell_size, max_columns };
            Table::new(Text::new(&self.input, choice), splitter, self.comment.clone())
        });
        Ok(())
    }

    fn next_batch(&mut self, batch: &mut CellBatch) -> Result {
        self.table.as_mut().map_or(Ok(()), |table| table.fill(batch))
    }
}

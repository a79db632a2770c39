//! Tries an importer's candidates until one has a header that fits.

use super::{Header, Layout, Wanted, keyed, listed};
use crate::rows::Row;
use crate::{Candidate, Candidates, Limits, RawBatch, SourceReader, codes};
use masterbelt_diagnostics::{CellPosition, Diagnostic};
use std::sync::Arc;

/// How many rows may stand above the header. The short look comes first, so that the many sheets of a
/// workbook are not each read far for each master.
const SHORT_LOOK: usize = 50;
const LONG_LOOK: usize = 10_000;

/// An opened file whose batches are held to the limits.
pub(crate) struct Source<'a> {
    pub reader: &'a mut dyn SourceReader,
    pub path: Arc<str>,
    pub limits: &'a Limits,
}

impl Source<'_> {
    pub fn position(&self, candidate: &Candidate) -> CellPosition {
        CellPosition {
            sheet: candidate.sheet.as_deref().map(Arc::from),
            ..CellPosition::file(self.path.clone())
        }
    }

    /// None after an error. A batch without rows ends the table.
    pub fn next_batch(
        &mut self,
        table: &CellPosition,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<RawBatch> {
        let batch = self.reader.next_batch(diagnostics)?;
        self.limits.check(&batch, table).map_err(|error| diagnostics.push(error)).ok()?;
        Some(batch)
    }
}

/// Whether a space follows each separator, as in `id, name`. An importer may offer the same table again
/// without those spaces, so such a header gives way to a later one.
pub(crate) fn is_padded(row: Row<'_>) -> bool {
    let mut later = row.filled_cells().filter(|(column, _)| *column > 0).peekable();
    later.peek().is_some() && later.all(|(_, cell)| cell.text.starts_with(' '))
}

/// The table to import. The reader stands after `batch`, which holds the header.
pub(crate) struct Found {
    pub candidate: Candidate,
    pub header: Header,
    pub batch: RawBatch,
}

/// What the top of one candidate holds.
#[derive(Default)]
struct Probe {
    /// The row that fits, or else the best one.
    header: Option<Header>,
    batch: RawBatch,
    /// What the importer said, which counts only if this candidate is the one.
    diagnostics: Vec<Diagnostic>,
    failed: bool,
    /// Whether a longer look would see more rows.
    was_cut_short: bool,
    /// Whether a comment would fit as the header.
    has_fitting_comment: bool,
}

impl Probe {
    fn fits(&self) -> bool {
        self.header.as_ref().is_some_and(Header::fits)
    }
}

/// How the top of a candidate is searched.
#[derive(Clone, Copy)]
struct Look {
    rows: usize,
    /// Whether a comment may be the header, as in a row that starts with `##var`.
    takes_comments: bool,
}

pub(crate) struct Search<'a> {
    pub master: &'a str,
    pub wanted: &'a Wanted,
    pub layout: &'a Layout<'a>,
}

impl Search<'_> {
    pub fn run(&self, source: &mut Source<'_>, diagnostics: &mut Vec<Diagnostic>) -> Option<Found> {
        let candidates =
            source.reader.candidates(self.master, &self.layout.others, self.layout.comment, diagnostics)?;
        let mut look = Look { rows: SHORT_LOOK, takes_comments: false };
        let mut probes = self.probe_all(source, &candidates, look);
        if !probes.iter().any(Probe::fits) && probes.iter().any(|probe| probe.was_cut_short) {
            look.rows = LONG_LOOK;
            probes = self.probe_all(source, &candidates, look);
        }
        // A row that names half of the columns is a header with a slip in it, and the comment an older one.
        let has_slip = |probe: &Probe| {
            probe.header.as_ref().is_some_and(|it| it.naming.used.len() >= it.naming.missing.len())
        };
        if !probes.iter().any(has_slip) && probes.iter().any(|probe| probe.has_fitting_comment) {
            look.takes_comments = true;
            probes = self.probe_all(source, &candidates, look);
        }
        self.choose(source, &candidates, probes, look, diagnostics)
    }

    fn choose(
        &self,
        source: &mut Source<'_>,
        candidates: &Candidates,
        mut probes: Vec<Probe>,
        look: Look,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<Found> {
        let mut fitting = (0..probes.len()).filter(|&index| probes[index].fits());
        if candidates.must_be_unique && fitting.clone().count() > 1 {
            let sheets = listed(fitting.filter_map(|index| candidates.tables[index].sheet.as_ref()));
            let file = CellPosition::file(source.path.clone());
            diagnostics.push(codes::sheet_ambiguous(self.master, sheets).at_cell(file));
            return None;
        }
        let Some(index) = fitting.next_back() else {
            diagnostics.extend(self.explain_failure(source, candidates, probes));
            return None;
        };
        let candidate = candidates.tables[index].clone();
        let table = source.position(&candidate);
        diagnostics.extend(self.doubt_hidden(source, candidates, look).map(|it| it.at_cell(table.clone())));
        let reader_stands_there = index + 1 == probes.len() && candidates.visible_rivals.is_empty();
        let probe = if reader_stands_there {
            probes.swap_remove(index)
        } else {
            self.probe(source, &candidate, index, look)
        };
        diagnostics.extend(probe.diagnostics);
        let header = probe.header.filter(|_| !probe.failed)?;
        let errors = match &candidate.keys {
            Some(keys) => keyed::errors(keys, &header, self.wanted, &table),
            None => header.errors(self.master, self.wanted, &table),
        };
        let is_sound = errors.is_empty();
        diagnostics.extend(errors);
        is_sound.then_some(Found { candidate, header, batch: probe.batch })
    }

    /// A hidden sheet is often the old copy of a visible one.
    fn doubt_hidden(
        &self,
        source: &mut Source<'_>,
        candidates: &Candidates,
        look: Look,
    ) -> Option<Diagnostic> {
        let mut fitting = Vec::new();
        for (sheet, index) in candidates.visible_rivals.iter().zip(candidates.tables.len()..) {
            if self.probe(source, &Candidate::default(), index, look).fits() {
                fitting.push(sheet);
            }
        }
        (!fitting.is_empty()).then(|| codes::sheet_hidden(self.master, listed(fitting)))
    }

    fn probe_all(&self, source: &mut Source<'_>, candidates: &Candidates, look: Look) -> Vec<Probe> {
        let mut probes = Vec::new();
        for (index, candidate) in candidates.tables.iter().enumerate() {
            let probe = self.probe(source, candidate, index, look);
            let is_settled = probe.header.as_ref().is_some_and(|header| header.fits() && !header.is_padded);
            probes.push(probe);
            if is_settled && !candidates.must_be_unique {
                break;
            }
        }
        probes
    }

    fn probe(&self, source: &mut Source<'_>, candidate: &Candidate, index: usize, mut look: Look) -> Probe {
        let table = source.position(candidate);
        let mut probe = Probe::default();
        if let Some(keys) = &candidate.keys {
            if let Err(error) = keyed::check_count(keys, source.limits, &table) {
                return Probe { diagnostics: vec![error], failed: true, ..probe };
            }
            probe.header = keyed::header(keys, self.wanted);
        }
        probe.failed = source.reader.begin(index as u32, &mut probe.diagnostics).is_none();
        while !probe.failed {
            let Some(batch) = source.next_batch(&table, &mut probe.diagnostics) else {
                probe.failed = true;
                break;
            };
            let is_over = batch.row_ends.is_empty()
                || candidate.keys.is_some()
                || batch.rows().any(|row| self.consider(row, &mut probe, &mut look));
            if is_over {
                probe.batch = if probe.fits() { batch } else { RawBatch::default() };
                break;
            }
        }
        probe
    }

    /// Keeps the row if it is the best header so far, and says whether the look is over.
    fn consider(&self, row: Row<'_>, probe: &mut Probe, look: &mut Look) -> bool {
        let filled = row.filled_cells().take(2).count();
        if let Some(number) = self.layout.header_row {
            if row.number() == number && filled > 0 {
                probe.header = Some(Header::new(row, self.wanted.naming(row), self.wanted));
            }
            return row.number() >= number;
        }
        if filled == 0 {
            return false;
        }
        let naming = self.wanted.naming(row);
        let fits = naming.as_ref().is_some_and(|naming| naming.missing.is_empty());
        if self.layout.is_comment(row, u32::MAX) && !(fits && look.takes_comments) {
            probe.has_fitting_comment |= fits;
            return false;
        }
        let score = (naming.as_ref().map_or(0, |naming| naming.used.len()), filled > 1);
        if fits || probe.header.as_ref().is_none_or(|best| score > best.score()) {
            probe.header = Some(Header::new(row, naming, self.wanted));
        }
        look.rows -= 1;
        probe.was_cut_short = look.rows == 0;
        fits || probe.was_cut_short
    }

    fn explain_failure(
        &self,
        source: &Source<'_>,
        candidates: &Candidates,
        probes: Vec<Probe>,
    ) -> Vec<Diagnostic> {
        let file = CellPosition::file(source.path.clone());
        let mut errors = Vec::new();
        let has_many_sheets = candidates.must_be_unique && probes.len() > 1;
        if has_many_sheets {
            let sheets = listed(candidates.tables.iter().filter_map(|candidate| candidate.sheet.as_ref()));
            errors.push(
                codes::sheet_not_found(self.master, listed(self.wanted.headers()), sheets)
                    .at_cell(file.clone()),
            );
        }
        // A candidate that could not be read says more than one that names no column. The first wins a tie.
        let rank = |probe: &Probe| {
            let (named, is_wide) = probe.header.as_ref().map_or((0, false), Header::score);
            (named, probe.failed && (probe.header.is_none() || has_many_sheets), is_wide)
        };
        let Some((best, candidate)) =
            probes.into_iter().zip(&candidates.tables).rev().max_by_key(|(probe, _)| rank(probe))
        else {
            return vec![codes::source_empty(self.master).at_cell(file)];
        };
        let table = source.position(candidate);
        let names_a_column = rank(&best).0 > 0;
        errors.extend(best.diagnostics);
        match (best.header, self.layout.header_row) {
            _ if !names_a_column && (best.failed || has_many_sheets) => {}
            (Some(header), _) => errors.extend(header.errors(self.master, self.wanted, &table)),
            (None, Some(row)) => errors.push(codes::header_row_empty(u64::from(row) + 1).at_cell(table)),
            (None, None) => errors.push(codes::source_empty(self.master).at_cell(table)),
        }
        errors
    }
}

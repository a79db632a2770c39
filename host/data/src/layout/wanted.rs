//! The columns that a record needs, and how a row of names provides them.

use crate::Placement;
use crate::cell::{CellType, Shape};
use crate::rows::{Row, trim};
use hashbrown::HashMap;

/// Where a field's value stands in each row.
pub(crate) enum Binding {
    Cell {
        column: u32,
        header: String,
    },
    /// A product with one column for each field.
    Parts(Vec<Binding>),
}

impl Binding {
    /// Adds each column and its header.
    pub fn collect<'a>(&'a self, cells: &mut Vec<(u32, &'a str)>) {
        match self {
            Self::Cell { column, header } => cells.push((*column, header)),
            Self::Parts(parts) => parts.iter().for_each(|part| part.collect(cells)),
        }
    }

    /// What a table remembers of it, for the positions of later diagnostics.
    pub fn placement(&self) -> Placement {
        match self {
            Self::Cell { column, .. } => Placement::Column(*column),
            Self::Parts(parts) => Placement::Parts(parts.iter().map(Self::placement).collect()),
        }
    }

    /// The binding of the part that a path of fields leads to, or of the one cell that holds it.
    pub fn of_part<'a>(parts: &'a [Self], path: &[u32]) -> Option<&'a Self> {
        let (&field, rest) = path.split_first()?;
        match parts.get(field as usize)? {
            Self::Parts(parts) if !rest.is_empty() => Self::of_part(parts, rest),
            binding => Some(binding),
        }
    }
}

/// A field of the record, or of a product in it.
pub(crate) struct Slot {
    /// Such as `stats.hp`.
    pub path: String,
    /// The path, unless option `columns` gives another name.
    pub header: String,
    parts: Vec<usize>,
}

#[derive(Default)]
pub(crate) struct Wanted {
    pub slots: Vec<Slot>,
    /// The slot of each field of the record.
    pub fields: Vec<usize>,
    by_folded_header: HashMap<String, Vec<usize>>,
}

/// How well one row names the columns.
#[derive(Default)]
pub(crate) struct Naming {
    /// One for each field, if none is missing.
    pub bindings: Vec<Binding>,
    /// The columns that some field takes.
    pub used: Vec<u32>,
    pub missing: Vec<usize>,
    /// A slot, and two columns for it.
    pub duplicates: Vec<(usize, u32, u32)>,
}

/// The columns that could stand for one slot.
#[derive(Clone, Default)]
struct Matches {
    exact: Vec<u32>,
    loose: Vec<u32>,
}

/// A name without what may differ between a field and its header.
pub(super) fn folded(name: &str) -> impl Iterator<Item = char> {
    trim(name).chars().filter(|character| !matches!(character, '_' | '-')).flat_map(char::to_lowercase)
}

impl Wanted {
    pub fn new(fields: &[(&str, CellType)], renamed: &[(String, String)]) -> Self {
        let renamed = renamed.iter().map(|(path, header)| (path.as_str(), header.as_str())).collect();
        let mut wanted = Self::default();
        wanted.fields = fields.iter().map(|(name, ty)| wanted.add(name, name, ty, &renamed)).collect();
        wanted
    }

    fn add(&mut self, path: &str, usual_header: &str, ty: &CellType, renamed: &HashMap<&str, &str>) -> usize {
        let header = renamed.get(path).copied().unwrap_or(usual_header);
        let mut parts = Vec::new();
        if let Shape::Product(fields) = &ty.shape {
            for (name, ty) in fields {
                parts.push(self.add(&format!("{path}.{name}"), &format!("{header}.{name}"), ty, renamed));
            }
        }
        self.by_folded_header.entry(folded(header).collect()).or_default().push(self.slots.len());
        self.slots.push(Slot { path: path.to_owned(), header: header.to_owned(), parts });
        self.slots.len() - 1
    }

    pub fn headers(&self) -> impl Iterator<Item = &str> {
        self.fields.iter().map(|&slot| self.slots[slot].header.as_str())
    }

    /// None when the row names no column at all.
    pub fn naming(&self, row: Row<'_>) -> Option<Naming> {
        let (mut matches, mut name) = (Vec::new(), String::new());
        let mut loose = Vec::new();
        for (column, cell) in row.filled_cells().filter(|(column, _)| !row.is_merged_copy(*column)) {
            name.clear();
            name.extend(folded(cell.text));
            let Some(slots) = self.by_folded_header.get(&name) else { continue };
            matches.resize(self.slots.len(), Matches::default());
            let mut exact = slots.iter().filter(|&&slot| self.slots[slot].header == cell.text).peekable();
            if exact.peek().is_none() {
                loose.push((column, trim(cell.text), slots));
            }
            exact.for_each(|&slot| matches[slot].exact.push(column));
        }
        for (column, text, slots) in loose {
            let open = || slots.iter().copied().filter(|&slot| matches[slot].exact.is_empty());
            let header = |slot: usize| self.slots[slot].header.as_str();
            // A header that `a_b` and `ab` could both claim goes to neither, unless only spaces set it apart.
            let first = open()
                .find(|&slot| header(slot) == text)
                .or_else(|| open().next().filter(|&first| open().all(|slot| header(slot) == header(first))));
            let takers: Vec<_> =
                open().filter(|&slot| first.is_some_and(|first| header(slot) == header(first))).collect();
            takers.into_iter().for_each(|slot| matches[slot].loose.push(column));
        }
        if matches.is_empty() {
            return None;
        }
        let mut naming = Naming::default();
        naming.bindings =
            self.fields.iter().filter_map(|&slot| self.bind(slot, row, &matches, &mut naming)).collect();
        Some(naming)
    }

    fn bind(&self, slot: usize, row: Row<'_>, matches: &[Matches], naming: &mut Naming) -> Option<Binding> {
        let part_column = self.slots[slot].parts.iter().find_map(|&part| self.any_column(part, matches));
        let Some((&column, others)) = matches[slot].columns().split_first() else {
            if part_column.is_none() {
                naming.missing.push(slot);
                return None;
            }
            let parts =
                self.slots[slot].parts.iter().filter_map(|&part| self.bind(part, row, matches, naming));
            return Some(Binding::Parts(parts.collect()));
        };
        if let Some(other) = others.first().copied().or(part_column) {
            naming.duplicates.push((slot, column.min(other), column.max(other)));
        }
        naming.used.push(column);
        Some(Binding::Cell { column, header: trim(row.cell(column).text).to_owned() })
    }

    fn any_column(&self, slot: usize, matches: &[Matches]) -> Option<u32> {
        let in_parts = || self.slots[slot].parts.iter().find_map(|&part| self.any_column(part, matches));
        matches[slot].columns().first().copied().or_else(in_parts)
    }
}

impl Matches {
    fn columns(&self) -> &[u32] {
        if self.exact.is_empty() { &self.loose } else { &self.exact }
    }
}

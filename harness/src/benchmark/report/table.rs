//! Tables as plain text, before any format escapes them.

use super::cell::Cell;
use super::grid::{Family, Grid, Instance, distinct};
use super::method;
use super::ratio::factor;
use crate::shared::answer::Verdict;

/// Follows the value of a search that passed k.
const BOUNDED: &str = "†";

pub(super) struct Table {
    pub(super) caption: String,
    /// For each column its group, which may be empty, and its own heading.
    pub(super) header: Vec<(String, String)>,
    pub(super) rows: Vec<Vec<String>>,
    /// Sentences to print below it.
    pub(super) notes: Vec<String>,
    /// How many of the first columns tell what a row is about.
    pub(super) keys: usize,
}

/// What the table of a family shows.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Quantity {
    Time,
    Memory,
    Stored,
}

impl Quantity {
    fn name(self) -> &'static str {
        match self {
            Self::Time => "time in seconds",
            Self::Memory => "peak memory in MB",
            Self::Stored => "markings stored",
        }
    }

    fn of(self, cell: Cell) -> Option<String> {
        match (self, cell) {
            (Self::Time, Cell::Measured(medians)) => Some(time(medians.seconds)),
            (Self::Memory, Cell::Measured(medians)) => medians.megabytes.map(factor),
            (Self::Stored, Cell::Measured(medians)) => medians.stored.map(|stored| stored.to_string()),
            (Self::Time, Cell::Timeout { limit, .. }) | (Self::Memory, Cell::Memory { limit }) => {
                limit.map(|limit| format!(">{limit}"))
            }
            _ => None,
        }
    }
}

impl Table {
    /// `None` if it would be empty, or is not of times and has no value.
    pub(super) fn family(grid: &Grid, family: &Family, quantity: Quantity) -> Option<Self> {
        let columns = grid.columns_of(family);
        let cells =
            || family.instances.iter().flat_map(|net| columns.iter().map(|&column| net.cells[column]));
        if !cells().any(|cell| quantity == Quantity::Time || quantity.of(cell).is_some()) {
            return None;
        }
        let row = |net: &Instance| {
            let text = |cell: Cell| match quantity.of(cell) {
                Some(value) if cell.medians().is_some_and(|it| it.is_bounded) => value + BOUNDED,
                value => value.unwrap_or_else(|| cell.mark().0.to_owned()),
            };
            let verdict = net.verdict.map(|verdict| match verdict {
                Verdict::Satisfied => "yes",
                Verdict::NotSatisfied => "no",
                _ => "open",
            });
            let keys = [
                net.label.clone(),
                or_dash(net.k.map(|k| k.to_string())),
                or_dash(verdict.map(str::to_owned)),
            ];
            keys.into_iter().chain(columns.iter().map(|&column| text(net.cells[column]))).collect()
        };
        let (corner, scaling) = match family.parameter.as_deref() {
            Some(parameter) => (parameter, format!(", scaled by {parameter}")),
            None => ("model", String::new()),
        };
        let headings = columns.iter().map(|&column| grid.columns[column].heading());
        let marks = cells().filter_map(|cell| match quantity.of(cell) {
            Some(_) if cell.medians().is_some_and(|it| it.is_bounded) => {
                Some((BOUNDED.to_owned(), "the search finished without a witness, but passed k"))
            }
            Some(text) => text.starts_with('>').then(|| (text, cell.mark().1)),
            None => Some((cell.mark().0.to_owned(), cell.mark().1)),
        });
        let mut notes: Vec<_> =
            distinct(marks).iter().map(|(mark, meaning)| format!("“{mark}”: {meaning}.")).collect();
        if quantity == Quantity::Time {
            notes.insert(0, "Median wall time of the whole process.".to_owned());
            notes.extend(column_notes(grid, &columns));
            notes.extend(method::machines(grid, family));
        }
        Some(Self {
            caption: format!("{}{scaling} ({})", family.title(), quantity.name()),
            header: Self::header([corner, "k", "holds"].map(|name| ("", name)).into_iter().chain(headings)),
            keys: 3,
            rows: family.instances.iter().map(row).collect(),
            notes,
        })
    }

    pub(super) fn header<'a>(
        headings: impl IntoIterator<Item = (&'a str, &'a str)>,
    ) -> Vec<(String, String)> {
        headings.into_iter().map(|(group, name)| (group.to_owned(), name.to_owned())).collect()
    }

    /// Each group's heading, and how many neighbouring columns it spans.
    pub(super) fn groups(&self) -> Vec<(&str, usize)> {
        self.header.chunk_by(|a, b| a.0 == b.0).map(|group| (&*group[0].0, group.len())).collect()
    }
}

pub(super) fn column_notes(grid: &Grid, columns: &[usize]) -> Vec<String> {
    distinct(columns.iter().filter_map(|&column| grid.columns[column].note().map(str::to_owned)))
}

pub(super) fn or_dash(text: Option<String>) -> String {
    text.unwrap_or_else(|| Cell::Missing.mark().0.to_owned())
}

/// Three significant digits, but none below a millisecond, which starting a process blurs.
fn time(seconds: f64) -> String {
    let decimals = [99.95, 9.995, 0.9995].iter().take_while(|&&step| seconds < step).count();
    if seconds < 0.001 { "<0.001".to_owned() } else { format!("{seconds:.decimals$}") }
}

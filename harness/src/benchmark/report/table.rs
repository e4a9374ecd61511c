//! Tables as plain text, before any format escapes them.

use std::iter::once;

use super::cell::Cell;
use super::grid::{Family, Grid, Instance, distinct};
use super::method;
use super::ratio::{Spread, TOO_SHORT, factor};

/// The least cost of an ablation at which the instance is named.
const NOTABLE: f64 = 2.0;

/// The first column names the rows.
pub(super) struct Table {
    pub(super) caption: String,
    /// For each column its group, which may be empty, and its own heading.
    pub(super) header: Vec<(String, String)>,
    pub(super) rows: Vec<Vec<String>>,
    /// Sentences to print below it.
    pub(super) notes: Vec<String>,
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
            let text = |cell| quantity.of(cell).unwrap_or_else(|| cell.mark().0.to_owned());
            once(net.label.clone()).chain(columns.iter().map(|&column| text(net.cells[column]))).collect()
        };
        let (corner, scaling) = match family.parameter.as_deref() {
            Some(parameter) => (parameter, format!(", scaled by {parameter}")),
            None => ("model", String::new()),
        };
        let headings = columns.iter().map(|&column| grid.columns[column].heading());
        let marks = cells().filter_map(|cell| match quantity.of(cell) {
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
            header: Self::header(once(("", corner)).chain(headings)),
            rows: family.instances.iter().map(row).collect(),
            notes,
        })
    }

    /// Every main column against the baseline.
    pub(super) fn ratios(grid: &Grid) -> Option<Self> {
        let base = grid.baseline();
        let rows =
            grid.rivals().into_iter().map(|column| comparison(grid, grid.columns[column].label(), column));
        let caption = format!("Time relative to {}", grid.columns.get(base)?.label());
        let mut table = Self::comparisons(grid, caption, "engine", rows.collect())?;
        table.notes.extend(column_notes(grid, &grid.rivals()));
        Some(table)
    }

    /// What it costs to turn each reduction off.
    pub(super) fn ablation(grid: &Grid) -> Option<Self> {
        let (base, mut notes) = (grid.baseline(), Vec::new());
        let row = |column: usize| {
            let name = grid.columns[column].removed().unwrap_or_default();
            let costs = grid.instances().filter_map(|(family, net)| {
                let measured = net.time_ratio(column, base).map(|ratio| (ratio, ""));
                Some((measured.or(net.least_ratio(column, base).map(|ratio| (ratio, "over ")))?, family, net))
            });
            let costs = costs.filter(|((ratio, _), ..)| *ratio >= NOTABLE);
            if let Some(((ratio, over), family, net)) = costs.max_by(|a, b| a.0.0.total_cmp(&b.0.0)) {
                let (ratio, net) = (factor(ratio), family.name_of(net));
                notes.push(format!("Without {name} the greatest ratio is {over}{ratio}, on {net}."));
            }
            let stored = Spread::of(grid.instances().filter_map(|(_, net)| net.stored_ratio(column, base)));
            let mut row = comparison(grid, name.to_owned(), column);
            row.push(or_dash(stored.map(|stored| factor(stored.mean))));
            row
        };
        let caption = "Time without each reduction, relative to tapn default".to_owned();
        let mut table =
            Self::comparisons(grid, caption, "without", grid.ablations().into_iter().map(row).collect())?;
        table.header.extend(Self::header([("markings", "mean ratio")]));
        table.notes.extend(notes);
        Some(table)
    }

    fn comparisons(grid: &Grid, caption: String, corner: &str, rows: Vec<Vec<String>>) -> Option<Self> {
        let base = grid.columns.get(grid.baseline())?.label();
        let ratio = ["mean", "deviation", "range"].map(|name| ("time ratio", name));
        let alone = ["this", "baseline"].map(|name| ("finished only by", name));
        let mut notes = vec![format!(
            "A ratio above 1 means slower than the baseline, {base}. Mean and standard deviation are \
             geometric, over the instances that both finished and on which one took {} ms or more.",
            TOO_SHORT * 1000.0
        )];
        notes.extend(method::reconstructions(grid));
        let header = Self::header([("", corner), ("", "instances")].into_iter().chain(ratio).chain(alone));
        (!rows.is_empty()).then_some(Self { caption, header, rows, notes })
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

fn comparison(grid: &Grid, name: String, column: usize) -> Vec<String> {
    let base = grid.baseline();
    let spread = Spread::of(grid.instances().filter_map(|(_, net)| net.time_ratio(column, base)));
    let only = |one, other| grid.instances().filter(|(_, net)| net.only(one, other)).count().to_string();
    vec![
        name,
        spread.map_or(0, |spread| spread.count).to_string(),
        or_dash(spread.map(|spread| factor(spread.mean))),
        or_dash(spread.and_then(|spread| spread.deviation).map(factor)),
        or_dash(spread.map(|spread| spread.range())),
        only(column, base),
        only(base, column),
    ]
}

fn column_notes(grid: &Grid, columns: &[usize]) -> Vec<String> {
    distinct(columns.iter().filter_map(|&column| grid.columns[column].note().map(str::to_owned)))
}

fn or_dash(text: Option<String>) -> String {
    text.unwrap_or_else(|| Cell::Missing.mark().0.to_owned())
}

/// Three significant digits, but none below a millisecond, which starting a process blurs.
fn time(seconds: f64) -> String {
    let decimals = [99.95, 9.995, 0.9995].iter().take_while(|&&step| seconds < step).count();
    if seconds < 0.001 { "<0.001".to_owned() } else { format!("{seconds:.decimals$}") }
}

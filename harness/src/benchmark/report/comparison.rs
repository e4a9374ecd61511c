//! The tables that hold other engines and settings against the baseline.

use super::grid::{Grid, Instance, groups};
use super::method;
use super::ratio::{Spread, TOO_SHORT, Time, factor};
use super::table::{Table, column_notes, or_dash};

/// The least cost of an ablation at which the instance is named.
const NOTABLE: f64 = 2.0;

/// Columns of which each instance counts the fastest.
pub(super) struct Rival {
    pub(super) label: String,
    pub(super) columns: Vec<usize>,
}

impl Grid {
    /// Each main column but the baseline, then the best mode of each other engine, and the best of them all.
    pub(super) fn rivals(&self) -> Vec<Rival> {
        let base = self.baseline();
        let others = || self.main_columns().into_iter().filter(move |&column| column != base);
        let mut rivals = Vec::from_iter(
            others().map(|column| Rival { label: self.columns[column].label(), columns: vec![column] }),
        );
        let peers = Vec::from_iter(others().filter(|&column| self.columns[column].is_peer()));
        let engines = groups(peers.iter().copied(), |&column| self.columns[column].heading().0);
        let several = engines.iter().filter(|(_, columns)| columns.len() > 1);
        rivals.extend(several.map(|(engine, columns)| Rival {
            label: format!("{engine}, best mode"),
            columns: columns.clone(),
        }));
        rivals.extend(
            (engines.len() > 1).then(|| Rival { label: "best of all peers".to_owned(), columns: peers }),
        );
        rivals
    }
}

impl Table {
    /// Every rival against the baseline: where one of the two has a verdict, or where they only searched up to k.
    pub(super) fn ratios(grid: &Grid, is_bounded: bool) -> Option<Self> {
        let base = grid.baseline();
        let nets = |rival: &Rival| {
            let nets = grid.instances().map(|(_, net)| net);
            Vec::from_iter(nets.filter(|net| net.is_bounded(&rival.columns, &[base]) == is_bounded))
        };
        let rivals =
            Some(grid.rivals()).filter(|rivals| rivals.iter().any(|rival| !nets(rival).is_empty()))?;
        let rows = rivals.into_iter().map(|rival| comparison(&nets(&rival), rival, base)).collect();
        let kind = if is_bounded { "searches that passed k" } else { "conclusive searches" };
        let caption = format!("Time relative to {}, on {kind}", grid.columns.get(base)?.label());
        let mut table = Self::comparisons(grid, caption, "engine", rows)?;
        table.notes.extend(column_notes(grid, &grid.main_columns()));
        Some(table)
    }

    /// What it costs to turn each reduction off.
    pub(super) fn ablation(grid: &Grid) -> Option<Self> {
        let (base, mut notes) = (grid.baseline(), Vec::new());
        let nets = Vec::from_iter(grid.instances().map(|(_, net)| net));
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
            let stored = Spread::of(nets.iter().filter_map(|net| net.stored_ratio(column, base)));
            let mut row = comparison(&nets, Rival { label: name.to_owned(), columns: vec![column] }, base);
            row.push(or_dash(stored.map(|stored| factor(stored.mean))));
            row
        };
        let caption = "Time without each reduction, relative to tapn default".to_owned();
        let mut table =
            Self::comparisons(grid, caption, "without", grid.ablations().into_iter().map(row).collect())?;
        table.header.extend(Self::header([("markings", "mean ratio")]));
        table.notes.extend(notes.into_iter().chain(column_notes(grid, &grid.ablations())));
        Some(table)
    }

    fn comparisons(grid: &Grid, caption: String, corner: &str, rows: Vec<Vec<String>>) -> Option<Self> {
        let base = grid.columns.get(grid.baseline())?.label();
        let ratio = ["mean", "deviation", "range"].map(|name| ("time ratio", name));
        let alone = ["this", "baseline"].map(|name| ("answered only by", name));
        let mut notes = vec![format!(
            "A ratio above 1 means slower than the baseline, {base}. Mean and standard deviation are geometric. They leave \
             out the short instances, on which both took under {} ms. A time-out counts as its limit, which makes the mean \
             “≥”, or “≤” if it is the baseline's, or “≈” with both. A search that passed k has no ratio to one with a verdict.",
            TOO_SHORT * 1000.0
        )];
        notes.extend(method::reconstructions(grid));
        let counts =
            [("", corner), ("instances", "counted"), ("instances", "short"), ("instances", "faster")];
        let header = Self::header(counts.into_iter().chain(ratio).chain(alone));
        (!rows.is_empty()).then_some(Self { caption, header, rows, notes, keys: 1 })
    }
}

fn comparison(nets: &[&Instance], Rival { label, columns }: Rival, base: usize) -> Vec<String> {
    let base = [base];
    let pairs = nets.iter().filter_map(|net| net.best(&columns, &base).zip(net.best(&base, &columns)));
    let (short, mut counted): (Vec<_>, Vec<_>) =
        pairs.filter(|(own, base)| own.1 || base.1).partition(|(own, base)| own.0.max(base.0) < TOO_SHORT);
    let ratio = |(own, base): &(Time, Time)| own.0 / base.0;
    counted.sort_by(|a, b| ratio(a).total_cmp(&ratio(b)));
    let spread = Spread::of(counted.iter().map(ratio));
    let end = |pair: &(Time, Time)| format!("{}{}", sign(&[*pair]), factor(ratio(pair)));
    let only = |own, other| nets.iter().filter(|net| net.is_answered_only_by(own, other)).count().to_string();
    vec![
        label,
        counted.len().to_string(),
        short.len().to_string(),
        counted.iter().filter(|(own, base)| own.1 && own.0 < base.0).count().to_string(),
        or_dash(spread.map(|spread| format!("{}{}", sign(&counted), factor(spread.mean)))),
        or_dash(spread.and_then(|spread| spread.deviation).map(factor)),
        or_dash(
            counted
                .first()
                .zip(counted.last())
                .map(|(least, most)| format!("{} to {}", end(least), end(most))),
        ),
        only(&columns, &base),
        only(&base, &columns),
    ]
}

/// What the time-outs among `pairs` make of a ratio.
fn sign(pairs: &[(Time, Time)]) -> &'static str {
    match (pairs.iter().all(|(own, _)| own.1), pairs.iter().all(|(_, base)| base.1)) {
        (true, true) => "",
        (false, true) => "≥",
        (true, false) => "≤",
        (false, false) => "≈",
    }
}

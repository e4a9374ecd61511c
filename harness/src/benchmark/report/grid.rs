//! From runs to one cell for each instance and column.

use std::cmp::Reverse;

use super::cell::Cell;
use super::column::{Column, DEFAULT};
use super::study::Study;
use crate::benchmark::families;
use crate::benchmark::measure::results::Row;
use crate::shared::answer::Verdict;

/// Every instance against every column.
#[derive(Debug)]
pub(super) struct Grid {
    pub(super) columns: Vec<Column>,
    /// The paper's case studies first, and the nets without a size last.
    pub(super) families: Vec<Family>,
    pub(super) sources: Vec<Source>,
    /// The nets that no engine was given.
    pub(super) left_out: Vec<Row>,
}

/// The rows of one results file that one machine measured. Times are compared only within a source.
#[derive(Debug)]
pub(super) struct Source {
    pub(super) machine: String,
    pub(super) rows: Vec<Row>,
}

/// The instances of one table: the sizes of one net, or all the nets that have no size.
#[derive(Debug)]
pub(super) struct Family {
    pub(super) name: String,
    /// `None` for the nets that have no size.
    pub(super) parameter: Option<String>,
    pub(super) description: String,
    pub(super) reconstruction: bool,
    /// From easy to hard.
    pub(super) instances: Vec<Instance>,
}

/// One net as one source measured it.
#[derive(Debug)]
pub(super) struct Instance {
    /// What tells it from the others of its family.
    pub(super) label: String,
    pub(super) size: u32,
    pub(super) source: usize,
    pub(super) k: Option<u32>,
    /// The expected one, or else what the runs agree on. It is inconclusive if they only passed k.
    pub(super) verdict: Option<Verdict>,
    /// Only of a net without a size.
    pub(super) description: String,
    /// One for each column of the grid.
    pub(super) cells: Vec<Cell>,
}

/// A row, and the index of its source.
type Run<'a> = (usize, &'a Row);

impl Grid {
    pub(super) fn new(mut files: Vec<Vec<Row>>) -> Self {
        let left_out =
            files.iter_mut().flat_map(|rows| rows.extract_if(.., |row| row.is_left_out())).collect();
        let by_machine = |rows| groups(rows, |row: &Row| row.machine.to_string());
        let sources: Vec<_> =
            files.into_iter().flat_map(by_machine).map(|(machine, rows)| Source { machine, rows }).collect();
        let runs = || {
            let numbered = sources.iter().enumerate();
            numbered.flat_map(|(index, source)| source.rows.iter().map(move |row| (index, row)))
        };
        let column =
            |(_, row): Run<'_>| Column { engine: row.engine.to_string(), setting: row.setting.to_string() };
        let by_engine = groups(distinct(runs().map(column)), |column| column.engine.clone());
        let mut columns: Vec<_> = by_engine.into_iter().flat_map(|(_, columns)| columns).collect();
        columns.sort_by_key(Column::rank);

        // A plain file is recorded as instance 1, but a constant may be named `instance` too.
        let has_size = |row: &Row| !matches!((&*row.parameter, row.size), ("", _) | ("instance", 1));
        let name = |row: &Row| (row.family.to_string(), row.parameter.to_string());
        let sized = distinct(runs().map(|(_, row)| row).filter(|row| has_size(row)).map(name));
        let scaled = |(_, row): &Run<'_>| Some(name(row)).filter(|name| sized.contains(name));
        let mut families: Vec<_> =
            groups(runs(), scaled).into_iter().map(|(key, runs)| Family::new(key, &runs, &columns)).collect();
        families.sort_by_key(|family| (family.parameter.is_none(), family.study().is_none(), family.study()));
        Self { columns, families, sources, left_out }
    }

    pub(super) fn instances(&self) -> impl Iterator<Item = (&Family, &Instance)> {
        self.families
            .iter()
            .flat_map(|family| family.instances.iter().map(move |instance| (family, instance)))
    }

    /// The column of one of tapn's settings.
    pub(super) fn ours(&self, setting: &str) -> Option<usize> {
        self.columns.iter().position(|column| *column == Column::ours(setting))
    }

    /// The column that the others are compared with.
    pub(super) fn baseline(&self) -> usize {
        self.ours(DEFAULT).unwrap_or(0)
    }

    /// Without the default to hold them against, ablations are columns like any other.
    pub(super) fn ablations(&self) -> Vec<usize> {
        let is_ablation = |&column: &usize| self.columns[column].removed().is_some();
        (0..self.columns.len()).filter(is_ablation).filter(|_| self.ours(DEFAULT).is_some()).collect()
    }

    pub(super) fn main_columns(&self) -> Vec<usize> {
        let ablations = self.ablations();
        (0..self.columns.len()).filter(|column| !ablations.contains(column)).collect()
    }

    /// The main columns that were tried on `family`.
    pub(super) fn columns_of(&self, family: &Family) -> Vec<usize> {
        let tried = |&column: &usize| family.instances.iter().any(|net| net.cells[column] != Cell::Missing);
        self.main_columns().into_iter().filter(tried).collect()
    }
}

impl Family {
    /// `runs` is not empty.
    fn new(key: Option<(String, String)>, runs: &[Run<'_>], columns: &[Column]) -> Self {
        let (name, parameter) = key.unzip();
        let scaled = parameter.is_some();
        let several_sources = runs.iter().any(|(source, _)| *source != runs[0].0);
        let nets = groups(runs.iter().copied(), |&(source, row)| (source, row.size, &*row.family));
        let instance = |((source, size, name), runs): ((usize, u32, &str), Vec<Run<'_>>)| {
            let rows = || runs.iter().map(|&(_, row)| row);
            let mut label = if scaled { size.to_string() } else { name.to_owned() };
            if several_sources {
                label += &format!(" (run {})", source + 1);
            }
            let disputed = distinct(rows().filter_map(Row::decision)).len() > 1;
            let cell = |column: &Column| {
                let own = rows().filter(|row| *row.engine == column.engine && *row.setting == column.setting);
                Cell::new(&own.collect::<Vec<_>>(), disputed)
            };
            let found = rows().find_map(Row::decision).filter(|_| !disputed);
            let passed = rows().any(Row::is_bounded).then_some(Verdict::Inconclusive).filter(|_| !disputed);
            let (k, verdict) =
                (rows().find_map(|row| row.k), rows().find_map(|row| row.expected).or(found).or(passed));
            let description = if scaled { String::new() } else { runs[0].1.description.to_string() };
            Instance {
                label,
                size,
                source,
                k,
                verdict,
                description,
                cells: columns.iter().map(cell).collect(),
            }
        };
        let mut family = Self {
            name: name.unwrap_or_else(|| "models".to_owned()),
            parameter,
            description: if scaled { runs[0].1.description.to_string() } else { String::new() },
            reconstruction: scaled && runs.iter().any(|(_, row)| is_reconstruction(row)),
            instances: nets.into_iter().map(instance).collect(),
        };
        // A suite goes from easy to hard, and so do the rows.
        let descends = family.instances.is_sorted_by_key(|net| (net.source, Reverse(net.size)));
        if family.study() == Some(Study::Pms) || descends && !several_sources {
            family.instances.sort_by_key(|net| Reverse(net.size));
        } else {
            family.instances.sort_by_key(|net| net.size);
        }
        family
    }

    pub(super) fn study(&self) -> Option<Study> {
        Study::named(&self.name)
    }

    /// The name as it is printed everywhere.
    pub(super) fn title(&self) -> String {
        let name = self.study().map_or(&*self.name, |study| study.title());
        format!("{name}{}", if self.reconstruction { " (reconstruction)" } else { "" })
    }

    /// The name of an instance among those of all families.
    pub(super) fn name_of(&self, instance: &Instance) -> String {
        match &self.parameter {
            Some(parameter) => format!("{}, {parameter} {}", self.title(), instance.label),
            None => instance.label.clone(),
        }
    }
}

/// The name alone does not tell, as a user's file with the original net may bear it too. The opening words
/// count for rows of a release that described the family otherwise.
fn is_reconstruction(row: &Row) -> bool {
    let built_in = families::find(&row.family).filter(|family| *family.description == *row.description);
    built_in.is_some_and(|family| family.reconstruction) || row.description.starts_with("A reconstruction")
}

/// The items with equal keys, in the order of first appearance.
pub(super) fn groups<T, K: PartialEq>(
    items: impl IntoIterator<Item = T>,
    key: impl Fn(&T) -> K,
) -> Vec<(K, Vec<T>)> {
    let mut groups: Vec<(K, Vec<T>)> = Vec::new();
    for item in items {
        let key = key(&item);
        match groups.iter_mut().rfind(|(known, _)| *known == key) {
            Some((_, group)) => group.push(item),
            None => groups.push((key, vec![item])),
        }
    }
    groups
}

/// In the order of first appearance.
pub(super) fn distinct<T: Clone + PartialEq>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    groups(items, T::clone).into_iter().map(|(item, _)| item).collect()
}

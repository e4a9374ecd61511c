//! What each kind of plot shows.

mod axis;
mod chart;
mod pdf;

use super::cell::Cell;
use super::comparison::Rival;
use super::grid::{Family, Grid, Instance, groups};
use super::ratio::SHORTEST;
use axis::Axis;
pub(super) use chart::{Chart, Drawn};
use chart::{Mark, Point, Series};

const SECONDS: &str = "wall time (s)";
/// The most nets that get a row each.
const MAX_ROWS: usize = 20;
const TIME_OUT: &str = "hollow: time-out";

/// A value, and whether it is exact or a lower bound.
type Reading = Option<(f64, bool)>;

fn seconds(cell: Cell) -> Reading {
    match cell {
        Cell::Measured(medians) => Some((medians.seconds.max(SHORTEST), true)),
        Cell::Timeout { limit, .. } => Some((limit?.max(SHORTEST), false)),
        _ => None,
    }
}

fn megabytes(cell: Cell) -> Reading {
    let reading = match cell {
        Cell::Measured(medians) => (medians.megabytes?, true),
        Cell::Timeout { megabytes: bound, .. } | Cell::Memory { limit: bound } => (bound?, false),
        _ => return None,
    };
    (reading.0 > 0.0).then_some(reading)
}

pub(super) fn time(grid: &Grid, family: &Family) -> Chart {
    let caption = format!(
        "{}: time. A hollow mark is a time-out, drawn at its limit.{}",
        family.title(),
        choice(grid, family)
    );
    Chart { caption, ..by_instance(grid, family, SECONDS, seconds) }
}

pub(super) fn memory(grid: &Grid, family: &Family) -> Chart {
    let caption = format!(
        "{}: memory. A hollow mark is what a run held when a limit ended it.{}",
        family.title(),
        choice(grid, family)
    );
    Chart {
        caption,
        hollow: "hollow: ended by a limit",
        ..by_instance(grid, family, "peak memory (MB)", megabytes)
    }
}

fn choice(grid: &Grid, family: &Family) -> String {
    match family.parameter.is_none() && family.instances.len() > MAX_ROWS {
        true => format!(
            " These are the {MAX_ROWS} on which {} takes most.",
            grid.columns[grid.baseline()].label()
        ),
        false => String::new(),
    }
}

/// A quantity against the size, or, for nets without a size, in a row for each.
fn by_instance(grid: &Grid, family: &Family, quantity: &str, read: fn(Cell) -> Reading) -> Chart {
    let (columns, scaled) = (grid.columns_of(family), family.parameter.is_some());
    let mut nets = Vec::from_iter(&family.instances);
    if !scaled && nets.len() > MAX_ROWS {
        let own = |net: &Instance| read(net.cells[grid.baseline()]).map_or(0.0, |(value, _)| value);
        nets.sort_by(|a, b| own(b).total_cmp(&own(a)));
        nets.truncate(MAX_ROWS);
    }
    let series = |(place, &column): (usize, &usize)| {
        let mark = |(row, net): (usize, &Instance)| {
            let (value, exact) = read(net.cells[column])?;
            let at =
                if scaled { (net.size.into(), value) } else { (value, in_row(row, place, columns.len())) };
            Some((net.source, Mark { at, exact }))
        };
        let marks: Vec<_> = nets.iter().copied().enumerate().filter_map(mark).collect();
        let runs = groups(marks.iter().filter(|(_, mark)| scaled && mark.exact), |(source, _)| *source);
        let lines = runs.iter().map(|(_, run)| run.iter().map(|(_, mark)| mark.at).collect()).collect();
        column_series(grid, column, marks.iter().map(|&(_, mark)| mark).collect(), lines)
    };
    let series: Vec<_> = columns.iter().enumerate().map(series).collect();
    let axes = match &family.parameter {
        Some(parameter) => {
            let sizes: Vec<_> = family.instances.iter().map(|net| f64::from(net.size)).collect();
            (Axis::sizes(parameter, &sizes), Axis::logarithmic(quantity, points(&series).map(|(_, y)| y)))
        }
        None => (
            Axis::logarithmic(quantity, points(&series).map(|(x, _)| x)),
            Axis::rows(nets.iter().map(|net| net.label.clone())),
        ),
    };
    Chart {
        caption: String::new(),
        title: family.title(),
        axes,
        series,
        guide: None,
        hollow: TIME_OUT,
        names: Vec::new(),
    }
}

/// How many instances each column finishes within a given time each.
pub(super) fn cactus(grid: &Grid) -> Chart {
    let series = |column: usize| {
        let readings = || grid.instances().filter_map(|(_, net)| seconds(net.cells[column]));
        let mut times: Vec<_> = readings().filter(|(_, exact)| *exact).map(|(time, _)| time).collect();
        times.sort_by(f64::total_cmp);
        let line: Vec<Point> = (1..).map(f64::from).zip(times).collect();
        // Marks on every point would hide the line; the last one always has its mark.
        let spaced = line.iter().rev().step_by(line.len().div_ceil(12).max(1));
        let mut marks: Vec<_> = spaced.map(|&at| Mark { at, exact: true }).collect();
        let limit = readings().filter(|(_, exact)| !exact).map(|(limit, _)| limit).reduce(f64::max);
        marks.extend(limit.map(|limit| Mark { at: (line.len() as f64 + 1.0, limit), exact: false }));
        column_series(grid, column, marks, vec![line])
    };
    let series: Vec<_> = grid.main_columns().into_iter().map(series).collect();
    let times = Axis::logarithmic(SECONDS, points(&series).map(|(_, y)| y));
    Chart {
        caption: format!(
            "The instances that each engine finished{}, from its fastest to its slowest. Lower and further right is better.",
            if grid.families.iter().any(|family| family.reconstruction) {
                " (our reconstructions among them)"
            } else {
                ""
            }
        ),
        title: format!("All instances{}", with_reconstructions(grid)),
        axes: (Axis::counts("instances finished", grid.instances().count()), times),
        series,
        guide: None,
        hollow: TIME_OUT,
        names: Vec::new(),
    }
}

/// The time of `rival` against that of the baseline, with a mark for each instance.
pub(super) fn scatter(grid: &Grid, rival: &Rival) -> Chart {
    let base = grid.baseline();
    let mark = |net: &Instance| {
        let both = net.best(&[base], &rival.columns).zip(net.best(&rival.columns, &[base]));
        both.map(|((x, x_exact), (y, y_exact))| Mark { at: (x, y), exact: x_exact && y_exact })
    };
    let series = family_series(grid, |_, net| mark(net).into_iter().collect());
    // The legend names only families. Of the other nets, those on which the baseline is slowest come first.
    let models = grid.instances().filter(|(family, _)| family.parameter.is_none());
    let mut names = Vec::from_iter(models.filter_map(|(_, net)| Some((net.label.clone(), mark(net)?.at))));
    names.sort_by(|a, b| b.1.0.total_cmp(&a.1.0));
    let (base, other) = (grid.columns[base].label(), &rival.label);
    let axis =
        |name: &str| Axis::logarithmic(&format!("{name} (s)"), points(&series).flat_map(<[f64; 2]>::from));
    let axes = (axis(&base), axis(other));
    Chart {
        caption: format!("Above the dashed line, {base} is faster than {other}. Skipped runs have no mark."),
        title: format!("{other} against {base}"),
        guide: Some([axes.0.range.start, axes.0.range.end].map(|end| (end, end))),
        axes,
        series,
        hollow: TIME_OUT,
        names,
    }
}

/// A row for each reduction, with a mark for what each instance costs without it.
pub(super) fn ablation(grid: &Grid) -> Chart {
    let (base, columns) = (grid.baseline(), grid.ablations());
    let series = family_series(grid, |place, net| {
        let mark = |(row, &column): (usize, &usize)| {
            let measured = net.time_ratio(column, base);
            let bound = net.least_ratio(column, base).or(net.least_ratio(base, column).map(f64::recip));
            let at = (measured.or(bound)?, in_row(row, place, grid.families.len()));
            Some(Mark { at, exact: measured.is_some() })
        };
        columns.iter().enumerate().filter_map(mark).collect()
    });
    let ratios = points(&series).map(|(x, _)| x).chain([1.0]);
    let rows = Axis::rows(columns.iter().map(|&column| grid.columns[column].setting.clone()));
    Chart {
        caption:
            "A mark for each instance. Right of the dashed line the reduction saves time. A hollow mark \
                  is a bound, as one of the two runs timed out."
                .to_owned(),
        title: "Ablation of the reductions".to_owned(),
        guide: Some([rows.range.start, rows.range.end].map(|end| (1.0, end))),
        axes: (Axis::logarithmic("time relative to tapn default", ratios), rows),
        series,
        hollow: TIME_OUT,
        names: Vec::new(),
    }
}

/// A column keeps its colour and shape through all the plots of a report.
fn column_series(grid: &Grid, column: usize, marks: Vec<Mark>, lines: Vec<Vec<Point>>) -> Series {
    let style = grid.main_columns().iter().take_while(|&&main| main != column).count();
    Series { label: grid.columns[column].label(), style, marks, lines }
}

/// `marks` is given the index of a family, and one of its instances.
fn family_series(grid: &Grid, marks: impl Fn(usize, &Instance) -> Vec<Mark>) -> Vec<Series> {
    let series = |(style, family): (usize, &Family)| {
        let marks = family.instances.iter().flat_map(|net| marks(style, net)).collect();
        Series { label: family.title(), style, marks, lines: Vec::new() }
    };
    grid.families.iter().enumerate().map(series).collect()
}

/// Spreads the marks of `count` series over the height of a row.
fn in_row(row: usize, place: usize, count: usize) -> f64 {
    row as f64 + 0.6 * ((place as f64 + 0.5) / count as f64 - 0.5)
}

fn points(series: &[Series]) -> impl Iterator<Item = Point> {
    series.iter().flat_map(|series| {
        series.marks.iter().map(|mark| mark.at).chain(series.lines.iter().flatten().copied())
    })
}

fn with_reconstructions(grid: &Grid) -> &'static str {
    if grid.families.iter().any(|family| family.reconstruction) {
        ", our reconstructions among them"
    } else {
        ""
    }
}

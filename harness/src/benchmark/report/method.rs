//! How the results were measured, and what they do not show.

use super::grid::{Family, Grid, Source, distinct, groups};
use super::ratio::TOO_SHORT;
use crate::benchmark::measure::median;
use crate::benchmark::measure::results::{Row, Stop};

const METHOD: &str = "Each run is a process of its own, so its time includes starting that process and \
reading the net. Engines take turns. A cell is the median of its repetitions (of an even number, the upper \
of the middle two), and has a time only if all of them gave the expected verdict or searched all within k. After an engine meets a \
limit, its harder instances are skipped. A ratio compares runs of one results file on one machine.";

const BIASES: [&str; 6] = [
    "Starting a process takes a millisecond or more, which understates the lead of whichever engine is \
     that fast.",
    "A mean ratio counts a time-out as its limit, and leaves out what was skipped or ran out of memory. That \
     flatters the engine that met more limits. It also leaves out the short instances, where engines are about alike.",
    "Every instance weighs the same, so a family with many sizes weighs more, in the means and in the \
     cactus plot. An engine that was not run on a net, or does not take it, has fewer instances there.",
    "The built-in families were written by the authors of tapn, and used while developing it.",
    "Engines differ in what they count as a stored marking, so those counts compare best within one engine.",
    "Other work on the machine is not controlled for, and other machines may give other ratios.",
];

pub(super) fn method(grid: &Grid) -> Vec<String> {
    let mut items = vec![METHOD.to_owned()];
    items.extend(grid.sources.iter().enumerate().map(|(index, source)| setup(grid, index, source)));
    let commands = grid.sources.iter().flat_map(|source| &source.rows).map(|row| &*row.command);
    items.extend(
        distinct(commands.filter(|command| !command.is_empty()))
            .iter()
            .map(|command| format!("Command: {command}")),
    );
    let medians = grid.instances().flat_map(|(_, net)| &net.cells).filter_map(|cell| cell.medians());
    let noise = medians.filter(|medians| medians.seconds >= TOO_SHORT).filter_map(|medians| medians.noise);
    items.extend(median(noise, f64::total_cmp).map(|noise| {
        let (short, percent) = (TOO_SHORT * 1000.0, (noise - 1.0) * 100.0);
        format!(
            "In the median cell of {short} ms or more, the slowest repetition took {percent:.0}% longer than \
             the fastest."
        )
    }));
    for column in &grid.columns {
        let rows = grid.sources.iter().flat_map(|source| &source.rows);
        let own = rows.filter(|row| *row.engine == column.engine && *row.setting == column.setting);
        let flags = distinct(own.map(|row| &*row.flags).filter(|flags| !flags.is_empty()));
        if !flags.is_empty() {
            items.push(format!("Flags of {}: {}", column.label(), flags.join(", or ")));
        }
    }
    items
}

pub(super) fn biases(grid: &Grid) -> Vec<String> {
    let notes = distinct(grid.columns.iter().filter_map(|column| column.note()));
    reconstructions(grid).into_iter().chain(notes.into_iter().chain(BIASES).map(str::to_owned)).collect()
}

/// What each net without a size asks, and where it comes from.
pub(super) fn sources(grid: &Grid) -> Vec<String> {
    let described = grid.instances().filter(|(_, net)| !net.description.is_empty());
    described.map(|(_, net)| format!("{}: {}", net.label, net.description)).collect()
}

pub(super) fn left_out(grid: &Grid) -> Vec<String> {
    grid.left_out.iter().map(|row| format!("{}: {}", &*row.family, &*row.detail)).collect()
}

/// The warning that goes with every figure over all families.
pub(super) fn reconstructions(grid: &Grid) -> Option<String> {
    let rebuilt = grid.families.iter().filter(|family| family.reconstruction);
    let names: Vec<_> = rebuilt.map(|family| &*family.name).collect();
    (!names.is_empty()).then(|| {
        format!(
            "Our reconstructions ({}) are not the paper's nets, and their times cannot be compared with the \
             paper's.",
            names.join(", ")
        )
    })
}

/// Where the instances of `family` were measured.
pub(super) fn machines(grid: &Grid, family: &Family) -> Vec<String> {
    let sources = distinct(family.instances.iter().map(|net| net.source));
    sources.into_iter().map(|index| format!("{}.", place(grid, index))).collect()
}

/// One line for each cell that calls for a look.
pub(super) fn findings(grid: &Grid) -> Vec<String> {
    let mut lines = Vec::new();
    for (family, net) in grid.instances() {
        for (column, cell) in grid.columns.iter().zip(&net.cells).filter(|(_, cell)| cell.is_finding()) {
            lines.push(format!("With {} on {}, {}.", column.label(), family.name_of(net), cell.mark().1));
        }
    }
    lines
}

fn place(grid: &Grid, index: usize) -> String {
    let machine = match &*grid.sources[index].machine {
        "" => "an unnamed machine",
        machine => machine,
    };
    let opening =
        if grid.sources.len() > 1 { format!("Run {} was measured", index + 1) } else { "Measured".into() };
    format!("{opening} on {machine}")
}

fn setup(grid: &Grid, index: usize, source: &Source) -> String {
    let list = |value: fn(&Row) -> Option<String>| distinct(source.rows.iter().filter_map(value));
    let engines = list(|row| {
        let named = row.engine_version.to_lowercase().contains(&row.engine.to_lowercase());
        let engine = if named { "" } else { &row.engine };
        Some(format!("{engine} {}", &*row.engine_version).trim().to_owned())
    });
    let mut text = format!("{}, with {}.", place(grid, index), engines.join(", "));
    let made = source.rows.iter().filter(|row| row.stop == Stop::Finished);
    let cells = groups(made, |row| (&row.family, &row.parameter, row.size, &row.engine, &row.setting));
    let mut repetitions = distinct(cells.iter().map(|(_, runs)| runs.len()));
    repetitions.sort_unstable();
    for (name, values) in [
        ("Repetitions", repetitions.iter().map(usize::to_string).collect()),
        ("Time limit", list(|row| row.time_limit_seconds.map(|limit| format!("{limit} s")))),
        ("Memory limit", list(|row| row.memory_limit_mb.map(|limit| format!("{limit} MB")))),
    ] {
        if !values.is_empty() {
            text += &format!(" {name}: {}.", values.join(" or "));
        }
    }
    text
}

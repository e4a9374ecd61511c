//! What a report says, in what order and in which files, apart from any format.

use std::collections::HashSet;

use super::campaign::Campaign;
use super::grid::{Family, Grid};
use super::plot::{self, Chart, Drawn};
use super::table::{Quantity, Table};
use super::{escape, method, study};

/// The stem of the Markdown file that holds every part.
pub(super) const WHOLE: &str = "report";

/// The stem of the LaTeX file that takes in all others.
pub(super) const ALL: &str = "all";

/// The stems that no family may take.
const RESERVED: [&str; 14] = [
    WHOLE,
    "readme",
    "problems",
    "summary",
    "ratios",
    "cactus",
    "ablation",
    "campaign",
    "method",
    "biases",
    "ratios-bounded",
    "sources",
    "left-out",
    ALL,
];

/// A section of the page.
pub(super) struct Part {
    pub(super) title: String,
    /// Names its files and its anchor.
    pub(super) stem: String,
    pub(super) blocks: Vec<Block>,
}

pub(super) enum Block {
    Text(String),
    List(Vec<String>),
    /// With the stem of its file and its label.
    Table(String, Table),
    Figures(Vec<Figure>),
}

pub(super) struct Figure {
    pub(super) stem: String,
    pub(super) caption: String,
    pub(super) svg: String,
    pub(super) pdf: Vec<u8>,
}

/// Hands out file names, each once.
struct Stems(HashSet<String>);

impl Stems {
    fn claim(&mut self, name: &str) -> String {
        let mut stem = escape::file_stem(name);
        while !self.0.insert(stem.clone()) {
            stem.push('_');
        }
        stem
    }
}

pub(super) fn parts(grid: &Grid, campaigns: &[Campaign]) -> Drawn<Vec<Part>> {
    let mut stems = Stems(RESERVED.map(str::to_owned).into());
    let mut parts = Vec::new();
    let mut add = |title: &str, stem: &str, blocks: Vec<Block>| {
        if !blocks.is_empty() {
            parts.push(Part { title: title.to_owned(), stem: stem.to_owned(), blocks });
        }
    };
    add("Wrong verdicts and failures", "problems", list(method::findings(grid)));
    let judgements = grid.families.iter().filter_map(|family| study::judge(grid, family));
    add("The paper's findings", "summary", list(judgements.collect()));

    let mut charts = vec![("cactus".to_owned(), plot::cactus(grid))];
    for rival in grid.rivals() {
        let stem = stems.claim(&format!("scatter-{}", rival.label.replace(',', "").replace([' ', '+'], "-")));
        charts.push((stem, plot::scatter(grid, &rival)));
    }
    let tables = [("ratios", false), ("ratios-bounded", true)]
        .map(|(stem, is_bounded)| (stem.to_owned(), Table::ratios(grid, is_bounded)));
    add("All instances", "ratios", illustrated(tables.into(), charts)?);
    for family in grid.families.iter().filter(|family| !grid.columns_of(family).is_empty()) {
        let stem = stems.claim(&family.name);
        let [memory, stored] =
            ["memory", "stored"].map(|quantity| stems.claim(&format!("{stem}-{quantity}")));
        add(&family.title(), &stem, family_blocks(grid, family, [stem.clone(), memory, stored])?);
    }
    let ablation = || "ablation".to_owned();
    add(
        "Ablation",
        "ablation",
        illustrated(vec![(ablation(), Table::ablation(grid))], vec![(ablation(), plot::ablation(grid))])?,
    );
    let numbered = campaigns.iter().enumerate().map(|(number, each)| {
        Block::Table(
            if number == 0 {
                "campaign".to_owned()
            } else {
                stems.claim(&format!("campaign-{}", number + 1))
            },
            each.table(),
        )
    });
    add("Cross-check", "campaign", numbered.collect());
    add("Queries and sources", "sources", list(method::sources(grid)));
    add("Left out", "left-out", list(method::left_out(grid)));
    add("Method", "method", list(method::method(grid)));
    add("Biases", "biases", list(method::biases(grid)));
    Ok(parts)
}

fn family_blocks(grid: &Grid, family: &Family, [time, memory, stored]: [String; 3]) -> Drawn<Vec<Block>> {
    let texts = [Some(family.description.clone()), study::judge(grid, family)];
    let mut blocks: Vec<_> =
        texts.into_iter().flatten().filter(|text| !text.is_empty()).map(Block::Text).collect();
    let table = |stem: &String, quantity| (stem.clone(), Table::family(grid, family, quantity));
    let charts = vec![(time.clone(), plot::time(grid, family)), (memory.clone(), plot::memory(grid, family))];
    blocks.extend(illustrated(vec![table(&time, Quantity::Time)], charts)?);
    blocks.extend(illustrated(
        vec![table(&memory, Quantity::Memory), table(&stored, Quantity::Stored)],
        Vec::new(),
    )?);
    Ok(blocks)
}

/// Those of the tables and the charts that show something.
fn illustrated(tables: Vec<(String, Option<Table>)>, charts: Vec<(String, Chart)>) -> Drawn<Vec<Block>> {
    let draw = |(stem, chart): (String, Chart)| {
        Ok(Figure { stem, svg: chart.svg()?, pdf: chart.pdf()?, caption: chart.caption })
    };
    let figures: Vec<_> =
        charts.into_iter().filter(|(_, chart)| !chart.is_empty()).map(draw).collect::<Drawn<_>>()?;
    let figures = (!figures.is_empty()).then_some(Block::Figures(figures));
    Ok(tables
        .into_iter()
        .filter_map(|(stem, table)| Some(Block::Table(stem, table?)))
        .chain(figures)
        .collect())
}

fn list(items: Vec<String>) -> Vec<Block> {
    if items.is_empty() { Vec::new() } else { vec![Block::List(items)] }
}

//! What a report says, in what order and in which files, apart from any format.

use std::collections::HashSet;

use super::campaign::Campaign;
use super::grid::{Family, Grid};
use super::plot::{self, Chart, Drawn};
use super::table::{Quantity, Table};
use super::{escape, method, study};

/// The stem of the Markdown file that holds every part.
pub(super) const WHOLE: &str = "report";

/// The stems that no family may take.
const RESERVED: [&str; 10] =
    [WHOLE, "readme", "problems", "summary", "ratios", "cactus", "ablation", "campaign", "method", "biases"];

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
    Table(Table),
    Figures(Vec<Figure>),
}

pub(super) struct Figure {
    pub(super) stem: String,
    pub(super) caption: String,
    pub(super) svg: String,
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
    for column in grid.rivals() {
        let stem = stems.claim(&format!("scatter-{}", grid.columns[column].label().replace([' ', '+'], "-")));
        charts.push((stem, plot::scatter(grid, column)));
    }
    add("All instances", "ratios", illustrated(Table::ratios(grid), charts)?);
    for family in grid.families.iter().filter(|family| !grid.columns_of(family).is_empty()) {
        let stem = stems.claim(&family.name);
        let memory_stem = stems.claim(&format!("{stem}-memory"));
        add(&family.title(), &stem, family_blocks(grid, family, [stem.clone(), memory_stem])?);
    }
    let ablation = vec![("ablation".to_owned(), plot::ablation(grid))];
    add("Ablation", "ablation", illustrated(Table::ablation(grid), ablation)?);
    add("Cross-check", "campaign", campaigns.iter().map(|each| Block::Table(each.table())).collect());
    add("Method", "method", list(method::method(grid)));
    add("Biases", "biases", list(method::biases(grid)));
    Ok(parts)
}

fn family_blocks(grid: &Grid, family: &Family, stems: [String; 2]) -> Drawn<Vec<Block>> {
    let texts = [Some(family.description.clone()), study::judge(grid, family)];
    let mut blocks: Vec<_> =
        texts.into_iter().flatten().filter(|text| !text.is_empty()).map(Block::Text).collect();
    let table = |quantity| Table::family(grid, family, quantity);
    let charts = stems.into_iter().zip([plot::time(grid, family), plot::memory(grid, family)]);
    blocks.extend(illustrated(table(Quantity::Time), charts.collect())?);
    blocks.extend([Quantity::Memory, Quantity::Stored].into_iter().filter_map(table).map(Block::Table));
    Ok(blocks)
}

/// A table, and those of the charts that show something.
fn illustrated(table: Option<Table>, charts: Vec<(String, Chart)>) -> Drawn<Vec<Block>> {
    let draw =
        |(stem, chart): (String, Chart)| Ok(Figure { stem, svg: chart.svg()?, caption: chart.caption });
    let figures: Vec<_> =
        charts.into_iter().filter(|(_, chart)| !chart.is_empty()).map(draw).collect::<Drawn<_>>()?;
    let figures = (!figures.is_empty()).then_some(Block::Figures(figures));
    Ok(table.map(Block::Table).into_iter().chain(figures).collect())
}

fn list(items: Vec<String>) -> Vec<Block> {
    if items.is_empty() { Vec::new() } else { vec![Block::List(items)] }
}

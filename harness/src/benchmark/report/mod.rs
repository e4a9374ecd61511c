//! Tables, plots and a web page, made from results files alone: the same files give the same bytes.
//!
//! Rows are gathered into a `grid`, from which come the tables, plots and sentences of a `document`.
//! `html`, `latex` and `markdown` only spell that out.

mod campaign;
mod cell;
mod column;
mod comparison;
mod document;
mod escape;
mod grid;
mod html;
mod latex;
mod markdown;
mod method;
mod plot;
mod ratio;
mod study;
mod table;
#[cfg(test)]
mod tests;

use std::path::Path;

use crate::benchmark::measure::read;
use crate::shared::files::{self, Diagnostic};
use campaign::Campaign;
use document::Block;
use grid::Grid;
use table::{Quantity, Table};

/// The runs of some results files, gathered by family.
#[derive(Debug)]
pub struct Report {
    grid: Grid,
    campaigns: Vec<Campaign>,
}

impl Report {
    /// Reads a results file, and the `campaign.json` beside it if there is one.
    pub fn read(csv: &Path) -> Result<Self, Diagnostic> {
        Self::read_all(&[csv])
    }

    /// Reads several. Each is a run of its own, whose times are not compared with those of another.
    pub fn read_all(csvs: &[impl AsRef<Path>]) -> Result<Self, Diagnostic> {
        let (mut files, mut campaigns) = (Vec::new(), Vec::new());
        for csv in csvs.iter().map(AsRef::as_ref) {
            let rows = read::read(csv)?;
            if rows.is_empty() {
                return Err(Diagnostic::new(csv.display(), "it has no runs to report"));
            }
            if !files.contains(&rows) {
                files.push(rows);
            }
            campaigns.extend(Campaign::beside(csv)?.filter(|campaign| !campaigns.contains(campaign)));
        }
        Ok(Self { grid: Grid::new(files), campaigns })
    }

    /// Whether some run failed, or gave another verdict than the expected one.
    pub fn has_findings(&self) -> bool {
        !method::findings(&self.grid).is_empty()
    }

    /// The times of every family and what was found, as Markdown that also reads well in a terminal.
    pub fn times(&self) -> String {
        let mut paragraphs = Vec::new();
        let paragraph = |text: String| escape::markdown_block(&text) + "\n";
        for family in &self.grid.families {
            paragraphs
                .extend(Table::family(&self.grid, family, Quantity::Time).as_ref().map(markdown::table));
            paragraphs.extend(study::judge(&self.grid, family).map(paragraph));
        }
        paragraphs.extend(method::findings(&self.grid).into_iter().map(paragraph));
        paragraphs.join("\n")
    }

    /// The ratios, if there is anything to compare, as Markdown.
    pub fn ratios(&self) -> String {
        let tables = [false, true].into_iter().filter_map(|is_bounded| Table::ratios(&self.grid, is_bounded));
        tables.map(|table| markdown::table(&table) + "\n").collect()
    }

    /// Writes `index.html` and `report.md` into `folder`, which is made if need be. Beside them go each section as `.md`,
    /// each table as `.tex`, each plot as `.svg`, `.pdf` and `.figure.tex`, and `all.tex`. Tables and plots that only
    /// an earlier report there had are removed.
    pub fn write(&self, folder: &Path) -> Result<(), Diagnostic> {
        let parts = document::parts(&self.grid, &self.campaigns).map_err(|error| {
            Diagnostic::new(folder.display(), format_args!("cannot draw a plot: {error}"))
        })?;
        files::create_folder(folder)?;
        remove_floats(folder)?;
        let write = |stem: &str, extension, contents: &[u8]| {
            files::write(&folder.join(format!("{stem}.{extension}")), contents)
        };
        let mut floats = Vec::new();
        for part in &parts {
            if part.blocks.iter().any(|block| matches!(block, Block::Table(..))) {
                write(&part.stem, "md", markdown::part(part, "#").as_bytes())?;
            }
            for block in &part.blocks {
                match block {
                    Block::Table(stem, table) => floats.push((stem.clone(), latex::table(table, stem))),
                    Block::Figures(figures) => {
                        for figure in figures {
                            write(&figure.stem, "svg", figure.svg.as_bytes())?;
                            write(&figure.stem, "pdf", &figure.pdf)?;
                            floats.push((format!("{}.figure", figure.stem), latex::figure(figure)));
                        }
                    }
                    Block::Text(_) | Block::List(_) => {}
                }
            }
        }
        floats.iter().try_for_each(|(stem, text)| write(stem, "tex", text.as_bytes()))?;
        write(document::ALL, "tex", latex::index(floats.iter().map(|(stem, _)| &**stem)).as_bytes())?;
        let sections: Vec<_> = parts.iter().map(|part| markdown::part(part, "##")).collect();
        write(document::WHOLE, "md", format!("# tapn results\n\n{}", sections.join("\n")).as_bytes())?;
        write("index", "html", html::page(&parts).as_bytes())
    }
}

/// A paper must not go on taking in the figures of an earlier run.
fn remove_floats(folder: &Path) -> Result<(), Diagnostic> {
    let index = files::read_text(&folder.join(document::ALL).with_extension("tex")).unwrap_or_default();
    latex::indexed(&index).try_for_each(|stem| {
        let names = match stem.strip_suffix(".figure") {
            Some(plot) => vec![format!("{stem}.tex"), format!("{plot}.svg"), format!("{plot}.pdf")],
            None => vec![format!("{stem}.tex"), format!("{stem}.md")],
        };
        names.iter().try_for_each(|name| files::remove(&folder.join(name)))
    })
}

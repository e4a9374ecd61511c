//! Markdown, with tables padded so that the source reads as a table too.

use super::document::{Block, Figure, Part};
use super::escape::{markdown as escape, markdown_block};
use super::table::Table;

/// `heading` is the `#` signs before the title.
pub(super) fn part(part: &Part, heading: &str) -> String {
    let image = |figure: &Figure| format!("![{}]({}.svg)\n", escape(&figure.caption), figure.stem);
    let block = |block: &Block| match block {
        Block::Text(text) => markdown_block(text) + "\n",
        Block::List(items) => items.iter().map(|item| format!("- {}\n", markdown_block(item))).collect(),
        Block::Table(_, each) if each.notes.is_empty() => table(each),
        Block::Table(_, each) => format!("{}\n{}\n", table(each), markdown_block(&each.notes.join(" "))),
        Block::Figures(figures) => figures.iter().map(image).collect(),
    };
    let blocks: Vec<_> = part.blocks.iter().map(block).filter(|text| !text.is_empty()).collect();
    format!("{heading} {}\n\n{}", escape(&part.title), blocks.join("\n"))
}

/// Without its notes.
pub(super) fn table(table: &Table) -> String {
    let header = table.header.iter().map(|(group, name)| escape(format!("{group} {name}").trim()));
    let mut rows: Vec<Vec<_>> = vec![header.collect()];
    rows.extend(table.rows.iter().map(|row| row.iter().map(|cell| escape(cell)).collect()));
    let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).fold(3, usize::max);
    let widths: Vec<_> = (0..table.header.len()).map(width).collect();
    rows.insert(1, widths.iter().map(|width| "-".repeat(width - 1) + ":").collect());

    let mut text = format!("**{}**\n\n", escape(&table.caption).trim());
    for row in rows {
        for (cell, width) in row.iter().zip(&widths) {
            text += &format!("| {}{cell} ", " ".repeat(width - cell.chars().count()));
        }
        text += "|\n";
    }
    text
}

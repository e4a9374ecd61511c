//! `index.html`, which needs no other file and runs no script.

use super::document::{Block, Figure, Part};
use super::table::Table;
use crate::shared::markup::html as escape;

const HEAD: &str = r#"<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>tapn results</title>
<style>
body { font: 16px/1.5 system-ui, sans-serif; color: #111; background: #fff; max-width: 64rem; margin: 2rem auto; padding: 0 1rem; }
h2 { margin-top: 2.5rem; break-after: avoid; }
h2, p, li, figcaption { overflow-wrap: anywhere; }
nav { display: flex; flex-wrap: wrap; gap: 0 1.2rem; }
figure { margin: 1.5rem 0; break-inside: avoid; }
.scroll { overflow-x: auto; }
.plots { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(28rem, 100%), 1fr)); gap: 0 1.5rem; }
.note, .plots figcaption { font-size: 0.85rem; color: #444; margin: 0.4rem 0; font-weight: normal; }
figcaption { font-weight: bold; }
table { border-collapse: collapse; border-block: 2px solid; }
th, td { padding: 0.15rem 0.7rem; text-align: right; white-space: nowrap; font-variant-numeric: tabular-nums; }
thead { border-bottom: 1px solid; }
th[colspan] { text-align: center; }
th[colspan] div { border-bottom: 1px solid; }
tr > :first-child { text-align: left; }
tbody th { font-weight: normal; }
svg { max-width: 100%; height: auto; }
@media print { nav { display: none; } table { font-size: 9pt; } }
</style>
</head>
<body>
<h1>tapn results</h1>
"#;

pub(super) fn page(parts: &[Part]) -> String {
    let link = |part: &Part| format!("<a href=\"#{}\">{}</a>\n", part.stem, escape(&part.title));
    let section = |part: &Part| {
        let blocks: String = part.blocks.iter().map(block).collect();
        format!("<section id=\"{}\">\n<h2>{}</h2>\n{blocks}</section>\n", part.stem, escape(&part.title))
    };
    let (links, sections): (String, String) = parts.iter().map(|part| (link(part), section(part))).unzip();
    format!("{HEAD}<nav>\n{links}</nav>\n{sections}</body>\n</html>\n")
}

fn element(tag: &str, text: &str) -> String {
    format!("<{tag}>{}</{tag}>", escape(text))
}

fn block(block: &Block) -> String {
    let figure = |figure: &Figure| {
        format!("<figure>\n{}{}</figure>\n", figure.svg, element("figcaption", &figure.caption))
    };
    match block {
        Block::Text(text) => element("p", text) + "\n",
        Block::List(items) => {
            format!(
                "<ul>\n{}</ul>\n",
                items.iter().map(|item| element("li", item) + "\n").collect::<String>()
            )
        }
        Block::Table(_, each) => table(each),
        Block::Figures(figures) => {
            format!("<div class=\"plots\">\n{}</div>\n", figures.iter().map(figure).collect::<String>())
        }
    }
}

fn table(table: &Table) -> String {
    let group = |(name, span): (&str, usize)| {
        format!(
            "<th colspan=\"{span}\">{}</th>",
            if name.is_empty() { String::new() } else { element("div", name) }
        )
    };
    let row = |row: &Vec<String>| {
        let cells: String = row[1..].iter().map(|cell| element("td", cell)).collect();
        format!("<tr>{}{cells}</tr>\n", element("th", &row[0]))
    };
    let groups: String = table.groups().into_iter().map(group).collect();
    let names: String = table.header.iter().map(|(_, name)| element("th", name)).collect();
    let rows: String = table.rows.iter().map(row).collect();
    let (caption, notes) = (element("figcaption", &table.caption), escape(&table.notes.join(" ")));
    format!(
        "<figure>\n{caption}\n<div class=\"scroll\"><table>\n<thead><tr>{groups}</tr>\n<tr>{names}</tr></thead>\n\
         <tbody>\n{rows}</tbody></table></div>\n<p class=\"note\">{notes}</p>\n</figure>\n"
    )
}

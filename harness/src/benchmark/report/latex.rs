//! LaTeX floats, to `\input` into a document that uses booktabs and graphicx.
//!
//! A table that is too long or too wide becomes several floats with one number. Unlike longtable, those work in two columns.

use std::ops::Range;

use super::document::Figure;
use super::escape::{latex as escape, shorten};
use super::table::Table;

/// The most rows in a float.
const ROWS: usize = 36;
/// About how many characters fit one column of two, and both.
const ROOM: (usize, usize) = (50, 108);
/// LaTeX holds back only some fifty floats, so a page is ended after this many.
const HELD: usize = 8;
const LONGEST_NAME: usize = 40;

/// Lets the files lie in another folder than the document.
const FOLDER: &str = "\\providecommand{\\tapnfolder}{}\n";

/// A file that takes in those with these stems.
pub(super) fn index<'a>(stems: impl Iterator<Item = &'a str>) -> String {
    let inputs = stems.enumerate().map(|(number, stem)| {
        let flush = if (number + 1).is_multiple_of(HELD) { "\\clearpage\n" } else { "" };
        format!("\\input{{\\tapnfolder {stem}.tex}}\n{flush}")
    });
    format!(
        "% Every table and plot. If they lie in results/, say \\newcommand{{\\tapnfolder}}{{results/}} first.\n{FOLDER}{}",
        String::from_iter(inputs)
    )
}

/// The stems that an [`index`] takes in.
pub(super) fn indexed(index: &str) -> impl Iterator<Item = &str> {
    let stems =
        index.lines().filter_map(|line| line.strip_prefix(r"\input{\tapnfolder ")?.strip_suffix(".tex}"));
    stems.filter(|stem| !stem.contains(['/', '\\']))
}

pub(super) fn figure(Figure { stem, caption, .. }: &Figure) -> String {
    let caption = escape(caption);
    format!(
        r"% Needs \usepackage{{graphicx}}.
{FOLDER}\begin{{figure}}[tbp]
  \centering
  \includegraphics[width=\linewidth,height=0.8\textheight,keepaspectratio]{{\tapnfolder {stem}.pdf}}
  \caption{{{caption}}}\label{{fig:{stem}}}
\end{{figure}}
"
    )
}

pub(super) fn table(table: &Table, stem: &str) -> String {
    let (blocks, mut floats) = (blocks(table), Vec::new());
    let pages = table.rows.len().div_ceil(ROWS).max(1);
    let is_wide = blocks.len() > 1
        || (0..table.header.len()).map(|column| width(table, column)).sum::<usize>() > ROOM.0;
    let kind = if is_wide { "table*" } else { "table" };
    for rows in table.rows.chunks(table.rows.len().div_ceil(pages).max(1)) {
        for block in &blocks {
            let caption = match floats.len() {
                0 => format!("\\caption{{{}.}}\\label{{tab:{stem}}}", escape(&table.caption)),
                _ => format!(
                    "\\addtocounter{{table}}{{-1}}\\caption[]{{{}, continued.}}",
                    escape(&table.caption)
                ),
            };
            let columns = Vec::from_iter((0..table.keys).chain(block.clone()));
            floats.push(format!(
                "\\begin{{{kind}}}[tp]\n  \\centering\n  {caption}\n{}",
                tabular(table, rows, &columns)
            ));
        }
    }
    let end = format!("\\end{{{kind}}}\n");
    let notes = format!(
        "  \\par\\smallskip\n  \\parbox{{\\linewidth}}{{\\footnotesize {}}}\n",
        escape(&table.notes.join(" "))
    );
    let body = Vec::from_iter(floats.chunks(HELD).map(|floats| floats.join(&end)))
        .join(&format!("{end}\\clearpage\n"));
    format!(
        "% Needs \\usepackage{{booktabs}}. With graphicx, what is still too wide shrinks to fit.\n{body}{notes}{end}"
    )
}

/// In characters, with the gap to the next.
fn width(table: &Table, column: usize) -> usize {
    let (group, name) = &table.header[column];
    let span = table.header.iter().filter(|(other, _)| other == group).count();
    let cells = table
        .rows
        .iter()
        .map(|row| &row[column])
        .chain([name])
        .map(|cell| cell.chars().count().min(LONGEST_NAME));
    cells.fold(group.chars().count() / span, usize::max) + 1
}

/// Runs of columns that fit the page beside those that name the rows, about equally wide.
fn blocks(table: &Table) -> Vec<Range<usize>> {
    let sum = |columns: Range<usize>| columns.map(|column| width(table, column)).sum::<usize>();
    let (all, room) = (table.keys..table.header.len(), ROOM.1.saturating_sub(sum(0..table.keys)).max(1));
    let size = all.len().div_ceil(sum(all.clone()).div_ceil(room).max(1)).max(1);
    all.clone().step_by(size).map(|start| start..all.end.min(start + size)).collect()
}

fn line(cells: impl Iterator<Item = String>) -> String {
    format!("    {} \\\\\n", cells.collect::<Vec<_>>().join(" & "))
}

fn tabular(table: &Table, rows: &[Vec<String>], columns: &[usize]) -> String {
    let (mut groups, mut rules, mut last) = (Vec::new(), String::new(), 0);
    for group in columns.chunk_by(|&a, &b| table.header[a].0 == table.header[b].0) {
        let (name, span) = (&table.header[group[0]].0, group.len());
        if !name.is_empty() {
            rules += &format!("\\cmidrule(lr){{{}-{}}}", last + 1, last + span);
        }
        groups.push(format!("\\multicolumn{{{span}}}{{c}}{{{}}}", escape(name)));
        last += span;
    }
    let (groups, names) =
        (line(groups.into_iter()), line(columns.iter().map(|&column| escape(&table.header[column].1))));
    let rows = String::from_iter(
        rows.iter()
            .map(|row| line(columns.iter().map(|&column| escape(&shorten(&row[column], LONGEST_NAME))))),
    );
    let alignment = "r".repeat(columns.len() - 1);
    format!(
        r"  \smallskip\footnotesize\setlength{{\tabcolsep}}{{3pt}}
  \sbox0{{\begin{{tabular}}{{@{{}}l{alignment}@{{}}}}
    \toprule
{groups}    {rules}
{names}    \midrule
{rows}    \bottomrule
  \end{{tabular}}}}
  \ifdefined\resizebox\ifdim\wd0>\linewidth\sbox0{{\resizebox{{\linewidth}}{{!}}{{\usebox0}}}}\fi\fi
  \makebox[\linewidth]{{\usebox0}}
"
    )
}

//! LaTeX tables, to `\input` into a document that uses booktabs.

use super::document::{Block, Part};
use super::escape::latex as escape;
use super::table::Table;

/// Tables with more columns are set smaller.
const NARROW: usize = 6;

/// The tables of `part` as floats, and its text as comments. `None` if it has no table.
pub(super) fn tables(part: &Part) -> Option<String> {
    let block = |block: &Block| match block {
        Block::Text(text) => format!("% {}\n", escape(text)),
        Block::Table(table) => float(table),
        Block::List(_) | Block::Figures(_) => String::new(),
    };
    let body: String = part.blocks.iter().map(block).collect();
    let has_table = part.blocks.iter().any(|block| matches!(block, Block::Table(_)));
    has_table.then(|| {
        format!("% Needs \\usepackage{{booktabs}}. With graphicx, wide tables shrink to fit.\n{body}")
    })
}

fn line(cells: impl Iterator<Item = String>) -> String {
    format!("    {} \\\\\n", cells.collect::<Vec<_>>().join(" & "))
}

fn header(table: &Table) -> String {
    let (groups, mut rules, mut last) = (table.groups(), String::new(), 0);
    for &(name, span) in &groups {
        if !name.is_empty() {
            rules += &format!("\\cmidrule(lr){{{}-{}}}", last + 1, last + span);
        }
        last += span;
    }
    let groups =
        groups.iter().map(|(name, span)| format!("\\multicolumn{{{span}}}{{c}}{{{}}}", escape(name)));
    format!("{}    {rules}\n{}", line(groups), line(table.header.iter().map(|(_, name)| escape(name))))
}

fn float(table: &Table) -> String {
    let (caption, header, notes) = (escape(&table.caption), header(table), escape(&table.notes.join(" ")));
    let columns = "r".repeat(table.header.len() - 1);
    let rows: String = table.rows.iter().map(|row| line(row.iter().map(|cell| escape(cell)))).collect();
    let size =
        if table.header.len() > NARROW { "\n  \\footnotesize\\setlength{\\tabcolsep}{3pt}" } else { "" };
    format!(
        r"
\begin{{table}}
  \centering
  \caption{{{caption}.}}
  \smallskip{size}
  \sbox0{{\begin{{tabular}}{{@{{}}l{columns}@{{}}}}
    \toprule
{header}    \midrule
{rows}    \bottomrule
  \end{{tabular}}}}
  \ifdefined\resizebox\ifdim\wd0>\linewidth\sbox0{{\resizebox{{\linewidth}}{{!}}{{\usebox0}}}}\fi\fi
  \makebox[\linewidth]{{\usebox0}}
  \par\smallskip
  \parbox{{\linewidth}}{{\footnotesize {notes}}}
\end{{table}}
"
    )
}

//! The table that ends a run over many models.

use std::collections::BTreeMap;
use std::fmt::{self, Display, Formatter};

use indicatif::HumanCount;

use super::Reply;
use crate::searched::duration;

const HEADINGS: [&str; 6] = ["model", "query", "verdict", "k", "stored", "time"];
/// The columns from this one on hold numbers.
const NUMBERS: usize = 3;
/// The most characters of a query's name.
const NAME: usize = 48;

#[derive(Default)]
pub(super) struct Summary {
    rows: Vec<[String; 6]>,
    totals: BTreeMap<String, usize>,
    unexpected: usize,
}

impl Summary {
    /// `None` stands for a model or a query that was refused.
    pub(super) fn add(&mut self, model: &str, reply: Option<&Reply>) {
        let mut verdict = reply.map_or("refused".to_owned(), |reply| reply.answer.verdict.to_string());
        *self.totals.entry(verdict.clone()).or_default() += 1;
        if let Some(expected) = reply.and_then(Reply::missed) {
            verdict += &format!(" (expected {expected})");
            self.unexpected += 1;
        }
        let query = reply.map_or(String::new(), |reply| shorten(&reply.answer.query));
        let [k, stored, time] =
            reply.and_then(|reply| reply.answer.search).map_or_else(Default::default, |search| {
                [search.k.to_string(), HumanCount(search.stored).to_string(), duration(search.seconds)]
            });
        self.rows.push([model.to_owned(), query, verdict, k, stored, time]);
    }
}

fn shorten(name: &str) -> String {
    let line = name.split_whitespace().collect::<Vec<_>>().join(" ");
    match line.char_indices().nth(NAME) {
        Some((end, _)) => format!("{}...", &line[..end]),
        None => line,
    }
}

impl Display for Summary {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let headings = HEADINGS.map(str::to_owned);
        let rows = || std::iter::once(&headings).chain(&self.rows);
        let widths: [usize; 6] =
            std::array::from_fn(|column| rows().map(|row| row[column].chars().count()).max().unwrap_or(0));
        for row in rows() {
            let cells = row.iter().zip(widths).enumerate().map(|(column, (cell, width))| {
                let padding = " ".repeat(width - cell.chars().count());
                if column < NUMBERS { format!("{cell}{padding}") } else { padding + cell }
            });
            writeln!(f, "{}", cells.collect::<Vec<_>>().join("  ").trim_end())?;
        }
        let totals: Vec<_> =
            self.totals.iter().map(|(verdict, total)| format!("{total} {verdict}")).collect();
        f.write_str(&totals.join(", "))?;
        if self.unexpected > 0 {
            write!(f, "; {} not as expected", self.unexpected)?;
        }
        Ok(())
    }
}

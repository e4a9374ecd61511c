//! Where the verdict of a query turns as a constant goes through its range.

use std::collections::HashMap;
use std::fmt::{self, Display, Formatter};
use std::path::Path;

use tapn_harness::answer::{Answer, Verdict};

use super::Job;
use crate::source::{Values, spell};

/// The verdicts of one query, for each choice of values.
struct Series<'a> {
    model: &'a Path,
    query: String,
    verdicts: Vec<(&'a [(String, u32)], Verdict)>,
}

#[derive(Default)]
pub(super) struct Turns<'a> {
    series: Vec<Series<'a>>,
    /// By model, and by the position of the query.
    positions: HashMap<(&'a Path, usize), usize>,
}

impl<'a> Turns<'a> {
    pub(super) fn add(&mut self, Job { model, constants, .. }: Job<'a>, position: usize, answer: &Answer) {
        let at = *self.positions.entry((model, position)).or_insert(self.series.len());
        if at == self.series.len() {
            self.series.push(Series { model, query: answer.query.clone(), verdicts: Vec::new() });
        }
        self.series[at].verdicts.push((constants, answer.verdict));
    }
}

impl Series<'_> {
    /// Follows the last constant that changes, with a line for each choice of the others.
    fn write(&self, f: &mut Formatter<'_>, model: &str) -> fmt::Result {
        let first = self.verdicts[0].0;
        let changes = |&at: &usize| self.verdicts.iter().any(|(values, _)| values[at] != first[at]);
        let swept = (0..first.len()).rfind(changes).unwrap_or(first.len() - 1);
        for line in self.verdicts.chunk_by(|a, b| a.0[..swept] == b.0[..swept]) {
            let others: Values = (0..swept).filter(changes).map(|at| line[0].0[at].clone()).collect();
            let others = if others.is_empty() { String::new() } else { format!(" with {}", spell(&others)) };
            let stretches =
                line.chunk_by(|a, b| a.1 == b.1 && a.0[swept].1 + 1 == b.0[swept].1).map(|stretch| {
                    let ((name, from), to) = (&stretch[0].0[swept], stretch[stretch.len() - 1].0[swept].1);
                    let range = if *from == to { from.to_string() } else { format!("{from}..{to}") };
                    format!("{} for {name} = {range}", stretch[0].1)
                });
            write!(f, "\n{model}{}{others}: {}", self.query, Vec::from_iter(stretches).join(", "))?;
        }
        Ok(())
    }
}

impl Display for Turns<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Some(first) = self.series.first() else { return Ok(()) };
        let has_one_model = self.series.iter().all(|series| series.model == first.model);
        writeln!(f)?;
        self.series.iter().try_for_each(|series| {
            series.write(
                f,
                &if has_one_model { String::new() } else { format!("{}: ", series.model.display()) },
            )
        })
    }
}

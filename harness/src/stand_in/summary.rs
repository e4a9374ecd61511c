//! Standard output: the lines that the editor searches for.

use std::fmt::{self, Display};

use super::search::Answer;
use super::trace::Names;
use crate::shared::answer::PROVED;

const ENTRIES_PER_LINE: usize = 6;

pub(super) struct Summary<'a> {
    pub answer: &'a Answer,
    pub names: &'a Names,
}

impl Display for Summary<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Answer { holds, is_proved, inclusion_met_bound, maximum, statistics, place_bounds, .. } =
            self.answer;
        writeln!(f, "k-bound is: {}\n\nSTATS", statistics.k)?;
        writeln!(f, "  discovered markings:\t{}", counter(statistics.discovered))?;
        writeln!(f, "  explored markings:\t{}", counter(statistics.explored))?;
        writeln!(f, "  stored markings:\t{}", counter(statistics.stored))?;

        let firings = self.names.transitions.iter().zip(&statistics.firings);
        block(
            f,
            "TRANSITION",
            firings.map(|(name, &firings)| format!("<{}:{}>", label(name), counter(firings))),
        )?;
        if let Some(bounds) = place_bounds {
            let spell = |bound: &Option<u32>| bound.map_or_else(|| "?".to_owned(), |bound| bound.to_string());
            let bounds = self.names.places.iter().zip(bounds);
            block(
                f,
                "PLACE-BOUND",
                bounds.map(|(name, bound)| format!("<{};{}>", label(name), spell(bound))),
            )?;
        }

        writeln!(f, "\nQuery is {}satisfied.", if *holds { "" } else { "NOT " })?;
        let heading = "Max number of tokens found in any reachable marking:";
        match maximum {
            _ if statistics.bound_exceeded => writeln!(f, "{heading} >{}", statistics.k)?,
            Some(maximum) => writeln!(f, "{heading} {maximum}")?,
            None => {}
        }
        if *is_proved {
            writeln!(f, "{PROVED}.")?;
        }
        if *inclusion_met_bound {
            // The editor takes the words "discrete inclusion" to mean this.
            writeln!(f, "Inconclusive: the net passes k, where discrete inclusion can hide a witness.")?;
        }
        Ok(())
    }
}

fn block(f: &mut fmt::Formatter<'_>, title: &str, entries: impl Iterator<Item = String>) -> fmt::Result {
    writeln!(f, "\n{title} STATISTICS")?;
    Vec::from_iter(entries).chunks(ENTRIES_PER_LINE).try_for_each(|line| writeln!(f, "{}", line.join(" ")))
}

/// The editor loses the whole result over a number that does not fit.
fn counter(count: u64) -> i32 {
    count.try_into().unwrap_or(i32::MAX)
}

/// `name` without what would end an entry. Every phrase that the editor searches for has a blank.
fn label(name: &str) -> String {
    name.replace(|c: char| c.is_whitespace() || c.is_control() || matches!(c, ':' | ';' | '<' | '>'), "_")
}

#[cfg(test)]
mod tests {
    use super::counter;

    #[test]
    fn counters_stop_at_the_largest_that_the_editor_reads() {
        assert_eq!([7, 1 << 31, u64::MAX].map(counter), [7, i32::MAX, i32::MAX]);
    }
}

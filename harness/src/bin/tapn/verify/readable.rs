//! An answer as a person reads it.

use std::fmt::{self, Display, Formatter};

use tapn_harness::answer::{Answer, End, NamedStep, ProofFile, Round, Times, Tokens};

use crate::searched::write_search;

pub(super) struct Readable<'a>(pub(super) &'a Answer);

impl Display for Readable<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Answer {
            query,
            verdict,
            formula,
            reason,
            proof,
            any_k,
            search,
            divergent,
            times,
            trace,
            end,
            ..
        } = self.0;
        write!(f, "{query}")?;
        // A text query is its own name, and need not be said twice.
        let bare = |text: &str| text.replace([' ', '(', ')'], "");
        if let Some(formula) = formula.as_ref().filter(|formula| bare(formula) != bare(query)) {
            write!(f, " [{formula}]")?;
        }
        write!(f, ": {verdict}")?;
        if *any_k && verdict.is_conclusive() {
            write!(f, ", for any number of tokens")?;
        }
        if *divergent {
            write!(f, ", on the runs in which time passes every bound")?;
        }
        if let Some(method) = proof.as_ref().filter(|_| verdict.is_conclusive()) {
            write!(f, "\n  proved by the method `{method}`")?;
        }
        if let Some(reason) = reason {
            write!(f, "\n  {reason}")?;
        }
        if let Some(search) = search {
            write_times(f, times, search.bound_exceeded.then_some(search.k))?;
            write_search(f, search)?;
        }
        if let Some(ProofFile { path, k }) = &self.0.proof_file {
            let scope = k.map_or("any number of tokens".to_owned(), |k| format!("the runs within k = {k}"));
            write!(f, "\n  proof written to {path}, for {scope}")?;
        }
        trace.iter().try_for_each(|steps| write_trace(f, steps))?;
        end.iter().try_for_each(|end| write_end(f, end))
    }
}

/// `passed` is k, if the search passed that.
fn write_times(f: &mut Formatter<'_>, times: &Times, passed: Option<u32>) -> fmt::Result {
    if let Some(time) = &times.earliest {
        match times.attained {
            Some(false) => write!(f, "\n  earliest: just after time {time}; no run takes exactly that")?,
            _ => write!(f, "\n  earliest: at time {time}")?,
        }
        if let Some(k) = passed.filter(|_| time != "0") {
            write!(f, " (within k = {k}; with more tokens it may be sooner)")?;
        }
    }
    times.latest.iter().try_for_each(|time| write!(f, "\n  latest: by time {time}"))?;
    times.time_unknown.iter().try_for_each(|reason| write!(f, "\n  its time is not known: {reason}"))
}

fn write_end(f: &mut Formatter<'_>, End { time, marking, round, deadlock, .. }: &End) -> fmt::Result {
    let tokens = |Tokens { place, age, count, .. }: &Tokens| match count {
        1 => format!("{place} (age {age})"),
        _ => format!("{count} x {place} (age {age})"),
    };
    let tokens = Vec::from_iter(marking.iter().map(tokens)).join(", ");
    write!(f, "\n  at time {time}: {}", if marking.is_empty() { "no tokens" } else { &tokens })?;
    if let Some(Round { time, exact, diverges, .. }) = round {
        match (time.as_str(), exact) {
            ("0", _) => write!(f, "\n  the loop takes no time, which is often an artefact of the model")?,
            (_, true) => write!(f, "\n  each round of the loop takes {time}")?,
            (_, false) => {
                write!(f, "\n  this round of the loop takes {time}; later ones need ever finer delays")?
            }
        }
        if !diverges {
            write!(f, "; --divergent counts only runs in which time passes every bound")?;
        }
    }
    let Some(deadlock) = deadlock else { return Ok(()) };
    write!(f, "\n  this is a deadlock:")?;
    if deadlock.blocked.is_empty() {
        write!(f, "\n    no transition has its tokens")?;
    }
    deadlock
        .blocked
        .iter()
        .try_for_each(|it| write!(f, "\n    {} cannot fire: {}", it.transition, it.reason))?;
    deadlock.time_stops.iter().try_for_each(|words| write!(f, "\n    {words}"))
}

fn write_trace(f: &mut Formatter<'_>, steps: &[NamedStep]) -> fmt::Result {
    if steps.is_empty() {
        return write!(f, "\n  trace: empty, the initial marking is the witness");
    }
    write!(f, "\n  trace:")?;
    let mut margin = "    ";
    for step in steps {
        match step {
            NamedStep::Loop => {
                write!(f, "\n{margin}repeat for ever:")?;
                margin = "      ";
            }
            NamedStep::Forever => write!(f, "\n{margin}delay for ever")?,
            NamedStep::Delay { delay } => write!(f, "\n{margin}delay {delay}")?,
            NamedStep::Fire { fire, tokens } => {
                write!(f, "\n{margin}fire {fire}")?;
                for (index, (token, equal)) in tokens.runs().iter().enumerate() {
                    f.write_str(if index == 0 { ", taking " } else { ", " })?;
                    if *equal > 1 {
                        write!(f, "{equal} x ")?;
                    }
                    write!(f, "{} (age {})", token.place, token.age)?;
                }
            }
        }
    }
    Ok(())
}

//! An answer as a person reads it.

use std::fmt::{self, Display, Formatter};

use tapn_harness::answer::{Answer, NamedStep};

use crate::searched::write_search;

pub(super) struct Readable<'a>(pub(super) &'a Answer);

impl Display for Readable<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Answer { query, verdict, formula, reason, proof, any_k, search, trace, .. } = self.0;
        write!(f, "{query}")?;
        // A text query is its own name, and need not be said twice.
        if let Some(formula) = formula.as_ref().filter(|formula| formula.get(..2) != query.get(..2)) {
            write!(f, " [{formula}]")?;
        }
        write!(f, ": {verdict}")?;
        if *any_k && verdict.is_conclusive() {
            write!(f, ", for any number of tokens")?;
        }
        if let Some(method) = proof.as_ref().filter(|_| verdict.is_conclusive()) {
            write!(f, "\n  proved by the method `{method}`")?;
        }
        if let Some(reason) = reason {
            write!(f, "\n  {reason}")?;
        }
        if let Some(search) = search {
            write_search(f, search)?;
        }
        trace.as_ref().map_or(Ok(()), |steps| write_trace(f, steps))
    }
}

fn write_trace(f: &mut Formatter<'_>, steps: &[NamedStep]) -> fmt::Result {
    if steps.is_empty() {
        return write!(f, "\n  trace: empty, the initial marking is the witness");
    }
    write!(f, "\n  trace:")?;
    for step in steps {
        match step {
            NamedStep::Delay { delay } => write!(f, "\n    delay {delay}")?,
            NamedStep::Fire { fire, tokens } => {
                write!(f, "\n    fire {fire}")?;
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

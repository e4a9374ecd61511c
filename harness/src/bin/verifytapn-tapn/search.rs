//! Which searches are run, so that the answer is fast and still as strong as the flags promise.

use tapn_engine::net::{Net, Transition};
use tapn_engine::query::{Predicate, Query};
use tapn_engine::{
    Abstraction, Inclusion, Method, Options, Outcome, Reason, Reduction, SearchOrder, Statistics, Timing,
    Trace, Verdict, verify,
};

use crate::Refusal;

/// How many markings a search without inclusion may discover when the user asked for inclusion.
const EXACT_ATTEMPT: u64 = 20_000;

/// The result of a search that ran to its end.
pub(crate) struct Answer {
    /// Whether the query holds, going by the markings that were seen.
    pub holds: bool,
    /// Inclusion was asked for, a firing was cut and no witness was found.
    pub inclusion_met_bound: bool,
    pub trace: Option<Trace>,
    /// A fastest trace was asked for, and a limit left only some trace.
    pub may_be_slow: bool,
    pub statistics: Statistics,
}

/// Refuses if a limit other than k stopped the search, since verifytapn's output cannot say that.
pub(crate) fn answer(net: &Net, query: &Query, asked: &Options) -> Result<Answer, Refusal> {
    let outcome = strongest(net, query, asked)?;
    if let Some(reason) = outcome.reason.filter(|&reason| reason != Reason::BoundExceeded) {
        let explored = outcome.statistics.explored;
        return Err(format!("the search is inconclusive: {reason} after {explored} markings").into());
    }
    Ok(Answer {
        holds: match outcome.verdict {
            Verdict::Satisfied => true,
            Verdict::NotSatisfied => false,
            Verdict::Inconclusive => !query.quantifier.is_existential(),
        },
        inclusion_met_bound: outcome.reason.is_some()
            && asked.inclusion != Inclusion::Off
            && !query.quantifier.is_liveness(),
        may_be_slow: outcome.trace.is_some() && matches!(outcome.timing, Some(Timing::Unknown(_))),
        trace: outcome.trace,
        statistics: outcome.statistics,
    })
}

fn strongest(net: &Net, query: &Query, asked: &Options) -> Result<Outcome, tapn_engine::VerifyError> {
    let search = |adjust: &dyn Fn(&mut Options)| {
        let mut options = asked.clone();
        // A proof leaves the token maximum open, and the editor's boundedness check reads that.
        options.disabled.extend(
            Method::ALL.iter().filter(|method| method.is_proof()).filter_map(|method| method.switch()),
        );
        // That reduction skips such transitions, and the statistics would show them as never enabled.
        if net.transitions().iter().any(only_loses_tokens) {
            options.disabled.push(Reduction::DeadTokens);
        }
        adjust(&mut options);
        verify(net, query, &options)
    };

    // A witness, or a search that cut nothing, is final whatever the settings.
    let fast = search(&|options| options.inclusion = Inclusion::On)?;
    let is_cut = |outcome: &Outcome| outcome.reason == Some(Reason::BoundExceeded);
    if fast.reason.is_none() || is_cut(&fast) && (has_no_witness(query) || query.quantifier.is_liveness()) {
        return Ok(fast);
    }
    if asked.inclusion == Inclusion::Off {
        return search(&|_| ());
    }

    // Our inclusion covers more than verifytapn's, so at the bound it may miss a witness that that one
    // finds. A search without inclusion rules this out. If it is too long, the paper's inclusion is next best.
    let exact = search(&|options| {
        options.inclusion = Inclusion::Off;
        options.order = SearchOrder::Bfs;
        options.max_discovered = Some(EXACT_ATTEMPT);
    })?;
    if exact.reason.is_none() || is_cut(&exact) {
        return Ok(exact);
    }
    let paper = search(&|options| options.abstraction = Abstraction::Max)?;
    Ok(if paper.reason.is_some() && is_cut(&fast) { fast } else { paper })
}

/// True of the editor's boundedness check, `AG true`.
fn has_no_witness(query: &Query) -> bool {
    query.predicate == Predicate::Constant(!query.quantifier.is_existential())
}

fn only_loses_tokens(transition: &Transition) -> bool {
    transition.outputs.is_empty() && transition.inputs.iter().all(|arc| arc.target.is_none())
}

#[cfg(test)]
mod tests {
    use tapn_engine::TokenBound;

    use super::*;

    #[test]
    fn a_search_that_a_limit_stops_is_refused() {
        let model = tapn_engine::format::read_model(
            br#"<pnml><net id="N"><place id="a" initialMarking="50000"/><place id="b"/><transition id="t"/>
            <inputArc source="a" target="t"/><outputArc source="t" target="b"/></net></pnml>"#,
        )
        .unwrap();
        for (text, inclusion) in [("AG true", Inclusion::On), ("EF a + b = 1", Inclusion::Off)] {
            let query = model.parse_query(text).unwrap().query.unwrap();
            let mut options = Options::default();
            (options.k, options.inclusion) = (TokenBound::Fixed(50_000), inclusion);
            assert!(answer(&model.net, &query, &options).is_ok());
            options.max_memory = Some(1 << 10);
            let refusal = answer(&model.net, &query, &options).err().unwrap().to_string();
            assert!(refusal.contains("inconclusive: the memory limit"), "{refusal}");
        }
    }
}

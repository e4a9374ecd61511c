//! Which searches are run, so that the answer is fast and still as strong as the flags promise.

use std::time::Duration;

use tapn_engine::net::{Net, Transition};
use tapn_engine::query::{Predicate, Query};
use tapn_engine::{
    Abstraction, Inclusion, Options, Outcome, Reason, Reduction, SearchOrder, Statistics, Timing, TokenBound,
    Trace, Verdict, VerifyError, limits, survey, verify,
};

use super::Refusal;

/// How many markings a search without inclusion may discover when the user asked for inclusion.
const EXACT_ATTEMPT: u64 = 20_000;
/// How many the boundedness check may before it looks whether a firing was cut.
const FIRST_CUT: u64 = 100_000;
/// How many a survey for the place bounds may, beyond a quarter of those of the search.
const SURVEY: u64 = 5000;
/// It may take this long, for each time that many.
const SURVEY_TIME: Duration = Duration::from_secs(1);

/// The result of a search that ran to its end.
pub(super) struct Answer {
    /// Whether the query holds, going by the markings that were seen.
    pub holds: bool,
    /// Whether it is proved that there is no witness at any k.
    pub is_proved: bool,
    /// Inclusion was asked for, a firing was cut and no witness was found.
    pub inclusion_met_bound: bool,
    /// The most tokens in a marking, unless a proof has left that open.
    pub maximum: Option<u32>,
    pub trace: Option<Trace>,
    /// A fastest trace was asked for, and a limit left only some trace.
    pub may_be_slow: bool,
    pub statistics: Statistics,
    /// If they are wanted, the most tokens that each place can hold, where that is known.
    pub place_bounds: Option<Vec<Option<u32>>>,
}

/// Refuses if a limit other than k stopped the search, since the output cannot say that.
pub(super) fn answer(net: &Net, query: &Query, asked: &Options) -> Result<Answer, Refusal> {
    let mut outcome = strongest(net, query, asked)?;
    if let Some(reason) = outcome.reason.filter(|&reason| reason != Reason::BoundExceeded) {
        let explored = outcome.statistics.explored;
        return Err(Refusal::beyond_us(format!(
            "the search is inconclusive: {reason} after {explored} markings"
        )));
    }
    if is_open(&outcome, query) {
        outcome = with_more_room(net, query, asked, &outcome.statistics)?.unwrap_or(outcome);
    }
    Ok(Answer {
        holds: match outcome.verdict {
            Verdict::Satisfied => true,
            Verdict::NotSatisfied => false,
            Verdict::Inconclusive => !query.quantifier.is_existential(),
        },
        is_proved: outcome.proof.is_some(),
        inclusion_met_bound: outcome.reason.is_some()
            && asked.inclusion != Inclusion::Off
            && !query.quantifier.is_liveness(),
        maximum: outcome.proof.is_none().then_some(outcome.statistics.max_tokens),
        may_be_slow: outcome.trace.is_some() && matches!(outcome.timing, Some(Timing::Unknown(_))),
        trace: outcome.trace,
        statistics: outcome.statistics,
        place_bounds: None,
    })
}

impl Answer {
    /// A search leaves out what its query does not need, so the bounds come from a short survey of their own.
    pub fn add_place_bounds(&mut self, net: &Net, query: &Query, asked: &Options) -> Result<(), VerifyError> {
        let bounds = self.place_bounds.insert(vec![None; net.places().len()]);
        if self.statistics.bound_exceeded {
            return Ok(());
        }
        let (mut options, budget) = (asked.clone(), SURVEY + self.statistics.discovered / 4);
        (options.inclusion, options.order, options.trace) = (Inclusion::On, SearchOrder::default(), false);
        options.max_discovered = Some(budget);
        options.timeout = Some(SURVEY_TIME.mul_f64(budget as f64 / SURVEY as f64));
        options.disabled.push(Reduction::DeadTokens);
        let survey = survey(net, &options)?;
        for (own, &more) in self.statistics.firings.iter_mut().zip(&survey.statistics.firings) {
            *own = more.max(*own);
        }
        if survey.reason.is_none() {
            *bounds = survey.place_maxima.into_iter().map(Some).collect();
            asked.lapsing.iter().for_each(|place| bounds[place.index()] = None);
            // That of an `EG` or an `AF` is about the runs that stay in its goal.
            self.maximum =
                self.maximum.or((!query.quantifier.is_liveness()).then_some(survey.statistics.max_tokens));
        }
        Ok(())
    }
}

/// Whether a firing was cut, and there may be a witness behind it.
fn is_open(outcome: &Outcome, query: &Query) -> bool {
    is_cut(outcome) && outcome.proof.is_none() && !has_no_witness(query)
}

fn is_cut(outcome: &Outcome) -> bool {
    outcome.reason == Some(Reason::BoundExceeded)
}

/// A firing is cut if it passes k at some ages, though a run may wait for tokens to lapse and stay within k. With
/// more room that run is found, or a quicker one. `cut` is what the search at k has seen.
fn with_more_room(
    net: &Net,
    query: &Query,
    asked: &Options,
    cut: &Statistics,
) -> Result<Option<Outcome>, VerifyError> {
    let mut arcs = net.transitions().iter().flat_map(|transition| &transition.inputs);
    if !arcs.any(|arc| asked.lapsing.binary_search(&arc.place).is_ok()) {
        return Ok(None);
    }
    let mut options = asked.clone();
    options.inclusion = Inclusion::On;
    options.max_discovered = Some(EXACT_ATTEMPT + 4 * cut.discovered);
    for doublings in 1..=4 {
        options.k = TokenBound::Fixed((cut.k + 1).saturating_mul(1 << doublings).min(limits::MAX_TOKENS));
        let mut outcome = verify(net, query, &options)?;
        if outcome.verdict
            == if query.quantifier.is_existential() { Verdict::Satisfied } else { Verdict::NotSatisfied }
        {
            (outcome.statistics.k, outcome.statistics.bound_exceeded) = (cut.k, true);
            return Ok(Some(outcome));
        } else if !is_open(&outcome, query) {
            break;
        }
    }
    Ok(None)
}

fn strongest(net: &Net, query: &Query, asked: &Options) -> Result<Outcome, VerifyError> {
    let search = |adjust: &dyn Fn(&mut Options)| {
        let mut options = asked.clone();
        // That reduction skips such transitions, and the statistics would show them as never enabled.
        if net.transitions().iter().any(only_loses_tokens) {
            options.disabled.push(Reduction::DeadTokens);
        }
        adjust(&mut options);
        verify(net, query, &options)
    };

    // The boundedness check has its answer at the first cut, however many markings lie within k.
    if has_no_witness(query) {
        let mut short = search(&|options| {
            (options.inclusion, options.max_discovered) = (Inclusion::On, Some(FIRST_CUT))
        })?;
        if short.statistics.bound_exceeded {
            short.reason = Some(Reason::BoundExceeded);
        }
        if short.reason != Some(Reason::Markings) {
            return Ok(short);
        }
    }

    // A witness, a proof, or a search that cut nothing, is final whatever the settings.
    let fast = search(&|options| options.inclusion = Inclusion::On)?;
    if fast.reason.is_none() || is_cut(&fast) && (!is_open(&fast, query) || query.quantifier.is_liveness()) {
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
    use super::*;

    #[test]
    fn the_boundedness_check_does_not_search_on_after_a_cut() {
        let places = String::from_iter((0..30).map(|at| {
            format!(
                r#"<place id="p{at}"/><transition id="t{at}"/><outputArc source="t{at}" target="p{at}"/>"#
            )
        }));
        let burst = r#"<transition id="u"/><outputArc source="u" target="p0" weight="20"/>"#;
        let net = format!(r#"<pnml><net id="N">{places}{burst}</net></pnml>"#);
        let model = tapn_engine::format::read_model(net.as_bytes()).unwrap();
        let query = model.parse_query("AG true").unwrap().query.unwrap();
        let mut options = Options::default();
        (options.k, options.abstraction) = (TokenBound::Fixed(12), Abstraction::Max);
        let statistics = answer(&model.net, &query, &options).ok().unwrap().statistics;
        assert!(statistics.bound_exceeded && statistics.discovered <= FIRST_CUT + 1, "{statistics:?}");
    }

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
            let refusal = answer(&model.net, &query, &options).err().unwrap().cause;
            assert!(refusal.contains("inconclusive: the memory limit"), "{refusal}");
        }
    }
}

//! Every check on one case, as one function for tests, campaigns and fuzzing.

mod answer;
mod colours;
mod facts;
mod fault;
#[cfg(test)]
pub(crate) mod faulty;
mod lapsing;
mod overrun;
mod panics;
mod proofs;
mod relation;
#[cfg(test)]
mod tests;

use std::collections::BTreeSet;
use std::time::Duration;

use tapn_engine::{Reduction, Timing, Verdict};

pub use fault::{Fault, FaultKind};
pub(crate) use overrun::is_tiny;
pub use relation::Relation;

use crate::Case;
use crate::cross_check::engines::{Abilities, Answer, Census, Engine, Explorer, Failure};
use crate::cross_check::generate::{Dice, Features};
use crate::judges::oracle::{Question, explore_integer_time};
use answer::{Ending, Evidence, ask};
use colours::UNFOLDING;
use facts::Facts;
use fault::Objection;
use panics::catching;

const INTEGER_EXPLORER: &str = "the integer-time explorer";
const ANY_JUDGE: &str = "a judge";
/// All that a fault can be laid to, but for the engines.
pub(crate) const JUDGES: [&str; 5] =
    [Explorer::NAME, INTEGER_EXPLORER, UNFOLDING, proofs::CHECKER, ANY_JUDGE];
const INTEGER_BUDGET: usize = 1000;
/// A proof for any k is held against the explorer at these values above the case's, with this many steps each.
const LARGER_KS: [u32; 3] = [1, 3, 8];
const LARGER_BUDGET: u64 = 2000;

/// How a comparison came out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Agreement {
    /// At least two finished, and nothing was wrong.
    Agreed,
    /// There is a fault.
    Disagreed,
    /// There was no answer, or none to hold it against.
    NotComparable,
}

/// What [`check`] did and found.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Report {
    /// What was wrong.
    pub faults: Vec<Fault>,
    /// How each engine fared, in the order given.
    pub engines: Vec<Agreement>,
    /// The explorer's verdict, unless it gave up.
    pub verdict: Option<Verdict>,
    pub(crate) integer_time: bool,
    pub(crate) variants: u64,
    pub(crate) traces: u64,
    pub(crate) proofs: u64,
    /// Whether one of those has more markings than the explorer could follow.
    pub(crate) has_large_proof: bool,
    /// How often the checker has rejected a proof for a changed case that has a witness.
    pub(crate) falsified: u64,
    pub(crate) pruned: bool,
    /// Whether a proof for any k was held against larger k.
    pub(crate) proved_beyond_k: bool,
    /// Whether an earliest or a latest time was compared.
    pub(crate) timed: bool,
    /// Whether the explorer of coloured nets gave a verdict.
    pub(crate) judged_in_colour: bool,
    /// Whether inclusion at the bound hid a witness, as it may.
    pub(crate) hid_witness: bool,
    pub(crate) reductions: BTreeSet<Reduction>,
    /// The positions of the engines that met a limit which size may explain.
    pub(crate) excused: BTreeSet<usize>,
    /// Those of the engines that lack a feature of the case.
    pub(crate) unasked: Vec<usize>,
}

impl Report {
    /// How the case as a whole came out.
    pub fn agreement(&self) -> Agreement {
        if !self.faults.is_empty() {
            Agreement::Disagreed
        } else if self.engines.contains(&Agreement::Agreed) {
            Agreement::Agreed
        } else {
            Agreement::NotComparable
        }
    }
}

/// Compares those of `engines` that support `case` with the explorer and with each other, replays
/// their traces, and tries variants of the case on them. A panic in an engine becomes a fault.
///
/// An engine that passes its [time limit](Engine::time_limit) is not comparable, unless the case is
/// so small that size cannot explain that.
pub fn check(case: &Case, engines: &[Box<dyn Engine>]) -> Report {
    let engines = Vec::from_iter(engines.iter().map(|engine| &**engine));
    let mut report = check_with(case, &engines, Depth::Variants, &|_, _| true);
    report.excuse_by_size(case, &engines);
    report
}

/// How far a check goes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Depth {
    /// Each answer by its own trace or proof, and by nothing else.
    Evidence,
    /// The case alone.
    Case,
    /// The case, and its variants if nothing was wrong with it.
    Variants,
}

/// Hears the name and the time limit of each engine or judge before it is called, and can forbid the call.
pub(crate) type MayCall<'a> = dyn Fn(&str, Option<Duration>) -> bool + 'a;

/// As [`check`], but every overrun is still among the faults, for the caller to judge.
pub(crate) fn check_with(
    case: &Case,
    engines: &[&dyn Engine],
    depth: Depth,
    may_call: &MayCall<'_>,
) -> Report {
    let report = Report { engines: vec![Agreement::NotComparable; engines.len()], ..Report::default() };
    let mut checker = Checker {
        case,
        engines,
        may_call,
        facts: Facts::default(),
        divergent_facts: None,
        witness_beyond: None,
        report,
    };
    if let Err(crash) = catching(|| {
        checker.check(depth);
        Ok(())
    }) {
        checker.report.faults.push(Fault::of(ANY_JUDGE, crash));
    }
    checker.report
}

struct Checker<'a> {
    case: &'a Case,
    engines: &'a [&'a dyn Engine],
    may_call: &'a MayCall<'a>,
    facts: Facts<'a>,
    /// The same about divergent runs, once an engine has spoken of those.
    divergent_facts: Option<Facts<'a>>,
    /// The first of the larger k at which the explorer finds a witness, once it has looked.
    witness_beyond: Option<Option<u32>>,
    report: Report,
}

impl<'a> Checker<'a> {
    fn check(&mut self, depth: Depth) {
        if depth != Depth::Evidence
            && (self.may_call)(Explorer::NAME, None)
            && let Err(fault) = self.consult_explorers()
        {
            self.report.faults.push(fault);
        }
        // Engines that are given a wrong unfolding are not to blame for their answers.
        if self.report.faults.iter().all(|fault| fault.engine != UNFOLDING) {
            self.compare_engines(depth);
        }
        if depth == Depth::Variants && self.report.faults.is_empty() {
            self.try_variants();
        }
    }

    /// The facts of an `EG` or an `AF` are about the runs that stay in its goal, which no census tells.
    fn takes_census(&self) -> bool {
        !self.case.query.quantifier.is_liveness()
    }

    /// Whether `engine` may miss a witness once a firing is cut.
    fn may_hide(&self, engine: &dyn Engine) -> bool {
        engine.abilities().inclusion && !self.case.query.quantifier.is_liveness()
    }

    /// Lets the explorer of coloured nets set the facts, which the unfolded net must then bear out.
    fn consult_design(&mut self) -> Result<(), Objection> {
        let case @ Case { file: Some(file), designed: Some(designed), .. } = self.case else { return Ok(()) };
        if case.net.colouring().is_none() {
            catching(|| designed.read(file).map_err(|error| Failure::Refusal(error.to_string())))?;
        }
        let (census, answer) = colours::consult(case, designed)?;
        if self.takes_census() {
            self.facts.weigh_census(colours::EXPLORER, false, census)?;
        }
        self.report.judged_in_colour = answer.is_some();
        answer.map_or(Ok(()), |answer| {
            self.facts.weigh_answer(colours::EXPLORER, false, Ending::of(&answer, case), &answer)
        })
    }

    fn consult_explorers(&mut self) -> Result<(), Fault> {
        let (Case { net, k, designed, .. }, name) = (self.case, Explorer::NAME);
        let blame =
            |objection: Objection| objection.against(if designed.is_some() { UNFOLDING } else { name }, None);
        self.consult_design().map_err(blame)?;
        let (explorer, case, takes_census) = (Explorer::default(), self.case, self.takes_census());
        let (dense, answer) = catching(|| {
            let dense = takes_census.then(|| explorer.explore(net, *k));
            let read_off = dense.as_ref().filter(|_| Explorer::can_read_off(case));
            let answer = read_off.map_or_else(|| explorer.judge(case), |dense| Answer::read_off(dense, case));
            Ok((dense, answer))
        })
        .map_err(|crash| blame(crash.into()))?;
        self.report.verdict = answer.verdict;
        if let Some(dense) = dense {
            self.facts.weigh_census(name, false, Census::read_off(&dense)).map_err(blame)?;
        }
        self.facts.weigh_answer(name, false, Ending::of(&answer, case), &answer).map_err(blame)?;
        if takes_census && let Some(integer) = explore_integer_time(net, *k, INTEGER_BUDGET) {
            self.report.integer_time = true;
            let weighed = self.facts.weigh_census(INTEGER_EXPLORER, false, Census::read_off(&integer));
            weighed.map_err(|objection| objection.against(INTEGER_EXPLORER, None))?;
        }
        Ok(())
    }

    fn compare_engines(&mut self, depth: Depth) {
        let (case, features) = (self.case, Features::of(self.case));
        let (mut answers, mut evidence) = (Vec::new(), Evidence::default());
        for (index, engine) in self.engines.iter().enumerate() {
            if !engine.abilities().features.includes(features) {
                self.report.unasked.push(index);
            } else if (self.may_call)(engine.name(), engine.time_limit()) {
                match ask(&**engine, case, &mut evidence) {
                    Ok((_, true)) if depth == Depth::Evidence => {
                        self.report.engines[index] = Agreement::Agreed
                    }
                    Ok(_) if depth == Depth::Evidence => {}
                    Ok((answer, _)) => answers.push((Ending::of(&answer, case), index, answer)),
                    Err(objection) => _ = self.blame(index, objection, None),
                }
            }
        }
        let Evidence { replayed, proofs } = evidence;
        (self.report.traces, self.report.proofs) = (replayed.len() as u64, proofs.count());
        self.report.has_large_proof = proofs.has_large();
        if depth != Depth::Evidence && (self.may_call)(proofs::CHECKER, None) {
            match proofs.falsify(case, &mut self.dice()) {
                Ok(rejected) => self.report.falsified = rejected,
                Err(objection) => self.report.faults.push(objection.against(proofs::CHECKER, None)),
            }
        }
        // Where the explorer gave up the first answer sets the facts, so the best evidence goes first.
        answers.sort_by_key(|&(ending, index, _)| (ending, self.engines[index].abilities().inclusion));
        let finished = answers.iter().filter(|(ending, ..)| *ending != Ending::GaveUp).count();
        let comparable = self.report.verdict.is_some() || finished > 1;
        for (ending, index, answer) in answers {
            match self.weigh(index, ending, &answer) {
                Err(objection) => _ = self.blame(index, objection, None),
                Ok(()) if comparable && (ending != Ending::GaveUp || answer.proved) => {
                    self.report.engines[index] = Agreement::Agreed
                }
                Ok(()) => {}
            }
            self.report.pruned |= answer.pruned;
            self.report.hid_witness |=
                ending == Ending::Cut && self.facts.has_witness() && self.is_plain(index);
            self.report.reductions.extend(answer.reductions);
        }
    }

    fn weigh(&mut self, index: usize, ending: Ending, answer: &Answer) -> Result<(), Objection> {
        let engine = self.engines[index];
        let (Abilities { any_k, divergent, lapses, .. }, inclusion) =
            (engine.abilities(), self.may_hide(engine));
        if divergent {
            return self.weigh_divergent(engine.name(), ending, answer);
        }
        if let Some(timing) = answer.timing {
            self.weigh_timing(timing)?;
        }
        if lapses {
            lapsing::weigh_count(self.case, ending, answer)?;
        }
        if any_k || lapses {
            return match ending {
                _ if ending == Ending::Exhausted || answer.proved => {
                    self.facts.weigh_proof(engine.name()).and_then(|()| self.look_beyond_k())
                }
                // Its witnesses may lie beyond k, but it has at least the room that the explorer has.
                Ending::Witness if self.facts.stays_within_k() => {
                    self.facts.weigh_witness(engine.name(), true)
                }
                Ending::Cut if !any_k && !inclusion => self.facts.weigh_witness(engine.name(), false),
                _ => Ok(()),
            };
        }
        if ending == Ending::Exhausted && answer.hides_cuts && inclusion && !self.facts.stays_within_k() {
            return Ok(());
        }
        self.facts.weigh_answer(engine.name(), inclusion, ending, answer)?;
        if answer.proved {
            self.look_beyond_k()?;
        }
        // A census sees at least what the search did, so it would give up as well.
        if ending != Ending::GaveUp
            && self.takes_census()
            && (self.may_call)(engine.name(), engine.time_limit())
            && let Some(census) = catching(|| engine.census(&self.case.net, self.case.k).transpose())?
        {
            self.facts.weigh_census(engine.name(), inclusion, census)?;
        }
        Ok(())
    }

    /// Whether it answers the question of the case as it stands.
    fn is_plain(&self, index: usize) -> bool {
        let Abilities { any_k, divergent, lapses, .. } = self.engines[index].abilities();
        !any_k && !divergent && !lapses
    }

    fn weigh_divergent(&mut self, by: &'a str, ending: Ending, answer: &Answer) -> Result<(), Objection> {
        if ending == Ending::GaveUp {
            return Ok(());
        }
        let is_first = self.divergent_facts.is_none();
        let facts = self.divergent_facts.get_or_insert_default();
        if is_first {
            let own = Explorer::default().decide(self.case, Question::Divergent).into();
            facts.weigh_answer(Explorer::NAME, false, Ending::of(&own, self.case), &own)?;
        }
        facts.weigh_answer(by, false, ending, answer)
    }

    fn weigh_timing(&mut self, timing: Timing) -> Result<(), Objection> {
        let Some(known) = Explorer::default().decide(self.case, Question::Timing).timing else {
            return Ok(());
        };
        self.report.timed = true;
        let words = |timing| match timing {
            Timing::Earliest { time, attained } => {
                format!("earliest {} {time}", if attained { "at" } else { "after" })
            }
            Timing::Latest(time) => format!("latest at {time}"),
            _ => "unknown".to_owned(),
        };
        let detail =
            || format!("the goal comes {}, but {} according to the explorer", words(timing), words(known));
        if timing == known { Ok(()) } else { Err(Objection(FaultKind::Timing, detail())) }
    }

    /// Objects to a proof for any k if the explorer finds a witness at a larger k.
    fn look_beyond_k(&mut self) -> Result<(), Objection> {
        if self.facts.stays_within_k() {
            return Ok(());
        }
        let has_witness = |&k: &u32| {
            let answer = Explorer::with_budget(LARGER_BUDGET).judge(&Case { k, ..self.case.clone() });
            Ending::of(&answer, self.case) == Ending::Witness
        };
        let mut larger = LARGER_KS.iter().map(|more| self.case.k.saturating_add(*more));
        self.report.proved_beyond_k = true;
        self.witness_beyond.get_or_insert_with(|| larger.find(has_witness)).map_or(Ok(()), |k| {
            Err(Objection(
                FaultKind::FalseProof,
                format!("it has a proof for any k, but the explorer has a witness at k = {k}"),
            ))
        })
    }

    /// Its choices depend on the case alone.
    fn dice(&self) -> Dice<'static, 'static> {
        let arcs = self.case.net.transitions().iter().flat_map(|transition| &transition.inputs);
        let shape = arcs.fold(0u64, |sum, arc| {
            sum.rotate_left(7) ^ (arc.place.index() as u64 + u64::from(arc.guard.lower.value) * 8)
        });
        Dice::seeded(shape, self.case.k.into())
    }

    /// Gives each variant to one of the engines that agreed.
    fn try_variants(&mut self) {
        let mut dice = self.dice();
        let agreed = (0..self.engines.len()).filter(|&index| self.report.engines[index] == Agreement::Agreed);
        let agreed: Vec<_> = agreed.filter(|&index| self.is_plain(index)).collect();
        if agreed.is_empty() {
            return;
        }
        for relation in Relation::ALL {
            // The first engine is the one that users get, so it has a larger share.
            let index = if dice.chance(30) { agreed[0] } else { dice.pick(&agreed) };
            let Some(facts) = relation.carry_over(&self.facts) else { continue };
            let (objection, variant) = match catching(|| relation.apply(self.case, &mut dice)) {
                Ok(None) => continue,
                Ok(Some(variant)) => {
                    (self.try_variant(index, &variant, facts).err(), Some(Box::new(variant)))
                }
                Err(failure) => (Some(failure.into()), None),
            };
            if let Some(objection) = objection {
                self.blame(index, objection, Some(relation)).variant = variant;
            }
        }
    }

    fn try_variant(&mut self, index: usize, variant: &Case, mut facts: Facts<'a>) -> Result<(), Objection> {
        let engine = self.engines[index];
        let abilities = engine.abilities();
        if abilities.features.includes(Features::of(variant))
            && (self.may_call)(engine.name(), engine.time_limit())
        {
            let (answer, _) = ask(engine, variant, &mut Evidence::default())?;
            let ending = Ending::of(&answer, variant);
            self.report.variants += u64::from(ending != Ending::GaveUp);
            facts.weigh_answer(engine.name(), self.may_hide(engine), ending, &answer)?;
        }
        Ok(())
    }

    fn blame(&mut self, index: usize, objection: Objection, relation: Option<Relation>) -> &mut Fault {
        self.report.engines[index] = Agreement::Disagreed;
        let position = self.report.faults.len();
        let overrun = self.engines[index].time_limit().is_some() && objection.is_about_a_limit();
        self.report.faults.push(Fault { overrun, ..objection.against(self.engines[index].name(), relation) });
        &mut self.report.faults[position]
    }
}

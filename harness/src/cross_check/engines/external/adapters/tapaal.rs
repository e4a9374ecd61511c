//! TAPAAL's engines, verifytapn and verifydtapn. `docs/other-engines.md` gives the reason for each
//! convention that is allowed for here.

use std::ffi::OsString;

use tapn_engine::query::Predicate;

use super::{Adapter, claims_witness, holds, moves_nothing, verdict};
use crate::Case;
use crate::cross_check::engines::external::{Mode, Question, Reading, tapaal_trace};
use crate::cross_check::engines::{Abilities, Failure};
use crate::cross_check::generate::{Feature, Features};
use crate::shared::answer::PROVED;
use crate::shared::process::Run;

const NO_SYMMETRY: &str = "--disable-symmetry";
/// Without symmetry the markings multiply by up to k!, however simple the net.
const MAX_K_WITHOUT_SYMMETRY: u32 = 6;
/// What they say of a binding that our unfolding may have left out, and of a k with no room for their counters.
const DECLINED: &[&str] =
    &["weight=1", "orphan transitions", "cannot handle urgent", "is less than the number of tokens"];
const NO_PARTIAL_ORDER: &str = "--disable-partial-order";

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Tapaal {
    /// verifytapn, in dense time.
    Continuous,
    /// verifydtapn, in integer time.
    Discrete,
}

impl Adapter for Tapaal {
    fn modes(&self) -> Vec<Mode> {
        use Feature::{
            Deadlock, Fireable, InitialAges, LargeConstants, Liveness, OpenBounds, ParallelArcs, Urgency,
            Weights,
        };
        let mode = |flags, inclusion, also_lacks: &[Feature]| {
            let lacks: &[_] = match self {
                Self::Continuous => {
                    &[ParallelArcs, InitialAges, Weights, Urgency, Deadlock, Liveness, Fireable]
                }
                Self::Discrete => &[ParallelArcs, OpenBounds, LargeConstants, Fireable],
            };
            let lacks = lacks.iter().copied().chain([Feature::NamedColours, Feature::LooseTerms]);
            let features = lacks.chain(also_lacks.iter().copied()).fold(Features::ALL, Features::without);
            Mode::of(flags, Abilities { features, inclusion, traces: true, ..Abilities::default() })
        };
        match self {
            Self::Continuous => vec![
                mode("", false, &[]),
                mode("--inclusion-check 1", true, &[]),
                mode("--inclusion-check 1 -s BFS", true, &[]),
                mode("--disable-symmetry", false, &[]),
                mode("--global-max-constants --disable-untimed-opt", false, &[]),
            ],
            Self::Discrete => vec![
                // A partial order, like inclusion, can hide a witness once a firing is cut.
                mode("", true, &[]),
                mode("--disable-partial-order", false, &[]),
                mode("--disable-partial-order -p 1 -s DFS", false, &[]),
                mode("--disable-partial-order -m 1", false, &[Urgency]),
                // The common divisor keeps no timelocks.
                mode("--disable-partial-order --gcd-lower", false, &[Deadlock, Liveness]),
                as_in_the_editor(mode("--disable-partial-order -s BestFS", false, &[])),
            ],
        }
    }

    fn supports(&self, mode: &Mode, case @ Case { net, query, k, .. }: &Case) -> bool {
        if case.designed.is_none() && Features::of(case).contains(Feature::Colours) {
            return false;
        }
        match self {
            Self::Continuous => *k <= MAX_K_WITHOUT_SYMMETRY || !has_flag(mode, NO_SYMMETRY),
            Self::Discrete => {
                !net.transitions().iter().any(moves_nothing)
                    && net.places().iter().flat_map(|place| &place.ages).all(|age| age.digits() == 0)
                    && only_seeks_deadlock(&query.predicate, query.quantifier.is_existential())
                    // `deadlock` can turn true between two integers.
                    && !(query.quantifier.is_liveness() && query.predicate.mentions_deadlock())
            }
        }
    }

    fn arguments(&self, mode: &Mode, question: &Question) -> Vec<OsString> {
        let Question { model, query, k, trace, may_forget_tokens, .. } = question;
        let mut arguments = vec!["-k".into(), k.to_string().into()];
        let keeps_tokens = *self == Self::Discrete && !may_forget_tokens && !mode.abilities.lapses;
        arguments.extend(keeps_tokens.then(|| "--keep-dead-tokens".into()));
        arguments.extend(["-t", "1"].into_iter().filter(|_| *trace).map(OsString::from));
        arguments.extend(mode.flags.iter().map(OsString::from));
        arguments.extend([model.into(), query.into()]);
        arguments
    }

    fn declines(&self, case: &Case, run: &Run) -> bool {
        case.designed.is_some()
            && DECLINED.iter().any(|words| run.stdout.contains(words) || run.stderr.contains(words))
    }

    fn read(&self, mode: &Mode, case: &Case, run: &Run) -> Result<Reading, Failure> {
        let said = |text| run.stdout.contains(text);
        let after = |label: &str| run.stdout.lines().find_map(|line| Some(line.split_once(label)?.1.trim()));
        let holds = holds(said("Query is satisfied"), said("Query is NOT satisfied"), run)?;
        let most = after("found in any reachable marking:").unwrap_or_default();
        let count = most.trim_start_matches('>').parse::<u32>().ok();
        // Our stand-in leaves out a maximum that a proof has left open.
        let proved = said(PROVED);
        if count.is_none() && !proved {
            return Err(Failure::Unreadable("it gave no token maximum".to_owned()));
        }
        let bound_exceeded = most.starts_with('>') || count > Some(case.k);

        // Their unfolding counts the tokens of an inhibiting place twice.
        let has_counters = case
            .designed
            .as_ref()
            .is_some_and(|it| it.design.transitions.iter().any(|it| !it.inhibitors.is_empty()));
        if has_counters && bound_exceeded {
            return Ok(Reading::default());
        }

        let witness = claims_witness(case, holds);
        // Some deadlocks lie between integers, so to find none settles nothing.
        let settled = witness || !case.query.predicate.mentions_deadlock();
        let partial_order = *self == Self::Discrete && !has_flag(mode, NO_PARTIAL_ORDER);
        let counter = |label| after(label)?.parse().ok();
        Ok(Reading {
            verdict: settled.then(|| verdict(case, holds, bound_exceeded)),
            bound_exceeded,
            max_tokens: count.filter(|_| !bound_exceeded && !has_counters),
            discovered: counter("discovered markings:"),
            explored: counter("explored markings:"),
            stored: counter("stored markings:"),
            out_of_memory: false,
            is_broken_off: false,
            silent_on_bound: partial_order,
            in_integer_time: *self == Self::Discrete,
            proved,
            trace: if witness { tapaal_trace::read(run)? } else { None },
        })
    }
}

/// `mode` without `--keep-dead-tokens`.
fn as_in_the_editor(mode: Mode) -> Mode {
    Mode { abilities: Abilities { lapses: true, ..mode.abilities }, ..mode }
}

fn has_flag(mode: &Mode, flag: &str) -> bool {
    mode.flags.iter().any(|given| given == flag)
}

/// Whether `deadlock` can only help `predicate` to take the value `sought`. verifydtapn may notice a
/// deadlock late, so its `not deadlock` means less than ours.
fn only_seeks_deadlock(predicate: &Predicate, sought: bool) -> bool {
    match predicate {
        Predicate::Deadlock => sought,
        Predicate::Not(operand) => only_seeks_deadlock(operand, !sought),
        Predicate::And(operands) | Predicate::Or(operands) => {
            operands.iter().all(|operand| only_seeks_deadlock(operand, sought))
        }
        _ => true,
    }
}

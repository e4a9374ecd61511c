//! Whether a trace is the witness of a query.

use tapn_engine::net::{Net, TransitionId};
use tapn_engine::query::Query;
use tapn_engine::{Ending, Trace};

use super::marking::Marking;
use super::time::Moment;
use super::{Replay, Run, WitnessError};
use crate::judges::oracle::predicate::{Atoms, State, suits};

/// Replays `trace`, and checks that it decides `query`: it ends where the predicate of `EF` holds or that of
/// `AG` fails, or it is a maximal run on which that of `EG` always holds or that of `AF` always fails. With
/// `divergent`, time must pass every bound on such a run.
pub fn check_witness(
    net: &Net,
    trace: &Trace,
    query: &Query,
    divergent: bool,
) -> Result<Replay, WitnessError> {
    let asked = Asked { query, atoms: Atoms::of(query) };
    let is_liveness = query.quantifier.is_liveness();
    let run = Run::along(net, trace, Some(query), |marking, step, before| {
        let is_kept =
            !is_liveness || asked.suits_between(marking, Moment::at(before), Moment::at(marking.now));
        if is_kept { Ok(()) } else { Err(WitnessError::Leaves(step)) }
    })?;
    let (marking, now) = (&run.marking, Moment::at(run.marking.now));
    let diverges = match trace.ending {
        _ if !is_liveness => asked.suits_at(marking, now).then_some(true).ok_or(WitnessError::LastMarking)?,
        Ending::Forever if asked.suits_between(marking, now, Moment::past(None)) => true,
        Ending::Forever => return Err(WitnessError::Leaves(trace.steps.len() + 1)),
        Ending::Loop(_) => run.closing.as_ref().is_some_and(|closing| closing.diverges),
        // Nothing that a query can ask changes in a deadlock, however long the run waits there.
        _ if marking.is_deadlock_at(now) => marking.deadline().is_none(),
        _ => return Err(WitnessError::NotMaximal),
    };
    if divergent && !diverges { Err(WitnessError::NotDivergent) } else { Ok(run.conclude()) }
}

struct Asked<'a> {
    query: &'a Query,
    atoms: Atoms,
}

impl Asked<'_> {
    fn suits_at(&self, marking: &Marking<'_>, moment: Moment) -> bool {
        let transitions = marking.net.transitions();
        let fireable = |id: TransitionId| Some(marking.enables(transitions.get(id.index())?, moment));
        let deadlock = self.atoms.deadlock && marking.is_deadlock_at(moment);
        suits(self.query, &State { placement: &marking.placement, deadlock, fireable: &fireable })
            == Some(true)
    }

    /// During a delay the answer changes only as a token enters or leaves a guard.
    fn suits_between(&self, marking: &Marking<'_>, start: Moment, end: Moment) -> bool {
        let all = marking.net.transitions();
        let read = match start < end {
            true if self.atoms.deadlock => Vec::from_iter(all),
            true => Vec::from_iter(self.atoms.transitions.iter().filter_map(|id| all.get(id.index()))),
            false => Vec::new(),
        };
        let turns = read.into_iter().flat_map(|transition| marking.turning_points(transition));
        let mut moments = turns.filter(|&moment| start < moment && moment <= end).chain([start]);
        moments.all(|moment| self.suits_at(marking, moment))
    }
}

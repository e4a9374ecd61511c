//! The places in which old tokens stop counting towards k.

use super::Task;
use crate::VerifyError;
use crate::net::{Endpoint, Net, PlaceId};
use crate::query::Dependence;

/// How long a token counts in a place.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Life {
    /// No arc takes it.
    None,
    Until(u32),
    Endless,
}

/// The life of a token in each place. It ends only in a `chosen` one, and only when the token can no longer
/// fire, stop time, inhibit or be asked about. So the net behaves alike without it.
pub(super) fn lives(
    net: &Net,
    task: Task<'_>,
    dependences: &[Dependence],
    chosen: &[PlaceId],
) -> Result<Vec<Life>, VerifyError> {
    let mut lives = vec![Life::Endless; net.places().len()];
    for place in chosen {
        let life = lives.get_mut(place.index()).ok_or(VerifyError::UnknownPlace)?;
        let is_asked = task.goal().is_some() && dependences[place.index()] != Dependence::None;
        if !is_asked && net.place(*place).invariant.is_none() {
            *life = Life::None;
        }
    }
    let until = |end: Option<Endpoint>| end.map_or(Life::Endless, |end| Life::Until(end.value));
    for transition in net.transitions().iter().take_while(|_| !chosen.is_empty()) {
        for arc in &transition.inputs {
            let on_arrival = until(arc.target.and_then(|target| net.place(target).invariant));
            let usable =
                if transition.urgent { Life::Endless } else { until(arc.guard.upper).min(on_arrival) };
            lives[arc.place.index()] = lives[arc.place.index()].max(usable);
        }
        transition.inhibitors.iter().for_each(|arc| lives[arc.place.index()] = Life::Endless);
    }
    Ok(lives)
}

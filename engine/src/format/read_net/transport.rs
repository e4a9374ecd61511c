//! Joining the two elements in which the editor saves a transport arc.

use super::arcs::Arcs;
use crate::format::diagnostic::{ReadError, Warnings};
use crate::format::xml::Element;
use crate::net::{Interval, PlaceId};

pub(super) struct Half<'a> {
    pub(super) element: Element<'a>,
    pub(super) transition: usize,
    /// Where an incoming half stands among the inputs of its transition; `None` for an outgoing one.
    pub(super) slot: Option<usize>,
    /// The number that the two halves should have in common.
    pub(super) label: Option<&'a str>,
    pub(super) place: PlaceId,
    pub(super) guard: Option<Interval>,
    pub(super) weight: u32,
}

/// Gives each incoming half its target: by number where the numbers pair up, else in file order.
pub(super) fn join<'a>(
    mut halves: Vec<Half<'a>>,
    flat: bool,
    arcs: &mut [Arcs<'a>],
    warnings: &mut Warnings,
) -> Result<(), ReadError> {
    halves.sort_by_key(|half| half.transition);
    for group in halves.chunk_by(|a, b| a.transition == b.transition) {
        let (mut incoming, mut outgoing): (Vec<_>, Vec<_>) =
            group.iter().partition(|half| half.slot.is_some());
        if let Some(half) = incoming.get(outgoing.len()).or(outgoing.get(incoming.len())) {
            return Err(half.element.error(format!(
                "a transport arc lacks its other half: its transition has {} incoming and {} outgoing",
                incoming.len(),
                outgoing.len()
            )));
        }
        let in_order = incoming.iter().zip(&outgoing).all(|(from, to)| from.label == to.label);
        if !in_order && incoming.len() > 1 {
            let first = group[0].element;
            if !sort_by_label(&mut incoming, &mut outgoing) {
                warnings.add(|| first.warning("the numbers on this transition's transport arcs do not pair up, so the halves are joined in file order"));
            } else if !flat {
                warnings.add(|| first.warning("the halves of this transition's transport arcs are joined by their numbers; the editor joins them in file order, which gives other arcs"));
            }
        }
        for (from, to) in incoming.into_iter().zip(outgoing) {
            let elements = from.slot.and_then(|slot| arcs[from.transition].input_elements.get_mut(slot));
            // In a coloured net, expressions take the place of the weights.
            let has_colours = elements.map(|(_, outgoing)| *outgoing = Some(to.element)).is_some()
                && to.element.child("hlinscription").is_some();
            if from.weight != to.weight && !has_colours {
                return Err(to.element.error(format!(
                    "the halves of this transport arc have the weights {} and {}; make them agree",
                    from.weight, to.weight
                )));
            }
            let guard = from.guard.unwrap_or(Interval::ANY);
            if to.guard.is_some_and(|other| other != guard) {
                warnings.add(|| {
                    to.element.warning(format!("the halves of this transport arc differ; as in TAPAAL, it gets the interval {guard} of the incoming one"))
                });
            }
            if let Some(slot) = from.slot {
                arcs[from.transition].inputs[slot].target = Some(to.place);
            }
        }
    }
    Ok(())
}

/// Lines the halves up if each number is on one incoming and one outgoing half, and says if it did.
fn sort_by_label<'a, 'b>(incoming: &mut Vec<&'b Half<'a>>, outgoing: &mut Vec<&'b Half<'a>>) -> bool {
    let [from, to] = [&*incoming, &*outgoing].map(|halves| {
        let mut halves = halves.clone();
        halves.sort_by_key(|half| half.label);
        halves
    });
    let pair_up = from.iter().zip(&to).all(|(from, to)| from.label == to.label)
        && from.windows(2).all(|pair| pair[0].label != pair[1].label);
    if pair_up {
        (*incoming, *outgoing) = (from, to);
    }
    pair_up
}

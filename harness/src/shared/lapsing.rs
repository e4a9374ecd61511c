//! How verifydtapn counts tokens towards k: it forgets those that nothing can use.

use tapn_engine::net::{Net, PlaceId};

/// For each place, whether old tokens lapse there: it has no invariant and no inhibitor arc, every arc from
/// it has an upper bound, and it is not among those `asked` about.
pub(crate) fn lapsing(net: &Net, asked: &[PlaceId]) -> Vec<bool> {
    let mut lapses = Vec::from_iter(net.places().iter().map(|place| place.invariant.is_none()));
    for transition in net.transitions() {
        let endless = transition.inputs.iter().filter(|arc| arc.guard.upper.is_none()).map(|arc| arc.place);
        for place in endless.chain(transition.inhibitors.iter().map(|arc| arc.place)) {
            lapses[place.index()] = false;
        }
    }
    asked.iter().for_each(|place| lapses[place.index()] = false);
    lapses
}

/// The same as a list of places.
pub(crate) fn lapsing_places(net: &Net, asked: &[PlaceId]) -> Vec<PlaceId> {
    let places = lapsing(net, asked).into_iter().enumerate();
    places.filter_map(|(index, lapses)| lapses.then_some(PlaceId::new(index))).collect()
}

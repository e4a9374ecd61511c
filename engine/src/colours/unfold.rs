//! Builds the net from the colours and bindings that are left.

use super::bag::{Code, Counts, code};
use super::binder::components;
use super::reach::Reach;
use super::{Bag, ColouredNet, Excess, Node, Transition, UnfoldError, Watch};
use crate::limits::MAX_UNFOLDED_NODES;
use crate::net::{Colour, Colouring, Folded, Net, NetBuilder, NetError, PlaceId, TransitionBuilder};

/// The watcher is called after this many transitions.
const REPORT_EVERY: usize = 1 << 14;

pub(crate) fn unfold(net: &ColouredNet, watch: Watch<'_>) -> Result<Net, UnfoldError> {
    let (mut colours, mut tries) = (0, 0);
    let marking = |(index, place): (usize, &super::Place)| {
        let (mut counts, refuse) =
            (Counts::new(), |excess| UnfoldError::TooLarge(excess, Node::Place(index)));
        place.marking.evaluate(&[], &mut counts, &mut tries).map_err(refuse)?;
        colours += counts.len();
        if colours > MAX_UNFOLDED_NODES { Err(refuse(Excess::Places)) } else { Ok(counts) }
    };
    let markings = net.places.iter().enumerate().map(marking).collect::<Result<Vec<_>, _>>()?;
    let mut reach = Reach::of(net, &markings, watch)?;
    reach.count_inhibitors()?;
    let colouring = Colouring { sorts: net.sorts.clone(), places: Vec::new(), transitions: Vec::new() };
    let mut unfolder = Unfolder { net, builder: Net::builder(), colouring, colours: Vec::new() };
    for (index, marking) in markings.iter().enumerate() {
        unfolder.add_place(
            index,
            std::mem::take(&mut reach.places[index].colours),
            &reach.sizes[index],
            marking,
        )?;
    }
    for (transition, bindings) in net.transitions.iter().zip(&reach.transitions) {
        let mut live = Vec::from_iter(bindings.live.iter().map(|&position| bindings.get(position)));
        live.sort_unstable();
        unfolder.add_transition(transition, &live, watch);
    }
    let Unfolder { builder, colouring, .. } = unfolder;
    match builder.build() {
        Ok(net) => Ok(net.with_colouring(colouring)),
        Err(error) => {
            let owner = |nodes: &[Folded], copy| nodes.partition_point(|folded| folded.copies.end <= copy);
            let node = match &error {
                NetError::Place { id, .. } => Some(Node::Place(owner(&colouring.places, id.index()))),
                NetError::Transition { id, .. } => {
                    Some(Node::Transition(owner(&colouring.transitions, id.index())))
                }
                NetError::TooLarge => None,
            };
            Err(UnfoldError::Malformed(error, node))
        }
    }
}

struct Unfolder<'a> {
    net: &'a ColouredNet,
    builder: NetBuilder,
    colouring: Colouring,
    /// For each place so far, the colours of its copies.
    colours: Vec<Vec<Code>>,
}

/// One that does not fit is above the limit on weights too.
fn weight(count: u64) -> u32 {
    count.try_into().unwrap_or(u32::MAX)
}

impl Unfolder<'_> {
    fn add_place(
        &mut self,
        index: usize,
        mut colours: Vec<Code>,
        sizes: &[u32],
        marking: &Counts,
    ) -> Result<(), UnfoldError> {
        let (place, first) =
            (&self.net.places[index], self.colouring.places.last().map_or(0, |last| last.copies.end));
        colours.sort_unstable();
        let mut ages = place.ages.clone();
        ages.sort_unstable();
        if ages.iter().any(|(colour, _)| colours.binary_search(colour).is_err()) {
            return Err(UnfoldError::StrayAge(index));
        }
        let mut folded = Folded {
            name: place.name.clone(),
            copies: first..first + colours.len().max(1),
            sorts: place.sorts.clone(),
            tuples: Vec::with_capacity(colours.len() * sizes.len()),
            variables: Vec::new(),
        };
        for &colour in &colours {
            let start = folded.tuples.len();
            folded.tuples.extend(components(colour, sizes.iter().copied()));
            folded.tuples[start..].reverse();
            let tokens =
                marking.binary_search_by_key(&colour, |&(colour, _)| colour).map_or(0, |at| marking[at].1);
            let own = ages[ages.partition_point(|&(other, _)| other < colour)..].iter();
            (self.builder.place(self.colouring.name_of(&folded, &folded.tuples[start..])))
                .tokens(weight(tokens))
                .invariant(place.invariant.get(colour))
                .ages(own.map_while(|&(other, age)| (other == colour).then_some(age)));
        }
        if colours.is_empty() {
            self.builder.place(&place.name).invariant(place.invariant.default);
        }
        self.colouring.places.push(folded);
        self.colours.push(colours);
        Ok(())
    }

    fn add_transition(&mut self, transition: &Transition, bindings: &[&[Colour]], watch: Watch<'_>) {
        let first = self.colouring.transitions.last().map_or(0, |last| last.copies.end);
        let folded = Folded {
            name: transition.name.clone(),
            copies: first..first + bindings.len(),
            sorts: transition.sorts.clone(),
            tuples: bindings.concat(),
            variables: transition.variables.clone(),
        };
        let mut arcs = Arcs { places: &self.colouring.places, colours: &self.colours, counts: Counts::new() };
        for (copy, binding) in folded.copies().zip(bindings) {
            if (copy + 1) % REPORT_EVERY == 0 {
                watch(&transition.name, copy);
            }
            let mut copy = self.builder.transition(self.colouring.name_of(&folded, binding));
            arcs.add(transition, binding, copy.urgent(transition.urgent));
        }
        self.colouring.transitions.push(folded);
    }
}

struct Arcs<'a> {
    places: &'a [Folded],
    colours: &'a [Vec<Code>],
    counts: Counts,
}

impl Arcs<'_> {
    fn add(&mut self, transition: &Transition, binding: &[Colour], copy: &mut TransitionBuilder<'_>) {
        for arc in &transition.inputs {
            let target =
                arc.target.as_ref().and_then(|(place, tuple)| Some(self.copy(*place, code(tuple, binding)?)));
            self.evaluate(&arc.bag, binding);
            for &(colour, count) in &self.counts {
                let (place, guard) = (self.copy(arc.place, colour), arc.guard.get(colour));
                match target {
                    Some(target) => copy.transport(place, guard, weight(count), target),
                    None => copy.input(place, guard, weight(count)),
                };
            }
        }
        for (place, bag) in &transition.outputs {
            self.evaluate(bag, binding);
            for &(colour, count) in &self.counts {
                copy.output(self.copy(*place, colour), weight(count));
            }
        }
        for &(place, weight) in &transition.inhibitors {
            copy.joint_inhibitor(self.places[place.index()].copies().map(PlaceId::new), weight);
        }
    }

    fn evaluate(&mut self, bag: &Bag, binding: &[Colour]) {
        bag.evaluate(binding, &mut self.counts, &mut 0)
            .expect("it was within the limits as colours were sought");
    }

    fn copy(&self, place: PlaceId, colour: Code) -> PlaceId {
        let position =
            self.colours[place.index()].binary_search(&colour).expect("a live binding's colours are reached");
        PlaceId::new(self.places[place.index()].copies.start + position)
    }
}

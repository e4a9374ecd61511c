//! Guesses groups of permutations from hashes, and checks their generators on the unfolded net.
//!
//! So it does not matter how the net is written, and a wrong guess costs only time.

use std::collections::HashMap;

use super::{Frame, Group, Shade, Symmetry};
use crate::deadline::{Deadline, Expired};
use crate::net::{Colouring, Endpoint, Folded, Net, PlaceId, SortId, Transition};
use crate::query::{Expression, Predicate};
use crate::random::mix;

/// Each marking costs a pass over the shades, so larger sorts have none.
const MAX_SORT: u32 = 10_000;
/// No more permutations than this are checked for one sort.
const MAX_CHECKS: usize = 32;

/// `None` if no colours are interchangeable. Places must also agree in whether they are `tolerant`.
pub(in crate::plan) fn detect<'a>(
    net: &'a Net,
    goal: Option<&Predicate>,
    tolerant: &[bool],
    deadline: Deadline,
) -> Result<Option<Symmetry<'a>>, Expired> {
    // Counters lie outside the colouring.
    let is_whole = |colouring: &&Colouring| {
        colouring.places.last().is_some_and(|last| last.copies.end == net.places().len())
    };
    let Some(colouring) = net.colouring().filter(is_whole) else { return Ok(None) };
    let mut frame = Frame { colouring, first: vec![None; colouring.sorts.len()], shades: 0 };
    for sort in colouring.places.iter().flat_map(|place| &place.sorts) {
        let size = colouring.sorts[sort.0].size;
        if frame.first[sort.0].is_none() && (2..=MAX_SORT).contains(&size) {
            frame.first[sort.0] = Some(frame.shades);
            frame.shades += size as usize;
        }
    }
    let mut mentions = Mentions::default();
    goal.into_iter().for_each(|goal| mentions.predicate(goal));
    let checker = Checker { net, frame: &frame, mentions, tolerant, deadline };
    let prints = checker.prints()?;
    let sorts = (0..colouring.sorts.len()).filter_map(|sort| frame.range(SortId(sort)));
    let groups = sorts
        .filter_map(|shades| checker.group(shades, &prints).transpose())
        .collect::<Result<Vec<_>, _>>()?;
    Ok((!groups.is_empty()).then(|| Symmetry::new(frame, groups)))
}

/// For each node, the lists of the goal in which it stands. The order within a list does not matter, so a
/// permutation that keeps these keeps the goal.
#[derive(Default)]
struct Mentions {
    places: HashMap<usize, Vec<u64>>,
    transitions: HashMap<usize, Vec<u64>>,
    lists: u64,
}

impl Mentions {
    fn predicate(&mut self, predicate: &Predicate) {
        let operands = match predicate {
            Predicate::And(operands) | Predicate::Or(operands) => &operands[..],
            other => std::slice::from_ref(other),
        };
        self.lists += 1;
        let list = self.lists;
        for operand in operands {
            match operand {
                Predicate::Fireable(transition) => {
                    self.transitions.entry(transition.index()).or_default().push(list)
                }
                Predicate::Compare(left, _, right) => {
                    [left, right].into_iter().for_each(|side| self.expression(side))
                }
                Predicate::Not(inner) => self.predicate(inner),
                Predicate::And(_) | Predicate::Or(_) => self.predicate(operand),
                Predicate::Constant(_) | Predicate::Deadlock => {}
            }
        }
    }

    fn expression(&mut self, expression: &Expression) {
        let operands = match expression {
            Expression::Sum(operands) | Expression::Product(operands) => &operands[..],
            other => std::slice::from_ref(other),
        };
        self.lists += 1;
        let list = self.lists;
        for operand in operands {
            match operand {
                Expression::Tokens(place) => self.places.entry(place.index()).or_default().push(list),
                Expression::Negation(inner) => self.expression(inner),
                Expression::Sum(_) | Expression::Product(_) => self.expression(operand),
                Expression::Constant(_) => {}
            }
        }
    }
}

/// An arc: its place, its target, and all else about it. Joint inhibitors follow from the ordinary ones, as a
/// binding stays one of its transition.
type Arc = (PlaceId, Option<PlaceId>, [u64; 3]);

fn code(end: Option<Endpoint>) -> u64 {
    end.map_or(0, |end| 2 + 2 * u64::from(end.value) + u64::from(end.strict))
}

fn arcs(Transition { inputs, outputs, inhibitors, .. }: &Transition) -> impl Iterator<Item = Arc> {
    let inputs = inputs.iter().map(|arc| {
        (arc.place, arc.target, [arc.weight.into(), code(Some(arc.guard.lower)), code(arc.guard.upper)])
    });
    let others = [outputs, inhibitors].into_iter().zip(0..);
    inputs.chain(
        others.flat_map(|(arcs, kind)| {
            arcs.iter().map(move |arc| (arc.place, None, [arc.weight.into(), 0, kind]))
        }),
    )
}

fn hash(start: u64, words: impl IntoIterator<Item = u64>) -> u64 {
    words.into_iter().fold(mix(start), |hash, word| mix(hash.wrapping_add(word) ^ 1))
}

fn copies(nodes: &[Folded]) -> impl Iterator<Item = (u64, &Folded, usize)> {
    (1..).zip(nodes).flat_map(|(number, folded)| folded.copies().map(move |copy| (number, folded, copy)))
}

struct Checker<'a> {
    net: &'a Net,
    frame: &'a Frame<'a>,
    mentions: Mentions,
    tolerant: &'a [bool],
    deadline: Deadline,
}

impl Checker<'_> {
    /// For each shade, a hash of all that it takes part in. It is `None` if no place has it.
    fn prints(&self) -> Result<Vec<Option<u64>>, Expired> {
        let (frame, mut prints) = (self.frame, vec![None::<u64>; self.frame.shades]);
        let mentions =
            |table: &HashMap<usize, Vec<u64>>, node| hash(0, table.get(&node).into_iter().flatten().copied());
        let mut places = vec![0u64; self.net.places().len()];
        let mut bindings = vec![0u64; frame.shades];
        for (number, folded, copy) in copies(&frame.colouring.transitions) {
            self.deadline.poll(copy)?;
            let own = hash(number, [mentions(&self.mentions.transitions, copy)]);
            for (place, target, rest) in arcs(&self.net.transitions()[copy]) {
                let arc = hash(own, rest);
                for (place, part) in
                    [Some((place, arc)), target.map(|target| (target, !arc))].into_iter().flatten()
                {
                    places[place.index()] = places[place.index()].wrapping_add(part);
                }
            }
            frame.shades(folded, copy).for_each(|(at, shade)| {
                bindings[shade] = bindings[shade].wrapping_add(hash(own, [at as u64]))
            });
        }
        for (number, folded, copy) in copies(&frame.colouring.places) {
            let own = [
                places[copy],
                code(self.net.places()[copy].invariant),
                mentions(&self.mentions.places, copy),
                self.tolerant[copy].into(),
            ];
            for (at, shade) in frame.shades(folded, copy) {
                let print = prints[shade].get_or_insert(bindings[shade]);
                *print = print.wrapping_add(hash(hash(number, own), [at as u64]));
            }
        }
        Ok(prints)
    }

    /// The largest group that is found for the sort with these `shades`.
    fn group(
        &self,
        shades: std::ops::Range<Shade>,
        prints: &[Option<u64>],
    ) -> Result<Option<Group>, Expired> {
        let mut used = Vec::from_iter(shades.clone().filter(|&shade| prints[shade].is_some()));
        used.sort_by_key(|&shade| prints[shade]);
        let mut guesses =
            Vec::from_iter(used.chunk_by(|&a, &b| prints[a] == prints[b]).filter(|class| class.len() > 1));
        guesses.sort_by_key(|class| (std::cmp::Reverse(class.len()), class[0]));
        let mut classes = Vec::new();
        for class in guesses.iter().take(MAX_CHECKS / 2) {
            // An exchange of two neighbours and a rotation generate all permutations.
            if self.keeps_net(&class[..2], 1)? && (class.len() == 2 || self.keeps_net(class, 1)?) {
                classes.push(class.to_vec());
            }
        }
        if !classes.is_empty() || guesses.is_empty() {
            return Ok((!classes.is_empty()).then_some(Group::Classes(classes)));
        }
        let (ring, prints) = (Vec::from_iter(shades.clone()), &prints[shades.clone()]);
        let steps = (1..ring.len())
            .filter(|&step| ring.len().is_multiple_of(step) && prints[step..] == prints[..ring.len() - step]);
        for step in steps.take(MAX_CHECKS / 2) {
            if self.keeps_net(&ring, step)? {
                return Ok(Some(Group::Ring { shades, step }));
            }
        }
        Ok(None)
    }

    /// Whether moving each shade of `cycle` on by `step` maps the net and the goal to themselves.
    fn keeps_net(&self, cycle: &[Shade], step: usize) -> Result<bool, Expired> {
        let (Self { net, frame, mentions, tolerant, .. }, mut tuple) = (self, Vec::new());
        let mut images = Vec::from_iter(0..frame.shades);
        cycle.iter().enumerate().for_each(|(at, &shade)| images[shade] = cycle[(at + step) % cycle.len()]);
        let looks =
            |place: usize| (net.places()[place].invariant, tolerant[place], mentions.places.get(&place));
        let mut image = |(_, folded, copy)| frame.map(folded, copy, &images, &mut tuple);
        let places = copies(&frame.colouring.places)
            .map(|node| image(node).filter(|&other| looks(other) == looks(node.2)));
        let Some(places) = places.map(|place| place.map(PlaceId::new)).collect::<Option<Vec<_>>>() else {
            return Ok(false);
        };
        let (mut mapped, mut found) = (Vec::new(), Vec::new());
        for node @ (.., copy) in copies(&frame.colouring.transitions) {
            self.deadline.poll(copy)?;
            let Some(other) = image(node) else { return Ok(false) };
            let map = |(place, target, rest): Arc| {
                (places[place.index()], target.map(|target| places[target.index()]), rest)
            };
            mapped.clear();
            mapped.extend(arcs(&net.transitions()[copy]).map(map));
            found.clear();
            found.extend(arcs(&net.transitions()[other]));
            if mapped != found {
                [&mut mapped, &mut found].into_iter().for_each(|arcs| arcs.sort_unstable());
            }
            if mapped != found || mentions.transitions.get(&copy) != mentions.transitions.get(&other) {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

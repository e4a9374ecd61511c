//! Makes a case smaller while it keeps a property, such as showing a fault.

mod coloured;
mod net;
mod query;
mod time;

use std::collections::HashSet;

use tapn_engine::query::Query;

use crate::Case;
use crate::cross_check::generate::{Draft, Features};
use crate::shared::case::Designed;
use crate::shared::coloured::Design;

/// Proposes changes of one kind, the boldest first.
type Pass = fn(&Sketch) -> Vec<Sketch>;

/// What removes most for one try comes first, since a try may cost a process or a time limit.
const PASSES: &[Pass] = &[
    net::fewer_transitions,
    query::simpler_queries,
    net::fewer_places,
    net::fewer_features,
    net::plainer_arcs,
    net::shortcuts,
    net::fewer_arcs,
    net::fewer_tokens,
    time::fewer_constraints,
    time::smaller_constants,
    net::smaller_bounds,
];

const COLOURED_PASSES: &[Pass] = &[
    coloured::fewer_transitions,
    query::simpler_queries,
    coloured::plainer_designs,
    coloured::smaller_bounds,
];

/// The smallest case that `keeps` accepts among those reached from `case` step by step, or `None` if
/// it accepts none. `keeps` is asked about no case twice, and returns `None` to end the search.
///
/// The result uses no feature that `case` does not. It has no transition without arcs, since
/// TAPAAL's readers would leave that out.
pub fn shrink(case: &Case, mut keeps: impl FnMut(&Case) -> Option<bool>) -> Option<Case> {
    let mut best = Sketch::of(case).build()?;
    if !keeps(&best)? {
        return None;
    }
    let mut tried = HashSet::new();
    loop {
        let before = Size::of(&best);
        for pass in if case.designed.is_some() { COLOURED_PASSES } else { PASSES } {
            // After a success the pass goes on where it was: what failed before will mostly fail again.
            let mut position = 0;
            'pass: loop {
                let (size, features) = (Size::of(&best), Features::of(&best));
                for sketch in pass(&Sketch::of(&best)).into_iter().skip(position) {
                    if let Some(candidate) = sketch.build()
                        && Size::of(&candidate) < size
                        && features.includes(Features::of(&candidate))
                        && tried.insert(candidate.clone())
                    {
                        match keeps(&candidate) {
                            None => return Some(best),
                            Some(false) => {}
                            Some(true) => {
                                best = candidate;
                                continue 'pass;
                            }
                        }
                    }
                    position += 1;
                }
                break;
            }
        }
        if Size::of(&best) == before {
            return Some(best);
        }
    }
}

/// How much there is to read in a case. Every step of shrinking lowers it, so shrinking ends.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Size {
    transitions: usize,
    features: usize,
    places: usize,
    arcs: usize,
    query: (usize, u64),
    tokens: u64,
    time: (usize, u128),
    k: u32,
}

impl Size {
    pub(crate) fn of(case: &Case) -> Self {
        if let (Some(file), Some(designed)) = (&case.file, &case.designed) {
            return Self {
                transitions: designed.design.transitions.len(),
                features: Features::of(case).iter().count(),
                arcs: file.matches('<').count(),
                query: query::size(&designed.query.predicate),
                tokens: coloured::magnitude(&designed.design),
                k: case.k,
                ..Self::default()
            };
        }
        let mut draft = Draft::from(&case.net);
        let weights = net::weights(&mut draft).map(|weight| u64::from(*weight));
        let (arcs, weight) = weights.fold((0, 0), |(arcs, sum), weight| (arcs + 1, sum + weight));
        Self {
            transitions: draft.transitions.len(),
            places: draft.places.len(),
            features: Features::of(case).iter().count(),
            arcs,
            query: query::size(&case.query.predicate),
            tokens: weight + u64::from(case.net.initial_tokens()),
            time: time::size(&mut draft),
            k: case.k,
        }
    }
}

/// A case that can be edited.
#[derive(Clone)]
struct Sketch {
    /// For a coloured net, the outline of its design.
    net: Draft,
    design: Option<Design>,
    query: Query,
    k: u32,
}

impl Sketch {
    fn of(case: &Case) -> Self {
        match case
            .designed
            .as_deref()
            .cloned()
            .and_then(|designed| Some((designed.design.outline()?, designed)))
        {
            Some((outline, Designed { design, query })) => {
                Self { net: Draft::from(&outline), design: Some(design), query, k: case.k }
            }
            None => Self { net: Draft::from(&case.net), design: None, query: case.query.clone(), k: case.k },
        }
    }

    fn with(&self, edit: impl FnOnce(&mut Self)) -> Self {
        let mut sketch = self.clone();
        edit(&mut sketch);
        sketch
    }

    /// As [`with`](Self::with), but k follows the initial tokens, so that the room below it stays.
    fn with_same_room(&self, edit: impl FnOnce(&mut Self)) -> Self {
        let tokens = |sketch: &Self| sketch.net.places.iter().map(|place| place.tokens).sum::<u32>();
        let mut sketch = self.with(edit);
        sketch.k = self.k.saturating_sub(tokens(self)).saturating_add(tokens(&sketch));
        sketch
    }

    fn build(mut self) -> Option<Case> {
        if let Some(design) = self.design {
            let has_arcs =
                design.transitions.iter().all(|it| it.bags().next().is_some() || !it.inhibitors.is_empty());
            let case = Case::designed(design, self.query, self.k);
            return has_arcs.then(|| Case { k: case.k.max(case.net.initial_tokens()), ..case });
        }
        self.net.transitions.retain(|transition| !transition.has_no_arcs());
        self.net.places.iter_mut().for_each(|place| place.ages.truncate(place.tokens as usize));
        let net = self.net.build().filter(|net| !net.places().is_empty())?;
        self.net.renumber(&mut self.query.predicate);
        let k = self.k.max(net.initial_tokens());
        Some(Case::new(net, self.query, k))
    }
}

/// Numbers from `least` up to `value`, ever closer to it and without it.
fn lower(least: u32, value: u32) -> impl Iterator<Item = u32> {
    let gaps = std::iter::successors(Some(value.saturating_sub(least)), |gap| Some(gap / 2));
    gaps.take_while(|&gap| gap > 0).map(move |gap| value - gap)
}

//! Changes to the design of a coloured net. Declarations and places that nothing uses are not written.

use tapn_engine::net::TransitionId;
use tapn_engine::query::Predicate;

use super::Sketch;
use crate::shared::coloured::{Ages, Bag, Design, Guard, Term, Timing, Transition};

/// `value` with one change each.
fn edits<T: Clone, P>(value: &T, parts: Vec<P>, put: impl Fn(&mut T, P)) -> Vec<T> {
    let edited = |part| {
        let mut value = value.clone();
        put(&mut value, part);
        value
    };
    parts.into_iter().map(edited).collect()
}

/// `items` without one, and then with one of them simpler.
fn shorter<T: Clone>(items: &[T], least: usize, simpler: impl Fn(&T) -> Vec<T>) -> Vec<Vec<T>> {
    let spliced = |at: usize, item: Option<T>| [&items[..at], item.as_slice(), &items[at + 1..]].concat();
    let fewer = (0..items.len()).filter(|_| items.len() > least).map(|at| spliced(at, None));
    let changed = (0..items.len()).flat_map(|at| simpler(&items[at]).into_iter().map(move |item| (at, item)));
    fewer.chain(changed.map(|(at, item)| spliced(at, Some(item)))).collect()
}

fn terms(term: &Term) -> Vec<Term> {
    match term {
        Term::Next(inner) | Term::Previous(inner) => vec![(**inner).clone()],
        Term::Constant(0) => Vec::new(),
        Term::Constant(colour) => vec![Term::Constant(0), Term::Constant(colour - 1)],
        Term::Variable(_) | Term::All => vec![Term::Constant(0), Term::Constant(1)],
    }
}

fn bags(bag: &Bag) -> Vec<Bag> {
    let lists = |least| shorter(bag.operands(), least, bags).into_iter();
    let operands = bag.operands().iter().cloned();
    match bag {
        Bag::Tuple(tuple) => shorter(tuple, usize::MAX, terms).into_iter().map(Bag::Tuple).collect(),
        Bag::Whole(_) => Vec::new(),
        Bag::NumberOf(count, own) => {
            let once = (*count != 1).then(|| Bag::NumberOf(1, own.clone()));
            once.into_iter().chain(lists(1).map(|list| Bag::NumberOf(*count, list))).collect()
        }
        Bag::ScalarProduct(factor, inner) => operands
            .chain(bags(inner).into_iter().map(|it| Bag::ScalarProduct(*factor, Box::new(it))))
            .collect(),
        Bag::Add(_) => operands.chain(lists(2).map(Bag::Add)).collect(),
        Bag::Subtract(_) => operands.chain(lists(2).map(Bag::Subtract)).collect(),
    }
}

fn guards(guard: &Guard) -> Vec<Guard> {
    let connective = |operands: &[Guard], make: fn(Vec<Guard>) -> Guard| {
        operands.iter().cloned().chain(shorter(operands, 2, guards).into_iter().map(make)).collect()
    };
    match guard {
        Guard::Compare(relation, pairs) => {
            let simpler = |pair: &(usize, Term, Term)| {
                let lefts = terms(&pair.1).into_iter().filter(|term| term.variable().is_some()).collect();
                [
                    edits(pair, lefts, |pair, left| pair.1 = left),
                    edits(pair, terms(&pair.2), |pair, right| pair.2 = right),
                ]
                .concat()
            };
            shorter(pairs, 1, simpler).into_iter().map(|pairs| Guard::Compare(*relation, pairs)).collect()
        }
        Guard::Not(inner) => [(**inner).clone()]
            .into_iter()
            .chain(guards(inner).into_iter().map(|it| Guard::Not(Box::new(it))))
            .collect(),
        Guard::And(operands) => connective(operands, Guard::And),
        Guard::Or(operands) => connective(operands, Guard::Or),
    }
}

fn ranges(ages: Ages) -> Vec<Ages> {
    let earlier =
        ages.most.filter(|&most| most >= ages.least + 2).map(|most| Ages { most: Some(most - 2), ..ages });
    let sooner = ages.least.checked_sub(2).map(|least| Ages { least, ..ages });
    [Ages { least: 0, ..ages }, Ages { most: None, ..ages }]
        .into_iter()
        .chain(earlier)
        .chain(sooner)
        .collect()
}

fn timings(timing: &Timing) -> Vec<Timing> {
    let entries =
        shorter(&timing.entries, 0, |entry| edits(entry, ranges(entry.1), |entry, ages| entry.1 = ages));
    [
        vec![Timing::default()],
        edits(timing, entries, |timing, entries| timing.entries = entries),
        edits(timing, ranges(timing.default), |timing, ages| timing.default = ages),
    ]
    .concat()
}

fn options<T>(value: &Option<T>, simpler: fn(&T) -> Vec<T>) -> Vec<Option<T>> {
    value.iter().flat_map(|value| [None].into_iter().chain(simpler(value).into_iter().map(Some))).collect()
}

fn transitions(transition: &Transition) -> Vec<Transition> {
    let given = |end: &(usize, Bag)| edits(end, bags(&end.1), |end, bag| end.1 = bag);
    let inputs = shorter(&transition.inputs, 0, |arc| {
        let targets = arc
            .target
            .iter()
            .flat_map(|target| [None].into_iter().chain(given(target).into_iter().map(Some)));
        [
            edits(arc, targets.collect(), |arc, target| arc.target = target),
            edits(arc, timings(&arc.guard), |arc, guard| arc.guard = guard),
            edits(arc, bags(&arc.bag), |arc, bag| arc.bag = bag),
        ]
        .concat()
    });
    [
        edits(transition, inputs, |it, inputs| it.inputs = inputs),
        edits(transition, shorter(&transition.outputs, 0, given), |it, outputs| it.outputs = outputs),
        edits(transition, shorter(&transition.inhibitors, 0, |&(place, _)| vec![(place, 1)]), |it, arcs| {
            it.inhibitors = arcs
        }),
        edits(transition, options(&transition.guard, guards), |it, guard| it.guard = guard),
        edits(transition, vec![false], |it, urgent| it.urgent = urgent),
    ]
    .concat()
}

fn designs(design: &Design) -> Vec<Design> {
    let places = shorter(&design.places, usize::MAX, |place| {
        [
            edits(place, options(&place.marking, bags), |place, marking| place.marking = marking),
            edits(place, shorter(&place.ages, 0, |_| Vec::new()), |place, ages| place.ages = ages),
            edits(place, timings(&place.invariant), |place, invariant| place.invariant = invariant),
        ]
        .concat()
    });
    // A colour that is named and no longer exists makes the file unreadable, and so drops the change.
    let sorts = shorter(&design.sorts, usize::MAX, |sort| {
        [
            edits(sort, vec![None], |sort, start| sort.start = start),
            edits(sort, (1..sort.size).collect(), |sort, size| sort.size = size),
        ]
        .concat()
    });
    [
        edits(design, shorter(&design.transitions, usize::MAX, transitions), |design, all| {
            design.transitions = all
        }),
        edits(design, places, |design, places| design.places = places),
        edits(design, sorts, |design, sorts| design.sorts = sorts),
    ]
    .concat()
}

/// Makes `predicate` fit a net that has lost the transition `gone`.
fn forget(predicate: &mut Predicate, gone: usize) {
    match predicate {
        Predicate::Fireable(id) if id.index() == gone => *predicate = Predicate::Constant(false),
        Predicate::Fireable(id) if id.index() > gone => *id = TransitionId::new(id.index() - 1),
        Predicate::Not(operand) => forget(operand, gone),
        Predicate::And(operands) | Predicate::Or(operands) => {
            operands.iter_mut().for_each(|operand| forget(operand, gone))
        }
        _ => {}
    }
}

pub(super) fn fewer_transitions(sketch: &Sketch) -> Vec<Sketch> {
    let count = sketch.design.as_ref().map_or(0, |design| design.transitions.len());
    edits(sketch, (0..count).collect(), |sketch, gone| {
        sketch.design.iter_mut().for_each(|design| drop(design.transitions.remove(gone)));
        forget(&mut sketch.query.predicate, gone);
    })
}

pub(super) fn plainer_designs(sketch: &Sketch) -> Vec<Sketch> {
    edits(sketch, sketch.design.iter().flat_map(designs).collect(), |sketch, design| {
        sketch.design = Some(design)
    })
}

pub(super) fn smaller_bounds(sketch: &Sketch) -> Vec<Sketch> {
    edits(sketch, super::lower(0, sketch.k).collect(), |sketch, k| sketch.k = k)
}

/// The sum of the small numbers in `design`, which the length of its file does not show.
pub(super) fn magnitude(design: &Design) -> u64 {
    let text = serde_json::to_string(design).unwrap_or_default();
    text.split(|it: char| !it.is_ascii_digit()).filter_map(|number| number.parse::<u64>().ok()).sum()
}

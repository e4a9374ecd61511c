//! Turns a cycle of the search into a loop with exact delays.
//!
//! The cycle leads from a marking to one of its shape that covers it, so any number of rounds can be run,
//! each token taking the part of the one in its position. More and more are scheduled, until the ages
//! after two of them are equal or lie in one region. There are finitely many regions, so that happens.
//! It may take as many rounds as the constants are large, so a schedule that repeats is also solved for.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::iter::{once, once_with};

use super::concretise::Walk;
use super::run::{Cohort, Run};
use super::schedule::{Moment, Schedule, Times};
use super::{Ending, Trace};
use crate::VerifyError;
use crate::deadline::Failure;
use crate::net::PlaceId;
use crate::successors::Move;
use crate::zone::{Bound, Entry};

/// A better loop than the first that is found is looked for among this many rounds, and this many moves.
const CHOOSY_ROUNDS: usize = 32;
const CHOOSY_MOVES: usize = 1 << 16;
/// A schedule that repeats may do so after this many rounds, and its period may have this many decimals.
const MAX_SPAN: usize = 6;
const PERIOD_DIGITS: u32 = 1;
/// No loop is looked for among more rounds than this, nor more moves than this or than a few rounds have.
const MAX_ROUNDS: usize = 1 << 10;
const MAX_MOVES: usize = 1 << 18;

/// The kinds of loop, the best first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Kind {
    /// It takes time, and leaves the ages as it found them.
    Periodic,
    /// It takes no time.
    Instant,
    /// It leaves them in the same region.
    Drifting,
}

/// The marking between two rounds.
struct Boundary {
    moment: Moment,
    tokens: Vec<(PlaceId, Cohort)>,
}

/// Tokens by place and age, where a negative age stands for all beyond the horizon.
type Ages = BTreeMap<(PlaceId, i128), u64>;

pub(super) fn close<E: Entry>(mut walk: Walk<'_, E>, cycle: &[Move]) -> Result<Trace, Failure> {
    let (start, deadline) = (walk.marking.clone(), walk.deadline);
    let boundary = |run: &Run<'_>| Boundary {
        moment: run.now(),
        tokens: run.tokens(&start.groups).map(|(place, cohort)| (run.place(place), cohort)).collect(),
    };
    let mut boundaries = vec![boundary(&walk.run)];
    let mut best: Option<(Kind, Times, [Moment; 2])> = None;
    for rounds in (1..).map(|doublings| 1usize << doublings) {
        let moves = rounds.saturating_mul(cycle.len());
        let is_choosy = rounds <= CHOOSY_ROUNDS && moves <= CHOOSY_MOVES;
        if best.as_ref().is_some_and(|(kind, ..)| *kind == Kind::Periodic || !is_choosy)
            || rounds > 4 && moves > MAX_MOVES
            || rounds > MAX_ROUNDS
        {
            break;
        }
        while boundaries.len() <= rounds {
            walk.marking.clone_from(&start);
            walk.follow(cycle)?;
            boundaries.push(boundary(&walk.run));
        }
        let mut run = walk.run.clone();
        run.finish(&walk.marking);
        let horizons = horizons(&run, boundaries[0].moment);
        let (schedule, now) = (|| run.schedule.clone(), run.now());
        let loose = schedule().solve(now, false, deadline)?.ok_or(VerifyError::NoConcreteRun)?;
        // Only with tight times do open bounds leave the whole parts of the ages alone.
        let tight = once_with(|| schedule().solve(now, true, deadline));
        // The earliest schedule would take no time wherever it may.
        let slow = is_choosy.then_some(()).into_iter().map(|()| {
            let mut slow = schedule();
            boundaries
                .windows(2)
                .for_each(|ends| slow.require(ends[0].moment, ends[1].moment, 0, Bound::below(0)));
            slow.solve(now, false, deadline)
        });
        let is_lacking = best.is_none();
        let spans = (1..=MAX_SPAN.min(rounds / 2)).filter(|_| is_choosy || is_lacking);
        let spans = Vec::from_iter(
            (0..=PERIOD_DIGITS).flat_map(|digits| spans.clone().map(move |span| (digits, span))),
        );
        let periodic = spans.into_iter().map(|(digits, span)| {
            let ends = [&boundaries[rounds / 2], &boundaries[rounds / 2 + span]];
            repeating(schedule(), ends, &horizons, 0).solve_periodic(digits, now, deadline)
        });
        // Where open bounds rule that out, the ages can still keep their whole parts.
        let converging = (1..=MAX_SPAN.min(rounds / 4)).filter(|_| is_lacking).map(|span| {
            let leeway = i32::try_from(span * cycle.len()).unwrap_or(i32::MAX);
            let ends = (rounds / 2..=rounds - span)
                .step_by(span)
                .map(|at| [&boundaries[at], &boundaries[at + span]]);
            ends.fold(schedule(), |all, ends| repeating(all, ends, &horizons, leeway))
                .solve_periodic(0, now, deadline)
        });
        for times in once(Ok(Some(loose))).chain(tight).chain(slow).chain(periodic).chain(converging) {
            let Some(times) = times? else { continue };
            let found = best_loop(&run, &times, &boundaries, &horizons);
            if let Some((kind, ends)) =
                found.filter(|(kind, _)| best.as_ref().is_none_or(|(known, ..)| kind < known))
            {
                best = Some((kind, times, ends));
                if kind == Kind::Periodic {
                    break;
                }
            }
        }
    }
    let (_, times, ends) = best.ok_or(VerifyError::TraceTooLarge)?;
    let mut steps = Vec::new();
    walk.run.write(&times, [Moment(0), ends[0]], &mut steps, deadline)?;
    let ending = Ending::Loop(steps.len());
    walk.run.write(&times, ends, &mut steps, deadline)?;
    Ok(Trace { steps, ending })
}

/// Requires each token at the second of `ends` to be as old as the one in its position at the first.
/// They may differ by a `leeway` of infinitesimal steps. Those that have stayed all the while cannot be, and must be beyond their horizon instead.
fn repeating(
    mut schedule: Schedule,
    ends: [&Boundary; 2],
    horizons: &[Option<i64>],
    leeway: i32,
) -> Schedule {
    schedule.require_period(ends[0].moment, ends[1].moment, 0, leeway);
    let [mut earlier, mut later] = ends.map(|end| end.tokens.clone());
    while let (Some((place, old)), Some((_, new))) = (earlier.last_mut(), later.last_mut()) {
        match horizons[place.index()] {
            Some(horizon) if old.birth == new.birth => {
                schedule.require(old.birth, ends[0].moment, -old.age.min(new.age), Bound::below(-horizon))
            }
            Some(_) => schedule.require_period(old.birth, new.birth, new.age - old.age, leeway),
            None => {}
        }
        let matched = old.count.min(new.count);
        (old.count, new.count) = (old.count - matched, new.count - matched);
        [&mut earlier, &mut later]
            .into_iter()
            .for_each(|tokens| _ = tokens.pop_if(|(_, last)| last.count == 0));
    }
    schedule
}

/// For each place, the age above which neither its invariant, nor the goal, nor a transition that fires
/// after `start` can tell tokens apart, there or where those transport them. `None` if they read no age.
fn horizons(run: &Run<'_>, start: Moment) -> Vec<Option<i64>> {
    let (net, unit) = (run.plan.net, run.plan.unit);
    let transitions: BTreeSet<_> =
        run.fired_since(start).chain(run.plan.atoms.transitions.iter().copied()).collect();
    let arcs = || transitions.iter().flat_map(|&transition| &net.transition(transition).inputs);
    let mut own: Vec<_> = net.places().iter().map(|place| place.invariant.map(|end| end.value)).collect();
    let mut sources = vec![Vec::new(); own.len()];
    for arc in arcs() {
        let constant = arc.guard.largest_constant();
        own[arc.place.index()] = own[arc.place.index()].max(constant);
        arc.target.into_iter().for_each(|target| sources[target.index()].push(arc.place.index()));
    }
    let mut by_constant: Vec<_> = own.iter().copied().zip(0..).collect();
    by_constant.sort_unstable();
    // The stopwatch has none.
    let mut horizons = vec![None; own.len() + 1];
    while let Some((Some(constant), place)) = by_constant.pop() {
        if horizons[place].is_none() {
            horizons[place] = Some(unit.constant(constant));
            by_constant.extend(sources[place].iter().map(|&source| (Some(constant), source)));
        }
    }
    horizons
}

/// The best kind of loop between two of the `boundaries`, and the first of that kind.
fn best_loop(
    run: &Run<'_>,
    times: &Times,
    boundaries: &[Boundary],
    horizons: &[Option<i64>],
) -> Option<(Kind, [Moment; 2])> {
    // Regions are those of the net's own unit of time.
    let one = 10i128.pow(times.digits + run.plan.unit.digits);
    let (mut equal, mut alike, mut loops) = (HashMap::new(), HashMap::new(), Vec::new());
    for &Boundary { moment, ref tokens } in boundaries {
        let mut ages = Ages::new();
        for &(place, cohort) in tokens {
            let age = run.age(cohort, moment, times);
            let is_young = horizons[place.index()].is_some_and(|horizon| age <= times.units(horizon));
            *ages.entry((place, if is_young { age } else { -one })).or_default() += u64::from(cohort.count);
        }
        let duration = |start: Moment| times.times[moment.0] - times.times[start.0];
        // Time diverges on a drifting loop if that takes some, and outlasts every token that matters.
        let oldest = ages.keys().map(|&(_, age)| age).fold(1, i128::max);
        let first = *alike.entry(region(&ages, one)).or_insert(moment);
        if first < moment && (!run.plan.is_divergent || duration(first) >= oldest) {
            loops.push((Kind::Drifting, [first, moment]));
        }
        match equal.insert(ages, moment) {
            Some(start) if duration(start) > 0 => loops.push((Kind::Periodic, [start, moment])),
            Some(start) if !run.plan.is_divergent => loops.push((Kind::Instant, [start, moment])),
            _ => {}
        }
    }
    loops.into_iter().min_by_key(|&(kind, _)| kind)
}

/// The ages with their fractions replaced by their ranks, 0 being that of a whole age.
fn region(ages: &Ages, one: i128) -> Vec<(PlaceId, i128, usize, u64)> {
    let fractions = Vec::from_iter(BTreeSet::from_iter(ages.keys().map(|&(_, age)| age % one).chain([0])));
    let rank = |age: i128| fractions.partition_point(|&fraction| fraction < age % one);
    ages.iter().map(|(&(place, age), &count)| (place, age / one, rank(age), count)).collect()
}

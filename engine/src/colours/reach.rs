//! Finds the colours that may reach each place, and the bindings that need no others.
//!
//! It ignores time, multiplicities and inhibitor arcs, so a binding that it leaves out is never enabled.

use std::collections::{HashMap, VecDeque};

use super::bag::{Code, Counts, code};
use super::binder::{Binder, Pattern, Reached};
use super::{ColouredNet, Excess, Node, UnfoldError, Watch};
use crate::limits::{MAX_BINDING_TRIES, MAX_UNFOLDED_ARCS, MAX_UNFOLDED_NODES};
use crate::net::{Colour, SortId};

/// No more tuples than this guide the binding of a transition. The others are checked afterwards.
const MAX_PATTERNS: usize = 16;
/// The watcher is called after about this many tries.
const TRIES_BETWEEN_REPORTS: u64 = 1 << 17;

/// The bindings of one transition that satisfy its guard.
#[derive(Debug, Default)]
pub(super) struct Bindings {
    /// One after the other.
    colours: Vec<Colour>,
    count: usize,
    /// The positions of those that find all their colours.
    pub live: Vec<u32>,
    sizes: Vec<u32>,
    patterns: Vec<Pattern>,
    /// Whether the arcs without variables find their colours. Nothing is bound until then.
    is_started: bool,
    arcs: usize,
    tries: u64,
}

impl Bindings {
    pub fn get(&self, position: u32) -> &[Colour] {
        &self.colours[position as usize * self.sizes.len()..][..self.sizes.len()]
    }
}

/// A transition, with the position of a binding or else before its start.
type Waiter = (usize, Option<u32>);
/// A colour in a place.
type Need = (usize, Code);

pub(super) struct Reach<'a> {
    net: &'a ColouredNet,
    watch: Watch<'a>,
    pub places: Vec<Reached>,
    pub transitions: Vec<Bindings>,
    /// For each place, the sizes of its components, and the transitions and patterns that read it.
    pub sizes: Vec<Vec<u32>>,
    readers: Vec<Vec<(usize, usize)>>,
    /// A place for each colour that is yet to be offered.
    fresh: VecDeque<usize>,
    /// By a colour that they lack: who waits, and for which others too.
    waiting: HashMap<Need, Vec<(Waiter, Vec<Need>)>>,
    counts: Counts,
    colours: usize,
    bindings: usize,
    arcs: usize,
    tries: u64,
    next_report: u64,
}

impl<'a> Reach<'a> {
    /// `markings` has the initial tokens of each place.
    pub fn of(net: &'a ColouredNet, markings: &[Counts], watch: Watch<'a>) -> Result<Self, UnfoldError> {
        let sizes = |sorts: &[SortId]| Vec::from_iter(sorts.iter().map(|sort| net.sorts[sort.0].size));
        let mut readers = vec![Vec::new(); net.places.len()];
        let transitions = net.transitions.iter().enumerate().map(|(index, transition)| {
            let mut patterns = Vec::new();
            for arc in transition.inputs.iter().filter(|arc| arc.bag.has_variables()) {
                let mut tuples = Vec::new();
                arc.bag.certain(&mut tuples);
                patterns.extend(tuples.into_iter().map(|tuple| Pattern { place: arc.place.index(), tuple }));
            }
            patterns.truncate(MAX_PATTERNS);
            patterns.iter().enumerate().for_each(|(at, pattern)| readers[pattern.place].push((index, at)));
            Bindings { sizes: sizes(&transition.sorts), patterns, ..Bindings::default() }
        });
        let mut reach = Self {
            net,
            watch,
            transitions: transitions.collect(),
            places: net.places.iter().map(|_| Reached::default()).collect(),
            sizes: net.places.iter().map(|place| sizes(&place.sorts)).collect(),
            readers,
            fresh: VecDeque::new(),
            waiting: HashMap::new(),
            counts: Counts::new(),
            colours: 0,
            bindings: 0,
            arcs: 0,
            tries: 0,
            next_report: TRIES_BETWEEN_REPORTS,
        };
        for (place, marking) in markings.iter().enumerate() {
            let added = marking.iter().try_for_each(|&(colour, _)| reach.add(place, colour));
            added.map_err(|excess| UnfoldError::TooLarge(excess, Node::Place(place)))?;
        }
        reach.saturate().map(|()| reach)
    }

    fn saturate(&mut self) -> Result<(), UnfoldError> {
        for transition in 0..self.transitions.len() {
            self.work_on(transition, |reach| reach.admit((transition, None)))?;
        }
        while let Some(place) = self.fresh.pop_front() {
            let reached = &mut self.places[place];
            let colour = reached.colours[reached.offered as usize];
            reached.offered += 1;
            for at in 0..self.readers[place].len() {
                let (transition, pattern) = self.readers[place][at];
                self.work_on(transition, |reach| reach.bind(transition, Some(pattern)))?;
            }
            for (waiter, lacking) in self.waiting.remove(&(place, colour)).unwrap_or_default() {
                self.work_on(waiter.0, |reach| reach.wait(waiter, lacking))?;
            }
        }
        Ok(())
    }

    /// Books the work to `transition`. If it passes a limit, the one with the largest part in that is blamed.
    fn work_on(
        &mut self,
        transition: usize,
        work: impl FnOnce(&mut Self) -> Result<(), Excess>,
    ) -> Result<(), UnfoldError> {
        let before = self.tries;
        let result = work(self);
        self.transitions[transition].tries += self.tries - before;
        result.map_err(|excess| {
            let part = |&other: &usize| match excess {
                Excess::Places => u64::from(other == transition),
                Excess::Transitions => self.transitions[other].count as u64,
                Excess::Arcs => self.transitions[other].arcs as u64,
                Excess::Tries => self.transitions[other].tries,
            };
            let worst = (0..self.transitions.len()).max_by_key(part);
            UnfoldError::TooLarge(excess, Node::Transition(worst.unwrap_or(transition)))
        })
    }

    fn add(&mut self, place: usize, colour: Code) -> Result<(), Excess> {
        if self.places[place].add(colour, &self.sizes[place]) {
            self.fresh.push_back(place);
            self.colours += 1;
        }
        if self.colours > MAX_UNFOLDED_NODES { Err(Excess::Places) } else { Ok(()) }
    }

    fn bind(&mut self, index: usize, trigger: Option<usize>) -> Result<(), Excess> {
        let Bindings { colours, count, sizes, patterns, is_started: true, .. } = &mut self.transitions[index]
        else {
            return Ok(());
        };
        let (transition, first, all) = (&self.net.transitions[index], *count, &mut self.bindings);
        let found = &mut |binding: &[Colour]| {
            colours.extend_from_slice(binding);
            (*count, *all) = (*count + 1, *all + 1);
            if *all > MAX_UNFOLDED_NODES { Err(Excess::Transitions) } else { Ok(()) }
        };
        let (cost, tries) = (1 + patterns.len() as u64 + transition.guard.size(), &mut self.tries);
        Binder { transition, sizes, patterns, reached: &self.places, trigger, cost, tries, found }.run()?;
        (first..self.transitions[index].count)
            .try_for_each(|position| self.admit((index, Some(position as u32))))
    }

    /// Lets `waiter` go on once the input arcs find their colours: those without variables before the start,
    /// and the others for a binding.
    fn admit(&mut self, waiter @ (index, position): Waiter) -> Result<(), Excess> {
        let (transition, bindings) = (&self.net.transitions[index], &mut self.transitions[index]);
        let (binding, mut lacking, mut arcs) =
            (position.map_or(&[][..], |position| bindings.get(position)), Vec::new(), 0);
        for arc in transition.inputs.iter().filter(|arc| position.is_some() || !arc.bag.has_variables()) {
            arc.bag.evaluate(binding, &mut self.counts, &mut self.tries)?;
            let (place, colours) = (arc.place.index(), self.counts.iter().map(|&(colour, _)| colour));
            let reached = &self.places[place].positions;
            lacking
                .extend(colours.filter(|colour| !reached.contains_key(colour)).map(|colour| (place, colour)));
            arcs += self.counts.len();
            if arcs > MAX_UNFOLDED_ARCS {
                break;
            }
        }
        self.book(index, arcs)?;
        self.wait(waiter, lacking)
    }

    fn wait(&mut self, waiter: Waiter, mut lacking: Vec<(usize, Code)>) -> Result<(), Excess> {
        while let Some((place, colour)) = lacking.pop() {
            if !self.places[place].positions.contains_key(&colour) {
                self.waiting.entry((place, colour)).or_default().push((waiter, lacking));
                return Ok(());
            }
        }
        match waiter {
            (index, Some(position)) => self.fire(index, position),
            (index, None) => {
                self.transitions[index].is_started = true;
                self.bind(index, None)
            }
        }
    }

    fn fire(&mut self, index: usize, position: u32) -> Result<(), Excess> {
        let (transition, binding) =
            (&self.net.transitions[index], self.transitions[index].get(position).to_vec());
        self.transitions[index].live.push(position);
        for arc in &transition.inputs {
            if let Some((place, colour)) =
                arc.target.as_ref().and_then(|(place, tuple)| Some((place, code(tuple, &binding)?)))
            {
                self.add(place.index(), colour)?;
            }
        }
        for (place, bag) in &transition.outputs {
            bag.evaluate(&binding, &mut self.counts, &mut self.tries)?;
            self.book(index, self.counts.len())?;
            (0..self.counts.len()).try_for_each(|at| self.add(place.index(), self.counts[at].0))?;
        }
        Ok(())
    }

    fn book(&mut self, index: usize, arcs: usize) -> Result<(), Excess> {
        self.transitions[index].arcs += arcs;
        self.arcs += arcs;
        if self.tries >= self.next_report {
            self.next_report = self.tries + TRIES_BETWEEN_REPORTS;
            (self.watch)(&self.net.transitions[index].name, self.bindings);
        }
        match (self.arcs > MAX_UNFOLDED_ARCS, self.tries > MAX_BINDING_TRIES) {
            (true, _) => Err(Excess::Arcs),
            (_, true) => Err(Excess::Tries),
            _ => Ok(()),
        }
    }

    /// Adds the inhibitor arcs to the count, now that the colours of their places are known.
    pub fn count_inhibitors(&mut self) -> Result<(), UnfoldError> {
        for (index, transition) in self.net.transitions.iter().enumerate() {
            let each: usize =
                transition.inhibitors.iter().map(|(place, _)| self.places[place.index()].colours.len()).sum();
            let arcs = each.saturating_mul(self.transitions[index].live.len()).min(MAX_UNFOLDED_ARCS + 1);
            self.work_on(index, |reach| reach.book(index, arcs))?;
        }
        Ok(())
    }
}

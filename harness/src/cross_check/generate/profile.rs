//! The kinds of net that the generator makes.

use tapn_engine::net::{Endpoint, Interval};

use super::draft::Transition;
use super::parts::Parts;
use super::{Dice, Feature, methods, pitfalls, strain, vast};

/// A kind of net.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Profile {
    /// No transition gives more tokens than it takes.
    Bounded,
    /// Some transitions do, so the net often passes k.
    Growing,
    /// Cyclic processes that meet at transitions and share places.
    Processes,
    /// Many tokens in one place.
    Crowded,
    /// Tokens keep their ages along a chain of transport arcs.
    Chains,
    /// Markings differ by tokens that were lost or added, so that inclusion prunes.
    Surplus,
    /// Variations on nets that other timed verifiers have got wrong.
    Pitfalls,
    /// More processes and larger constants, mostly beyond the explorer.
    Large,
    /// Eight or more tokens of different ages at once, so that zones are wide.
    Convoy,
    /// Tokens circle with different periods, so that many zones share their token counts.
    Orbits,
    /// A covering marking has no room left below k, so that inclusion may hide a witness.
    Squeeze,
    /// A timed process makes tokens without end, and others use them up or let them grow old.
    Endless,
    /// Several processes take steps in no time, so that their order often does not matter.
    Instants,
    /// Tokens have colours, which are often interchangeable.
    Coloured,
    /// 10^4 to 10^6 markings, so that only proofs can judge. It is drawn only on request.
    Vast,
}

impl Profile {
    /// Every profile.
    pub const ALL: &[Self] = &[
        Self::Bounded,
        Self::Growing,
        Self::Processes,
        Self::Crowded,
        Self::Chains,
        Self::Surplus,
        Self::Pitfalls,
        Self::Large,
        Self::Convoy,
        Self::Orbits,
        Self::Squeeze,
        Self::Endless,
        Self::Instants,
        Self::Coloured,
        Self::Vast,
    ];

    /// Its name in summaries.
    pub fn name(self) -> &'static str {
        match self {
            Self::Bounded => "bounded",
            Self::Growing => "growing",
            Self::Processes => "processes",
            Self::Crowded => "crowded",
            Self::Chains => "chains",
            Self::Surplus => "surplus",
            Self::Pitfalls => "pitfalls",
            Self::Large => "large",
            Self::Convoy => "convoy",
            Self::Orbits => "orbits",
            Self::Squeeze => "squeeze",
            Self::Endless => "endless",
            Self::Instants => "instants",
            Self::Coloured => "coloured",
            Self::Vast => "vast",
        }
    }

    pub(super) fn draw(dice: &mut Dice) -> Self {
        match dice.range(0..=99) {
            0..12 => Self::Bounded,
            12..19 => Self::Instants,
            19..30 => Self::Growing,
            30..41 => Self::Processes,
            41..48 => Self::Crowded,
            48..59 => Self::Chains,
            59..68 => Self::Surplus,
            68..77 => Self::Endless,
            77..86 => Self::Pitfalls,
            86..90 => Self::Squeeze,
            90..94 => Self::Convoy,
            94..98 => Self::Orbits,
            _ => Self::Large,
        }
    }

    /// In how many of a hundred cases `feature` is switched on.
    pub(super) fn odds(self, feature: Feature) -> u32 {
        match (self, feature) {
            (Self::Vast, Feature::Liveness | Feature::LargeConstants) => 0,
            (_, Feature::Liveness) => 25,
            (_, Feature::Fireable) => 10,
            (Self::Chains, Feature::Transport) | (_, Feature::Colours) => 100,
            (_, Feature::ColourGuards) => 50,
            (_, Feature::ProductSorts | Feature::IntegerRanges | Feature::TimingByColour) => 40,
            (
                _,
                Feature::ScalarProducts | Feature::Subtraction | Feature::NamedColours | Feature::LooseTerms,
            ) => 25,
            (Self::Coloured, Feature::Weights | Feature::Inhibitors) => 50,
            (Self::Instants, Feature::Urgency | Feature::Invariants) => 85,
            (Self::Crowded, Feature::ManyTokens) => 10,
            (Self::Crowded | Self::Orbits, Feature::Weights) => 60,
            (Self::Growing, Feature::EmptyPresets) => 35,
            (Self::Surplus, Feature::Invariants | Feature::Inhibitors | Feature::Urgency) => 20,
            (Self::Pitfalls, Feature::ManyTokens | Feature::EmptyPresets) => 90,
            (
                Self::Pitfalls,
                Feature::OpenBounds | Feature::Invariants | Feature::Transport | Feature::Inhibitors,
            ) => 90,
            (_, Feature::ManyTokens) => 0,
            (_, Feature::EmptyPresets) => 5,
            (_, Feature::LargeConstants) => 10,
            (_, Feature::Deadlock | Feature::InitialAges) => 20,
            (_, Feature::Urgency | Feature::Arithmetic | Feature::ParallelArcs) => 25,
            (_, Feature::Weights | Feature::Inhibitors | Feature::Negation | Feature::Always) => 35,
            (_, Feature::OpenBounds | Feature::Invariants | Feature::Transport) => 60,
        }
    }

    /// Builds a net of this kind, and returns how many tokens k should allow beyond the initial ones.
    pub(super) fn build(self, parts: &mut Parts) -> u32 {
        match self {
            // Where colours are ruled out, it is the plainest kind.
            Self::Bounded | Self::Coloured => tangle(parts, 4, 6),
            Self::Growing => {
                parts.growth = true;
                tangle(parts, 2, 5);
            }
            Self::Processes => processes(parts, 2, 2),
            Self::Crowded => crowd(parts),
            Self::Chains => chain(parts),
            Self::Surplus => surplus(parts),
            Self::Pitfalls => pitfalls::build(parts),
            Self::Convoy => return strain::convoy(parts),
            Self::Orbits => strain::orbits(parts),
            Self::Squeeze => return strain::squeeze(parts),
            Self::Endless => return methods::endless(parts),
            Self::Instants => methods::instants(parts),
            Self::Vast => return vast::build(parts),
            Self::Large => {
                parts.horizon = parts.dice.range(4..=12);
                processes(parts, 3, 4);
            }
        }
        if parts.growth { parts.dice.range(1..=3) } else { 0 }
    }
}

/// Places and transitions wired at random.
fn tangle(parts: &mut Parts, tokens: u32, transitions: u32) {
    let (places, tokens) = (parts.dice.range(2..=6), parts.dice.range(u32::from(!parts.growth)..=tokens));
    parts.scatter(places, tokens);
    parts.add_transitions(2, transitions);
}

fn processes(parts: &mut Parts, least: u32, most: u32) {
    for _ in 0..parts.dice.range(least..=most) {
        let (first, earlier) = (parts.draft.places.len(), parts.draft.transitions.len());
        let states = parts.dice.range(2..=3) as usize;
        for state in 0..states {
            parts.draft.place(if state == 0 { parts.dice.pick(&[1, 1, 2]) } else { 0 });
        }
        for state in 0..states {
            let (from, to, guard) = (first + state, first + (state + 1) % states, parts.guard());
            // An invariant that ends with the guard forces the step, and seldom stops time for good.
            if parts.uses(Feature::Invariants, 60) {
                parts.draft.places[from].invariant =
                    guard.upper.or_else(|| Some(parts.end(guard.lower.value + 1)));
            }
            let mut step = Transition::default();
            if earlier > 0 && parts.dice.chance(25) {
                step = parts.draft.transitions[parts.dice.index(earlier)].clone();
            }
            if parts.uses(Feature::Transport, 25) {
                step.moves(from, guard, to);
            } else {
                step.takes(from, guard).gives(to);
            }
            parts.restrain(&mut step);
            parts.draft.transitions.push(step);
        }
    }
    if parts.dice.chance(50) {
        parts.growth = true;
        let (buffer, guard) = (parts.draft.place(0), parts.guard());
        let steps = parts.draft.transitions.len();
        let producer = parts.dice.index(steps);
        parts.draft.transitions[producer].gives(buffer);
        parts.draft.transitions[(producer + 1 + parts.dice.index(steps - 1)) % steps].takes(buffer, guard);
    }
    // A place that marks whether two ages ever met.
    let (flag, left, right) = (parts.draft.place(0), parts.fed_place(), parts.fed_place());
    let (left_guard, right_guard) = (parts.guard(), parts.guard());
    parts.draft.transition().takes(left, left_guard).takes(right, right_guard).gives(flag);
}

fn crowd(parts: &mut Parts) {
    parts.horizon = parts.horizon.min(2);
    let (places, tokens) = (parts.dice.range(2..=4), parts.dice.range(0..=1));
    parts.scatter(places, tokens);
    parts.draft.places[0].tokens += parts.dice.range(3..=6);
    parts.add_transitions(2, 3);
    if parts.features.contains(Feature::ManyTokens) {
        pitfalls::word_of_tokens(parts);
    }
}

fn chain(parts: &mut Parts) {
    parts.transport = 70;
    let links = parts.dice.range(2..=4) as usize;
    let tokens = parts.dice.range(0..=1);
    parts.scatter(links as u32 + 2, tokens);
    // Tokens enter one by one, and so differ in age.
    let (source, entry) = (parts.draft.place(parts.dice.range(1..=2)), parts.guard());
    parts.draft.transition().takes(source, entry).gives(0);
    for link in 0..links {
        let guard = if parts.dice.chance(40) { Interval::ANY } else { parts.guard() };
        parts.draft.transition().moves(link, guard, link + 1);
    }
    let (exit, beside, guard) = (parts.guard(), parts.fed_place(), parts.guard());
    let last = parts.draft.transition().takes(links, exit).gives(links + 1);
    if parts.dice.chance(50) {
        last.takes(beside, guard);
    }
    parts.add_transitions(0, 2);
}

fn surplus(parts: &mut Parts) {
    tangle(parts, 3, 4);
    for _ in 0..parts.dice.range(1..=2) {
        if parts.draft.transitions.is_empty() || parts.dice.chance(35) {
            let (place, guard) = (parts.fed_place(), parts.guard());
            parts.draft.transition().takes(place, guard);
            continue;
        }
        // A twin of some transition that leaves one token more, which a third may need.
        parts.growth = true;
        let extra = if parts.dice.chance(60) { parts.draft.place(0) } else { parts.any_place() };
        let transitions = parts.draft.transitions.len();
        let mut twin = parts.draft.transitions[parts.dice.index(transitions)].clone();
        twin.gives(extra);
        parts.draft.transitions.push(twin);
        let guard = match parts.dice.range(0..=3) {
            0 => Interval::ANY,
            1 => Interval { lower: parts.end(0), upper: None },
            2 => Interval { lower: Endpoint::closed(0), upper: Some(parts.end(0)) },
            _ => parts.guard(),
        };
        if parts.dice.chance(80) {
            let mut user = parts.draft.transitions[parts.dice.index(transitions)].clone();
            user.takes(extra, guard).outputs = vec![(parts.any_place(), 1)];
            parts.draft.transitions.push(user);
        }
    }
}

//! Building a net, and the rules that every net obeys.

use std::collections::HashSet;

use super::{
    Endpoint, InputArc, Interval, JointInhibitor, Net, Place, PlaceId, Transition, TransitionId, WeightedArc,
};
use crate::Decimal;
use crate::limits::{MAX_AGE_DIGITS, MAX_CONSTANT, MAX_NODES, MAX_TOKENS};

/// Why a net is not well formed.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum NetError {
    /// A place breaks a rule.
    #[error("place `{name}`: {cause}")]
    #[non_exhaustive]
    Place {
        /// The place.
        id: PlaceId,
        /// Its name.
        name: String,
        /// The rule, in words.
        cause: String,
    },
    /// A transition or one of its arcs breaks a rule.
    #[error("transition `{name}`: {cause}")]
    #[non_exhaustive]
    Transition {
        /// The transition.
        id: TransitionId,
        /// Its name.
        name: String,
        /// The rule, in words.
        cause: String,
    },
    /// The net has too many nodes.
    #[error("the net has more than {MAX_NODES} places or transitions")]
    TooLarge,
}

/// Collects places and transitions; [`build`](Self::build) checks them.
#[derive(Clone, Debug, Default)]
pub struct NetBuilder {
    places: Vec<Place>,
    transitions: Vec<Transition>,
}

/// Sets up the place that was just added.
#[derive(Debug)]
pub struct PlaceBuilder<'a> {
    id: PlaceId,
    place: &'a mut Place,
}

/// Adds arcs to the transition that was just added.
#[derive(Debug)]
pub struct TransitionBuilder<'a> {
    id: TransitionId,
    transition: &'a mut Transition,
}

impl NetBuilder {
    /// Adds an empty place without an invariant.
    pub fn place(&mut self, name: impl Into<String>) -> PlaceBuilder<'_> {
        let id = PlaceId::new(self.places.len());
        self.places.push(Place { name: name.into(), invariant: None, tokens: 0, ages: Vec::new() });
        PlaceBuilder { id, place: &mut self.places[id.index()] }
    }

    /// Adds a transition without arcs.
    pub fn transition(&mut self, name: impl Into<String>) -> TransitionBuilder<'_> {
        let id = TransitionId::new(self.transitions.len());
        self.transitions.push(Transition {
            name: name.into(),
            urgent: false,
            inputs: Vec::new(),
            outputs: Vec::new(),
            inhibitors: Vec::new(),
            joint_inhibitors: Vec::new(),
        });
        TransitionBuilder { id, transition: &mut self.transitions[id.index()] }
    }

    /// The net, or the first rule that it breaks.
    pub fn build(self) -> Result<Net, NetError> {
        let Self { mut places, transitions } = self;
        if places.len().max(transitions.len()) > MAX_NODES {
            return Err(NetError::TooLarge);
        }
        let mut names = HashSet::new();
        let mut tokens = 0;
        for (index, place) in places.iter().enumerate() {
            tokens += u64::from(place.tokens);
            check_name(&place.name, &mut names).and_then(|()| check_place(place, tokens)).map_err(
                |cause| NetError::Place { id: PlaceId::new(index), name: place.name.clone(), cause },
            )?;
        }
        names.clear();
        for (index, transition) in transitions.iter().enumerate() {
            check_name(&transition.name, &mut names)
                .and_then(|()| check_transition(transition, &places))
                .map_err(|cause| NetError::Transition {
                    id: TransitionId::new(index),
                    name: transition.name.clone(),
                    cause,
                })?;
        }
        for place in &mut places {
            place.ages.retain(|&age| age != Decimal::ZERO);
            place.ages.sort_unstable();
        }
        Ok(Net { places, transitions, colouring: None })
    }
}

impl PlaceBuilder<'_> {
    /// Sets how many tokens start here.
    pub fn tokens(&mut self, tokens: u32) -> &mut Self {
        self.place.tokens = tokens;
        self
    }

    /// Gives ages to some of the initial tokens; the others start at 0.
    pub fn ages(&mut self, ages: impl IntoIterator<Item = Decimal>) -> &mut Self {
        self.place.ages = ages.into_iter().collect();
        self
    }

    /// Bounds the age of every token here.
    pub fn invariant(&mut self, bound: impl Into<Option<Endpoint>>) -> &mut Self {
        self.place.invariant = bound.into();
        self
    }

    /// The place, for use in arcs and queries.
    pub fn id(&self) -> PlaceId {
        self.id
    }
}

impl TransitionBuilder<'_> {
    /// Sets whether time stops while the transition is enabled.
    pub fn urgent(&mut self, urgent: bool) -> &mut Self {
        self.transition.urgent = urgent;
        self
    }

    /// Adds an input arc.
    pub fn input(&mut self, place: PlaceId, guard: Interval, weight: u32) -> &mut Self {
        self.transition.inputs.push(InputArc { place, guard, weight, target: None });
        self
    }

    /// Adds a transport arc.
    pub fn transport(&mut self, place: PlaceId, guard: Interval, weight: u32, target: PlaceId) -> &mut Self {
        self.transition.inputs.push(InputArc { place, guard, weight, target: Some(target) });
        self
    }

    /// Adds an output arc.
    pub fn output(&mut self, place: PlaceId, weight: u32) -> &mut Self {
        self.transition.outputs.push(WeightedArc { place, weight });
        self
    }

    /// Adds an inhibitor arc.
    pub fn inhibitor(&mut self, place: PlaceId, weight: u32) -> &mut Self {
        self.transition.inhibitors.push(WeightedArc { place, weight });
        self
    }

    /// Blocks the transition while `places` hold `weight` tokens or more between them.
    pub(crate) fn joint_inhibitor(
        &mut self,
        places: impl ExactSizeIterator<Item = PlaceId> + Clone,
        weight: u32,
    ) {
        self.transition.inhibitors.extend(places.clone().map(|place| WeightedArc { place, weight }));
        if places.len() > 1 && weight > 1 {
            self.transition.joint_inhibitors.push(JointInhibitor { places: places.collect(), weight });
        }
    }

    /// The transition, as traces name it.
    pub fn id(&self) -> TransitionId {
        self.id
    }
}

/// Fails with the formatted cause unless the rule holds.
macro_rules! require {
    ($rule:expr, $($cause:tt)*) => {
        let holds: bool = $rule;
        if !holds {
            return Err(format!($($cause)*));
        }
    };
}

fn check_name<'a>(name: &'a str, seen: &mut HashSet<&'a str>) -> Result<(), String> {
    require!(!name.is_empty(), "its name is empty");
    require!(seen.insert(name), "its name is used twice");
    Ok(())
}

fn check_constant(endpoint: Endpoint) -> Result<(), String> {
    require!(
        endpoint.value <= MAX_CONSTANT,
        "the constant {} is above the limit of {MAX_CONSTANT}",
        endpoint.value
    );
    Ok(())
}

fn check_place(place: &Place, tokens_so_far: u64) -> Result<(), String> {
    require!(tokens_so_far <= MAX_TOKENS.into(), "it takes the net above the limit of {MAX_TOKENS} tokens");
    require!(
        place.ages.len() <= place.tokens as usize,
        "it has {} initial ages but only {} tokens",
        place.ages.len(),
        place.tokens
    );
    for &age in &place.ages {
        require!(age <= MAX_CONSTANT.into(), "the initial age {age} is above the limit of {MAX_CONSTANT}");
        require!(
            age.digits() <= MAX_AGE_DIGITS,
            "the initial age {age} has more than {MAX_AGE_DIGITS} decimals"
        );
    }
    if let Some(invariant) = place.invariant {
        check_constant(invariant)?;
        require!(invariant != Endpoint::open(0), "no age satisfies the invariant `< 0`");
        let bound = Decimal::from(invariant.value);
        for &age in &place.ages {
            require!(
                age < bound || age == bound && !invariant.strict,
                "the initial age {age} breaks its invariant"
            );
        }
    }
    Ok(())
}

fn check_transition(transition: &Transition, places: &[Place]) -> Result<(), String> {
    let place = |id: PlaceId| places.get(id.index()).ok_or("an arc names a place of another net");
    let inputs = transition.inputs.iter().map(|arc| (arc.place, arc.weight));
    let others = transition.outputs.iter().chain(&transition.inhibitors).map(|arc| (arc.place, arc.weight));
    for (id, weight) in inputs.chain(others) {
        let name = &place(id)?.name;
        require!(
            (1..=MAX_TOKENS).contains(&weight),
            "the weight {weight} of its arc at `{name}` is not between 1 and {MAX_TOKENS}"
        );
    }
    for arc in &transition.inputs {
        let (name, guard) = (&place(arc.place)?.name, arc.guard);
        [Some(guard.lower), guard.upper].into_iter().flatten().try_for_each(check_constant)?;
        require!(!guard.is_empty(), "the interval {guard} on its arc from `{name}` is empty");
        require!(
            !transition.urgent || guard == Interval::ANY,
            "it is urgent, so its arc from `{name}` must have [0,inf), not {guard}"
        );
        if let Some(target) = arc.target {
            let target = place(target)?;
            require!(
                !transition.urgent || target.invariant.is_none(),
                "it is urgent, so it cannot transport to `{}`, which has an invariant",
                target.name
            );
        }
    }
    Ok(())
}

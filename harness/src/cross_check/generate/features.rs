//! The features that a case may use and an engine may lack.

use tapn_engine::net::{PlaceId, Transition};
use tapn_engine::query::{Expression, Predicate};

use crate::Case;
use crate::shared::case::Designed;
use crate::shared::coloured::Bag;

/// The largest constant that is not [`Feature::LargeConstants`].
pub(super) const SMALL_CONSTANT: u32 = 50;
/// The most initial tokens that are not [`Feature::ManyTokens`].
pub(super) const FEW_TOKENS: u32 = 30;

/// Something beyond unweighted arcs with closed guards and `EF` over plain comparisons.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Feature {
    /// A strict bound in a guard or an invariant.
    OpenBounds,
    /// An age invariant.
    Invariants,
    /// A transport arc.
    Transport,
    /// An inhibitor arc.
    Inhibitors,
    /// An arc of weight 2 or more.
    Weights,
    /// An urgent transition.
    Urgency,
    /// A token that does not start at age 0.
    InitialAges,
    /// Two arcs from one place to one transition, or from one transition to one place.
    ParallelArcs,
    /// A transition without input or transport arcs.
    EmptyPresets,
    /// A constant above 50.
    LargeConstants,
    /// More than 30 initial tokens.
    ManyTokens,
    /// The quantifier `AG` or `AF`.
    Always,
    /// `not` in the query.
    Negation,
    /// A comparison other than that of one place with a constant.
    Arithmetic,
    /// `deadlock` in the query.
    Deadlock,
    /// The quantifier `EG` or `AF`.
    Liveness,
    /// `is-fireable` in the query.
    Fireable,
    /// A coloured net. The features after this one are of those.
    Colours,
    /// A place whose colours are tuples.
    ProductSorts,
    /// A sort that is a range of integers.
    IntegerRanges,
    /// A transition with a guard.
    ColourGuards,
    /// An interval or an invariant for one colour.
    TimingByColour,
    /// A multiple of a multiset.
    ScalarProducts,
    /// A difference of multisets.
    Subtraction,
    /// A query that counts one colour in a place.
    NamedColours,
    /// What PNML allows and the editor never writes, such as a colour without a multiplicity.
    LooseTerms,
}

impl Feature {
    /// Every feature.
    pub const ALL: &[Self] = &[
        Self::OpenBounds,
        Self::Invariants,
        Self::Transport,
        Self::Inhibitors,
        Self::Weights,
        Self::Urgency,
        Self::InitialAges,
        Self::ParallelArcs,
        Self::EmptyPresets,
        Self::LargeConstants,
        Self::ManyTokens,
        Self::Always,
        Self::Negation,
        Self::Arithmetic,
        Self::Deadlock,
        Self::Liveness,
        Self::Fireable,
        Self::Colours,
        Self::ProductSorts,
        Self::IntegerRanges,
        Self::ColourGuards,
        Self::TimingByColour,
        Self::ScalarProducts,
        Self::Subtraction,
        Self::NamedColours,
        Self::LooseTerms,
    ];

    /// Its name in summaries.
    pub fn name(self) -> &'static str {
        match self {
            Self::OpenBounds => "open-bounds",
            Self::Invariants => "invariants",
            Self::Transport => "transport",
            Self::Inhibitors => "inhibitors",
            Self::Weights => "weights",
            Self::Urgency => "urgency",
            Self::InitialAges => "initial-ages",
            Self::ParallelArcs => "parallel-arcs",
            Self::EmptyPresets => "empty-presets",
            Self::LargeConstants => "large-constants",
            Self::ManyTokens => "many-tokens",
            Self::Always => "always",
            Self::Negation => "negation",
            Self::Arithmetic => "arithmetic",
            Self::Deadlock => "deadlock",
            Self::Liveness => "liveness",
            Self::Fireable => "fireable",
            Self::Colours => "colours",
            Self::ProductSorts => "product-sorts",
            Self::IntegerRanges => "integer-ranges",
            Self::ColourGuards => "colour-guards",
            Self::TimingByColour => "timing-by-colour",
            Self::ScalarProducts => "scalar-products",
            Self::Subtraction => "subtraction",
            Self::NamedColours => "named-colours",
            Self::LooseTerms => "loose-terms",
        }
    }

    pub(super) fn occurs_in(self, Case { net, query, designed, .. }: &Case) -> bool {
        if designed.as_ref().is_some_and(|designed| self.is_designed_in(designed)) {
            return true;
        }
        let (mut places, mut transitions) = (net.places().iter(), net.transitions().iter());
        let mut inputs = transitions.clone().flat_map(|transition| &transition.inputs);
        let guard_ends = inputs.clone().flat_map(|arc| [Some(arc.guard.lower), arc.guard.upper]);
        let mut ends = guard_ends.chain(places.clone().map(|place| place.invariant)).flatten();
        match self {
            Self::OpenBounds => ends.any(|end| end.strict),
            Self::Invariants => places.any(|place| place.invariant.is_some()),
            Self::Transport => inputs.any(|arc| arc.target.is_some()),
            Self::Inhibitors => transitions.any(|transition| !transition.inhibitors.is_empty()),
            Self::Weights => {
                let mut others = transitions
                    .flat_map(|transition| transition.outputs.iter().chain(&transition.inhibitors));
                inputs.any(|arc| arc.weight > 1) || others.any(|arc| arc.weight > 1)
            }
            Self::Urgency => transitions.any(|transition| transition.urgent),
            Self::InitialAges => places.any(|place| !place.ages.is_empty()),
            Self::ParallelArcs => transitions.any(has_parallel_arcs),
            Self::EmptyPresets => transitions.any(|transition| transition.inputs.is_empty()),
            Self::LargeConstants => ends.any(|end| end.value > SMALL_CONSTANT),
            Self::ManyTokens => net.initial_tokens() > FEW_TOKENS,
            Self::Always => !query.quantifier.is_existential(),
            Self::Negation => any_part(&query.predicate, &|part| matches!(part, Predicate::Not(_))),
            Self::Arithmetic => {
                any_part(&designed.as_ref().map_or(query, |designed| &designed.query).predicate, &|part| {
                    match part {
                        Predicate::Compare(Expression::Tokens(_), _, Expression::Constant(0..)) => false,
                        other => matches!(other, Predicate::Compare(..)),
                    }
                })
            }
            Self::Deadlock => query.predicate.mentions_deadlock(),
            Self::Liveness => query.quantifier.is_liveness(),
            Self::Fireable => !query.predicate.transitions().is_empty(),
            // Without these, an unfolded net is like any other.
            Self::Colours => transitions.any(|transition| !transition.joint_inhibitors.is_empty()),
            _ => false,
        }
    }

    /// Whether a design has it, perhaps in a part that the unfolding leaves out.
    fn is_designed_in(self, Designed { design, query }: &Designed) -> bool {
        let used = design.used_places(design.counted(query).into_iter().map(|&(place, _)| place));
        let mut shapes = used.iter().map(|&place| &design.places[place].shape);
        let mut parts = design.bags().flat_map(Bag::parts);
        let is_loose = |bag: &Bag| match bag {
            Bag::NumberOf(count, bags) => *count == 0 || bags.len() > 1,
            _ => {
                bag.operands().iter().any(|operand| operand.operands().is_empty())
                    || matches!(bag, Bag::Subtract(bags) if bags.len() > 2)
            }
        };
        match self {
            Self::Colours => true,
            Self::ProductSorts => shapes.any(|shape| shape.len() > 1),
            Self::IntegerRanges => shapes.flatten().any(|&sort| design.sorts[sort].start.is_some()),
            Self::ColourGuards => design.transitions.iter().any(|transition| transition.guard.is_some()),
            Self::TimingByColour => design.timings().any(|timing| !timing.entries.is_empty()),
            Self::ScalarProducts => parts.any(|bag| matches!(bag, Bag::ScalarProduct(..))),
            Self::Subtraction => parts.any(|bag| matches!(bag, Bag::Subtract(_))),
            Self::NamedColours => design.names_a_colour(query),
            Self::LooseTerms => parts.any(is_loose) || design.bags().any(|bag| bag.operands().is_empty()),
            Self::Fireable => !query.predicate.transitions().is_empty(),
            _ => false,
        }
    }
}

fn has_parallel_arcs(Transition { inputs, outputs, inhibitors, .. }: &Transition) -> bool {
    let repeats =
        |places: Vec<PlaceId>| (1..places.len()).any(|index| places[..index].contains(&places[index]));
    repeats(inputs.iter().map(|arc| arc.place).chain(inhibitors.iter().map(|arc| arc.place)).collect())
        || repeats(
            inputs.iter().filter_map(|arc| arc.target).chain(outputs.iter().map(|arc| arc.place)).collect(),
        )
}

fn any_part(predicate: &Predicate, test: &impl Fn(&Predicate) -> bool) -> bool {
    test(predicate)
        || match predicate {
            Predicate::Not(operand) => any_part(operand, test),
            Predicate::And(operands) | Predicate::Or(operands) => {
                operands.iter().any(|part| any_part(part, test))
            }
            _ => false,
        }
}

/// A set of [`Feature`]s.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Features(u32);

impl Features {
    /// Every feature.
    pub const ALL: Self = Self((1 << Feature::ALL.len()) - 1);

    /// [`Feature::Colours`], and those that only a coloured net has.
    pub const COLOURED: Self = Self((2 << Feature::LooseTerms as u32) - (1 << Feature::Colours as u32));

    /// All but those.
    pub const UNCOLOURED: Self = Self(Self::ALL.0 & !Self::COLOURED.0);

    /// All but liveness, `is-fireable` and colours, which no engine is taken to know unless it says so.
    pub const REACHABILITY: Self = Self::UNCOLOURED.without(Feature::Liveness).without(Feature::Fireable);

    /// Those that `case` uses.
    pub fn of(case: &Case) -> Self {
        Self::ALL.iter().filter(|feature| feature.occurs_in(case)).collect()
    }

    /// This set less `feature`.
    #[must_use]
    pub const fn without(self, feature: Feature) -> Self {
        Self(self.0 & !(1 << feature as u32))
    }

    /// Whether `feature` is in the set.
    pub fn contains(self, feature: Feature) -> bool {
        self.0 >> feature as u32 & 1 == 1
    }

    /// Whether all of `other` are in the set.
    pub fn includes(self, other: Self) -> bool {
        other.0 & !self.0 == 0
    }

    /// The members, in the order of [`Feature::ALL`].
    pub fn iter(self) -> impl Iterator<Item = Feature> {
        Feature::ALL.iter().copied().filter(move |&feature| self.contains(feature))
    }
}

impl FromIterator<Feature> for Features {
    fn from_iter<I: IntoIterator<Item = Feature>>(features: I) -> Self {
        Self(features.into_iter().fold(0, |set, feature| set | 1 << feature as u32))
    }
}

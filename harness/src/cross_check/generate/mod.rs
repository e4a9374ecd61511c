//! Random cases, from a seed, from proptest or from a fuzzer's bytes.

mod coloured;
mod conform;
mod dice;
mod draft;
mod features;
mod liveness;
mod methods;
mod parts;
mod pitfalls;
mod profile;
mod query;
mod strain;
mod vast;

use arbitrary::{Arbitrary, Unstructured};
use proptest::prelude::{Strategy, any};
use tapn_engine::net::{Net, PlaceId};
use tapn_engine::query::{Comparison, Predicate, Quantifier, Query};

pub(crate) use conform::conform;
pub(crate) use dice::Dice;
pub(crate) use draft::{Draft, micros};
pub use features::{Feature, Features};
pub use profile::Profile;
pub(crate) use query::{opposite, replace_places};

use crate::Case;
use crate::judges::oracle::{Exploration, explore};
use parts::Parts;
use query::Queries;

/// The steps of the first look at a net, which the query and k are fitted to.
const FIRST_LOOK: u64 = 500;
/// In how many of a hundred cases the net is coloured, where it may be.
const COLOURED: u32 = 15;
/// How often a dull net is drawn again.
const REDRAWS: u32 = 8;

/// How often a case that lacks a required feature is drawn again.
const TRIES: u32 = 100;

/// Makes cases.
#[derive(Clone, Copy, Debug)]
pub struct Generator {
    features: Features,
    required: Features,
    profile: Option<Profile>,
}

impl Default for Generator {
    /// Draws from all profiles, and from [`Features::REACHABILITY`].
    fn default() -> Self {
        Self::everything().features(Features::REACHABILITY)
    }
}

impl Generator {
    /// Draws from all profiles and all features, also those that later releases add.
    pub fn everything() -> Self {
        Self { features: Features::ALL, required: Features::from_iter([]), profile: None }
    }

    /// Gives up every feature but these.
    #[must_use]
    pub fn features(self, features: Features) -> Self {
        Self {
            features: features.iter().filter(|&feature| self.features.contains(feature)).collect(),
            ..self
        }
    }

    /// Draws a case again, up to 100 times, until it has those of these features that are allowed.
    #[must_use]
    pub fn requiring(self, required: Features) -> Self {
        Self { required, ..self }
    }

    /// Uses no profile but this.
    #[must_use]
    pub fn profile(self, profile: Profile) -> Self {
        Self { profile: Some(profile), ..self }
    }

    /// The case numbered `index` of `seed`: the same on every machine, whatever was drawn before.
    pub fn case(&self, seed: u64, index: u64) -> Case {
        self.draw(&mut Dice::seeded(seed, index)).1
    }

    /// The case that `bytes` spell. Any bytes spell one.
    pub fn case_from(&self, bytes: &mut Unstructured) -> Case {
        self.draw(&mut Dice::Bytes(bytes)).1
    }

    /// Cases for proptest, which shrinks them by shrinking their bytes.
    pub fn strategy(self) -> impl Strategy<Value = Case> {
        proptest::collection::vec(any::<u8>(), 0..1024)
            .prop_map(move |bytes| self.case_from(&mut Unstructured::new(&bytes)))
    }

    pub(crate) fn draw(&self, dice: &mut Dice) -> (Profile, Case) {
        let required = || self.required.iter().filter(|&feature| self.features.contains(feature));
        let mut drawn = self.draw_once(dice);
        for _ in 0..TRIES {
            if required().all(|feature| feature.occurs_in(&drawn.1)) {
                break;
            }
            drawn = self.draw_once(dice);
        }
        drawn
    }

    fn draw_once(&self, dice: &mut Dice) -> (Profile, Case) {
        let may_colour = self.features.contains(Feature::Colours);
        let must_colour = self.required.iter().any(|feature| Features::COLOURED.contains(feature));
        let profile = self.profile.unwrap_or_else(|| {
            if may_colour && (must_colour || dice.chance(COLOURED)) {
                Profile::Coloured
            } else {
                Profile::draw(dice)
            }
        });
        let is_coloured = may_colour && profile == Profile::Coloured;
        let allowed =
            self.features.iter().filter(|&feature| is_coloured || Features::UNCOLOURED.contains(feature));
        let is_on =
            |&feature: &Feature| self.required.contains(feature) || dice.chance(profile.odds(feature));
        let mut features: Features = allowed.filter(is_on).collect();
        if features.contains(Feature::Liveness)
            && self.features.contains(Feature::Invariants)
            && dice.chance(85)
        {
            features = features.iter().chain([Feature::Invariants]).collect();
        }
        if is_coloured {
            // Colours that meet or cancel on an arc can make a weight, or leave a transition without inputs.
            let mut cases = std::iter::repeat_with(|| coloured::case(dice, features)).zip(1..);
            let fitting =
                cases.find(|(case, tries)| self.features.includes(Features::of(case)) || *tries == TRIES);
            return (profile, fitting.expect("there is no last case").0);
        }
        if profile == Profile::Vast {
            let (net, k, moved_to) = new_net(dice, profile, features);
            let flag = Predicate::tokens(PlaceId::new(moved_to[vast::FLAG]), Comparison::Ge, 1);
            return (profile, Case::new(net, Query::new(Quantifier::EF, flag), k));
        }
        let mut look = Look::at_new_net(dice, profile, features);
        for _ in 0..REDRAWS {
            if matches!(profile, Profile::Pitfalls | Profile::Convoy | Profile::Squeeze)
                || !look.is_dull()
                || dice.chance(5)
            {
                break;
            }
            look = Look::at_new_net(dice, profile, features);
        }
        let Look { net, mut k, timed, blocked } = look;
        let initial: Vec<_> = net.places().iter().map(|place| place.tokens).collect();
        let mut queries = Queries { dice, features, initial: &initial, timed: &timed, blocked: &blocked };
        let mut query =
            if features.contains(Feature::Liveness) { queries.liveness(&net, k) } else { queries.query() };
        if features.contains(Feature::Fireable) {
            query.predicate = queries.with_fireable(query.predicate, net.transitions().len());
        }
        // Bounds that are just enough, or just not, are where engines slip.
        if timed.is_complete() && dice.chance(60) {
            k = timed.max_tokens().saturating_sub(dice.chance(25).into()).max(net.initial_tokens());
        }
        (profile, Case::new(net, query, k))
    }
}

impl<'data> Arbitrary<'data> for Case {
    fn arbitrary(bytes: &mut Unstructured<'data>) -> arbitrary::Result<Self> {
        Ok(Generator::default().case_from(bytes))
    }
}

/// A net, its k, and the position of each place that the profile has made.
fn new_net(dice: &mut Dice, profile: Profile, features: Features) -> (Net, u32, Vec<usize>) {
    let horizon = dice.pick(&[1, 2, 2, 3, 3, 4, 5]);
    let mut parts = Parts { dice, draft: Draft::default(), features, horizon, transport: 35, growth: false };
    let extra_tokens = profile.build(&mut parts);
    if features.contains(Feature::Liveness) {
        liveness::hurry(&mut parts);
    }
    parts.age_tokens();
    if features.contains(Feature::LargeConstants) {
        parts.stretch_constants();
    }
    let mut draft = parts.draft;
    conform(&mut draft, features);
    let moved_to = draft.shuffle(dice);
    let net = draft.build().expect("a draft that conforms is well formed");
    let k = net.initial_tokens() + extra_tokens;
    (net, k, moved_to)
}

/// A net and its k, with what a short exploration shows.
struct Look {
    net: Net,
    k: u32,
    timed: Exploration,
    /// Placements that were reached without guards and invariants, but not with them.
    blocked: Vec<Vec<u32>>,
}

impl Look {
    fn at_new_net(dice: &mut Dice, profile: Profile, features: Features) -> Self {
        let (net, k, _) = new_net(dice, profile, features);
        let (timed, untimed) = (explore(&net, k, FIRST_LOOK), explore(&without_time(&net), k, FIRST_LOOK));
        let blocked =
            untimed.placements().filter(|placement| !timed.reaches(placement)).map(<[u32]>::to_vec).collect();
        Self { net, k, timed, blocked }
    }

    /// Whether next to nothing happens, or time forbids nothing.
    fn is_dull(&self) -> bool {
        self.timed.placements().len() < 3 || self.blocked.is_empty()
    }
}

/// `net` without its guards and invariants.
pub(crate) fn without_time(net: &Net) -> Net {
    Draft::from(net).untimed().build().expect("a net stays well formed without guards and invariants")
}

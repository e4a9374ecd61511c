//! The JSON that `tapn bound --json` prints.

use std::time::Duration;

use serde::{Deserialize, Serialize};
use tapn_engine::net::{Net, TransitionId};
use tapn_engine::{Bounds, Options, Pump, Reason};

use super::{Limit, NamedStep, Search, advise, name_trace};

/// How many tokens a net can hold.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Bound {
    /// Whether it stays within k.
    pub verdict: Boundedness,
    /// The least k for which the net is k-bounded, if that was found.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub bound: Option<u32>,
    /// Why it was not found, and what may help.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
    /// The limit that was met.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub limit: Option<Limit>,
    /// The counters of the search.
    #[serde(flatten)]
    pub search: Search,
    /// Every place, in the net's order.
    pub places: Vec<PlaceBound>,
    /// The transitions that are proved never to be enabled.
    #[serde(default)]
    pub never_fire: Vec<String>,
    /// The places that are proved never to hold a token.
    #[serde(default)]
    pub never_marked: Vec<String>,
    /// The runs that show places to be unbounded.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub repetitions: Vec<Repetition>,
}

/// A run whose end can be repeated for ever, and leaves more tokens each time.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Repetition {
    /// The places that it fills.
    pub fills: Vec<String>,
    /// From the initial marking to the end of the first round.
    pub trace: Vec<NamedStep>,
    /// How many of those steps come before the first round.
    pub start: usize,
}

/// Whether a net stays within k tokens.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Boundedness {
    /// It does.
    Bounded,
    /// It does not. It may still have a larger bound.
    ExceedsK,
    /// The search ended early.
    Inconclusive,
    /// It passes every k.
    Unbounded,
}

/// The most tokens seen in a place, and what is known of its bound.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct PlaceBound {
    /// Its name.
    pub place: String,
    /// The tokens.
    pub max_tokens: u32,
    /// The same, if it is proved to hold no more.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub bound: Option<u32>,
    /// Whether a repetition fills it.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub unbounded: bool,
}

impl Bound {
    /// What was found of the `bounds` of `net` with `options` in the time `elapsed`.
    pub fn new(net: &Net, options: &Options, bounds: &Bounds, elapsed: Duration) -> Self {
        let Bounds { survey, is_exact, pumps, dead, .. } = bounds;
        let search = Search::new(&survey.statistics, elapsed);
        let open = survey.reason.filter(|_| pumps.is_empty());
        let (limit, reason) = open.map(|reason| advise(reason, search.k, options.k)).unzip();
        let place = |index: usize| PlaceBound {
            place: net.places()[index].name.clone(),
            max_tokens: survey.place_maxima[index],
            bound: is_exact[index].then_some(survey.place_maxima[index]),
            unbounded: pumps.iter().flat_map(|pump| &pump.places).any(|place| place.index() == index),
        };
        let repetition = |pump: &Pump| Repetition {
            fills: pump.places.iter().map(|&place| net.place(place).name.clone()).collect(),
            trace: name_trace(net, &pump.trace),
            start: pump.start,
        };
        Self {
            verdict: match survey.reason {
                None => Boundedness::Bounded,
                Some(_) if !pumps.is_empty() => Boundedness::Unbounded,
                Some(Reason::BoundExceeded) => Boundedness::ExceedsK,
                Some(_) => Boundedness::Inconclusive,
            },
            bound: survey.reason.is_none().then_some(search.max_tokens),
            reason,
            limit: limit.flatten(),
            search,
            places: (0..net.places().len()).map(place).collect(),
            never_fire: never_fire(net, dead),
            never_marked: (0..net.places().len())
                .map(place)
                .filter(|it| it.bound == Some(0))
                .map(|it| it.place)
                .collect(),
            repetitions: pumps.iter().map(repetition).collect(),
        }
    }
}

/// The names of the `dead` transitions. In a coloured net, one of which no binding is left stands for all of those.
fn never_fire(net: &Net, dead: &[TransitionId]) -> Vec<String> {
    let name = |transition: &TransitionId| net.transition(*transition).name.clone();
    let Some(colouring) = net.colouring() else { return dead.iter().map(name).collect() };
    let mut dead = dead.to_vec();
    dead.sort_unstable();
    let names = colouring.transitions().iter().flat_map(|folded| {
        let [start, end] = [folded.copies().start, folded.copies().end]
            .map(|copy| dead.partition_point(|it| it.index() < copy));
        if end - start == folded.copies().len() {
            vec![folded.name().to_owned()]
        } else {
            dead[start..end].iter().map(name).collect()
        }
    });
    names.collect()
}

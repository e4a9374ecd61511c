//! The JSON that `tapn bound --json` prints.

use std::time::Duration;

use serde::{Deserialize, Serialize};
use tapn_engine::net::Net;
use tapn_engine::{Options, Reason, Survey};

use super::{Limit, Search, advise};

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
}

/// The most tokens seen in a place: its exact maximum if the net is bounded.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct PlaceBound {
    /// Its name.
    pub place: String,
    /// The tokens.
    pub max_tokens: u32,
}

impl Bound {
    /// What a survey of `net` with `options` found in the time `elapsed`.
    pub fn new(net: &Net, options: &Options, survey: &Survey, elapsed: Duration) -> Self {
        let search = Search::new(&survey.statistics, elapsed);
        let (limit, reason) = survey.reason.map(|reason| advise(reason, search.k, options.k)).unzip();
        let places = net.places().iter().zip(&survey.place_maxima);
        Self {
            verdict: match survey.reason {
                None => Boundedness::Bounded,
                Some(Reason::BoundExceeded) => Boundedness::ExceedsK,
                Some(_) => Boundedness::Inconclusive,
            },
            bound: survey.reason.is_none().then_some(search.max_tokens),
            reason,
            limit: limit.flatten(),
            search,
            places: places
                .map(|(place, &max_tokens)| PlaceBound { place: place.name.clone(), max_tokens })
                .collect(),
        }
    }
}

//! Our engine, in each of the settings that a campaign compares.

use std::num::NonZeroUsize;
use std::time::Duration;

use tapn_engine::net::{Net, PlaceId};
use tapn_engine::{
    Abstraction, Inclusion, Method, Options, Outcome, Reason, Reduction, SearchOrder, Timing, TokenBound,
    Verdict, VerifyError,
};

use super::{Abilities, Answer, Census, Engine, Failure};
use crate::Case;
use crate::cross_check::generate::Features;
use crate::shared::lapsing::lapsing_places;

/// The markings after which a search gives up: a limit that every machine meets alike.
const MAX_DISCOVERED: u64 = 1000;
const VAST_DISCOVERED: u64 = 10_000_000;
/// So few markings cannot take this long, however busy the machine.
const HANG: Duration = Duration::from_secs(60);

/// Our engine with fixed options.
#[derive(Clone, Debug)]
pub struct Setting {
    name: String,
    options: Options,
    /// Whether only the places at even positions are inclusion places.
    alternate_places: bool,
    /// Whether it counts tokens as verifydtapn does.
    lapses: bool,
    takes_census: bool,
}

impl Setting {
    /// The default options as `change` leaves them. k is that of the case, unless it is `Any`.
    pub fn new(name: impl Into<String>, change: impl FnOnce(&mut Options)) -> Self {
        let mut options = Options::default();
        options.trace = true;
        options.max_discovered = Some(MAX_DISCOVERED);
        options.timeout = Some(HANG);
        change(&mut options);
        Self { name: name.into(), options, alternate_places: false, lapses: false, takes_census: true }
    }

    fn without_inclusion(&self) -> Self {
        let mut setting = Self { name: format!("{} --inclusion off", self.name), ..self.clone() };
        setting.options.inclusion = Inclusion::Off;
        setting
    }

    fn on_two_threads(&self) -> Self {
        let mut setting = Self { name: format!("{} --threads 2", self.name), ..self.clone() };
        setting.options.threads = NonZeroUsize::MIN.saturating_add(1);
        setting
    }

    fn options(&self, net: &Net, k: u32) -> Options {
        let mut options = self.options.clone();
        if options.k != TokenBound::Any {
            options.k = TokenBound::Fixed(k);
        }
        if self.alternate_places {
            options.inclusion =
                Inclusion::Places((0..net.places().len()).step_by(2).map(PlaceId::new).collect());
        }
        options
    }

    fn take_census(&self, net: &Net, k: u32) -> Result<Census, Failure> {
        let options = self.options(net, k);
        let (survey, placements) = if self.abilities().inclusion {
            (tapn_engine::survey(net, &options)?, None)
        } else {
            tapn_engine::placements(net, &options).map(|(survey, placements)| (survey, Some(placements)))?
        };
        Ok(Census {
            complete: ran_to_the_end(survey.reason)?,
            bound_exceeded: survey.statistics.bound_exceeded,
            max_tokens: survey.statistics.max_tokens,
            place_maxima: survey.place_maxima,
            placements,
        })
    }
}

/// The settings that `tapn diff` compares, named by their flags for `tapn verify`.
pub fn settings() -> Vec<Box<dyn Engine>> {
    let mut settings = vec![
        Setting::new("default", |_| {}),
        Setting::new("--inclusion off", |options| options.inclusion = Inclusion::Off),
        Setting { alternate_places: true, ..Setting::new("--inclusion p0,p2,..", |_| {}) },
    ];
    for setting in [
        Setting::new("--abstraction max", |options| options.abstraction = Abstraction::Max),
        Setting::new("--disable (all)", |options| options.disabled = Reduction::ALL.to_vec()),
    ] {
        settings.extend([setting.clone(), setting.without_inclusion()]);
    }
    settings.push(Setting::new("--symmetry off", |options| options.symmetry = false));
    // Alone it merges from the start, so its placements show whether a merge has added a valuation.
    settings
        .push(Setting::new("--only exact", |options| options.only = Some(Method::Exact)).without_inclusion());
    // A census doubles the work, and these differ too little from the default to repay it.
    let orders = [("bfs", SearchOrder::Bfs), ("dfs", SearchOrder::Dfs), ("random", SearchOrder::Random)];
    let orders =
        orders.map(|(name, order)| Setting::new(format!("--search {name}"), |options| options.order = order));
    let late_threads = Setting::new("default", |_| {}).on_two_threads();
    let is_method = |reduction| Method::ALL.iter().any(|method| method.switch() == Some(reduction));
    let is_switch = |&&reduction: &&Reduction| reduction != Reduction::Vectors && !is_method(reduction);
    let reductions = Reduction::ALL.iter().filter(is_switch).map(|&reduction| {
        let off = Setting::new(format!("--disable {}", reduction.name()), |options| {
            options.disabled = vec![reduction]
        });
        // Searches this small reach the other threads only if those start at once.
        if reduction == Reduction::LateThreads { off.on_two_threads() } else { off }
    });
    settings.extend(
        orders
            .into_iter()
            .chain(reductions)
            .chain([late_threads])
            .chain(methods_alone())
            .chain(about_time())
            .chain([Setting { lapses: true, ..Setting::new("(old tokens lapse)", |_| {}) }])
            .map(|setting| Setting { takes_census: false, ..setting }),
    );
    settings.into_iter().map(|setting| Box::new(setting) as _).collect()
}

/// The few that a campaign on vast cases compares, each with room to finish.
pub(crate) fn vast_settings() -> Vec<Box<dyn Engine>> {
    let alone =
        |method: Method| Setting::new(format!("--only {method}"), |options| options.only = Some(method));
    let unproved = Setting::new("--disable hulls,summaries", |options| {
        options.disabled = vec![Reduction::Hulls, Reduction::Summaries]
    });
    let settings = [
        Setting::new("default", |_| {}),
        alone(Method::Exact),
        alone(Method::Hulls),
        unproved.on_two_threads(),
    ];
    let with_room = settings.map(|mut setting| {
        (setting.options.max_discovered, setting.takes_census) = (Some(VAST_DISCOVERED), false);
        setting.options.timeout = None;
        Box::new(setting) as _
    });
    with_room.into()
}

fn about_time() -> [Setting; 3] {
    [
        Setting::new("--fastest", |options| options.fastest = true),
        Setting::new("--divergent", |options| options.divergent = true),
        Setting::new("--divergent --only hulls", |options| {
            (options.divergent, options.only) = (true, Some(Method::Hulls))
        }),
    ]
}

/// The exact search settles most cases before another method has a turn, so each also runs alone.
fn methods_alone() -> impl Iterator<Item = Setting> {
    let alone = |method: Method, flags: &str, change: fn(&mut Options)| {
        Setting::new(format!("--only {method}{flags}"), |options| {
            options.only = Some(method);
            change(options);
        })
    };
    let plain = Method::ALL.iter().map(move |&method| alone(method, "", |_| {}));
    plain.chain([
        alone(Method::Hulls, " --inclusion off --symmetry off", |options| {
            (options.inclusion, options.symmetry) = (Inclusion::Off, false)
        }),
        alone(Method::Summaries, " --disable half-clocks,embedding", |options| {
            options.disabled = vec![Reduction::HalfClocks, Reduction::Embedding]
        }),
        Setting::new("-k any", |options| {
            (options.k, options.max_discovered) = (TokenBound::Any, Some(MAX_DISCOVERED / 4))
        }),
    ])
}

impl Engine for Setting {
    fn name(&self) -> &str {
        &self.name
    }

    fn abilities(&self) -> Abilities {
        let inclusion = self.options.inclusion != Inclusion::Off;
        let any_k = self.options.k == TokenBound::Any;
        let (divergent, traces) = (self.options.divergent, self.options.trace);
        let partial = divergent
            || self.options.only.is_some_and(|method| !matches!(method, Method::Exact | Method::DepthFirst));
        Abilities {
            inclusion,
            traces,
            partial,
            any_k,
            divergent,
            lapses: self.lapses,
            features: Features::ALL,
        }
    }

    fn answer(&self, case: &Case) -> Result<Answer, Failure> {
        if self.options.divergent && !case.query.quantifier.is_liveness() {
            return Ok(Answer::default());
        }
        let mut options = self.options(&case.net, case.k);
        if self.lapses {
            options.lapsing = lapsing_places(&case.net, &case.query.predicate.places());
        }
        let outcome = tapn_engine::verify(&case.net, &case.query, &options)?;
        if let Some(Timing::Unknown(reason)) = outcome.timing {
            // A search that ends at k without a time has lost its witness.
            if ran_to_the_end(Some(reason))? || reason == Reason::Undecided {
                return Err(Failure::Refusal(format!("it has a verdict and no time: {reason}")));
            }
        }
        let is_cut = outcome.reason == Some(Reason::BoundExceeded);
        // A proof within k is mostly one and the same, whatever the setting.
        let needs_proof = outcome.proof.is_some()
            || is_cut && self.takes_census
            || outcome.reason.is_none() && !has_witness(&outcome, case);
        Ok(Answer {
            evidence: if needs_proof && !self.lapses { proof(case, options, &outcome)? } else { None },
            verdict: ran_to_the_end(outcome.reason)?.then_some(outcome.verdict),
            bound_exceeded: outcome.statistics.bound_exceeded,
            proved: outcome.proof.is_some(),
            max_tokens: Some(outcome.statistics.max_tokens),
            trace: outcome.trace,
            timing: outcome.timing.filter(|timing| !matches!(timing, Timing::Unknown(_))),
            pruned: outcome.statistics.included > 0,
            reductions: outcome.statistics.reductions,
            ..Answer::default()
        })
    }

    fn census(&self, net: &Net, k: u32) -> Option<Result<Census, Failure>> {
        self.takes_census.then(|| self.take_census(net, k))
    }
}

fn has_witness(outcome: &Outcome, case: &Case) -> bool {
    outcome.reason.is_none()
        && (outcome.verdict == Verdict::Satisfied) == case.query.quantifier.is_existential()
}

/// A proof for `plain`, which has no witness. It takes a search of its own, as some reductions must be off, and that may give up.
fn proof(case: &Case, mut options: Options, plain: &Outcome) -> Result<Option<Vec<u8>>, Failure> {
    let mut bytes = Vec::new();
    (options.trace, options.fastest) = (false, false);
    let proved = tapn_engine::prove(&case.net, &case.query, &options, &mut bytes)
        .map_err(|error| Failure::Refusal(error.to_string()))?;
    ran_to_the_end(proved.outcome.reason)?;
    match proved.written {
        None if (plain.reason.is_none() || plain.proof.is_some()) && has_witness(&proved.outcome, case) => {
            Err(Failure::Refusal("it finds a witness only when it is asked for a proof".to_owned()))
        }
        None if proved.outcome.reason.is_none() && !has_witness(&proved.outcome, case) => {
            Err(Failure::Refusal("it has no witness, and writes no proof".to_owned()))
        }
        written => Ok(written.map(|_| bytes)),
    }
}

fn ran_to_the_end(reason: Option<Reason>) -> Result<bool, Failure> {
    match reason {
        None | Some(Reason::BoundExceeded) => Ok(true),
        Some(Reason::Timeout | Reason::TraceTimeout) => Err(Failure::Hang),
        Some(_) => Ok(false),
    }
}

impl From<VerifyError> for Failure {
    fn from(error: VerifyError) -> Self {
        Self::Refusal(error.to_string())
    }
}

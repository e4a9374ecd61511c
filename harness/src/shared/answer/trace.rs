//! Traces as they are stored: nodes by name, and decimals in strings so that no digit is lost.

use std::cell::OnceCell;
use std::collections::HashMap;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};
use tapn_engine::net::{Net, PlaceId, TransitionId};
use tapn_engine::{Decimal, Ending, Step, Token, Trace};
use unicode_normalization::UnicodeNormalization;

/// A [`Step`] that needs no net to be understood, or the mark of an [`Ending`].
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(untagged, try_from = "StepFields")]
pub enum NamedStep {
    /// Time passes.
    Delay {
        /// For how long.
        #[serde(serialize_with = "to_text")]
        delay: Decimal,
    },
    /// A transition fires.
    Fire {
        /// Its name.
        fire: String,
        /// Every token consumed or transported.
        tokens: NamedTokens,
    },
    /// The steps that follow are repeated for ever.
    #[serde(serialize_with = "loop_mark")]
    Loop,
    /// Time passes for ever.
    #[serde(serialize_with = "forever_mark")]
    Forever,
}

const FOREVER: &str = "forever";

fn loop_mark<S: Serializer>(serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_map([("loop", true)])
}

fn forever_mark<S: Serializer>(serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_map([("delay", FOREVER)])
}

/// A list of tokens, held as runs of equal ones: one arc may take millions.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct NamedTokens(Vec<(NamedToken, usize)>);

impl NamedTokens {
    /// Each token, and how many times in a row it is listed.
    pub fn runs(&self) -> &[(NamedToken, usize)] {
        &self.0
    }

    fn iter(&self) -> impl Iterator<Item = &NamedToken> {
        self.0.iter().flat_map(|(token, count)| std::iter::repeat_n(token, *count))
    }
}

impl FromIterator<NamedToken> for NamedTokens {
    fn from_iter<I: IntoIterator<Item = NamedToken>>(tokens: I) -> Self {
        let mut runs: Vec<(NamedToken, usize)> = Vec::new();
        for token in tokens {
            match runs.last_mut() {
                Some((last, count)) if *last == token => *count += 1,
                _ => runs.push((token, 1)),
            }
        }
        Self(runs)
    }
}

impl Serialize for NamedTokens {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.iter())
    }
}

/// A [`Token`] with the name of its place.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct NamedToken {
    /// Where it is taken from.
    pub place: String,
    /// Its age then.
    #[serde(serialize_with = "to_text", deserialize_with = "from_text")]
    pub age: Decimal,
}

/// Steps are read through this, since an untagged enum could not say what is wrong with one.
#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "a step: an object with `delay` or `fire`")]
struct StepFields {
    delay: Option<String>,
    fire: Option<String>,
    tokens: Option<Vec<NamedToken>>,
    r#loop: Option<bool>,
}

impl TryFrom<StepFields> for NamedStep {
    type Error = String;

    fn try_from(fields: StepFields) -> Result<Self, String> {
        match (fields.delay, fields.fire, fields.tokens) {
            (None, None, None) if fields.r#loop == Some(true) => Ok(Self::Loop),
            _ if fields.r#loop.is_some() => {
                Err(r#"the start of a loop is a step of its own, `{"loop":true}`"#.to_owned())
            }
            (Some(delay), None, None) if delay == FOREVER => Ok(Self::Forever),
            (Some(delay), None, None) => {
                delay.parse().map(|delay| Self::Delay { delay }).map_err(|error| error.to_string())
            }
            (None, Some(fire), tokens) => {
                Ok(Self::Fire { fire, tokens: tokens.into_iter().flatten().collect() })
            }
            _ => Err("a step has either `delay`, or `fire` and `tokens`".to_owned()),
        }
    }
}

fn to_text<S: Serializer>(decimal: &Decimal, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_str(decimal)
}

fn from_text<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Decimal, D::Error> {
    String::deserialize(deserializer)?.parse().map_err(de::Error::custom)
}

/// A stored trace names a node that the net lacks, or has a mark where none can stand.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("step {step}: {cause}")]
pub struct BadStep {
    step: usize,
    cause: String,
}

/// The stored form of a trace of `net`.
pub fn name_trace(net: &Net, trace: &Trace) -> Vec<NamedStep> {
    let name_run = |run: &[Token]| {
        (NamedToken { place: net.place(run[0].place).name.clone(), age: run[0].age }, run.len())
    };
    let name_step = |step: &Step| match step {
        Step::Delay(delay) => NamedStep::Delay { delay: *delay },
        Step::Fire { transition, tokens } => NamedStep::Fire {
            fire: net.transition(*transition).name.clone(),
            tokens: NamedTokens(tokens.chunk_by(PartialEq::eq).map(name_run).collect()),
        },
    };
    let mut steps = Vec::from_iter(trace.steps.iter().map(name_step));
    match trace.ending {
        Ending::Loop(start) => steps.insert(start.min(steps.len()), NamedStep::Loop),
        Ending::Forever => steps.push(NamedStep::Forever),
        _ => {}
    }
    steps
}

/// About how many bytes it takes to name `trace` and hold its text, which can dwarf the search.
pub fn printing_cost(net: &Net, trace: &Trace) -> usize {
    // The entry and its allocation, and its name in there and twice in a growing text.
    let cost = |name: &str| 160 + 3 * name.len();
    let of_step = |step: &Step| match step {
        Step::Delay(_) => cost(""),
        Step::Fire { transition, tokens } => {
            let tokens = tokens.iter().map(|token| cost(&net.place(token.place).name));
            tokens.fold(cost(&net.transition(*transition).name), usize::saturating_add)
        }
    };
    trace.steps.iter().map(of_step).fold(0, usize::saturating_add)
}

/// Positions by name. An accent may be part of its letter or follow it, as systems differ in that.
struct Index<'a> {
    names: &'a [String],
    exact: HashMap<&'a str, usize>,
    /// `None` where several names are composed alike.
    composed: OnceCell<HashMap<String, Option<usize>>>,
}

impl<'a> Index<'a> {
    fn of(names: &'a [String]) -> Self {
        Self { names, exact: names.iter().map(String::as_str).zip(0..).collect(), composed: OnceCell::new() }
    }

    fn find(&self, name: &str) -> Option<usize> {
        let compose = || {
            let mut composed = HashMap::new();
            for (index, name) in self.names.iter().enumerate() {
                composed.entry(name.nfc().collect()).and_modify(|known| *known = None).or_insert(Some(index));
            }
            composed
        };
        self.exact
            .get(name)
            .copied()
            .or_else(|| *self.composed.get_or_init(compose).get(&name.nfc().collect::<String>())?)
    }
}

/// The inverse of [`name_trace`]. It does not check that the steps can be taken.
pub fn resolve_trace(net: &Net, steps: &[NamedStep]) -> Result<Trace, BadStep> {
    let places = net.places().iter().map(|place| place.name.clone()).collect();
    let transitions = net.transitions().iter().map(|node| node.name.clone()).collect();
    resolve_trace_among(&(places, transitions), steps)
}

/// As [`resolve_trace`], where the places and transitions go by the given names.
pub(crate) fn resolve_trace_among(
    (places, transitions): &(Vec<String>, Vec<String>),
    steps: &[NamedStep],
) -> Result<Trace, BadStep> {
    let (places, transitions) = (Index::of(places), Index::of(transitions));
    let mut trace = Trace::default();
    for named in steps {
        let step = trace.steps.len() + 1;
        let find = |nodes: &Index<'_>, kind, name: &String| {
            nodes.find(name).ok_or_else(|| BadStep { step, cause: format!("the net has no {kind} `{name}`") })
        };
        let resolve_token = |token: &NamedToken| {
            Ok(Token { place: PlaceId::new(find(&places, "place", &token.place)?), age: token.age })
        };
        let refuse = |cause: &str| Err(BadStep { step, cause: cause.to_owned() });
        match (named, trace.ending) {
            (_, Ending::Forever) => return refuse("nothing can follow a delay for ever"),
            (NamedStep::Loop | NamedStep::Forever, Ending::Loop(_)) => {
                return refuse("a loop runs to the end of its trace");
            }
            (NamedStep::Loop, _) => trace.ending = Ending::Loop(trace.steps.len()),
            (NamedStep::Forever, _) => trace.ending = Ending::Forever,
            (NamedStep::Delay { delay }, _) => trace.steps.push(Step::Delay(*delay)),
            (NamedStep::Fire { fire, tokens }, _) => trace.steps.push(Step::Fire {
                transition: TransitionId::new(find(&transitions, "transition", fire)?),
                tokens: tokens.iter().map(resolve_token).collect::<Result<_, _>>()?,
            }),
        }
    }
    Ok(trace)
}

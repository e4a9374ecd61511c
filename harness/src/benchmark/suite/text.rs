//! A suite as it is written in TOML. `docs/benchmarks.md` explains each key.

use std::num::NonZeroU32;
use std::ops::Deref;
use std::path::PathBuf;
use std::time::Duration;

use serde::Deserialize;
use tapn_engine::format::SavedQuery;
use toml::Spanned;

use crate::shared::answer::Verdict;

pub(super) const VERSION: u32 = 1;
/// Every net of a suite is held in memory, so a slip in a range must not ask for millions.
const MAX_SIZES: usize = 1000;

#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub(super) struct SuiteText {
    #[serde(rename = "version")]
    _version: u32,
    pub(super) time_limit: Option<Seconds>,
    pub(super) memory_limit: Option<NonZeroU32>,
    pub(super) repetitions: Option<NonZeroU32>,
    pub(super) repeat_below: Option<Seconds>,
    pub(super) engines: Option<Vec<Entry>>,
    #[serde(default)]
    pub(super) benchmark: Vec<Spanned<BenchmarkText>>,
}

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub(super) struct BenchmarkText {
    pub(super) name: Option<Name>,
    pub(super) description: Option<String>,
    pub(super) family: Option<String>,
    pub(super) sizes: Option<Sizes>,
    pub(super) model: Option<PathBuf>,
    pub(super) constant: Option<Name>,
    pub(super) query: Option<String>,
    pub(super) query_file: Option<PathBuf>,
    pub(super) select: Option<Select>,
    pub(super) ablate: Option<Sizes>,
    pub(super) k: Option<BySize<u32>>,
    pub(super) expected: Option<BySize<Expected>>,
    pub(super) time_limit: Option<Seconds>,
    pub(super) memory_limit: Option<NonZeroU32>,
    pub(super) repetitions: Option<NonZeroU32>,
    pub(super) repeat_below: Option<Seconds>,
    pub(super) engines: Option<Vec<Entry>>,
}

/// An engine and a way to run it.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Entry {
    pub(super) engine: Option<Name>,
    pub(super) setting: Option<Name>,
    pub(super) mode: Option<String>,
    pub(super) flags: Option<Vec<String>>,
    pub(super) sizes: Option<Sizes>,
    pub(super) repetitions: Option<NonZeroU32>,
}

/// One line of text that is not blank.
#[derive(Clone, Debug, Deserialize)]
#[serde(try_from = "String")]
pub(super) struct Name(String);

impl TryFrom<String> for Name {
    type Error = &'static str;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        let is_name = !text.is_empty() && text.trim() == text && !text.contains(char::is_control);
        is_name.then_some(Self(text)).ok_or("a name is one line of text, with no blank at either end")
    }
}

impl Deref for Name {
    type Target = str;

    fn deref(&self) -> &str {
        &self.0
    }
}

#[derive(Clone, Copy, Deserialize)]
#[serde(try_from = "f64")]
pub(super) struct Seconds(pub(super) Duration);

impl TryFrom<f64> for Seconds {
    type Error = &'static str;

    fn try_from(seconds: f64) -> Result<Self, Self::Error> {
        let time = Duration::try_from_secs_f64(seconds).ok().filter(|time| !time.is_zero());
        time.map(Self).ok_or("give a positive number of seconds")
    }
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Expected {
    Satisfied,
    NotSatisfied,
    /// The search finishes, and passes k.
    Inconclusive,
}

impl From<Expected> for Verdict {
    fn from(expected: Expected) -> Self {
        match expected {
            Expected::Satisfied => Self::Satisfied,
            Expected::NotSatisfied => Self::NotSatisfied,
            Expected::Inconclusive => Self::Inconclusive,
        }
    }
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "give the query's position from 1, or its name")]
pub(super) enum Select {
    Position(usize),
    Name(String),
}

impl Select {
    /// Whether `select` takes the `query` at `position`. Without one, the active queries are taken.
    pub(super) fn chooses(select: Option<&Self>, query: &SavedQuery, position: usize) -> bool {
        match select {
            Some(Self::Position(wanted)) => *wanted == position,
            Some(Self::Name(wanted)) => *wanted == query.name,
            None => query.active,
        }
    }
}

#[derive(Deserialize)]
#[serde(
    untagged,
    expecting = "give one value or a list with one for each size: a number for `k`, \
                 and \"satisfied\", \"not-satisfied\" or \"inconclusive\" for `expected`"
)]
pub(super) enum BySize<T> {
    All(T),
    Each(Vec<T>),
}

impl<T: Copy> BySize<T> {
    /// The value of `key` for each of `count` sizes.
    pub(super) fn spread(&self, key: &str, count: usize) -> Result<Vec<T>, String> {
        match self {
            Self::All(value) => Ok(vec![*value; count]),
            Self::Each(values) if values.len() == count => Ok(values.clone()),
            Self::Each(values) => Err(format!("`{key}` has {} values for {count} sizes", values.len())),
        }
    }
}

/// At least one size, ascending or descending.
#[derive(Clone, Debug, Deserialize)]
#[serde(try_from = "SizesText")]
pub(super) struct Sizes(pub(super) Vec<u32>);

#[derive(Deserialize)]
#[serde(untagged, deny_unknown_fields)]
#[serde(expecting = "give sizes as a list, [2, 4, 6], or as a range, { from = 2, to = 6, step = 2 }")]
enum SizesText {
    List(Vec<u32>),
    Range { from: u32, to: u32, step: Option<NonZeroU32> },
}

impl TryFrom<SizesText> for Sizes {
    type Error = String;

    fn try_from(text: SizesText) -> Result<Self, String> {
        let sizes = match text {
            SizesText::List(sizes) => sizes,
            SizesText::Range { from, to, step } => {
                let distances = (0..=from.abs_diff(to)).step_by(step.map_or(1, |step| step.get() as usize));
                let size = |distance| if from < to { from + distance } else { from - distance };
                distances.take(MAX_SIZES + 1).map(size).collect()
            }
        };
        if !(1..=MAX_SIZES).contains(&sizes.len()) {
            return Err(format!("give between 1 and {MAX_SIZES} sizes"));
        }
        let is_ordered = sizes.is_sorted_by(|a, b| a < b) || sizes.is_sorted_by(|a, b| a > b);
        is_ordered
            .then_some(Self(sizes))
            .ok_or_else(|| "list the sizes from easy to hard, each once".to_owned())
    }
}

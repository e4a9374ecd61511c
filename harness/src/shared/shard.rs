//! One of several parts of a run.

use std::num::NonZeroU32;
use std::path::{Path, PathBuf};
use std::str::FromStr;

use serde::{Deserialize, Serialize};

/// Part I of N, counted from 1. It parses from `I/N`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct Shard {
    index: u32,
    count: NonZeroU32,
}

impl Shard {
    /// `None` unless `index` is between 1 and `count`.
    pub fn new(index: u32, count: NonZeroU32) -> Option<Self> {
        (1..=count.get()).contains(&index).then_some(Self { index, count })
    }

    /// The one of `count` shards whose [folder](Self::folder) has this `name`.
    pub(crate) fn named(name: &str, count: NonZeroU32) -> Option<Self> {
        let index = name.strip_prefix("shard-")?.split('-').next()?.parse().ok()?;
        Self::new(index, count).filter(|shard| shard.folder(Path::new("")) == Path::new(name))
    }

    /// I.
    pub fn index(self) -> u32 {
        self.index
    }

    /// N.
    pub fn count(self) -> u32 {
        self.count.get()
    }

    /// Where it writes, given the folder of the whole run.
    pub fn folder(self, out: &Path) -> PathBuf {
        out.join(format!("shard-{}-of-{}", self.index, self.count))
    }

    /// Its stretch of `total` numbered things: how many come before it, and how many it has.
    pub(crate) fn stretch(self, total: u64) -> (u64, u64) {
        let end = |index: u32| (u128::from(total) * u128::from(index) / u128::from(self.count())) as u64;
        (end(self.index - 1), end(self.index) - end(self.index - 1))
    }
}

impl FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let shard = text
            .split_once('/')
            .and_then(|(index, count)| Self::new(index.parse().ok()?, count.parse().ok()?));
        shard.ok_or("give I/N with I between 1 and N, such as 2/8")
    }
}

impl TryFrom<String> for Shard {
    type Error = &'static str;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        text.parse()
    }
}

impl From<Shard> for String {
    fn from(Shard { index, count }: Shard) -> Self {
        format!("{index}/{count}")
    }
}

//! Finds the rules that may be enabled from the marked places, without a look at the others.

use super::Rule;
use crate::net::PlaceId;

/// Lists each rule once: under one place whose tokens it needs, or as a source.
#[derive(Debug, Default)]
pub(crate) struct Triggers {
    by_place: Vec<Vec<u32>>,
    sources: Vec<u32>,
}

impl Triggers {
    /// For those of `rules` that are `chosen`.
    pub(super) fn new(rules: &[Rule], places: usize, chosen: impl Fn(&Rule) -> bool) -> Self {
        if !rules.iter().any(&chosen) {
            return Self::default();
        }
        let mut readers = vec![0u32; places];
        for (place, _) in rules.iter().flat_map(|rule| &rule.needs) {
            readers[place.index()] += 1;
        }
        let mut triggers = Self { by_place: vec![Vec::new(); places], sources: Vec::new() };
        for (index, rule) in (0..).zip(rules).filter(|(_, rule)| chosen(rule)) {
            // A place that few rules read is likely to be a control state, and so mostly empty.
            match rule.needs.iter().map(|(place, _)| place.index()).min_by_key(|&place| readers[place]) {
                Some(place) => triggers.by_place[place].push(index),
                None => triggers.sources.push(index),
            }
        }
        triggers
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.by_place.is_empty() && self.sources.is_empty()
    }

    /// The lists that hold every rule whose places are all among `marked`.
    #[inline]
    pub fn lists(&self, marked: impl Iterator<Item = PlaceId>) -> impl Iterator<Item = &[u32]> {
        marked.filter_map(|place| self.by_place.get(place.index())).chain([&self.sources]).map(Vec::as_slice)
    }
}

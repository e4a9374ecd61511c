//! What the queries of one file can name, and how large they may grow.

use std::collections::HashMap;

use unicode_normalization::UnicodeNormalization;

use crate::format::diagnostic::{Quoted, list, slip_distance};
use crate::format::model::Model;
use crate::limits::MAX_QUERY_TERMS;
use crate::net::PlaceId;

/// Advice costs a pass over the places, so a file full of bad names gets it only for the first.
const MAX_ADVICE: u32 = 10;

pub(in crate::format) struct Scope<'a> {
    model: &'a Model,
    /// Filled on first use, like `aliases`.
    exact: HashMap<&'a str, PlaceId>,
    /// `None` marks an alias of several places.
    aliases: HashMap<String, Option<PlaceId>>,
    advice_given: u32,
    terms: usize,
}

/// Systems differ in whether an accent is part of its letter or follows it.
fn composed(name: &str) -> String {
    name.nfc().collect()
}

/// The [`composed`] names of a place: in full, without its component, as the editor exports it, and
/// with the `_` that the editor puts before `true` and `false`.
fn aliases(name: &str) -> Vec<String> {
    let name = composed(name);
    let (component, bare) = name.split_once('.').unwrap_or(("Shared", &name));
    let is_literal = bare.eq_ignore_ascii_case("true") || bare.eq_ignore_ascii_case("false");
    let spellings = [bare.to_owned()].into_iter().chain(is_literal.then(|| format!("_{bare}")));
    let forms = |bare: String| [format!("{component}.{bare}"), format!("{component}__{bare}"), bare];
    spellings.flat_map(forms).collect()
}

impl<'a> Scope<'a> {
    pub(in crate::format) fn new(model: &'a Model) -> Self {
        Self { model, exact: HashMap::new(), aliases: HashMap::new(), advice_given: 0, terms: 0 }
    }

    pub(super) fn places(&self) -> impl Iterator<Item = (&'a str, PlaceId)> + use<'a> {
        self.model
            .net
            .places()
            .iter()
            .enumerate()
            .map(|(index, place)| (place.name.as_str(), PlaceId::new(index)))
    }

    /// How many terms the file's queries have had so far.
    pub(super) fn terms(&self) -> usize {
        self.terms
    }

    pub(super) fn add_terms(&mut self, terms: usize) -> Result<(), String> {
        self.terms = self.terms.saturating_add(terms);
        if self.terms > MAX_QUERY_TERMS {
            return Err(format!("the queries are above the limit of {MAX_QUERY_TERMS} terms"));
        }
        Ok(())
    }

    pub(in crate::format) fn place(&mut self, name: &str) -> Result<PlaceId, String> {
        self.find(name).ok_or_else(|| self.explain(name))
    }

    /// The one place that `name` stands for.
    pub(super) fn find(&mut self, name: &str) -> Option<PlaceId> {
        if self.exact.is_empty() {
            self.exact = self.places().collect();
        }
        if let Some(&place) = self.exact.get(name) {
            return Some(place);
        }
        if self.aliases.is_empty() {
            // A shared place that is left out must not be taken for a local one of its name.
            self.aliases.extend(self.model.inactive.iter().map(|name| (composed(name), None)));
            for (full, place) in self.places() {
                for alias in aliases(full) {
                    self.aliases.entry(alias).and_modify(|known| *known = None).or_insert(Some(place));
                }
            }
        }
        self.aliases.get(&composed(name)).copied().flatten()
    }

    fn explain(&mut self, name: &str) -> String {
        let quoted = Quoted(name);
        self.advice_given += 1;
        if self.advice_given > MAX_ADVICE {
            return format!("{quoted} names no single place");
        }
        let names = || self.places().map(|(full, _)| full);
        let alias = composed(name);
        let mut matches = names().filter(|full| aliases(full).contains(&alias)).peekable();
        if matches.peek().is_some() {
            return format!("the place {quoted} is ambiguous; write one of {}", list(matches));
        }
        let (first, last) = name.split_once('.').unwrap_or((name, name));
        if self.model.inactive.iter().any(|inactive| inactive == first) {
            return format!("{quoted} is in no active component");
        }
        if self.model.net.find_transition(name).is_some() {
            return format!("{quoted} is a transition, and queries can only count the tokens in places");
        }
        if self.model.constants.iter().any(|(constant, _)| constant == name) {
            return format!("{quoted} is a constant, which a query cannot use; write its value");
        }
        let distance = |full: &str| {
            let bare = full.split_once('.').map_or(full, |(_, bare)| bare);
            slip_distance(name, full).or_else(|| Some(slip_distance(last, bare)? + usize::from(last != name)))
        };
        match names().filter_map(|full| Some((distance(full)?, full))).min_by_key(|&(edits, _)| edits) {
            Some((_, nearest)) => format!("unknown place {quoted}; did you mean {}?", Quoted(nearest)),
            None if self.exact.is_empty() => format!("unknown place {quoted}; the net has none"),
            None => format!("unknown place {quoted}; the net has {}", list(names())),
        }
    }
}

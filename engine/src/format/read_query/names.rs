//! Finds a node by any of the names that a query may use for it.

use std::collections::HashMap;

use unicode_normalization::UnicodeNormalization;

use crate::format::diagnostic::{Quoted, list, slip_distance};

/// Systems differ in whether an accent is part of its letter or follows it.
fn composed(name: &str) -> String {
    name.nfc().collect()
}

/// The [`composed`] names of a node: in full, without its component, as the editor exports it, and
/// with the `_` that the editor puts before `true` and `false`.
fn aliases(name: &str) -> Vec<String> {
    let name = composed(name);
    let (component, bare) = name.split_once('.').unwrap_or(("Shared", &name));
    let is_literal = bare.eq_ignore_ascii_case("true") || bare.eq_ignore_ascii_case("false");
    let spellings = [bare.to_owned()].into_iter().chain(is_literal.then(|| format!("_{bare}")));
    let forms = |bare: String| [format!("{component}.{bare}"), format!("{component}__{bare}"), bare];
    spellings.flat_map(forms).collect()
}

/// The places of a net, or its transitions.
pub(super) struct Names<'a> {
    kind: &'static str,
    full: Vec<&'a str>,
    /// Components and shared places that are in the file but not in the net.
    inactive: &'a [String],
    exact: HashMap<&'a str, usize>,
    /// Filled on first use. `None` marks an alias of several nodes.
    aliases: HashMap<String, Option<usize>>,
}

impl<'a> Names<'a> {
    pub(super) fn new(kind: &'static str, full: Vec<&'a str>, inactive: &'a [String]) -> Self {
        Self { kind, exact: full.iter().copied().zip(0..).collect(), full, inactive, aliases: HashMap::new() }
    }

    /// The position of the one node that `name` stands for.
    pub(super) fn find(&mut self, name: &str) -> Option<usize> {
        if let Some(&node) = self.exact.get(name) {
            return Some(node);
        }
        if self.aliases.is_empty() {
            // A shared place that is left out must not be taken for a local one of its name.
            self.aliases.extend(self.inactive.iter().map(|name| (composed(name), None)));
            for (node, full) in self.full.iter().enumerate() {
                for alias in aliases(full) {
                    self.aliases.entry(alias).and_modify(|known| *known = None).or_insert(Some(node));
                }
            }
        }
        self.aliases.get(&composed(name)).copied().flatten()
    }

    /// Whether `name` stands for a node, or for several.
    pub(super) fn knows(&mut self, name: &str) -> bool {
        self.find(name).is_some() || self.aliases.contains_key(&composed(name))
    }

    /// Why `name` is not found, if that is because it stands for several nodes or for one that is left out.
    pub(super) fn objection(&self, name: &str) -> Option<String> {
        let (quoted, alias) = (Quoted(name), composed(name));
        let mut matches = self.full.iter().copied().filter(|full| aliases(full).contains(&alias)).peekable();
        if matches.peek().is_some() {
            return Some(format!("the {} {quoted} is ambiguous; write one of {}", self.kind, list(matches)));
        }
        let first = name.split_once('.').map_or(name, |(first, _)| first);
        let is_inactive = self.inactive.iter().any(|inactive| inactive == first);
        is_inactive.then(|| format!("{quoted} is in no active component"))
    }

    /// Says that `name` is unknown, and what may have been meant.
    pub(super) fn advice(&self, name: &str) -> String {
        let (kind, quoted, names) = (self.kind, Quoted(name), || self.full.iter().copied());
        let last = name.split_once('.').map_or(name, |(_, last)| last);
        let distance = |full: &str| {
            let bare = full.split_once('.').map_or(full, |(_, bare)| bare);
            slip_distance(name, full).or_else(|| Some(slip_distance(last, bare)? + usize::from(last != name)))
        };
        match names().filter_map(|full| Some((distance(full)?, full))).min_by_key(|&(edits, _)| edits) {
            Some((_, nearest)) => format!("unknown {kind} {quoted}; did you mean {}?", Quoted(nearest)),
            None if self.full.is_empty() => format!("unknown {kind} {quoted}; the net has none"),
            None => format!("unknown {kind} {quoted}; the net has {}", list(names())),
        }
    }
}

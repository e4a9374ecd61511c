//! What the queries of one file can name, and how large they may grow.

use std::collections::HashMap;

use super::names::Names;
use super::{any_of, copies, sum_of};
use crate::format::diagnostic::Quoted;
use crate::format::model::Model;
use crate::limits::MAX_QUERY_TERMS;
use crate::net::{Colouring, Folded, PlaceId, TransitionId};
use crate::query::{Expression, Predicate};

/// Advice costs a pass over the nodes, so a file full of bad names gets it only for the first.
const MAX_ADVICE: u32 = 10;

/// Each table is filled on first use.
pub(in crate::format) struct Scope<'a> {
    model: &'a Model,
    places: Option<Names<'a>>,
    transitions: Option<Names<'a>>,
    constants: HashMap<&'a str, u32>,
    advice_given: u32,
    terms: usize,
}

impl<'a> Scope<'a> {
    pub(in crate::format) fn new(model: &'a Model) -> Self {
        Self { model, places: None, transitions: None, constants: HashMap::new(), advice_given: 0, terms: 0 }
    }

    /// The tokens in each place, of all colours.
    pub(super) fn places(&self) -> Vec<Expression> {
        let tokens = |place| Expression::Tokens(PlaceId::new(place));
        match self.model.net.colouring() {
            Some(colouring) => {
                colouring.places().iter().map(|place| sum_of(place.copies().map(tokens).collect())).collect()
            }
            None => (0..self.model.net.places().len()).map(tokens).collect(),
        }
    }

    fn place_names(&mut self) -> &mut Names<'a> {
        let Model { net, inactive, .. } = self.model;
        let names = || match net.colouring() {
            Some(colouring) => colouring.places().iter().map(Folded::name).collect(),
            None => net.places().iter().map(|place| place.name.as_str()).collect(),
        };
        self.places.get_or_insert_with(|| Names::new("place", names(), inactive))
    }

    fn transition_names(&mut self) -> &mut Names<'a> {
        let Model { net, inactive, .. } = self.model;
        let names = || match net.colouring() {
            Some(colouring) => colouring.transitions().iter().map(Folded::name).collect(),
            None => net.transitions().iter().map(|transition| transition.name.as_str()).collect(),
        };
        self.transitions.get_or_insert_with(|| Names::new("transition", names(), inactive))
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

    /// The place called `name`, or those copies of a coloured one that it picks.
    pub(in crate::format) fn place(&mut self, name: &str) -> Result<Vec<PlaceId>, String> {
        let copies =
            self.copies(name, Self::place_names, Colouring::places, copies::of_place, Self::explain)?;
        Ok(copies.into_iter().map(PlaceId::new).collect())
    }

    fn copies(
        &mut self,
        name: &str,
        names: for<'s> fn(&'s mut Self) -> &'s mut Names<'a>,
        nodes: fn(&Colouring) -> &[Folded],
        pick: fn(&Colouring, &Folded, &str) -> Result<Vec<usize>, String>,
        explain: fn(&mut Self, &str) -> String,
    ) -> Result<Vec<usize>, String> {
        let (colouring, found) = (self.model.net.colouring(), names(self).find(name));
        let copies = match (found, copies::split(name)) {
            (Some(node), _) => {
                colouring.map_or(node..node + 1, |colouring| nodes(colouring)[node].copies()).collect()
            }
            (None, Some((base, picked))) => match (names(self).find(base), colouring) {
                (Some(node), Some(colouring)) => pick(colouring, &nodes(colouring)[node], picked)?,
                (Some(_), None) => {
                    return Err(format!("{} names a colour, but the net has none", Quoted(name)));
                }
                (None, _) => return Err(explain(self, if colouring.is_some() { base } else { name })),
            },
            (None, None) => return Err(explain(self, name)),
        };
        self.add_terms(copies.len().saturating_sub(1)).map(|()| copies)
    }

    /// Whether `name` stands for one place.
    pub(super) fn has_place(&mut self, name: &str) -> bool {
        self.place_names().find(name).is_some()
    }

    /// The tokens in a place, or else the value of a constant that no place could be mistaken for.
    pub(super) fn number(&mut self, name: &str) -> Result<Expression, String> {
        if self.constants.is_empty() {
            self.constants.extend(self.model.constants.iter().map(|(name, value)| (name.as_str(), *value)));
        }
        match self.constants.get(name).copied() {
            Some(value) if !self.place_names().knows(name) => Ok(Expression::Constant(value.into())),
            _ => self.place(name).map(|places| sum_of(places.into_iter().map(Expression::Tokens).collect())),
        }
    }

    pub(super) fn fireable(&mut self, name: &str) -> Result<Predicate, String> {
        let (nodes, explain) = (Colouring::transitions, Self::explain_transition);
        let copies = self.copies(name, Self::transition_names, nodes, copies::of_transition, explain)?;
        Ok(any_of(copies.into_iter().map(|copy| Predicate::Fireable(TransitionId::new(copy))).collect()))
    }

    fn explain_transition(&mut self, name: &str) -> String {
        if !self.may_advise() {
            return format!("{} names no single transition", Quoted(name));
        }
        let names = self.transition_names();
        names.objection(name).unwrap_or_else(|| names.advice(name))
    }

    fn may_advise(&mut self) -> bool {
        self.advice_given += 1;
        self.advice_given <= MAX_ADVICE
    }

    fn explain(&mut self, name: &str) -> String {
        let quoted = Quoted(name);
        if !self.may_advise() {
            format!("{quoted} names no single place")
        } else if let Some(objection) = self.place_names().objection(name) {
            objection
        } else if self.transition_names().find(name).is_some() {
            format!("{quoted} is a transition, and holds no tokens; `is-fireable` asks whether it is enabled")
        } else {
            self.place_names().advice(name)
        }
    }
}

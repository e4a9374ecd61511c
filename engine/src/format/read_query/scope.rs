//! What the queries of one file can name, and how large they may grow.

use std::collections::HashMap;

use super::names::Names;
use crate::format::diagnostic::Quoted;
use crate::format::model::Model;
use crate::limits::MAX_QUERY_TERMS;
use crate::net::{PlaceId, TransitionId};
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

    pub(super) fn places(&self) -> impl Iterator<Item = PlaceId> + use<> {
        (0..self.model.net.places().len()).map(PlaceId::new)
    }

    fn place_names(&mut self) -> &mut Names<'a> {
        let Model { net, inactive, .. } = self.model;
        let names = || net.places().iter().map(|place| place.name.as_str()).collect();
        self.places.get_or_insert_with(|| Names::new("place", names(), inactive))
    }

    fn transition_names(&mut self) -> &mut Names<'a> {
        let Model { net, inactive, .. } = self.model;
        let names = || net.transitions().iter().map(|transition| transition.name.as_str()).collect();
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

    pub(in crate::format) fn place(&mut self, name: &str) -> Result<PlaceId, String> {
        self.find(name).ok_or_else(|| self.explain(name))
    }

    /// The one place that `name` stands for.
    pub(super) fn find(&mut self, name: &str) -> Option<PlaceId> {
        self.place_names().find(name).map(PlaceId::new)
    }

    /// The tokens in a place, or else the value of a constant that no place could be mistaken for.
    pub(super) fn number(&mut self, name: &str) -> Result<Expression, String> {
        if self.constants.is_empty() {
            self.constants.extend(self.model.constants.iter().map(|(name, value)| (name.as_str(), *value)));
        }
        match self.constants.get(name).copied() {
            Some(value) if !self.place_names().knows(name) => Ok(Expression::Constant(value.into())),
            _ => self.place(name).map(Expression::Tokens),
        }
    }

    pub(super) fn fireable(&mut self, name: &str) -> Result<Predicate, String> {
        if let Some(transition) = self.transition_names().find(name) {
            return Ok(Predicate::Fireable(TransitionId::new(transition)));
        }
        if !self.may_advise() {
            return Err(format!("{} names no single transition", Quoted(name)));
        }
        let names = self.transition_names();
        Err(names.objection(name).unwrap_or_else(|| names.advice(name)))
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

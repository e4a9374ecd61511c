//! Coloured nets, and their unfolding into a [`Net`](crate::net::Net).
//!
//! Only the colours that may reach a place are unfolded, and only the bindings that find theirs.

mod bag;
mod binder;
mod guard;
mod reach;
mod unfold;

use std::collections::HashMap;

pub(crate) use bag::{Bag, Code, Term};
pub(crate) use guard::{Guard, Operand};
pub(crate) use unfold::unfold;

use crate::Decimal;
use crate::net::{Endpoint, Interval, NetError, PlaceId, Sort, SortId, Variable};

#[derive(Debug)]
pub(crate) struct ColouredNet {
    pub sorts: Vec<Sort>,
    pub places: Vec<Place>,
    pub transitions: Vec<Transition>,
}

/// A value for each colour.
#[derive(Debug)]
pub(crate) struct ByColour<T> {
    pub default: T,
    pub entries: HashMap<Code, T>,
}

impl<T: Copy> ByColour<T> {
    fn get(&self, colour: Code) -> T {
        self.entries.get(&colour).copied().unwrap_or(self.default)
    }
}

#[derive(Debug)]
pub(crate) struct Place {
    pub name: String,
    /// The components of its sort.
    pub sorts: Vec<SortId>,
    /// It has no variables.
    pub marking: Bag,
    pub ages: Vec<(Code, Decimal)>,
    pub invariant: ByColour<Option<Endpoint>>,
}

/// An input or transport arc. In a transport arc both bags are one colour, equally often.
#[derive(Debug)]
pub(crate) struct Input {
    pub place: PlaceId,
    pub bag: Bag,
    pub guard: ByColour<Interval>,
    pub target: Option<(PlaceId, Vec<Term>)>,
}

#[derive(Debug)]
pub(crate) struct Transition {
    pub name: String,
    pub urgent: bool,
    pub variables: Vec<Variable>,
    /// Those of the variables' components, which terms name by their positions here.
    pub sorts: Vec<SortId>,
    pub guard: Guard,
    pub inputs: Vec<Input>,
    pub outputs: Vec<(PlaceId, Bag)>,
    /// These count tokens of all colours.
    pub inhibitors: Vec<(PlaceId, u32)>,
}

/// A limit that an unfolding would pass.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Excess {
    Places,
    Transitions,
    Arcs,
    Tries,
}

/// A node of the coloured net, by its position.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Node {
    Place(usize),
    Transition(usize),
}

#[derive(Debug)]
pub(crate) enum UnfoldError {
    /// The node has the largest part in that.
    TooLarge(Excess, Node),
    /// A copy of the node breaks a rule of nets.
    Malformed(NetError, Option<Node>),
    /// The place has an initial age for a colour that it does not start with.
    StrayAge(usize),
}

/// Hears now and then of the transition at hand, and of how many bindings have been found in all.
pub(crate) type Watch<'a> = &'a dyn Fn(&str, usize);

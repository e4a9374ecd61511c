//! Coloured nets as the harness designs them. The engine sees only the file that is written from one.

mod write;

use serde::{Deserialize, Serialize};
use tapn_engine::format::{query_text, write_query};
use tapn_engine::net::{Endpoint, Interval, Net};
use tapn_engine::query::Query;

/// The sorts of the components of a colour, by their positions. It is empty for `dot`.
pub(crate) type Shape = Vec<usize>;
/// For each component, a position in its sort.
pub(crate) type Colour = Vec<u32>;

/// It is stored with findings, so fields are only ever added, with defaults.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) struct Design {
    pub sorts: Vec<Sort>,
    pub variables: Vec<Variable>,
    pub places: Vec<Place>,
    pub transitions: Vec<Transition>,
    /// What a query can count: a place, or one colour in it. They are the places of [`Design::outline`].
    pub atoms: Vec<(usize, Option<Colour>)>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) struct Sort {
    pub name: String,
    pub size: u32,
    /// The first integer of a range. An enumeration has none.
    pub start: Option<i32>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) struct Variable {
    pub name: String,
    pub shape: Shape,
}

/// One component of a colour.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) enum Term {
    Constant(u32),
    /// One of a single component.
    Variable(usize),
    Next(Box<Term>),
    Previous(Box<Term>),
    /// Each colour of the sort. It stands only directly in the tuple of a multiset.
    All,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) enum Bag {
    Tuple(Vec<Term>),
    /// A variable of a product sort.
    Whole(usize),
    /// So many of each, written as `numberof`.
    NumberOf(u32, Vec<Bag>),
    ScalarProduct(u32, Box<Bag>),
    Add(Vec<Bag>),
    Subtract(Vec<Bag>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) enum Relation {
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) enum Guard {
    /// Each component with its sort. The left side has variables, and a tuple is compared only for equality.
    Compare(Relation, Vec<(usize, Term, Term)>),
    Not(Box<Guard>),
    And(Vec<Guard>),
    Or(Vec<Guard>),
}

/// A range of ages, in halves: `2n` is the age n, and `2n + 1` all between that and the next.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) struct Ages {
    pub least: u32,
    pub most: Option<u32>,
}

impl Ages {
    pub fn closed(least: u32, most: u32) -> Self {
        Self { least: 2 * least, most: Some(2 * most) }
    }

    fn interval(self) -> Interval {
        let upper = self.most.map(|most| Endpoint { value: most.div_ceil(2), strict: most % 2 == 1 });
        Interval { lower: Endpoint { value: self.least / 2, strict: self.least % 2 == 1 }, upper }
    }
}

/// A guard or an invariant, with other ones for some colours. The first of two for a colour counts.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) struct Timing {
    pub default: Ages,
    pub entries: Vec<(Colour, Ages)>,
}

impl From<Ages> for Timing {
    fn from(default: Ages) -> Self {
        Self { default, entries: Vec::new() }
    }
}

impl Timing {
    pub fn all(&self) -> impl Iterator<Item = Ages> + Clone {
        self.entries.iter().map(|&(_, ages)| ages).chain([self.default])
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) struct Place {
    pub name: String,
    pub shape: Shape,
    pub marking: Option<Bag>,
    /// In halves. Other tokens start at 0.
    pub ages: Vec<(Colour, u32)>,
    pub invariant: Timing,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) struct Input {
    pub place: usize,
    pub bag: Bag,
    pub guard: Timing,
    /// For a transport arc, where both bags are one colour equally often.
    pub target: Option<(usize, Bag)>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) struct Transition {
    pub name: String,
    pub urgent: bool,
    pub guard: Option<Guard>,
    pub inputs: Vec<Input>,
    pub outputs: Vec<(usize, Bag)>,
    pub inhibitors: Vec<(usize, u32)>,
}

impl Term {
    pub fn variable(&self) -> Option<usize> {
        match self {
            Self::Variable(variable) => Some(*variable),
            Self::Next(term) | Self::Previous(term) => term.variable(),
            Self::Constant(_) | Self::All => None,
        }
    }
}

impl Bag {
    /// One token of this colour, as the editor writes it.
    pub fn one(tuple: impl IntoIterator<Item = Term>) -> Self {
        Self::NumberOf(1, vec![Self::Tuple(tuple.into_iter().collect())])
    }

    pub fn operands(&self) -> &[Self] {
        match self {
            Self::Tuple(_) | Self::Whole(_) => &[],
            Self::ScalarProduct(_, bag) => std::slice::from_ref(bag),
            Self::NumberOf(_, bags) | Self::Add(bags) | Self::Subtract(bags) => bags,
        }
    }

    fn variables(&self) -> Vec<usize> {
        match self {
            Self::Tuple(terms) => terms.iter().filter_map(Term::variable).collect(),
            Self::Whole(variable) => vec![*variable],
            _ => self.operands().iter().flat_map(Self::variables).collect(),
        }
    }

    /// Itself and all that it is made of.
    pub fn parts(&self) -> Vec<&Self> {
        std::iter::once(self).chain(self.operands().iter().flat_map(Self::parts)).collect()
    }
}

impl Guard {
    fn pairs(&self) -> Vec<&(usize, Term, Term)> {
        match self {
            Self::Compare(_, pairs) => pairs.iter().collect(),
            Self::Not(guard) => guard.pairs(),
            Self::And(guards) | Self::Or(guards) => guards.iter().flat_map(Self::pairs).collect(),
        }
    }
}

impl Transition {
    /// Each expression on its arcs, after its place.
    pub fn bags(&self) -> impl Iterator<Item = (usize, &Bag)> + Clone {
        let given = self.inputs.iter().filter_map(|arc| arc.target.as_ref()).chain(&self.outputs);
        self.inputs.iter().map(|arc| (arc.place, &arc.bag)).chain(given.map(|(place, bag)| (*place, bag)))
    }

    /// In ascending order.
    pub fn variables(&self) -> Vec<usize> {
        let compared = self.guard.iter().flat_map(Guard::pairs).flat_map(|(_, left, right)| [left, right]);
        let mut variables = Vec::from_iter(
            compared.filter_map(Term::variable).chain(self.bags().flat_map(|(_, bag)| bag.variables())),
        );
        variables.sort_unstable();
        variables.dedup();
        variables
    }
}

impl Design {
    /// Every colour of `shape`.
    pub fn colours(&self, shape: &[usize]) -> Vec<Colour> {
        shape.iter().fold(vec![Colour::new()], |heads, &sort| {
            let extend =
                |head: Colour| (0..self.sorts[sort].size).map(move |last| [&head[..], &[last]].concat());
            heads.into_iter().flat_map(extend).collect()
        })
    }

    fn colour_name(&self, sort: usize, colour: u32) -> String {
        let Sort { name, start, .. } = &self.sorts[sort];
        start.map_or_else(
            || format!("{}{colour}", name.to_lowercase()),
            |start| (i64::from(start) + i64::from(colour)).to_string(),
        )
    }

    fn colour_names(&self, place: usize, colour: &[u32]) -> Vec<String> {
        self.places[place]
            .shape
            .iter()
            .zip(colour)
            .map(|(&sort, &colour)| self.colour_name(sort, colour))
            .collect()
    }

    /// What a query calls a place, or one colour in it.
    pub fn name_of(&self, place: usize, colour: Option<&[u32]>) -> String {
        let name = &self.places[place].name;
        colour.filter(|colour| !colour.is_empty()).map_or_else(
            || name.clone(),
            |colour| format!("{name}[{}]", self.colour_names(place, colour).join(",")),
        )
    }

    /// The initial markings and the expressions on arcs.
    pub fn bags(&self) -> impl Iterator<Item = &Bag> {
        let arcs = self.transitions.iter().flat_map(Transition::bags).map(|(_, bag)| bag);
        self.places.iter().filter_map(|place| place.marking.as_ref()).chain(arcs)
    }

    /// The invariants and the guards on ages.
    pub fn timings(&self) -> impl Iterator<Item = &Timing> + Clone {
        let guards = self.transitions.iter().flat_map(|transition| &transition.inputs).map(|arc| &arc.guard);
        self.places.iter().map(|place| &place.invariant).chain(guards)
    }

    /// Whether every position in it is that of a sort, a variable or a place, and it is as small as those that are drawn.
    pub fn is_whole(&self) -> bool {
        const LARGEST: u32 = 16;
        let is_shape = |shape: &Shape| shape.len() <= 2 && shape.iter().all(|&sort| sort < self.sorts.len());
        let arcs = self.transitions.iter().flat_map(|it| {
            it.bags().map(|(place, _)| place).chain(it.inhibitors.iter().map(|&(place, _)| place))
        });
        self.sorts.iter().all(|sort| (1..=LARGEST).contains(&sort.size))
            && self.variables.iter().all(|variable| is_shape(&variable.shape))
            && self.places.iter().all(|place| is_shape(&place.shape))
            && arcs.chain(self.atoms.iter().map(|&(place, _)| place)).all(|place| place < self.places.len())
            && self.bags().flat_map(Bag::variables).all(|variable| variable < self.variables.len())
            && self.transitions.iter().filter_map(|it| it.guard.as_ref()).flat_map(Guard::pairs).all(
                |(sort, left, right)| {
                    *sort < self.sorts.len()
                        && [left, right].iter().all(|term| term.variable() < Some(self.variables.len()))
                },
            )
    }

    /// A net without arcs whose nodes are what a query can name. `None` if two have one name.
    pub fn outline(&self) -> Option<Net> {
        let mut net = Net::builder();
        self.atoms.iter().for_each(|(place, colour)| _ = net.place(self.name_of(*place, colour.as_deref())));
        self.transitions.iter().for_each(|transition| _ = net.transition(&transition.name));
        net.build().ok()
    }

    /// The atoms that a query about the outline counts.
    pub fn counted(&self, query: &Query) -> Vec<&(usize, Option<Colour>)> {
        query.predicate.places().into_iter().map(|atom| &self.atoms[atom.index()]).collect()
    }

    pub fn names_a_colour(&self, query: &Query) -> bool {
        self.counted(query).iter().any(|(_, colour)| colour.is_some())
    }

    /// `query` as text. TAPAAL's engines read it alike, unless it names a colour.
    pub fn spell(&self, query: &Query) -> Option<String> {
        let write = if self.names_a_colour(query) { query_text } else { write_query };
        Some(write(&self.outline()?, query))
    }
}

//! What the nodes of an unfolded net are copies of.

use std::ops::Range;

use super::{PlaceId, TransitionId};

/// A position in the order of a sort.
pub(crate) type Colour = u32;

/// Names a sort of one net.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct SortId(pub usize);

impl SortId {
    /// Every net has this sort, with the one colour `dot`.
    pub const DOT: Self = Self(0);
}

/// A sort that is no product.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Sort {
    pub name: String,
    pub size: u32,
    pub colours: Colours,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Colours {
    /// The names in the sort's order, and its colours in the order of their names.
    Named(Vec<String>, Vec<Colour>),
    /// The integers from this one on.
    From(i64),
}

impl Sort {
    pub fn named(name: &str, names: Vec<String>) -> Self {
        let mut by_name = Vec::from_iter(0..names.len() as Colour);
        by_name.sort_by_key(|&colour| &names[colour as usize]);
        Self { name: name.to_owned(), size: names.len() as u32, colours: Colours::Named(names, by_name) }
    }

    pub fn find(&self, name: &str) -> Option<Colour> {
        match &self.colours {
            Colours::Named(names, by_name) => {
                let at = by_name.binary_search_by(|&colour| names[colour as usize].as_str().cmp(name));
                Some(by_name[at.ok()?])
            }
            Colours::From(start) => {
                let offset = name.parse::<i64>().ok()?.checked_sub(*start)?;
                Colour::try_from(offset).ok().filter(|&colour| colour < self.size)
            }
        }
    }

    pub fn spell(&self, colour: Colour, out: &mut String) {
        match &self.colours {
            Colours::Named(names, _) => out.push_str(&names[colour as usize]),
            Colours::From(start) => out.push_str(&(start + i64::from(colour)).to_string()),
        }
    }
}

/// A variable of a transition. One of a product sort has several components.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Variable {
    pub name: String,
    pub components: Range<usize>,
}

/// A place or a transition of a coloured net.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Folded {
    pub(crate) name: String,
    pub(crate) copies: Range<usize>,
    /// Those of the components of its colours or bindings.
    pub(crate) sorts: Vec<SortId>,
    /// The components of one copy after those of the other, in ascending order. It is empty for a place
    /// that no colour reaches, whose one copy stands for all.
    pub(crate) tuples: Vec<Colour>,
    pub(crate) variables: Vec<Variable>,
}

impl Folded {
    /// Its name. A copy is called `P[red]`, `P[red,2]` or `t[x=red,y=2]`, or the same if there is nothing to add.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The positions of its copies among the places or transitions of the net. Colours that cannot reach a
    /// place have none, and neither have the bindings that need them.
    pub fn copies(&self) -> Range<usize> {
        self.copies.clone()
    }

    /// The colour or binding of the node at position `copy`.
    #[inline]
    pub(crate) fn tuple(&self, copy: usize) -> &[Colour] {
        let start = (copy - self.copies.start) * self.sorts.len();
        self.tuples.get(start..start + self.sorts.len()).unwrap_or_default()
    }

    /// The position of the copy with this colour or binding.
    #[inline]
    pub(crate) fn find(&self, tuple: &[Colour]) -> Option<usize> {
        let Range { mut start, mut end } = self.copies;
        while start < end {
            let middle = start.midpoint(end);
            match self.tuple(middle).cmp(tuple) {
                std::cmp::Ordering::Less => start = middle + 1,
                std::cmp::Ordering::Equal => return Some(middle),
                std::cmp::Ordering::Greater => end = middle,
            }
        }
        None
    }
}

/// The coloured net that a [`Net`](super::Net) is the unfolding of.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Colouring {
    pub(crate) sorts: Vec<Sort>,
    pub(crate) places: Vec<Folded>,
    pub(crate) transitions: Vec<Folded>,
}

impl Colouring {
    /// Its places. Each has at least one copy.
    pub fn places(&self) -> &[Folded] {
        &self.places
    }

    /// Its transitions. One that can never fire may have no copy.
    pub fn transitions(&self) -> &[Folded] {
        &self.transitions
    }

    /// Each variable of `transition` with its colour. Panics if the net has no such transition.
    pub fn binding(&self, transition: TransitionId) -> Vec<(&str, String)> {
        let folded = self.of_transition(transition);
        let colour = |variable: &Variable| {
            let mut colour = String::new();
            self.spell_value(folded, variable, folded.tuple(transition.index()), &mut colour);
            colour
        };
        folded.variables.iter().map(|variable| (variable.name.as_str(), colour(variable))).collect()
    }

    pub(crate) fn of_place(&self, place: PlaceId) -> &Folded {
        &self.places[self.places.partition_point(|folded| folded.copies.end <= place.index())]
    }

    pub(crate) fn of_transition(&self, transition: TransitionId) -> &Folded {
        &self.transitions[self.transitions.partition_point(|folded| folded.copies.end <= transition.index())]
    }

    /// The name of the copy of `folded` with this colour or binding.
    pub(crate) fn name_of(&self, folded: &Folded, tuple: &[Colour]) -> String {
        let mut name = folded.name.clone();
        if tuple.is_empty() || folded.variables.is_empty() && folded.sorts == [SortId::DOT] {
            return name;
        }
        name.push('[');
        if folded.variables.is_empty() {
            self.spell(&folded.sorts, tuple, &mut name);
        }
        for (index, variable) in folded.variables.iter().enumerate() {
            name.extend([if index > 0 { "," } else { "" }, &variable.name, "="]);
            self.spell_value(folded, variable, tuple, &mut name);
        }
        name + "]"
    }

    fn spell_value(&self, folded: &Folded, variable: &Variable, binding: &[Colour], out: &mut String) {
        let (components, is_tuple) = (|| variable.components.clone(), variable.components.len() > 1);
        out.extend(is_tuple.then_some('('));
        self.spell(&folded.sorts[components()], &binding[components()], out);
        out.extend(is_tuple.then_some(')'));
    }

    fn spell(&self, sorts: &[SortId], tuple: &[Colour], out: &mut String) {
        for (index, (sort, &colour)) in sorts.iter().zip(tuple).enumerate() {
            out.extend((index > 0).then_some(','));
            self.sorts[sort.0].spell(colour, out);
        }
    }
}

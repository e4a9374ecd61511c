//! The colours on the nodes and arcs of a flattened net, and what is wrong with their unfolding.

mod guards;
mod sorts;
mod terms;

use std::collections::HashMap;

use super::arcs::Arcs;
use super::values::{Constants, initial_ages};
use crate::colours::{self, Bag, ByColour, ColouredNet, Excess, Guard, Node, Term, UnfoldError, Watch};
use crate::format::diagnostic::{Quoted, ReadError};
use crate::format::xml::Element;
use crate::limits::{MAX_BINDING_TRIES, MAX_UNFOLDED_ARCS, MAX_UNFOLDED_NODES};
use crate::net::{Endpoint, InputArc, Net, PlaceId};
use sorts::{Declarations, Shape, only_child};
use terms::Terms;

/// A place with what it says without regard to colours.
pub(super) struct PlainPlace<'a> {
    pub(super) element: Element<'a>,
    pub(super) name: String,
    pub(super) tokens: u32,
    pub(super) invariant: Option<Endpoint>,
}

/// The same for a transition.
pub(super) struct PlainTransition<'a> {
    pub(super) element: Element<'a>,
    pub(super) name: String,
    pub(super) urgent: bool,
    pub(super) arcs: Arcs<'a>,
}

pub(super) fn unfold<'a>(
    declarations: &[Element<'a>],
    constants: &Constants<'a>,
    places: &[PlainPlace<'a>],
    transitions: &[PlainTransition<'a>],
    watch: Watch<'_>,
) -> Result<Net, ReadError> {
    let mut declarations = Declarations::new(declarations)?;
    let shape = |place: &PlainPlace<'a>| match label(place.element, "type")? {
        Some(sort) => declarations.shape(sort, &place.name),
        None => Ok(Shape::DOT),
    };
    let shapes = places.iter().map(shape).collect::<Result<Vec<_>, _>>()?;
    let mut reader = Reader { declarations, constants, shapes: &shapes };
    let net = ColouredNet {
        places: places
            .iter()
            .zip(&shapes)
            .map(|(place, shape)| reader.place(place, shape))
            .collect::<Result<_, _>>()?,
        transitions: transitions
            .iter()
            .map(|transition| reader.transition(transition))
            .collect::<Result<_, _>>()?,
        sorts: reader.declarations.sorts,
    };
    colours::unfold(&net, watch).map_err(|error| {
        let about = |node| match node {
            Node::Place(at) => (places[at].element, format!("the place {}", Quoted(&places[at].name))),
            Node::Transition(at) => {
                (transitions[at].element, format!("the transition {}", Quoted(&transitions[at].name)))
            }
        };
        match error {
            UnfoldError::TooLarge(excess, node) => {
                let (element, node) = about(node);
                element.error(format!("{node} takes the unfolding above the limit of {}", limit(excess)))
            }
            UnfoldError::Malformed(error, node) => {
                ReadError::new(node.map(|node| about(node).0.position()), error.to_string())
            }
            UnfoldError::StrayAge(place) => {
                let (element, node) = about(Node::Place(place));
                element.error(format!("{node} has an initial age for a colour that it does not start with"))
            }
        }
    })
}

fn limit(excess: Excess) -> String {
    match excess {
        Excess::Places => format!("{MAX_UNFOLDED_NODES} places; use smaller sorts"),
        Excess::Transitions => format!(
            "{MAX_UNFOLDED_NODES} bindings; use smaller sorts, or give it fewer variables or a stricter guard"
        ),
        Excess::Arcs => format!("{MAX_UNFOLDED_ARCS} arcs; use smaller sorts"),
        Excess::Tries => format!("{MAX_BINDING_TRIES} steps; use smaller sorts, or give it fewer variables"),
    }
}

/// The expression in a label such as `hlinscription`.
fn expression(label: Element<'_>) -> Result<Option<Element<'_>>, ReadError> {
    label
        .child("structure")
        .filter(|structure| structure.children().next().is_some())
        .map(only_child)
        .transpose()
}

fn label<'a>(element: Element<'a>, name: &str) -> Result<Option<Element<'a>>, ReadError> {
    element.child(name).map_or(Ok(None), expression)
}

/// The expression of a transport arc's outgoing half. Where one element is both halves, it may have two.
fn last_inscription(arc: Element<'_>) -> Result<Option<Element<'_>>, ReadError> {
    arc.children().filter(|child| child.name() == "hlinscription").last().map_or(Ok(None), expression)
}

struct Reader<'a, 'b> {
    declarations: Declarations<'a>,
    constants: &'b Constants<'a>,
    /// The sort of each place.
    shapes: &'b [Shape],
}

impl<'a> Reader<'a, '_> {
    fn place(&mut self, plain: &PlainPlace<'a>, shape: &Shape) -> Result<colours::Place, ReadError> {
        let PlainPlace { element, ref name, tokens, invariant } = *plain;
        let mut terms = Terms::new(&mut self.declarations, &[])?;
        let marking = terms.tokens(element, label(element, "hlinitialMarking")?, tokens, shape)?;
        let colour = |token: Element<'_>| match token.attribute("color") {
            None if self.declarations.size(shape) == 1 => Ok(0),
            _ => self.declarations.colour(shape, &[token.required("color")?], token),
        };
        let ages = initial_ages(element)?.into_iter().map(|(token, age)| Ok((colour(token)?, age)));
        Ok(colours::Place {
            name: name.clone(),
            sorts: shape.components(),
            marking,
            ages: ages.collect::<Result<_, ReadError>>()?,
            invariant: self.by_colour(element, "colorinvariant", shape, invariant, |text| {
                self.constants.invariant(text)
            })?,
        })
    }

    /// The entries of `element` for single colours. The first of two counts.
    fn by_colour<T>(
        &self,
        element: Element<'a>,
        child: &str,
        shape: &Shape,
        default: T,
        parse: impl Fn(&str) -> Result<T, String>,
    ) -> Result<ByColour<T>, ReadError> {
        let mut entries = HashMap::new();
        for entry in element.children().filter(|entry| entry.name() == child) {
            let names = entry
                .descendants()
                .filter(|part| part.name() == "color")
                .map(|colour| colour.required("value"));
            let names = names.collect::<Result<Vec<_>, _>>()?;
            // The editor leaves an entry for `dot` behind when a place gets another sort.
            let colour = self.declarations.colour(shape, &names, entry);
            if names != ["dot"] || colour.is_ok() {
                let text = entry.child("inscription").unwrap_or(entry).required("inscription")?;
                let value = parse(text).map_err(|cause| entry.error(cause))?;
                entries.entry(colour?).or_insert(value);
            }
        }
        Ok(ByColour { default, entries })
    }

    fn transition(&mut self, plain: &PlainTransition<'a>) -> Result<colours::Transition, ReadError> {
        let PlainTransition { element, ref name, urgent, ref arcs } = *plain;
        let shapes = self.shapes;
        let intervals = arcs.inputs.iter().zip(&arcs.input_elements).map(|(arc, &(element, _))| {
            let parse = |text: &str| self.constants.interval(text);
            self.by_colour(element, "colorinterval", &shapes[arc.place.index()], arc.guard, parse)
        });
        let intervals = intervals.collect::<Result<Vec<_>, _>>()?;

        let condition = label(element, "condition")?;
        let ends =
            arcs.input_elements.iter().flat_map(|&(incoming, outgoing)| [Some(incoming), outgoing]).flatten();
        let labels = ends.chain(arcs.output_elements.iter().copied()).flat_map(Element::children);
        let labels = Vec::from_iter(labels.filter(|child| child.name() == "hlinscription").chain(condition));
        let mut terms = Terms::new(&mut self.declarations, &labels)?;
        let guard = condition.map_or(Ok(Guard::All(Vec::new())), |condition| terms.guard(condition, true))?;

        let mut inputs = Vec::with_capacity(arcs.inputs.len());
        for ((arc, &(incoming, outgoing)), guard) in
            arcs.inputs.iter().zip(&arcs.input_elements).zip(intervals)
        {
            let InputArc { place, weight, target, .. } = *arc;
            let bag =
                terms.tokens(incoming, label(incoming, "hlinscription")?, weight, &shapes[place.index()])?;
            let moved = |(target, outgoing): (PlaceId, Element<'a>)| {
                let given =
                    terms.tokens(outgoing, last_inscription(outgoing)?, weight, &shapes[target.index()])?;
                transported([(incoming, &bag), (outgoing, &given)])
                    .map(|tuple| tuple.map(|tuple| (target, tuple)))
            };
            let target = target.zip(outgoing).map(moved).transpose()?.flatten();
            inputs.push(colours::Input { place, bag, guard, target });
        }
        let outputs = arcs.outputs.iter().zip(&arcs.output_elements).map(|(&(place, weight), &arc)| {
            Ok((place, terms.tokens(arc, label(arc, "hlinscription")?, weight, &shapes[place.index()])?))
        });
        let outputs = outputs.collect::<Result<_, ReadError>>()?;
        let (Terms { variables, sorts, .. }, inhibitors) = (terms, arcs.inhibitors.clone());
        Ok(colours::Transition {
            name: name.clone(),
            urgent,
            variables,
            sorts,
            guard,
            inputs,
            outputs,
            inhibitors,
        })
    }
}

/// The colour that a transport arc with these halves gives its tokens. `None` if it moves none.
fn transported(halves: [(Element<'_>, &Bag); 2]) -> Result<Option<Vec<Term>>, ReadError> {
    let [taken, given] = halves.map(|(element, bag)| {
        bag.single()
            .ok_or_else(|| element.error("each half of a transport arc must be one colour, such as 2'x"))
    });
    match (taken?.0, given?) {
        (taken, (given, tuple)) if taken == given => Ok((given > 0).then_some(tuple)),
        (taken, (given, _)) => Err(halves[1].0.error(format!(
            "the halves of this transport arc have the multiplicities {taken} and {given}; make them agree"
        ))),
    }
}

impl<'a> Terms<'a, '_> {
    /// The multiset of a marking or an arc: its `expression`, or else `plain` tokens of the only colour.
    fn tokens(
        &mut self,
        at: Element<'a>,
        expression: Option<Element<'a>>,
        plain: u32,
        shape: &Shape,
    ) -> Result<Bag, ReadError> {
        match expression {
            Some(expression) => self.bag(expression, shape),
            None if plain == 0 || self.declarations.size(shape) == 1 => {
                let only = Term { variable: None, shift: 0, size: 1 };
                Ok(Bag::Scaled(plain, Box::new(Bag::One(vec![only; shape.components().len()]))))
            }
            None => {
                let label = if at.name().ends_with("place") { "hlinitialMarking" } else { "hlinscription" };
                let sort = self.declarations.describe(shape);
                Err(at.error(format!(
                    "a number of tokens does not say which colours of {sort} they have; give an `{label}`"
                )))
            }
        }
    }
}

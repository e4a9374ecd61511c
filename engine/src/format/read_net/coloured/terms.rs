//! Expressions for colours and multisets. Each is read for the sort that its context expects.

use std::collections::{BTreeMap, HashMap};

use super::sorts::{Declarations, Shape, only_child};
use crate::colours::{Bag, Term};
use crate::format::diagnostic::{Quoted, ReadError};
use crate::format::number::number;
use crate::format::xml::Element;
use crate::limits::{MAX_COLOUR_COMPONENTS, MAX_QUERY_DEPTH, MAX_TOKENS};
use crate::net::{SortId, Variable};

/// What the expressions of one transition, or one marking, can name.
pub(super) struct Terms<'a, 'b> {
    pub(super) declarations: &'b mut Declarations<'a>,
    pub(super) variables: Vec<Variable>,
    /// Those of the components of the variables.
    pub(super) sorts: Vec<SortId>,
    /// By its id, the position of a variable's first component, and its sort.
    slots: HashMap<&'a str, (usize, Shape)>,
    depth: usize,
}

/// The expression inside any `subterm`s, and tuples of one.
pub(super) fn bare(mut element: Element<'_>) -> Result<Element<'_>, ReadError> {
    while element.name() == "subterm" || element.name() == "tuple" && element.children().nth(1).is_none() {
        element = only_child(element)?;
    }
    Ok(element)
}

pub(super) fn operands(element: Element<'_>) -> Result<Vec<Element<'_>>, ReadError> {
    element.children().map(bare).collect()
}

/// The operands of `element`, and in place of one of its own kind those of that. So a deep nest needs no stack.
pub(super) fn flat_operands(element: Element<'_>) -> Result<Vec<Element<'_>>, ReadError> {
    let (mut flat, mut open) = (Vec::new(), vec![element]);
    while let Some(next) = open.pop() {
        if next.name() == element.name() {
            open.extend(operands(next)?.into_iter().rev())
        } else {
            flat.push(next)
        }
    }
    Ok(flat)
}

impl<'a, 'b> Terms<'a, 'b> {
    /// With the variables that occur in `expressions`, in the order of their names.
    pub(super) fn new(
        declarations: &'b mut Declarations<'a>,
        expressions: &[Element<'a>],
    ) -> Result<Self, ReadError> {
        let mut used = BTreeMap::new();
        let parts = expressions.iter().flat_map(|&root| std::iter::once(root).chain(root.descendants()));
        for reference in parts.filter(|part| part.name() == "variable") {
            let (name, shape) = declarations.variable(reference)?;
            used.entry((name, reference.required("refvariable")?)).or_insert((shape, reference));
        }
        let mut terms =
            Self { declarations, variables: Vec::new(), sorts: Vec::new(), slots: HashMap::new(), depth: 0 };
        for ((name, id), (shape, reference)) in used {
            let first = terms.sorts.len();
            terms.sorts.extend(shape.components());
            if terms.sorts.len() > MAX_COLOUR_COMPONENTS {
                return Err(reference.error(format!(
                    "the transition is above the limit of {MAX_COLOUR_COMPONENTS} variables"
                )));
            }
            terms.variables.push(Variable { name: name.to_owned(), components: first..terms.sorts.len() });
            terms.slots.insert(id, (first, shape));
        }
        Ok(terms)
    }

    pub(super) fn nested<T>(
        &mut self,
        at: Element<'a>,
        read: impl FnOnce(&mut Self) -> Result<T, ReadError>,
    ) -> Result<T, ReadError> {
        if self.depth == MAX_QUERY_DEPTH {
            return Err(at.error(format!("the expression nests deeper than the limit of {MAX_QUERY_DEPTH}")));
        }
        self.depth += 1;
        let result = read(self);
        self.depth -= 1;
        result
    }

    pub(super) fn bag(&mut self, element: Element<'a>, shape: &Shape) -> Result<Bag, ReadError> {
        let element = bare(element)?;
        self.nested(element, |terms| match element.name() {
            "add" | "empty" if element.children().all(|child| child.name().ends_with("sort")) => {
                Ok(Bag::Sum(Vec::new()))
            }
            "add" => terms.sum(element, &flat_operands(element)?, shape),
            "subtract" => match &operands(element)?[..] {
                [first, others @ ..] if !others.is_empty() => Ok(Bag::Difference(Box::new([
                    terms.bag(*first, shape)?,
                    terms.sum(element, others, shape)?,
                ]))),
                _ => Err(element.error("`subtract` takes two or more operands")),
            },
            "numberof" | "scalarproduct" => match &operands(element)?[..] {
                [factor, bags @ ..] if factor.name() == "numberconstant" => {
                    let value = number(factor.required("value")?, MAX_TOKENS);
                    let value = value.map_err(|cause| factor.error(format!("the multiplicity {cause}")))?;
                    Ok(Bag::Scaled(value, Box::new(terms.sum(element, bags, shape)?)))
                }
                bags => terms.sum(element, bags, shape),
            },
            "all" => {
                let own = terms.declarations.shape(only_child(element)?, "all")?;
                terms.expect(element, "`all`", &own, shape).map(|()| Bag::All(terms.declarations.size(shape)))
            }
            "tuple" => terms.product(element, shape),
            "useroperator" => match terms.declarations.groups.get(element.required("declaration")?) {
                // Its parts are single colours. Elements that named each other could grow exponentially.
                Some(&group) => {
                    let colours =
                        operands(group)?.into_iter().map(|part| terms.colour(part, shape).map(Bag::One));
                    colours.collect::<Result<_, _>>().map(Bag::Sum)
                }
                None => terms.colour(element, shape).map(Bag::One),
            },
            _ => terms.colour(element, shape).map(Bag::One),
        })
    }

    fn sum(
        &mut self,
        parent: Element<'a>,
        operands: &[Element<'a>],
        shape: &Shape,
    ) -> Result<Bag, ReadError> {
        match operands {
            [] => Err(parent.error(format!("{} has no colour", Quoted(parent.name())))),
            [only] => self.bag(*only, shape),
            _ => operands
                .iter()
                .map(|&operand| self.bag(operand, shape))
                .collect::<Result<_, _>>()
                .map(Bag::Sum),
        }
    }

    fn product(&mut self, tuple: Element<'a>, shape: &Shape) -> Result<Bag, ReadError> {
        let mut parts = Vec::new();
        for (operand, shape) in self.split(tuple, shape)? {
            parts.push((self.bag(operand, &shape)?, self.declarations.size(&shape)));
        }
        let product = Bag::Product(parts);
        Ok(match product.single() {
            Some((1, tuple)) => Bag::One(tuple),
            _ => product,
        })
    }

    /// Each component of `tuple` with its sort. A nested product may be written flat.
    fn split(&self, tuple: Element<'a>, shape: &Shape) -> Result<Vec<(Element<'a>, Shape)>, ReadError> {
        let (operands, flat) = (operands(tuple)?, shape.components());
        let shapes = match shape {
            Shape::Product(parts) if parts.len() == operands.len() => parts.clone(),
            _ if flat.len() == operands.len() => flat.into_iter().map(Shape::Simple).collect(),
            _ => {
                let (found, sort) = (operands.len(), self.declarations.describe(shape));
                return Err(tuple.error(format!("a tuple of {found} is not a colour of the sort {sort}")));
            }
        };
        Ok(operands.into_iter().zip(shapes).collect())
    }

    fn expect(&self, at: Element<'a>, what: &str, found: &Shape, wanted: &Shape) -> Result<(), ReadError> {
        if found.components() == wanted.components() {
            return Ok(());
        }
        let [found, wanted] = [found, wanted].map(|shape| self.declarations.describe(shape));
        Err(at.error(format!("{what} is of the sort {found}, where {wanted} is needed")))
    }

    /// The components of one colour.
    pub(super) fn colour(&mut self, element: Element<'a>, shape: &Shape) -> Result<Vec<Term>, ReadError> {
        let element = bare(element)?;
        let name = match element.name() {
            "variable" => return self.variable(element, shape),
            "successor" | "predecessor" => {
                return self.nested(element, |terms| terms.neighbour(element, shape));
            }
            "tuple" => {
                let parts = self.split(element, shape)?.into_iter();
                let parts =
                    parts.map(|(operand, shape)| self.nested(operand, |terms| terms.colour(operand, &shape)));
                return Ok(parts.collect::<Result<Vec<_>, _>>()?.concat());
            }
            "dotconstant" => "dot",
            "useroperator" => element.required("declaration")?,
            "finiteintrangeconstant" => element.required("value")?,
            other => return Err(element.error(format!("expected a colour, found {}", Quoted(other)))),
        };
        let colour = self.declarations.colour(shape, &[name], element)?;
        match shape {
            Shape::Simple(sort) => Ok(vec![self.term(None, *sort).shifted(colour as u32)]),
            Shape::Product(_) => Err(element.error(format!("write {} as a `tuple`", Quoted(name)))),
        }
    }

    fn term(&self, variable: Option<usize>, sort: SortId) -> Term {
        Term { variable, shift: 0, size: self.declarations.sorts[sort.0].size }
    }

    fn variable(&mut self, reference: Element<'a>, shape: &Shape) -> Result<Vec<Term>, ReadError> {
        let name = Quoted(self.declarations.variable(reference)?.0);
        let Some((first, own)) = self.slots.get(reference.required("refvariable")?) else {
            return Err(
                reference.error(format!("the variable {name} cannot stand here, where nothing binds it"))
            );
        };
        self.expect(reference, &format!("the variable {name}"), own, shape)?;
        Ok((*first..).zip(own.components()).map(|(variable, sort)| self.term(Some(variable), sort)).collect())
    }

    fn neighbour(&mut self, element: Element<'a>, shape: &Shape) -> Result<Vec<Term>, ReadError> {
        let [term] = self.colour(only_child(element)?, shape)?[..] else {
            let name = element.name();
            return Err(element
                .error(format!("`{name}` of a tuple has no agreed meaning; apply it to one component")));
        };
        Ok(vec![term.shifted(if element.name() == "successor" { 1 } else { term.size - 1 })])
    }
}

//! The guard of a transition.

use super::sorts::{Shape, integer, only_child};
use super::terms::{Terms, bare, flat_operands, operands};
use crate::colours::{Guard, Operand, Term};
use crate::format::diagnostic::{Quoted, ReadError};
use crate::format::xml::Element;
use crate::net::{Colours, SortId};
use crate::query::Comparison;

fn connect(needs_all: bool, guards: Vec<Guard>) -> Guard {
    if needs_all { Guard::All(guards) } else { Guard::Any(guards) }
}

impl<'a> Terms<'a, '_> {
    /// The guard that holds where `element` has the value `wanted`.
    pub(super) fn guard(&mut self, element: Element<'a>, wanted: bool) -> Result<Guard, ReadError> {
        use Comparison::{Eq, Ge, Gt, Le, Lt, Ne};
        let element = bare(element)?;
        let comparisons = match element.name() {
            "not" => return self.nested(element, |terms| terms.guard(only_child(element)?, !wanted)),
            "booleanconstant" => return Ok(connect(element.flag("value")? == Some(wanted), Vec::new())),
            "and" | "or" | "imply" => return self.nested(element, |terms| terms.connective(element, wanted)),
            "equality" | "eq" => [Ne, Eq],
            "inequality" | "neq" => [Eq, Ne],
            "lessthan" | "lt" => [Ge, Lt],
            "lessthanorequal" | "leq" => [Gt, Le],
            "greaterthan" | "gt" => [Le, Gt],
            "greaterthanorequal" | "geq" => [Lt, Ge],
            other => {
                return Err(
                    element.error(format!("expected a condition on colours, found {}", Quoted(other)))
                );
            }
        };
        let [left, right] = two_operands(element)?;
        let (comparison, pairs) = (comparisons[usize::from(wanted)], self.pairs(left, right)?);
        if pairs.len() > 1 && !matches!(comparison, Eq | Ne) {
            return Err(element.error("tuples have no order; compare their components"));
        }
        let compare = |[left, right]: [Operand; 2]| Guard::Compare(left, comparison, right);
        Ok(connect(comparison != Ne, pairs.into_iter().map(compare).collect()))
    }

    fn connective(&mut self, element: Element<'a>, wanted: bool) -> Result<Guard, ReadError> {
        if element.name() == "imply" {
            let [left, right] = two_operands(element)?;
            return Ok(connect(!wanted, vec![self.guard(left, !wanted)?, self.guard(right, wanted)?]));
        }
        let guards = flat_operands(element)?.into_iter().map(|operand| self.guard(operand, wanted));
        let guards = guards.collect::<Result<Vec<_>, _>>()?;
        if guards.is_empty() {
            return Err(element.error(format!("{} has no operands", Quoted(element.name()))));
        }
        Ok(connect((element.name() == "and") == wanted, guards))
    }

    /// The components of two colours, side by side. A constant has the sort of the other side.
    fn pairs(&mut self, left: Element<'a>, right: Element<'a>) -> Result<Vec<[Operand; 2]>, ReadError> {
        if left.name() == "tuple"
            && right.name() == "tuple"
            && left.children().count() == right.children().count()
        {
            let pairs = operands(left)?.into_iter().zip(operands(right)?);
            let pairs = pairs.map(|(left, right)| self.nested(left, |terms| terms.pairs(left, right)));
            return Ok(pairs.collect::<Result<Vec<_>, _>>()?.concat());
        }
        let shapes = match [self.shape_of(left, false)?, self.shape_of(right, false)?] {
            [None, None] => [self.shape_of(left, true)?, self.shape_of(right, true)?],
            shapes => shapes,
        };
        // Integers are compared as such, whichever ranges they lie in.
        let is_integer = |shape: &Option<Shape>| match shape {
            Some(Shape::Simple(sort)) => self.start(*sort).is_some(),
            other => other.is_none(),
        };
        let (are_integers, common) = (shapes.iter().all(is_integer), shapes.iter().flatten().next());
        let mut side = |element: Element<'a>, own: &Option<Shape>| {
            if are_integers && element.name() == "finiteintrangeconstant" {
                let term = Term { variable: None, shift: 0, size: 1 };
                return Ok(vec![Operand { term, start: integer(element, "value")? }]);
            }
            let Some(shape) = own.as_ref().filter(|_| are_integers).or(common) else {
                return Err(element.error("the sort of this colour is not clear; compare it with a variable"));
            };
            let terms = self.colour(element, shape)?.into_iter().zip(shape.components());
            Ok(Vec::from_iter(
                terms.map(|(term, sort)| Operand { term, start: self.start(sort).unwrap_or(0) }),
            ))
        };
        let (left, right) = (side(left, &shapes[0])?, side(right, &shapes[1])?);
        Ok(left.into_iter().zip(right).map(Into::into).collect())
    }

    fn start(&self, sort: SortId) -> Option<i64> {
        match self.declarations.sorts[sort.0].colours {
            Colours::From(start) => Some(start),
            Colours::Named(..) => None,
        }
    }

    /// The sort of a colour, going by its variable, or else `by_name` of its constant.
    fn shape_of(&mut self, mut element: Element<'a>, by_name: bool) -> Result<Option<Shape>, ReadError> {
        while matches!(element.name(), "successor" | "predecessor") {
            element = bare(only_child(element)?)?;
        }
        match element.name() {
            "variable" => Ok(Some(self.declarations.variable(element)?.1)),
            "dotconstant" if by_name => Ok(Some(Shape::DOT)),
            "useroperator" if by_name => self.declarations.sort_of(element.required("declaration")?, element),
            _ => Ok(None),
        }
    }
}

fn two_operands(element: Element<'_>) -> Result<[Element<'_>; 2], ReadError> {
    <[_; 2]>::try_from(operands(element)?).map_err(|operands| {
        element.error(format!("{} has {} operands, but takes 2", Quoted(element.name()), operands.len()))
    })
}

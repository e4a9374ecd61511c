//! Numbers, constants, intervals and invariants. Errors are causes, which the caller places.

use std::collections::HashMap;

use crate::Decimal;
use crate::format::diagnostic::{Quoted, ReadError, Warnings, list, slip_distance};
use crate::format::number::number;
use crate::format::xml::Element;
use crate::limits::MAX_CONSTANT;
use crate::net::{Endpoint, Interval};

fn is_infinity(text: &str) -> bool {
    text == "∞" || text.eq_ignore_ascii_case("inf") || text.eq_ignore_ascii_case("infinity")
}

/// The named integers of a model.
#[derive(Default)]
pub(super) struct Constants<'a> {
    values: Vec<(String, u32)>,
    /// Where each name is in `values`; `None` for the real parameters of stochastic nets.
    index: HashMap<&'a str, Option<usize>>,
}

impl<'a> Constants<'a> {
    pub(super) fn read(
        elements: &[Element<'a>],
        overrides: &[(String, u32)],
        warnings: &mut Warnings,
    ) -> Result<Self, ReadError> {
        let mut constants = Self::default();
        for &element in elements {
            let name = element.required("name")?;
            let slot = (element.attribute("type") != Some("real")).then_some(constants.values.len());
            if constants.index.insert(name, slot).is_some() {
                return Err(element.error(format!("the constant {} is declared twice", Quoted(name))));
            }
            if slot.is_some() {
                let value = match overrides.iter().rfind(|(other, _)| other == name) {
                    Some(&(_, value)) => value,
                    None => saved_value(element, name, warnings)?,
                };
                constants.values.push((name.to_owned(), value));
            }
        }
        for (name, value) in overrides {
            constants.named(name).map_err(|cause| ReadError::new(None, cause))?;
            if *value > MAX_CONSTANT {
                let message =
                    format!("constant {}: {value} is above the limit of {MAX_CONSTANT}", Quoted(name));
                return Err(ReadError::new(None, message));
            }
        }
        Ok(constants)
    }

    pub(super) fn into_values(self) -> Vec<(String, u32)> {
        self.values
    }

    fn named(&self, name: &str) -> Result<u32, String> {
        match self.index.get(name) {
            Some(&Some(slot)) => Ok(self.values[slot].1),
            Some(None) => Err(format!("the constant {} is real, not an integer", Quoted(name))),
            None if self.values.is_empty() => {
                Err(format!("unknown constant {}; the model has none", Quoted(name)))
            }
            None => {
                let known = || self.values.iter().map(|(known, _)| known.as_str());
                let slips = known().filter_map(|known| Some((slip_distance(name, known)?, known)));
                Err(match slips.min_by_key(|&(edits, _)| edits) {
                    Some((_, meant)) => {
                        format!("unknown constant {}; did you mean {}?", Quoted(name), Quoted(meant))
                    }
                    None => format!("unknown constant {}; the model has {}", Quoted(name), list(known())),
                })
            }
        }
    }

    /// A literal or a constant.
    pub(super) fn value(&self, text: &str, limit: u32) -> Result<u32, String> {
        if text.starts_with(|first: char| first.is_alphabetic() || first == '_') {
            self.named(text)
        } else {
            number(text, limit)
        }
    }

    pub(super) fn interval(&self, text: &str) -> Result<Interval, String> {
        if text == "[0,inf)" {
            return Ok(Interval::ANY);
        }
        let bounds =
            text.strip_prefix(['[', '(']).and_then(|rest| rest.strip_suffix([']', ')'])?.split_once(','));
        let Some((lower, upper)) = bounds else {
            return Err(format!("{} is not an interval such as [0,5] or (2,inf)", Quoted(text)));
        };
        let in_interval = |cause| format!("interval {}: {cause}", Quoted(text));
        let value = self.value(lower.trim(), MAX_CONSTANT).map_err(in_interval)?;
        let upper = self.upper_end(upper, text.ends_with(')')).map_err(in_interval)?;
        Ok(Interval { lower: Endpoint { value, strict: text.starts_with('(') }, upper })
    }

    pub(super) fn invariant(&self, text: &str) -> Result<Option<Endpoint>, String> {
        let closed = text.strip_prefix("<=").or_else(|| text.strip_prefix('≤'));
        let Some(bound) = closed.or_else(|| text.strip_prefix('<')) else {
            return Err(format!("{} is not an invariant such as `<= 5` or `< inf`", Quoted(text)));
        };
        self.upper_end(bound, closed.is_none())
            .map_err(|cause| format!("invariant {}: {cause}", Quoted(text)))
    }

    fn upper_end(&self, text: &str, strict: bool) -> Result<Option<Endpoint>, String> {
        let text = text.trim();
        if !is_infinity(text) || text != "inf" && self.index.contains_key(text) {
            Ok(Some(Endpoint { value: self.value(text, MAX_CONSTANT)?, strict }))
        } else if strict {
            Ok(None)
        } else {
            Err("infinity cannot be included; write `inf)` or `< inf`".to_owned())
        }
    }
}

/// The editor runs a model once for each value of a list; a single run takes the first.
fn saved_value(element: Element<'_>, name: &str, warnings: &mut Warnings) -> Result<u32, ReadError> {
    let (text, name) = (element.required("value")?, Quoted(name));
    let parse = |text: &str| {
        number(text.trim(), MAX_CONSTANT).map_err(|cause| element.error(format!("constant {name}: {cause}")))
    };
    let Some((first, others)) = text.split_once(',') else { return parse(text) };
    let value = parse(first)?;
    others.split(',').try_for_each(|other| parse(other).map(drop))?;
    warnings.add(|| {
        element.warning(format!("the constant {name} lists the values {}; {value} is used", Quoted(text)))
    });
    Ok(value)
}

/// Each with its `token` element.
pub(super) fn initial_ages<'a>(place: Element<'a>) -> Result<Vec<(Element<'a>, Decimal)>, ReadError> {
    let lists = place.children().filter(|child| child.name() == "initialMarkingAge");
    let age = |token: Element<'a>| {
        let text = token.required("age")?;
        text.parse()
            .map(|age| (token, age))
            .map_err(|_| token.error(format!("{} is not an age such as 2 or 1.5", Quoted(text))))
    };
    let ages = |list: Element<'a>| match list.label() {
        Some(text) => {
            Err(list.error(format!("expected `token` elements with an `age`, found {}", Quoted(text))))
        }
        None => list.children().map(age).collect::<Result<Vec<_>, _>>(),
    };
    Ok(lists.map(ages).collect::<Result<Vec<_>, _>>()?.concat())
}

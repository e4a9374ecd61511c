//! The arcs of one component, in the editor's spelling and in the engines'.

use std::collections::HashMap;

use super::outline::Outline;
use super::transport::{self, Half};
use super::values::Constants;
use super::{colours, spelling};
use crate::format::diagnostic::{Quoted, ReadError, Warnings};
use crate::format::xml::Element;
use crate::limits::MAX_TOKENS;
use crate::net::{InputArc, Interval, PlaceId, TransitionBuilder};

/// What an id stands for. A place and a transition may have the same one.
#[derive(Clone, Copy, Default)]
pub(super) struct Node {
    pub(super) place: Option<PlaceId>,
    pub(super) transition: Option<usize>,
}

pub(super) type Nodes<'a> = HashMap<&'a str, Node>;

/// The arcs of one transition.
#[derive(Default)]
pub(super) struct Arcs {
    pub(super) inputs: Vec<InputArc>,
    outputs: Vec<(PlaceId, u32)>,
    inhibitors: Vec<(PlaceId, u32)>,
}

impl Arcs {
    pub(super) fn is_empty(&self) -> bool {
        self.inputs.is_empty() && self.outputs.is_empty() && self.inhibitors.is_empty()
    }

    pub(super) fn add_to(self, transition: &mut TransitionBuilder<'_>) {
        for InputArc { place, guard, weight, target } in self.inputs {
            match target {
                Some(target) => transition.transport(place, guard, weight, target),
                None => transition.input(place, guard, weight),
            };
        }
        for (place, weight) in self.outputs {
            transition.output(place, weight);
        }
        for (place, weight) in self.inhibitors {
            transition.inhibitor(place, weight);
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Input,
    Output,
    Inhibitor,
    Transport { target: PlaceId },
    TransportHalf { incoming: bool },
}

pub(super) struct ArcReader<'a, 'b> {
    nodes: &'b Nodes<'a>,
    outline: &'b Outline<'a>,
    constants: &'b Constants<'a>,
    arcs: &'b mut [Arcs],
    warnings: &'b mut Warnings,
    halves: Vec<Half<'a>>,
}

impl<'a, 'b> ArcReader<'a, 'b> {
    pub(super) fn new(
        nodes: &'b Nodes<'a>,
        outline: &'b Outline<'a>,
        constants: &'b Constants<'a>,
        arcs: &'b mut [Arcs],
        warnings: &'b mut Warnings,
    ) -> Self {
        Self { nodes, outline, constants, arcs, warnings, halves: Vec::new() }
    }

    pub(super) fn read(mut self, elements: &[Element<'a>]) -> Result<(), ReadError> {
        elements.iter().try_for_each(|&element| self.read_arc(element))?;
        transport::join(self.halves, self.outline.flat, self.arcs, self.warnings)
    }

    fn read_arc(&mut self, element: Element<'a>) -> Result<(), ReadError> {
        spelling::ARC.check(element, self.warnings)?;
        let (source, target) = (element.required("source")?, element.required("target")?);
        let describe = |cause: &str| format!("arc from {} to {}: {cause}", Quoted(source), Quoted(target));
        let fail = |cause: String| element.error(describe(&cause));
        let (kind, place, transition) = self.connect(element, source, target).map_err(fail)?;

        let inscription = element.field("inscription").unwrap_or_default();
        let (inscription, number) = match inscription.split_once(':') {
            Some((interval, number)) => (interval.trim_end(), Some(number.trim_start())),
            None => (inscription, None),
        };
        let inscription = colours::timing(element, "colorinterval").unwrap_or(inscription);
        let (guard, weight) = self.guard_and_weight(element, kind, inscription).map_err(fail)?;
        let weight = match kind {
            // An inhibitor arc counts tokens of any colour, so its expression means nothing.
            Kind::Inhibitor => weight,
            _ => self.outline.colours.weight(element, weight)?,
        };
        let weight = weight.unwrap_or(1);

        if matches!(kind, Kind::Output | Kind::Inhibitor) && guard.is_some_and(|guard| guard != Interval::ANY)
        {
            if self.outline.flat && kind == Kind::Inhibitor {
                return Err(fail(format!("an inhibitor arc must have [0,inf), not {}", Quoted(inscription))));
            }
            self.warnings
                .add(|| element.warning(describe("the interval is ignored on an output or inhibitor arc")));
        }
        if kind == Kind::Output
            && guard.is_none()
            && !matches!(inscription, "" | "1")
            && inscription.parse() != Ok(weight)
        {
            let inscription = Quoted(inscription);
            self.warnings.add(|| {
                element.warning(describe(&format!(
                    "the inscription {inscription} is ignored; the weight is {weight}"
                )))
            });
        }

        let arcs = &mut self.arcs[transition];
        let input = InputArc { place, guard: guard.unwrap_or(Interval::ANY), weight, target: None };
        match kind {
            Kind::Input => arcs.inputs.push(input),
            Kind::Output => arcs.outputs.push((place, weight)),
            Kind::Inhibitor => arcs.inhibitors.push((place, weight)),
            Kind::Transport { target } => arcs.inputs.push(InputArc { target: Some(target), ..input }),
            Kind::TransportHalf { incoming } => {
                let id = element.attribute("transportID");
                let label = if self.outline.flat { id.or(number) } else { number.or(id) };
                let slot = incoming.then_some(arcs.inputs.len());
                arcs.inputs.extend(incoming.then_some(input));
                self.halves.push(Half { element, transition, slot, label, place, guard, weight });
            }
        }
        Ok(())
    }

    /// An inscription is an interval or a number. Only as a child element is the number a weight.
    fn guard_and_weight(
        &self,
        element: Element<'a>,
        kind: Kind,
        inscription: &str,
    ) -> Result<(Option<Interval>, Option<u32>), String> {
        let is_interval = inscription.starts_with(['[', '(']);
        let mut weight = element.field("weight");
        let guard = if is_interval {
            Some(self.constants.interval(inscription)?)
        } else if weight.is_none() && !inscription.is_empty() && element.attribute("inscription").is_none() {
            weight = Some(inscription);
            None
        } else if kind == Kind::Output || matches!(inscription, "" | "1") {
            None
        } else {
            Some(self.constants.interval(inscription)?)
        };
        if weight.is_none() && element.attribute("inscription").is_some() {
            weight = element.nested_field("inscription").filter(|text| !text.starts_with(['[', '(']));
        }
        let weight = weight.map(|text| self.constants.value(text, MAX_TOKENS)).transpose();
        Ok((guard, weight.map_err(|cause| format!("weight: {cause}"))?))
    }

    /// The kind of an arc, and the place and transition that it joins.
    fn connect(
        &self,
        element: Element<'a>,
        source: &str,
        target: &str,
    ) -> Result<(Kind, PlaceId, usize), String> {
        let node = |id: &str| {
            self.nodes
                .get(id)
                .copied()
                .ok_or_else(|| format!("no place or transition has the id {}", Quoted(id)))
        };
        let (source, target) = (node(source)?, node(target)?);
        let (incoming, outgoing) = (source.place.zip(target.transition), target.place.zip(source.transition));
        let with = |kind, ends: Option<(PlaceId, usize)>, rule: &str| match ends {
            Some((place, transition)) => Ok((kind, place, transition)),
            None => Err(rule.to_owned()),
        };
        let either = |forward, backward| match (incoming, outgoing) {
            (Some(_), Some(_)) => {
                Err("its direction is unclear, as places and transitions share these ids".into())
            }
            (Some(_), None) => with(forward, incoming, ""),
            (None, _) => with(backward, outgoing, "it must join a place and a transition"),
        };
        let kind =
            if element.name() == "arc" { element.field("type").unwrap_or("normal") } else { element.name() };
        let is = |name: &str| kind.eq_ignore_ascii_case(name);
        if is("timed") || is("normal") {
            either(Kind::Input, Kind::Output)
        } else if is("inputArc") {
            with(Kind::Input, incoming, "an input arc must lead from a place to a transition")
        } else if is("outputArc") {
            with(Kind::Output, outgoing, "an output arc must lead from a transition to a place")
        } else if is("tapnInhibitor") || is("inhibitor") || is("inhibitorArc") {
            with(Kind::Inhibitor, incoming, "an inhibitor arc must lead from a place to a transition")
        } else if is("transport") {
            either(Kind::TransportHalf { incoming: true }, Kind::TransportHalf { incoming: false })
        } else if is("transportArc") {
            let rule = "a transport arc must lead from a place through a `transition` to a place";
            let through = node(element.attribute("transition").ok_or(rule)?)?;
            with(
                Kind::Transport { target: target.place.ok_or(rule)? },
                source.place.zip(through.transition),
                rule,
            )
        } else {
            Err(format!("the type {} is not timed, normal, transport or tapnInhibitor", Quoted(kind)))
        }
    }
}

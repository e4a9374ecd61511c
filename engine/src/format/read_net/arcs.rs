//! The arcs of one component, in the editor's spelling and in the engines'.

use std::collections::HashMap;

use super::dots::Mode;
use super::outline::Outline;
use super::transport::{self, Half};
use super::values::Constants;
use super::{pipe, vocabulary};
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
pub(super) struct Arcs<'a> {
    pub(super) inputs: Vec<InputArc>,
    pub(super) outputs: Vec<(PlaceId, u32)>,
    pub(super) inhibitors: Vec<(PlaceId, u32)>,
    /// In a coloured net, where each input is written, with its outgoing half, and where each output is.
    pub(super) input_elements: Vec<(Element<'a>, Option<Element<'a>>)>,
    pub(super) output_elements: Vec<Element<'a>>,
}

impl Arcs<'_> {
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
    arcs: &'b mut [Arcs<'a>],
    warnings: &'b mut Warnings,
    halves: Vec<Half<'a>>,
}

impl<'a, 'b> ArcReader<'a, 'b> {
    pub(super) fn new(
        nodes: &'b Nodes<'a>,
        outline: &'b Outline<'a>,
        constants: &'b Constants<'a>,
        arcs: &'b mut [Arcs<'a>],
        warnings: &'b mut Warnings,
    ) -> Self {
        Self { nodes, outline, constants, arcs, warnings, halves: Vec::new() }
    }

    pub(super) fn read(mut self, elements: &[Element<'a>]) -> Result<(), ReadError> {
        elements.iter().try_for_each(|&element| self.read_arc(element))?;
        transport::join(self.halves, self.outline.dialect.is_flat(), self.arcs, self.warnings)
    }

    fn read_arc(&mut self, element: Element<'a>) -> Result<(), ReadError> {
        vocabulary::ARC.check(element)?;
        let (source, target) = (element.required("source")?, element.required("target")?);
        let describe = |cause: &str| format!("arc from {} to {}: {cause}", Quoted(source), Quoted(target));
        let fail = |cause: String| element.error(describe(&cause));
        let (kind, place, transition) = self.connect(element, source, target).map_err(fail)?;

        let inscription = element.field("inscription").unwrap_or_default();
        let (inscription, number) = match inscription.split_once(':') {
            Some((interval, number)) if is_interval(interval) || interval.is_empty() => {
                (interval.trim_end(), Some(number.trim_start()))
            }
            _ => (inscription, None),
        };
        let plain = Some(inscription).filter(|text| !text.is_empty());
        let inscription = match kind {
            // The editor repeats entries on arcs that have no use for them.
            Kind::Output | Kind::Inhibitor | Kind::TransportHalf { incoming: false } => inscription,
            _ => self.outline.colours.timing(element, "colorinterval", plain)?.unwrap_or_default(),
        };
        let (guard, weight) = self.guard_and_weight(element, kind, inscription).map_err(fail)?;
        let weight = match kind {
            // An inhibitor arc counts tokens of any colour, so its expression means nothing.
            Kind::Inhibitor => weight,
            _ => self.outline.colours.weight(element, weight)?,
        };
        if guard.is_some_and(|guard| guard != Interval::ANY) {
            let interval = Quoted(inscription);
            match kind {
                Kind::Output => {
                    return Err(fail(format!("an output arc cannot have the interval {interval}")));
                }
                Kind::Inhibitor if self.outline.dialect.is_flat() => {
                    return Err(fail(format!("an inhibitor arc must have [0,inf), not {interval}")));
                }
                Kind::Inhibitor => self.warnings.add(|| {
                    element.warning(describe("the interval is ignored on an inhibitor arc, as in the editor"))
                }),
                _ => {}
            }
        }
        let weight = weight.unwrap_or(1);
        let stated = element.attribute("inscription").filter(|_| kind == Kind::Output && guard.is_none());
        for text in stated.into_iter().chain(weight_label(element)).map(pipe::count) {
            if text != "1" && self.constants.value(text, MAX_TOKENS) != Ok(weight) {
                return Err(fail(format!(
                    "the inscription is {}, but the weight is {weight}; put the number of tokens in `weight`",
                    Quoted(text)
                )));
            }
        }

        let arcs = &mut self.arcs[transition];
        let input = InputArc { place, guard: guard.unwrap_or(Interval::ANY), weight, target: None };
        match kind {
            _ if self.outline.colours != Mode::Sorted => {}
            Kind::Input | Kind::TransportHalf { incoming: true } => arcs.input_elements.push((element, None)),
            Kind::Transport { .. } => arcs.input_elements.push((element, Some(element))),
            Kind::Output => arcs.output_elements.push(element),
            Kind::Inhibitor | Kind::TransportHalf { incoming: false } => {}
        }
        match kind {
            Kind::Input => arcs.inputs.push(input),
            Kind::Output => arcs.outputs.push((place, weight)),
            Kind::Inhibitor => arcs.inhibitors.push((place, weight)),
            Kind::Transport { target } => arcs.inputs.push(InputArc { target: Some(target), ..input }),
            Kind::TransportHalf { incoming } => {
                let id = element.attribute("transportID");
                let label = if self.outline.dialect.is_flat() { id.or(number) } else { number.or(id) };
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
        let label = weight_label(element);
        let is_no_guard = kind == Kind::Output
            || matches!(inscription, "" | "1")
            || element.attribute("inscription").is_none();
        let guard = (is_interval(inscription) || !is_no_guard)
            .then(|| self.constants.interval(inscription))
            .transpose()?;
        let weight = element.field("weight").or(label).map(pipe::count);
        let weight = weight.map(|text| self.constants.value(text, MAX_TOKENS)).transpose();
        Ok((guard, weight.map_err(|cause| format!("weight: {cause}"))?))
    }

    /// The kind of an arc, and the place and transition that it joins. Its name, its `type` and its
    /// `arctype` may each give the kind, and must then agree.
    fn connect(
        &self,
        element: Element<'a>,
        source: &str,
        target: &str,
    ) -> Result<(Kind, PlaceId, usize), String> {
        let own = Some(element.name()).filter(|&name| name != "arc");
        let mut kinds = [own, element.field("type"), element.field("arctype")].into_iter().flatten();
        let first = kinds.next().unwrap_or("normal");
        let arc = self.connect_as(element, first, source, target)?;
        let is_transport = matches!(arc.0, Kind::Transport { .. });
        for other in kinds.filter(|&other| !(is_transport && other == "transport")) {
            if self.connect_as(element, other, source, target)? != arc {
                return Err(format!("its kind is given as both {} and {}", Quoted(first), Quoted(other)));
            }
        }
        if !is_transport && element.attribute("transition").is_some() {
            return Err("only a `transportArc` can have the attribute `transition`".to_owned());
        }
        Ok(arc)
    }

    fn connect_as(
        &self,
        element: Element<'a>,
        kind: &str,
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
            Err(format!(
                "the type {} is not supported; only normal, timed, transport and inhibitor arcs are",
                Quoted(kind)
            ))
        }
    }
}

pub(super) fn is_interval(inscription: &str) -> bool {
    inscription.starts_with(['[', '('])
}

/// The weight as PNML has it.
fn weight_label(arc: Element<'_>) -> Option<&str> {
    arc.nested_field("inscription").filter(|text| !is_interval(text))
}

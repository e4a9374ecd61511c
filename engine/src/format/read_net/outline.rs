//! The parts of a model file, the dialect that it is in, and the kind of net that it holds.

use super::colours::{self, Mode};
use crate::format::diagnostic::{Quoted, ReadError, Warnings};
use crate::format::xml::Element;
use crate::limits::MAX_FILE_NODES;

/// Elements that say nothing about behaviour, wherever they stand.
pub(super) fn is_decoration(name: &str) -> bool {
    matches!(name, "graphics" | "arcpath" | "labels" | "toolspecific" | "name")
}

/// One `net` element.
pub(super) struct Component<'a> {
    pub(super) element: Element<'a>,
    pub(super) active: bool,
    pub(super) places: Vec<Element<'a>>,
    pub(super) transitions: Vec<Element<'a>>,
    pub(super) arcs: Vec<Element<'a>>,
}

#[derive(Default)]
pub(super) struct Outline<'a> {
    /// The file is for an engine: it has one component, whose nodes go by their ids.
    pub(super) flat: bool,
    pub(super) colours: Mode,
    pub(super) components: Vec<Component<'a>>,
    pub(super) shared_places: Vec<Element<'a>>,
    pub(super) shared_transitions: Vec<Element<'a>>,
    pub(super) constants: Vec<Element<'a>>,
    pub(super) queries: Vec<Element<'a>>,
    declarations: Vec<Element<'a>>,
    feature: Option<Element<'a>>,
    nodes: usize,
}

impl<'a> Outline<'a> {
    pub(super) fn of(root: Element<'a>, warnings: &mut Warnings) -> Result<Self, ReadError> {
        match root.name() {
            "pnml" => {}
            "property-set" => return Err(root.error("this is a query file, not a model")),
            other => {
                let found = Quoted(other);
                return Err(
                    root.error(format!("not a TAPAAL model: the root element is {found}, not `pnml`"))
                );
            }
        }
        let mut outline = Self::default();
        outline.collect(root, None, warnings)?;
        if outline.components.is_empty() {
            return Err(root.error("the file has no `net` element"));
        }
        outline.colours = match outline.feature("isColored")? {
            Some(true) => Mode::Coloured,
            Some(false) => Mode::Plain,
            None => Mode::Unstated,
        };
        if outline.is_legacy() {
            for Component { element, .. } in outline.components.drain(1..) {
                warnings.add(|| element.warning("only the first net of an old editor file is read"));
            }
        } else if outline.is_flat() {
            outline.flat = true;
            for other in outline.components.split_off(1) {
                let first = &mut outline.components[0];
                first.places.extend(other.places);
                first.transitions.extend(other.transitions);
                first.arcs.extend(other.arcs);
            }
        }
        if !outline.components.iter().any(|component| component.active) {
            warnings.add(|| root.warning("no component is active, so the net is empty"));
        }
        Ok(outline)
    }

    /// Recurses no deeper than the XML nests, which is limited.
    fn collect(
        &mut self,
        parent: Element<'a>,
        net: Option<usize>,
        warnings: &mut Warnings,
    ) -> Result<(), ReadError> {
        for element in parent.children() {
            let name = element.name();
            self.nodes += usize::from(matches!(
                name,
                "net" | "place" | "transition" | "shared-place" | "shared-transition"
            ));
            if self.nodes > MAX_FILE_NODES {
                return Err(element.error(format!("the file is above the limit of {MAX_FILE_NODES} nodes")));
            }
            match (name, net.map(|index| &mut self.components[index])) {
                ("place", Some(component)) => component.places.push(element),
                ("transition", Some(component)) => component.transitions.push(element),
                ("arc" | "inputArc" | "outputArc" | "transportArc" | "inhibitorArc", Some(component)) => {
                    component.arcs.push(element);
                }
                ("net", _) => {
                    self.components.push(Component::empty(element, warnings)?);
                    self.collect(element, Some(self.components.len() - 1), warnings)?;
                }
                ("shared-place", _) => self.shared_places.push(element),
                ("shared-transition", _) => self.shared_transitions.push(element),
                ("constant", _) => self.constants.push(element),
                ("query" | "queries", _) => self.queries.push(element),
                ("declaration", _) => self.declarations.push(element),
                ("feature", _) => self.feature = Some(element),
                ("k-bound" | "custom_distribution", _) => {}
                (name, _) if is_decoration(name) => {}
                _ => {
                    check_wrapper(element, warnings)?;
                    self.collect(element, net, warnings)?;
                }
            }
        }
        Ok(())
    }

    /// Whether the data of places sit in child elements, as the editor's first generation had them.
    fn is_legacy(&self) -> bool {
        self.components[0].places.first().is_some_and(|place| {
            place.attribute("initialMarking").is_none()
                && place.child("invariant").is_some_and(|invariant| invariant.child("value").is_some())
        })
    }

    fn is_flat(&self) -> bool {
        let components = || self.components.iter();
        let first_place = components().flat_map(|component| &component.places).next();
        let has_editor_parts = !self.shared_places.is_empty()
            || !self.shared_transitions.is_empty()
            || !self.queries.is_empty()
            || components().any(|component| component.element.attribute("active").is_some());
        let has_engine_arcs =
            components().flat_map(|component| &component.arcs).any(|arc| arc.name() != "arc");
        let looks_drawn = self.components.len() > 1
            || self.feature.is_some()
            || first_place.is_some_and(|place| place.attribute("positionX").is_some());
        !has_editor_parts && (has_engine_arcs || !looks_drawn)
    }

    fn feature(&self, name: &str) -> Result<Option<bool>, ReadError> {
        self.feature.map_or(Ok(None), |feature| feature.flag(name))
    }

    /// Fails for coloured, game and stochastic nets, at the first element that makes the net one.
    pub(super) fn refuse_other_kinds(&self) -> Result<(), ReadError> {
        let active = || self.components.iter().filter(|component| component.active);
        let transitions = || active().flat_map(|component| &component.transitions).copied();
        let places = active().flat_map(|component| &component.places).chain(&self.shared_places).copied();

        let coloured = colours::first_coloured(&self.declarations, places, transitions());
        let game = match self.feature("isGame")? {
            Some(true) => self.feature,
            _ => (transitions().chain(self.shared_transitions.iter().copied()))
                .find(|transition| transition.attribute("player") == Some("1")),
        };
        let stochastic = match self.feature("isStochastic")? {
            Some(flag) => self.feature.filter(|_| flag),
            // Every exported transition has the constant distribution, stochastic or not.
            None => {
                transitions().find(|t| t.attribute("distribution").is_some_and(|name| name != "constant"))
            }
        };
        let kinds = [("coloured", coloured), ("game", game), ("stochastic", stochastic)];
        let Some(element) = kinds.iter().find_map(|kind| kind.1) else { return Ok(()) };
        let names: Vec<_> = kinds.iter().filter(|kind| kind.1.is_some()).map(|kind| kind.0).collect();
        Err(element.error(format!("{} nets are not supported", names.join(" "))))
    }
}

impl<'a> Component<'a> {
    fn empty(element: Element<'a>, warnings: &mut Warnings) -> Result<Self, ReadError> {
        let active = element.flag("active")?.unwrap_or(true);
        if active && element.attribute("active").is_some_and(|value| value != "true") {
            warnings.add(|| {
                element.warning("this component is read as active, but the editor needs `true` in lower case")
            });
        }
        Ok(Self { element, active, places: Vec::new(), transitions: Vec::new(), arcs: Vec::new() })
    }
}

/// An unknown element may wrap known ones. It must not be a node or an arc that would be lost.
fn check_wrapper(element: Element<'_>, warnings: &mut Warnings) -> Result<(), ReadError> {
    let name = Quoted(element.name());
    match element.name() {
        "page" => {}
        "place" | "transition" | "arc" | "inputArc" | "outputArc" | "transportArc" | "inhibitorArc" => {
            return Err(element.error(format!("{name} stands outside a `net`")));
        }
        _ if ["source", "target", "initialMarking"].iter().any(|key| element.attribute(key).is_some()) => {
            return Err(element.error(format!("{name} is not a known kind of node or arc")));
        }
        _ => warnings.add(|| element.warning(format!("the unknown element {name} is ignored"))),
    }
    Ok(())
}

//! The parts of a model file, the dialect that it is in, and the kind of net that it holds.

use std::collections::HashSet;

use super::dots::{self, Mode};
use super::vocabulary::{self, NET};
use crate::format::diagnostic::{Quoted, ReadError, Warnings};
use crate::format::xml::Element;
use crate::limits::MAX_FILE_NODES;

/// Whose conventions a file follows.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Dialect {
    #[default]
    Editor,
    /// The editor's first generation.
    Legacy,
    /// A net for TAPAAL's engines.
    Engine,
    /// A place/transition net with no sign of TAPAAL.
    Pnml,
}

impl Dialect {
    /// Whether there is one component, whose nodes go by their ids.
    pub(super) fn is_flat(self) -> bool {
        matches!(self, Self::Engine | Self::Pnml)
    }
}

/// What an unknown element may be a slip for.
const PARTS: &[&str] = &[
    "net",
    "page",
    "place",
    "transition",
    "arc",
    "inputArc",
    "outputArc",
    "transportArc",
    "inhibitorArc",
    "shared-place",
    "shared-transition",
    "constant",
    "query",
    "feature",
];

/// One `net` element.
pub(super) struct Component<'a> {
    pub(super) element: Element<'a>,
    pub(super) active: bool,
    pub(super) places: Vec<Element<'a>>,
    pub(super) transitions: Vec<Element<'a>>,
    pub(super) references: Vec<Element<'a>>,
    pub(super) arcs: Vec<Element<'a>>,
}

#[derive(Default)]
pub(super) struct Outline<'a> {
    pub(super) dialect: Dialect,
    pub(super) colours: Mode,
    pub(super) components: Vec<Component<'a>>,
    pub(super) shared_places: Vec<Element<'a>>,
    pub(super) shared_transitions: Vec<Element<'a>>,
    pub(super) constants: Vec<Element<'a>>,
    pub(super) queries: Vec<Element<'a>>,
    pub(super) token_classes: Vec<Element<'a>>,
    pub(super) rates: Vec<Element<'a>>,
    pub(super) declarations: Vec<Element<'a>>,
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
        outline.collect(root, None)?;
        if outline.components.is_empty() {
            return Err(root.error("the file has no `net` element"));
        }
        outline.colours = match outline.feature("isColored")? {
            Some(true) => Mode::Coloured,
            Some(false) => Mode::Plain,
            None => Mode::Unstated,
        };
        outline.dialect = outline.tell_dialect()?;
        if outline.dialect == Dialect::Legacy {
            for Component { element, .. } in outline.components.drain(1..) {
                warnings.add(|| element.warning("only the first net of an old editor file is read"));
            }
        } else if outline.dialect.is_flat() {
            for other in outline.components.split_off(1) {
                let first = &mut outline.components[0];
                first.places.extend(other.places);
                first.transitions.extend(other.transitions);
                first.references.extend(other.references);
                first.arcs.extend(other.arcs);
            }
        }
        let arcs = outline
            .active()
            .filter(|_| outline.colours != Mode::Plain)
            .flat_map(|component| &component.arcs)
            .copied();
        if let Some(node) =
            dots::first_coloured(&outline.declarations, outline.places(), outline.transitions(), arcs)
        {
            if outline.colours == Mode::Plain {
                return Err(node.error(
                    "this node has colours, but the `feature` says `isColored=\"false\"`; make them agree",
                ));
            }
            outline.colours = Mode::Sorted;
        }
        if !outline.components.iter().any(|component| component.active) {
            warnings.add(|| root.warning("no component is active, so the net is empty"));
        }
        Ok(outline)
    }

    /// Recurses no deeper than the XML nests, which is limited.
    fn collect(&mut self, parent: Element<'a>, net: Option<usize>) -> Result<(), ReadError> {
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
                ("referencePlace" | "referenceTransition", Some(component)) => {
                    component.references.push(element)
                }
                ("net", Some(_)) => {
                    let message = "a `net` inside a `net` (a subnet or subprocess) is not supported; \
                                   draw its nodes in the main net";
                    return Err(element.error(message));
                }
                ("net", None) => {
                    self.components.push(Component::empty(element)?);
                    self.collect(element, Some(self.components.len() - 1))?;
                }
                ("page", _) => {
                    vocabulary::PAGE.check_attributes(element)?;
                    self.collect(element, net)?;
                }
                ("shared-place", _) => self.shared_places.push(element),
                ("shared-transition", _) => self.shared_transitions.push(element),
                ("constant", _) => self.constants.push(element),
                ("query" | "queries", _) => self.queries.push(element),
                ("declaration", _) => self.declarations.push(element),
                ("feature", _) => vocabulary::check_feature(element, *self.feature.get_or_insert(element))?,
                ("token" | "tokenclass", _) => self.token_classes.push(element),
                ("definition", _) => self.rates.push(element),
                // Settings and goals of analyses, and variables that only a refused `guard` could use.
                ("k-bound" | "custom_distribution" | "finalmarkings" | "stategroup" | "variables", _) => {}
                (
                    "place" | "transition" | "arc" | "inputArc" | "outputArc" | "transportArc"
                    | "inhibitorArc",
                    None,
                ) => {
                    return Err(element.error(format!("{} stands outside a `net`", Quoted(name))));
                }
                _ => vocabulary::pass(element, parent, &[PARTS])?,
            }
        }
        Ok(())
    }

    pub(super) fn active(&self) -> impl Iterator<Item = &Component<'a>> {
        self.components.iter().filter(|component| component.active)
    }

    /// Those of the active components, and the declarations of shared ones.
    pub(super) fn places(&self) -> impl Iterator<Item = Element<'a>> {
        self.active().flat_map(|component| &component.places).chain(&self.shared_places).copied()
    }

    /// Those of the active components.
    pub(super) fn transitions(&self) -> impl Iterator<Item = Element<'a>> {
        self.active().flat_map(|component| &component.transitions).copied()
    }

    fn tell_dialect(&self) -> Result<Dialect, ReadError> {
        if self.is_legacy() {
            return Ok(Dialect::Legacy);
        }
        let is_timed = self.has_tapaal_markup();
        let is_standard =
            |net: &Component<'_>| net.element.attribute("type").is_some_and(|it| it.starts_with("http"));
        match &self.components[..] {
            [first, second, ..] if !is_timed && is_standard(first) => Err(second
                .element
                .error("a second `net` begins here; in PNML each is a model, so save each in its own file")),
            _ if !self.is_flat() => Ok(Dialect::Editor),
            _ => Ok(if is_timed { Dialect::Engine } else { Dialect::Pnml }),
        }
    }

    /// TAPAAL keeps data in attributes and has its own arc elements, where PNML has labels and `arc`.
    fn has_tapaal_markup(&self) -> bool {
        let is_marked = |element: &Element<'_>| {
            element.name().ends_with("Arc")
                || ["active", "initialMarking", "invariant", "urgent", "inscription"]
                    .iter()
                    .any(|name| element.attribute(name).is_some())
        };
        self.components.iter().any(|net| {
            is_marked(&net.element)
                || net.places.iter().chain(&net.transitions).chain(&net.arcs).any(is_marked)
        })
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

    /// Only such a transition makes a game: the editor saves `isGame` in many nets that have none.
    fn first_of_environment(&self) -> Result<Option<Element<'a>>, ReadError> {
        let used: HashSet<_> = if self.shared_transitions.is_empty() {
            HashSet::new()
        } else {
            self.transitions().filter_map(|copy| copy.field("name").or(copy.attribute("id"))).collect()
        };
        let is_used =
            |shared: &&Element<'a>| shared.attribute("name").is_some_and(|name| used.contains(name));
        for transition in self.transitions().chain(self.shared_transitions.iter().filter(is_used).copied()) {
            match transition.field("player") {
                None | Some("0") => {}
                Some("1") => return Ok(Some(transition)),
                Some(other) => {
                    return Err(transition.error(format!("`player` must be 0 or 1, not {}", Quoted(other))));
                }
            }
        }
        Ok(None)
    }

    /// Fails for game and stochastic nets, at the first element that makes the net one.
    pub(super) fn refuse_other_kinds(&self) -> Result<(), ReadError> {
        let transitions = || self.transitions();
        let game = self.first_of_environment()?;
        let stochastic = match self.feature("isStochastic")? {
            Some(flag) => self.feature.filter(|_| flag),
            // Every exported transition has the constant distribution, stochastic or not.
            None => {
                transitions().find(|t| t.attribute("distribution").is_some_and(|name| name != "constant"))
            }
        };
        let kinds = [("game", game), ("stochastic", stochastic)];
        let Some(element) = kinds.iter().find_map(|kind| kind.1) else { return Ok(()) };
        let names: Vec<_> = kinds.iter().filter(|kind| kind.1.is_some()).map(|kind| kind.0).collect();
        Err(element.error(format!("{} nets are not supported", names.join(" "))))
    }
}

impl<'a> Component<'a> {
    fn empty(element: Element<'a>) -> Result<Self, ReadError> {
        NET.check_attributes(element)?;
        let active = element.flag("active")?.unwrap_or(true);
        if let Some(value) = element.attribute("active").filter(|&value| active && value != "true") {
            let value = Quoted(value);
            return Err(element.error(format!(
                "`active` is {value}, which the editor takes for false; write `true` or `false`"
            )));
        }
        let (places, transitions, references, arcs) = Default::default();
        Ok(Self { element, active, places, transitions, references, arcs })
    }
}

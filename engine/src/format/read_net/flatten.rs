//! Joining the active components into one net, through their shared places and transitions.

use std::collections::{HashMap, HashSet};

use super::arcs::{ArcReader, Arcs, Nodes};
use super::coloured::{self, PlainPlace, PlainTransition};
use super::dots::Mode;
use super::outline::{Component, Outline};
use super::values::{Constants, initial_ages};
use super::{pipe, references, vocabulary};
use crate::colours::Watch;
use crate::format::diagnostic::{Quoted, ReadError, Warnings};
use crate::format::number::number;
use crate::format::xml::Element;
use crate::limits::{MAX_FILE_BYTES, MAX_TOKENS};
use crate::net::{Net, NetError, PlaceId};

/// A transition whose arcs are still being collected.
struct Draft<'a> {
    element: Element<'a>,
    name: String,
    urgent: bool,
    /// An arc of an inactive copy keeps a shared transition in the net.
    has_inactive_arc: bool,
}

/// A declaration of a shared node, and the node once an active component has used it.
type Shared<'a, Id> = HashMap<&'a str, (Element<'a>, Option<Id>)>;

pub(super) struct Flattener<'a, 'b> {
    outline: &'b Outline<'a>,
    constants: &'b Constants<'a>,
    warnings: &'b mut Warnings,
    places: Vec<PlainPlace<'a>>,
    capacities: HashMap<PlaceId, u32>,
    drafts: Vec<Draft<'a>>,
    /// The arcs of each draft.
    arcs: Vec<Arcs<'a>>,
    shared_places: Shared<'a, PlaceId>,
    shared_transitions: Shared<'a, usize>,
    name_bytes: usize,
}

impl<'a, 'b> Flattener<'a, 'b> {
    pub(super) fn new(
        outline: &'b Outline<'a>,
        constants: &'b Constants<'a>,
        warnings: &'b mut Warnings,
    ) -> Self {
        Self {
            outline,
            constants,
            warnings,
            places: Vec::new(),
            capacities: HashMap::new(),
            drafts: Vec::new(),
            arcs: Vec::new(),
            shared_places: Shared::new(),
            shared_transitions: Shared::new(),
            name_bytes: 0,
        }
    }

    /// The net, and the names of the components and shared places that are left out of it.
    pub(super) fn run(mut self, watch: Watch<'_>) -> Result<(Net, Vec<String>), ReadError> {
        self.shared_places = declare(&self.outline.shared_places)?;
        self.shared_transitions = declare(&self.outline.shared_transitions)?;
        let mut inactive = self.add_shared_places()?;
        for (index, component) in self.outline.components.iter().enumerate() {
            let name = component.element.attribute("name").or_else(|| component.element.attribute("id"));
            let name = name.map_or_else(|| format!("TAPN{}", index + 1), str::to_owned);
            if component.active {
                self.add_component(component, (!self.outline.dialect.is_flat()).then_some(&name))?;
            } else {
                inactive.push(name);
            }
        }
        for component in self.outline.components.iter().filter(|component| !component.active) {
            self.note_inactive_arcs(component);
        }
        Ok((self.build(watch)?, inactive))
    }

    /// Adds those that an active component contains, and returns the names of the others.
    fn add_shared_places(&mut self) -> Result<Vec<String>, ReadError> {
        let mut unused = Vec::new();
        if self.shared_places.is_empty() {
            return Ok(unused);
        }
        let used: HashSet<&str> = self
            .outline
            .active()
            .flat_map(|component| &component.places)
            .filter_map(|&place| Some(identify(place).ok()?.1))
            .collect();
        for &element in &self.outline.shared_places {
            let name = element.required("name")?;
            if used.contains(name) {
                let place = self.add_place(element, name.to_owned())?;
                self.shared_places.insert(name, (element, Some(place)));
            } else {
                unused.push(name.to_owned());
            }
        }
        Ok(unused)
    }

    fn add_component(&mut self, component: &Component<'a>, prefix: Option<&str>) -> Result<(), ReadError> {
        let mut nodes = Nodes::with_capacity(component.places.len() + component.transitions.len());
        for &element in &component.places {
            let (id, name) = identify(element)?;
            let place = match self.shared_places.get(name) {
                Some(&(_, Some(place))) => vocabulary::PLACE.check(element).map(|()| place)?,
                _ => {
                    let name = self.local_name(element, prefix, id, name)?;
                    self.add_place(element, name)?
                }
            };
            if nodes.entry(id).or_default().place.replace(place).is_some() {
                return Err(element.error(format!("two places have the id {}", Quoted(id))));
            }
        }
        for &element in &component.transitions {
            let (id, name) = identify(element)?;
            vocabulary::TRANSITION.check(element)?;
            let transition = match self.shared_transitions.get(name) {
                Some(&(declaration, known)) => {
                    self.join_shared_transition(element, name, declaration, known)?
                }
                None => {
                    let name = self.local_name(element, prefix, id, name)?;
                    self.add_transition(element, name, element.flag("urgent")?.unwrap_or(false))
                }
            };
            if nodes.entry(id).or_default().transition.replace(transition).is_some() {
                return Err(element.error(format!("two transitions have the id {}", Quoted(id))));
            }
        }
        references::resolve(&component.references, &mut nodes)?;
        ArcReader::new(&nodes, self.outline, self.constants, &mut self.arcs, self.warnings)
            .read(&component.arcs)
    }

    fn local_name(
        &mut self,
        node: Element<'_>,
        prefix: Option<&str>,
        id: &str,
        name: &str,
    ) -> Result<String, ReadError> {
        let Some(prefix) = prefix else { return Ok(id.to_owned()) };
        // The prefix is repeated in every name, so names could outgrow the file without bound.
        self.name_bytes += prefix.len() + name.len();
        if self.name_bytes > MAX_FILE_BYTES {
            return Err(
                node.error(format!("the names of the nodes pass the limit of {} MiB", MAX_FILE_BYTES >> 20))
            );
        }
        Ok([prefix, name].join("."))
    }

    fn add_place(&mut self, element: Element<'a>, name: String) -> Result<PlaceId, ReadError> {
        vocabulary::PLACE.check(element)?;
        let fail = |cause| element.error(format!("place {}: {cause}", Quoted(&name)));
        let marking =
            element.field("initialMarking").map(|text| number(pipe::count(text), MAX_TOKENS)).transpose();
        let marking = marking.map_err(|cause| fail(format!("the initial marking {cause}")))?;
        let tokens = self.outline.colours.tokens(element, marking)?.unwrap_or(0);
        let invariant = self.outline.colours.timing(element, "colorinvariant", element.field("invariant"))?;
        let invariant = invariant.map_or(Ok(None), |text| self.constants.invariant(text)).map_err(fail)?;
        let capacity = pipe::capacity(element, self.outline.dialect, tokens).map_err(fail)?;
        if capacity.is_some() && self.outline.colours == Mode::Sorted {
            return Err(fail(
                "a `capacity` is not supported in a coloured net; use an inhibitor arc".to_owned(),
            ));
        }
        let place = PlaceId::new(self.places.len());
        self.places.push(PlainPlace { element, name, tokens, invariant });
        self.capacities.extend(capacity.map(|capacity| (place, capacity)));
        Ok(place)
    }

    fn add_transition(&mut self, element: Element<'a>, name: String, urgent: bool) -> usize {
        self.drafts.push(Draft { element, name, urgent, has_inactive_arc: false });
        self.arcs.push(Arcs::default());
        self.drafts.len() - 1
    }

    /// The first active copy decides whether the transition is urgent.
    fn join_shared_transition(
        &mut self,
        copy: Element<'a>,
        name: &'a str,
        declaration: Element<'a>,
        known: Option<usize>,
    ) -> Result<usize, ReadError> {
        if known.is_none() {
            vocabulary::TRANSITION.check(declaration)?;
        }
        let claims = [copy.flag("urgent")?, declaration.flag("urgent")?];
        let index = known.unwrap_or_else(|| {
            self.add_transition(copy, name.to_owned(), claims[0].or(claims[1]).unwrap_or(false))
        });
        self.shared_transitions.insert(name, (declaration, Some(index)));
        let urgent = self.drafts[index].urgent;
        if claims.contains(&Some(!urgent)) {
            let (name, choice) = (Quoted(name), if urgent { "urgent" } else { "not urgent" });
            self.warnings.add(|| {
                copy.warning(format!("the shared transition {name} is {choice}, as in its first copy, though the file also says otherwise"))
            });
        }
        Ok(index)
    }

    fn note_inactive_arcs(&mut self, component: &Component<'a>) {
        let ends = |&arc: &Element<'a>| ["source", "target", "transition"].map(|end| arc.attribute(end));
        let connected: HashSet<&str> = component.arcs.iter().flat_map(ends).flatten().collect();
        for (id, name) in component.transitions.iter().filter_map(|&copy| identify(copy).ok()) {
            if let Some(&(_, Some(index))) = self.shared_transitions.get(name) {
                self.drafts[index].has_inactive_arc |= connected.contains(id);
            }
        }
    }

    fn build(self, watch: Watch<'_>) -> Result<Net, ReadError> {
        let mut transitions = Vec::with_capacity(self.drafts.len());
        for (Draft { element, name, urgent, has_inactive_arc }, mut arcs) in
            self.drafts.into_iter().zip(self.arcs)
        {
            // The editor drops such a transition as it flattens. In a flat net it is always enabled.
            if arcs.is_empty() && !has_inactive_arc && !self.outline.dialect.is_flat() {
                let name = Quoted(&name);
                self.warnings
                    .add(|| element.warning(format!("the transition {name} has no arcs and is left out")));
                continue;
            }
            pipe::respect(&self.capacities, &mut arcs).map_err(|place| {
                let (name, capacity) = (Quoted(&name), self.capacities[&place]);
                self.places[place.index()].element.error(format!(
                    "the transition {name} adds more than this place's capacity of {capacity}, so it can never fire; remove it"
                ))
            })?;
            transitions.push(PlainTransition { element, name, urgent, arcs });
        }
        if self.outline.colours == Mode::Sorted {
            coloured::unfold(&self.outline.declarations, self.constants, &self.places, &transitions, watch)
        } else {
            build_plain(self.places, transitions)
        }
    }
}

fn build_plain(places: Vec<PlainPlace<'_>>, transitions: Vec<PlainTransition<'_>>) -> Result<Net, ReadError> {
    let (mut builder, mut place_elements, mut transition_elements) = (Net::builder(), Vec::new(), Vec::new());
    for PlainPlace { element, name, tokens, invariant } in places {
        let ages = initial_ages(element)?.into_iter().map(|(_, age)| age);
        builder.place(name).tokens(tokens).invariant(invariant).ages(ages);
        place_elements.push(element);
    }
    for PlainTransition { element, name, urgent, arcs } in transitions {
        arcs.add_to(builder.transition(name).urgent(urgent));
        transition_elements.push(element);
    }
    builder.build().map_err(|error| match &error {
        NetError::Place { id, .. } => place_elements[id.index()].error(error.to_string()),
        NetError::Transition { id, .. } => transition_elements[id.index()].error(error.to_string()),
        _ => ReadError::new(None, error.to_string()),
    })
}

fn declare<'a, Id>(declarations: &[Element<'a>]) -> Result<Shared<'a, Id>, ReadError> {
    let mut shared = Shared::with_capacity(declarations.len());
    for &element in declarations {
        let name = element.required("name")?;
        if shared.insert(name, (element, None)).is_some() {
            return Err(element.error(format!("the {} {} is declared twice", element.name(), Quoted(name))));
        }
    }
    Ok(shared)
}

/// The id and the name of a node. Either stands in for the other.
fn identify(node: Element<'_>) -> Result<(&str, &str), ReadError> {
    let (id, name) = (node.attribute("id"), node.field("name"));
    (id.or(name).zip(name.or(id)))
        .ok_or_else(|| node.error(format!("this {} has no id and no name", node.name())))
}

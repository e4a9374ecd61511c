//! The copies of a coloured node that a query picks: `P[red, 2]`, or `t[x = red]`.

use crate::format::colour_names;
use crate::format::diagnostic::{Quoted, list};
use crate::net::{Colour, Colouring, Folded};

/// The name of a node, and what stands in brackets after it.
pub(super) fn split(name: &str) -> Option<(&str, &str)> {
    name.strip_suffix(']')?.split_once('[')
}

/// The copy of `place` with this colour. There is none if that cannot reach it.
pub(super) fn of_place(colouring: &Colouring, place: &Folded, colour: &str) -> Result<Vec<usize>, String> {
    let tuple =
        read(colouring, place, 0..place.sorts.len(), colour, &format!("the place {}", Quoted(&place.name)))?;
    Ok(Vec::from_iter(place.find(&tuple)))
}

/// The copies of `transition` in which some variables have the given colours.
pub(super) fn of_transition(
    colouring: &Colouring,
    transition: &Folded,
    binding: &str,
) -> Result<Vec<usize>, String> {
    let (mut copies, mut parts) = (Vec::from_iter(transition.copies()), binding.split('=').peekable());
    let mut name = parts.next().unwrap_or_default();
    if parts.peek().is_none() {
        return Err(format!("{} is not a binding such as `x = red, y = 2`", Quoted(binding)));
    }
    while let Some(part) = parts.next() {
        let (colour, next) = part.rsplit_once(',').filter(|_| parts.peek().is_some()).unwrap_or((part, ""));
        let Some(variable) = transition.variables.iter().find(|variable| variable.name == name.trim()) else {
            let known = list(transition.variables.iter().map(|variable| variable.name.as_str()));
            let known = if known.is_empty() { "none" } else { &known };
            return Err(format!(
                "{} has no variable {}; it has {known}",
                Quoted(&transition.name),
                Quoted(name.trim())
            ));
        };
        let components = || variable.components.clone();
        let tuple = read(
            colouring,
            transition,
            components(),
            colour,
            &format!("the variable {}", Quoted(&variable.name)),
        )?;
        copies.retain(|&copy| transition.tuple(copy)[components()] == tuple);
        name = next;
    }
    Ok(copies)
}

fn read(
    colouring: &Colouring,
    node: &Folded,
    components: std::ops::Range<usize>,
    text: &str,
    owner: &str,
) -> Result<Vec<Colour>, String> {
    let (sorts, names) =
        (node.sorts[components].iter().map(|sort| &colouring.sorts[sort.0]), colour_names(text));
    if names.len() != sorts.len() {
        let (wanted, text) = (list(sorts.map(|sort| sort.name.as_str())), Quoted(text.trim()));
        return Err(format!("{text} is not a colour of {owner}, which takes one each of {wanted}"));
    }
    let colour = |(sort, name): (&crate::net::Sort, &str)| {
        sort.find(name).ok_or_else(|| {
            let first = Vec::from_iter((0..sort.size.min(11)).map(|colour| {
                let mut name = String::new();
                sort.spell(colour, &mut name);
                name
            }));
            format!(
                "the sort {} has no colour {}; it has {}",
                Quoted(&sort.name),
                Quoted(name),
                list(first.iter().map(String::as_str))
            )
        })
    };
    sorts.zip(names).map(colour).collect()
}

//! The nodes by which one page of a PNML net refers to those of another.

use super::arcs::{Node, Nodes};
use super::vocabulary::REFERENCE;
use crate::format::diagnostic::{Quoted, ReadError};
use crate::format::xml::Element;
use std::collections::HashMap;

/// Makes the id of each reference stand for the node at the end of its chain.
pub(super) fn resolve<'a>(references: &[Element<'a>], nodes: &mut Nodes<'a>) -> Result<(), ReadError> {
    let mut open = HashMap::with_capacity(references.len());
    for &reference in references {
        REFERENCE.check(reference)?;
        let id = reference.required("id")?;
        if nodes.contains_key(id) || open.insert(id, reference).is_some() {
            return Err(reference.error(format!("two nodes have the id {}", Quoted(id))));
        }
    }
    for &start in references {
        let (mut chain, mut id) = (Vec::new(), start.required("id")?);
        while let Some(reference) = open.remove(id) {
            chain.push((id, reference));
            id = reference.required("ref")?;
        }
        let mut node = nodes.get(id).copied().unwrap_or_default();
        for (own, reference) in chain.into_iter().rev() {
            let kind;
            (node, kind) = match reference.name() {
                "referencePlace" => (Node { transition: None, ..node }, "place"),
                _ => (Node { place: None, ..node }, "transition"),
            };
            if node.place.is_none() && node.transition.is_none() {
                let (own, id) = (Quoted(own), Quoted(id));
                return Err(reference.error(format!("the reference {own} leads to {id}, which is no {kind}")));
            }
            nodes.insert(own, node);
        }
    }
    Ok(())
}

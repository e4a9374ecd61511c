//! Words for what a format does not keep.

use tapn_engine::net::Net;

use crate::console::count;

/// How many names a warning lists.
const LISTED: usize = 3;

pub(super) fn names(net: &Net) -> (Vec<String>, Vec<String>) {
    let places = net.places().iter().map(|place| place.name.clone());
    (places.collect(), net.transitions().iter().map(|transition| transition.name.clone()).collect())
}

/// The nodes of `net` that do not answer to their old names. A new component's name does not count.
pub(super) fn renamings(net: &Net, written: (Vec<String>, Vec<String>)) -> Option<String> {
    let is_kept =
        |old: &str, new: &str| old == new || new.split_once('.').is_some_and(|(_, bare)| bare == old);
    let (places, transitions) = names(net);
    let pairs = places.into_iter().zip(written.0).chain(transitions.into_iter().zip(written.1));
    let changed = pairs.filter(|(old, new)| !is_kept(old, new));
    let changed: Vec<_> = changed.map(|(old, new)| format!("`{old}` to `{new}`")).collect();
    (!changed.is_empty())
        .then(|| format!("the format changes {}: {}", count(changed.len(), "name"), list(&changed)))
}

pub(super) fn list(items: &[String]) -> String {
    match items.split_at_checked(LISTED) {
        Some((first, rest @ [_, ..])) => format!("{} and {} more", first.join(", "), rest.len()),
        _ => items.join(", "),
    }
}

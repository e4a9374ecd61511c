//! Names that TAPAAL accepts.

use std::collections::{HashMap, HashSet};

use crate::format::read_query::is_reserved;
use crate::net::Net;

/// The names of the places and of the transitions in flat nets and their queries.
///
/// All are distinct, match `[A-Za-z_][A-Za-z0-9_]*` and are no keyword. A name that is already so
/// stays as it is, and `Oven.Hot` becomes `Oven__Hot`. In a coloured net, `P[a,2]` becomes `P__a_2`.
pub fn flat_names(net: &Net) -> (Vec<String>, Vec<String>) {
    valid_names(net, "", str::to_owned)
}

pub(super) fn is_valid(name: &str) -> bool {
    name.starts_with(|first: char| !first.is_ascii_digit())
        && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
        && !is_reserved(name)
}

/// Valid names for the places and the transitions, without `prefix` and with distinct keys.
pub(super) fn valid_names(net: &Net, prefix: &str, key: fn(&str) -> String) -> (Vec<String>, Vec<String>) {
    let given = || node_names(net).map(|name| name.strip_prefix(prefix).unwrap_or(name));
    // Valid names are claimed first, so that no repaired name can displace one.
    let mut taken = HashSet::new();
    let kept: Vec<bool> = given().map(|name| is_valid(name) && taken.insert(key(name))).collect();
    let mut last_suffix: HashMap<String, usize> = HashMap::new();
    let mut claim = |name: &str| {
        let stem = if net.colouring().is_some() {
            repair(&name.replace('[', "__").replace([']', '(', ')'], ""))
        } else {
            repair(name)
        };
        let suffix = last_suffix.entry(key(&stem)).or_insert(1);
        let mut candidate = stem.clone();
        while !taken.insert(key(&candidate)) {
            *suffix += 1;
            candidate = format!("{stem}_{suffix}");
        }
        candidate
    };
    let mut places: Vec<_> =
        given().zip(kept).map(|(name, kept)| if kept { name.to_owned() } else { claim(name) }).collect();
    let transitions = places.split_off(net.places().len());
    (places, transitions)
}

pub(super) fn node_names(net: &Net) -> impl Iterator<Item = &str> {
    let places = net.places().iter().map(|place| place.name.as_str());
    places.chain(net.transitions().iter().map(|transition| transition.name.as_str()))
}

fn repair(name: &str) -> String {
    let name = name.replace('.', "__").replace(|character: char| !character.is_ascii_alphanumeric(), "_");
    if is_valid(&name) { name } else { format!("_{name}") }
}

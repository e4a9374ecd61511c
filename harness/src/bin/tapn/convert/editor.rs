//! The part of `tapn convert` that makes a file for the TAPAAL editor.

use tapn_engine::TokenBound;
use tapn_engine::format::{self, Drawing, Model, SavedQuery};
use tapn_engine::net::{Net, Transition};
use tapn_engine::query::Query;
use tapn_harness::draw;
use tapn_harness::files::Diagnostic;

use super::losses::{list, names, renamings};
use super::question::Question;
use crate::console;

/// The name, formula and k of a query.
type Entry = (String, Query, u32);

/// The queries that the user asked for, none of which may be left out.
pub(super) fn given_queries(
    net: &Net,
    (input, queries): (String, Vec<SavedQuery>),
    k: Option<TokenBound>,
) -> Result<Vec<Entry>, Diagnostic> {
    queries.iter().map(|saved| entry(net, &input, saved, k)).collect()
}

/// Those of the model's own queries that can be carried over.
pub(super) fn saved_queries(
    model: &Model,
    input: &str,
    k: Option<TokenBound>,
    losses: &mut Vec<String>,
) -> Result<Vec<Entry>, Diagnostic> {
    let mut carried = Vec::new();
    for (number, saved) in (1..).zip(&model.queries) {
        let mut lose = |what: &str| losses.push(format!("query {number} (`{}`) {what}", saved.name));
        match &saved.query {
            _ if !saved.active => lose("is left out: it is inactive"),
            Err(problem) => lose(&format!("is left out: {problem}")),
            Ok(query) if k.is_none() && saved.k.is_none() => {
                console::warn(input, &saved.warnings);
                lose("has no capacity and gets 0 extra tokens");
                carried.push((saved.name.clone(), query.clone(), model.net.initial_tokens()));
            }
            Ok(_) => carried.push(entry(&model.net, input, saved, k)?),
        }
    }
    if carried.is_empty() && k.is_some() {
        return Err(Diagnostic::new(input, "it holds no query to save -k with; give one with --query"));
    }
    Ok(carried)
}

fn entry(net: &Net, input: &str, saved: &SavedQuery, k: Option<TokenBound>) -> Result<Entry, Diagnostic> {
    let question = Question::new(input, saved, k)?;
    Ok((saved.name.clone(), question.query.clone(), question.deciding_k(net)?))
}

/// The text of the file. It is read again, to tell the user how it differs.
pub(super) fn file(
    net: &Net,
    queries: &[Entry],
    saved: Option<Drawing>,
    losses: &mut Vec<String>,
) -> Result<String, Box<dyn std::error::Error>> {
    let layout = if saved.is_some() { "is written" } else { "is laid out anew" };
    let text = format::write_drawn_tapn(net, queries, &saved.unwrap_or_else(|| draw::drawing(net)))?;
    let written = format::read_model(text.as_bytes())
        .map_err(|error| format!("as an editor file it could not be read again: {}", error.message()))?;
    for ((name, query, _), saved) in queries.iter().zip(&written.queries) {
        // Writing adds parentheses, which can take a query past the limit on nesting.
        if let Err(problem) = &saved.query {
            losses.push(format!("query `{name}` is written, but tapn cannot read it again: {problem}"));
        }
        if saved.name != *name {
            losses
                .push(format!("query `{name}` is saved as `{}`, a name that the editor can run", saved.name));
        }
        losses.extend(format::editor_obstacle(net, query).map(|why| format!("query `{name}`: {why}")));
    }
    losses.extend(changed_arcs(&net.with_counters(), &written.net));
    losses.extend(renamings(net, names(&written.net)));
    losses.push(format!("the net {layout} as one component; any notes and engine options are left out"));
    Ok(text)
}

fn changed_arcs(net: &Net, written: &Net) -> Vec<String> {
    let those = |is_changed: fn(&Transition, &Transition) -> bool| {
        let pairs = net.transitions().iter().zip(written.transitions());
        Vec::from_iter(
            pairs.filter(|(old, new)| is_changed(old, new)).map(|(old, _)| format!("`{}`", old.name)),
        )
    };
    let merged = those(|old, new| {
        new.inputs.len() < old.inputs.len()
            || new.outputs.len() < old.outputs.len()
            || new.inhibitors.len() < old.inhibitors.len()
    });
    let mut changes = Vec::new();
    if !merged.is_empty() {
        changes.push(format!("parallel arcs that differ only in weight are merged at {}", list(&merged)));
    }
    if let Some(added) = written.places().get(net.places().len()) {
        changes.push(format!(
            "a transition must move a token, so the file gives {} a loop through `{}`, whose token adds 1 to k",
            list(&those(|old, new| new.inputs.len() > old.inputs.len())),
            added.name
        ));
    }
    changes
}

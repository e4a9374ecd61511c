//! How the result of a search is printed.

use std::collections::BTreeMap;
use std::fmt::{self, Formatter};
use std::path::Path;

use serde::Serialize;
use tapn_harness::answer::Search;

use crate::console::count;

/// The fields of `result`, the path of its model, and the constants that were set.
pub(crate) fn json_line(
    model: &Path,
    constants: &[(String, u32)],
    result: &impl Serialize,
) -> serde_json::Result<String> {
    #[derive(Serialize)]
    struct Line<'a, T> {
        #[serde(flatten)]
        result: T,
        model: &'a str,
        #[serde(skip_serializing_if = "BTreeMap::is_empty")]
        constants: BTreeMap<&'a str, u32>,
    }
    let constants = constants.iter().map(|(name, value)| (name.as_str(), *value)).collect();
    serde_json::to_string(&Line { result, model: &model.to_string_lossy(), constants })
}

pub(crate) fn write_search(f: &mut Formatter<'_>, search: &Search) -> fmt::Result {
    let Search { k, explored, stored, seconds, .. } = search;
    write!(f, "\n  k = {k}, at most {} seen; ", count(search.max_tokens, "token"))?;
    write!(f, "{} discovered, {explored} explored, {stored} stored; ", count(search.discovered, "marking"))?;
    f.write_str(&duration(*seconds))
}

pub(crate) fn duration(seconds: f64) -> String {
    if seconds < 1.0 { format!("{:.2} ms", seconds * 1e3) } else { format!("{seconds:.2} s") }
}

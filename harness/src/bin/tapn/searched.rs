//! How the result of a search is printed.

use std::fmt::{self, Formatter};
use std::path::Path;

use serde::Serialize;
use tapn_harness::answer::Search;

use crate::console::count;

/// The fields of `result`, and the path of its model.
pub(crate) fn json_line(model: &Path, result: &impl Serialize) -> serde_json::Result<String> {
    #[derive(Serialize)]
    struct Line<'a, T> {
        #[serde(flatten)]
        result: T,
        model: &'a str,
    }
    serde_json::to_string(&Line { result, model: &model.to_string_lossy() })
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

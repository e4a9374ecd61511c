//! The question that engines are compared on.

use std::path::Path;

use tapn_engine::format::{WriteError, write_flat, write_query, write_tapn};
use tapn_engine::limits::MAX_TOKENS;
use tapn_engine::net::Net;
use tapn_engine::query::Query;

use crate::shared::draw;
use crate::shared::files::{self, Diagnostic};

pub(crate) const MODEL_FILE: &str = "model.xml";
pub(crate) const QUERY_FILE: &str = "query.q";
pub(crate) const EDITOR_FILE: &str = "model.tapn";

/// A query on a net, to be answered within a bound.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Case {
    /// The net.
    pub net: Net,
    /// The query, over the places of `net`.
    pub query: Query,
    /// The most tokens that a marking may hold. At least the initial tokens.
    pub k: u32,
}

impl Case {
    /// Asks `query` of `net` with at most `k` tokens.
    pub fn new(net: Net, query: Query, k: u32) -> Self {
        Self { net, query, k }
    }

    /// Writes the flat net and the query to `folder`, which is created. Their k is left to the caller.
    ///
    /// Beside them goes the whole case as a file for the editor, or else the reason is returned.
    pub(crate) fn save(&self, folder: &Path) -> Result<Option<WriteError>, Diagnostic> {
        files::create_folder(folder)?;
        files::write(&folder.join(MODEL_FILE), write_flat(&self.net))?;
        files::write(
            &folder.join(QUERY_FILE),
            format!("{}\n", write_query(&self.net, &self.query).trim_end()),
        )?;
        let queries = [("query".to_owned(), self.query.clone(), self.k)];
        let path = folder.join(EDITOR_FILE);
        match write_tapn(&self.net, &queries, &draw::positions(&self.net)) {
            Ok(text) => files::write(&path, text).map(|()| None),
            // The folder may hold the file of an earlier case.
            Err(refusal) => files::remove(&path).map(|()| Some(refusal)),
        }
    }

    /// Reads what [`save`](Self::save) wrote.
    pub(crate) fn load(folder: &Path, k: u32) -> Result<Self, Diagnostic> {
        let (model, path) = (files::load_model(&folder.join(MODEL_FILE))?, folder.join(QUERY_FILE));
        let Ok([saved]) = <[_; 1]>::try_from(files::load_queries(&model, &path)?) else {
            return Err(Diagnostic::new(path.display(), "it must hold exactly one query"));
        };
        let query = saved.query.map_err(|problem| Diagnostic::new(path.display(), problem))?;
        let tokens = model.net.initial_tokens();
        if !(tokens..=MAX_TOKENS).contains(&k) {
            let why =
                format_args!("k is {k}, but must lie between the {tokens} initial tokens and {MAX_TOKENS}");
            return Err(Diagnostic::new(folder.display(), why));
        }
        Ok(Self::new(model.net, query, k))
    }
}

//! The question that engines are compared on.

use std::path::Path;
use std::sync::Arc;

use tapn_engine::format::{
    Model, WriteError, query_text, read_model, write_drawn_tapn, write_flat, write_query,
};
use tapn_engine::limits::MAX_TOKENS;
use tapn_engine::net::Net;
use tapn_engine::query::{Predicate, Query};

use crate::shared::coloured::Design;
use crate::shared::draw;
use crate::shared::files::{self, Diagnostic};

pub(crate) const MODEL_FILE: &str = "model.xml";
pub(crate) const QUERY_FILE: &str = "query.q";
pub(crate) const EDITOR_FILE: &str = "model.tapn";
const DESIGN_FILE: &str = "design.json";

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
    /// The text of the file that `net` was unfolded from, if there is one.
    pub(crate) file: Option<Arc<str>>,
    /// What that was written from, if the harness made it.
    pub(crate) designed: Option<Arc<Designed>>,
}

/// A coloured net, and a query about its outline.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Designed {
    pub design: Design,
    pub query: Query,
}

impl Designed {
    /// The query as text.
    pub fn text(&self) -> String {
        self.design.spell(&self.query).unwrap_or_default()
    }

    /// What the engine reads in `file`, which holds the design.
    pub fn read(&self, file: &str) -> Result<(Net, Query), Box<dyn std::error::Error>> {
        let model = read_model(file.as_bytes())?;
        let query = model.parse_query(&self.text())?.query?;
        Ok((model.net, query))
    }
}

impl Case {
    /// Asks `query` of `net` with at most `k` tokens.
    pub fn new(net: Net, query: Query, k: u32) -> Self {
        Self { net, query, k, file: None, designed: None }
    }

    /// The case that the engine makes of a design. If it fails to, the net is empty, and a check finds the fault.
    pub(crate) fn designed(design: Design, query: Query, k: u32) -> Self {
        let file =
            design.to_xml(&design.used_places(design.counted(&query).into_iter().map(|&(place, _)| place)));
        let designed = Designed { design, query };
        let read = std::panic::catch_unwind(|| designed.read(&file).ok()).ok().flatten();
        let (net, query) = read.unwrap_or_else(|| {
            (
                Net::builder().build().expect("an empty net is one"),
                Query::new(designed.query.quantifier, Predicate::Constant(true)),
            )
        });
        Self { net, query, k, file: Some(file.into()), designed: Some(designed.into()) }
    }

    /// The texts of its model and its query, for tapn. They are flat unless the net came from a coloured file.
    pub(crate) fn texts(&self) -> (String, String) {
        match (&self.file, &self.designed) {
            (Some(file), Some(designed)) => (file.to_string(), designed.text()),
            (Some(file), None) => (file.to_string(), query_text(&self.net, &self.query)),
            (None, _) => (write_flat(&self.net), write_query(&self.net, &self.query)),
        }
    }

    /// Writes the net and the query to `folder`, which is created. Their k is left to the caller.
    ///
    /// Beside them goes the whole case as a file for the editor, or else the reason is returned.
    pub(crate) fn save(&self, folder: &Path) -> Result<Option<WriteError>, Diagnostic> {
        files::create_folder(folder)?;
        let (model, query) = self.texts();
        files::write(&folder.join(MODEL_FILE), model)?;
        files::write(&folder.join(QUERY_FILE), format!("{}\n", query.trim_end()))?;
        match &self.designed {
            Some(designed) => files::write_json(&folder.join(DESIGN_FILE), &designed.design)?,
            None => files::remove(&folder.join(DESIGN_FILE))?,
        }
        let queries = [("query".to_owned(), self.query.clone(), self.k)];
        let path = folder.join(EDITOR_FILE);
        match write_drawn_tapn(&self.net, &queries, &draw::drawing(&self.net)) {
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
        let file = files::read_text(&folder.join(MODEL_FILE))?;
        // A design that is damaged, or that the model has been edited away from, cannot judge it.
        let is_current =
            |designed: &Self| designed.file.as_deref().is_some_and(|own| own.lines().eq(file.lines()));
        Ok(Self::load_design(folder, k).filter(is_current).unwrap_or_else(|| Self {
            file: model.net.colouring().map(|_| file.into()),
            ..Self::new(model.net, query, k)
        }))
    }

    fn load_design(folder: &Path, k: u32) -> Option<Self> {
        let design: Design = serde_json::from_str(&files::read_text(&folder.join(DESIGN_FILE)).ok()?).ok()?;
        let outline = Model::from(design.is_whole().then(|| design.outline())??);
        let query = files::load_queries(&outline, &folder.join(QUERY_FILE)).ok()?.pop()?.query.ok()?;
        Some(Self::designed(design, query, k))
    }
}

//! Which models a subcommand reads, and which of their queries it takes.

use std::borrow::Cow;
use std::collections::HashMap;
use std::path::{Path, PathBuf};

use tapn_engine::format::{Model, SavedQuery, holds_model, query_text};
use tapn_harness::files::{self, Diagnostic};

#[derive(clap::Args)]
pub(crate) struct Selection {
    /// Files of the TAPAAL editor or flat nets, or one of them and a query file
    #[arg(value_name = "MODEL", required = true)]
    files: Vec<PathBuf>,
    /// A text query or an XML property set, to use instead of the saved queries
    #[arg(long, value_name = "FILE")]
    query_file: Option<PathBuf>,
    /// A query to use instead of the saved ones, such as 'EF Done >= 1'
    #[arg(long, value_name = "TEXT", conflicts_with_all = ["query_file", "select"])]
    query: Option<String>,
    /// Answer only this query, by its position in the file (from 1) or its name
    #[arg(long, value_name = "N|NAME")]
    select: Option<String>,
}

/// The files of a call, sorted by their roles.
pub(crate) struct Inputs<'a> {
    pub(crate) models: &'a [PathBuf],
    /// With its bytes, as it may be a pipe that can be read only once.
    query_file: Option<(&'a Path, Vec<u8>)>,
    /// The bytes of the models that are pipes, likewise.
    piped: HashMap<&'a Path, Vec<u8>>,
}

impl Inputs<'_> {
    pub(crate) fn bytes(&self, model: &Path) -> Result<Cow<'_, [u8]>, Diagnostic> {
        self.piped
            .get(model)
            .map_or_else(|| files::read_input(model).map(Cow::from), |bytes| Ok(bytes.into()))
    }
}

impl Selection {
    pub(crate) fn paths(&self) -> impl Iterator<Item = &PathBuf> {
        self.files.iter().chain(&self.query_file)
    }

    /// Whether anything but one model is named.
    pub(crate) fn names_a_query(&self) -> bool {
        self.paths().count() > 1 || self.query.is_some() || self.select.is_some()
    }

    /// The second of exactly two files is a query file, unless its contents are a model.
    pub(crate) fn inputs(&self) -> Result<Inputs<'_>, Diagnostic> {
        let mut piped = HashMap::new();
        for path in self.files.iter().filter(|path| path.exists() && !path.is_file() && !path.is_dir()) {
            piped.insert(path.as_path(), files::read_input(path)?);
        }
        let mut inputs = Inputs { models: &self.files, query_file: None, piped };
        if let [model, second] = &self.files[..] {
            let bytes = inputs.bytes(second)?.into_owned();
            if !holds_model(&bytes) {
                if self.query.is_some() || self.query_file.is_some() {
                    let cause =
                        "it is no model, and a query file cannot be used with --query or --query-file";
                    return Err(Diagnostic::new(second.display(), cause));
                }
                (inputs.models, inputs.query_file) = (std::slice::from_ref(model), Some((&**second, bytes)));
            }
        }
        if let Some(path) = &self.query_file {
            inputs.query_file = Some((path, files::read_input(path)?));
        }
        Ok(inputs)
    }

    /// Where the queries come from, for messages, and at least one query. Each has a name.
    pub(crate) fn queries(
        &self,
        model: &Model,
        path: &Path,
        inputs: &Inputs<'_>,
    ) -> Result<(String, Vec<SavedQuery>), Diagnostic> {
        let (input, mut queries) = match (&self.query, &inputs.query_file) {
            (Some(text), _) => {
                let query = model.parse_query(text).map_err(|error| Diagnostic::error("--query", &error))?;
                ("--query".to_owned(), vec![query])
            }
            (None, Some((file, bytes))) => {
                let queries =
                    model.read_queries(bytes).map_err(|error| Diagnostic::error(file.display(), &error));
                (file.display().to_string(), queries?)
            }
            (None, None) => (path.display().to_string(), model.queries.clone()),
        };
        if queries.is_empty() {
            return Err(Diagnostic::new(
                input,
                "it holds no query; give one with --query or in a query file",
            ));
        }
        for (saved, position) in queries.iter_mut().zip(1..).filter(|(saved, _)| saved.name.is_empty()) {
            saved.name = match &saved.query {
                Ok(query) => query_text(&model.net, query),
                Err(_) => format!("query {position}"),
            };
        }
        match choose(queries, self.select.as_deref()) {
            Ok(chosen) => Ok((input, chosen)),
            Err(cause) => Err(Diagnostic::new(input, cause)),
        }
    }
}

fn choose(mut queries: Vec<SavedQuery>, select: Option<&str>) -> Result<Vec<SavedQuery>, String> {
    let position = select.and_then(|text| text.parse::<usize>().ok());
    if let Some(position) = position.filter(|position| (1..=queries.len()).contains(position)) {
        return Ok(vec![queries.swap_remove(position - 1)]);
    }
    let wanted = |query: &SavedQuery| select.map_or(query.active, |name| query.name == name);
    if queries.iter().any(wanted) {
        queries.retain(wanted);
        return Ok(queries);
    }
    let cause = select.map_or("no query is active;".to_owned(), |name| match nearest(name, &queries) {
        Some(meant) => format!("there is no query `{name}`; did you mean `{meant}`?"),
        None => format!("there is no query `{name}`;"),
    });
    let list: String = queries.iter().zip(1..).map(|(query, n)| format!("\n  {n}  {}", query.name)).collect();
    Err(format!("{cause} --select takes one of these:{list}"))
}

/// The name of a query that `typed` could be a slip for.
fn nearest<'a>(typed: &str, queries: &'a [SavedQuery]) -> Option<&'a str> {
    const ALIKE: f64 = 0.6;
    let typed = typed.to_lowercase();
    let names = queries.iter().map(|query| &*query.name).filter(|name| name.len() <= 2 * typed.len() + 2);
    let scored =
        names.map(|name| (strsim::normalized_damerau_levenshtein(&typed, &name.to_lowercase()), name));
    scored.filter(|&(score, _)| score >= ALIKE).max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, name)| name)
}

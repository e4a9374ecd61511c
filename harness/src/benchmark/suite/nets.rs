//! The nets of a benchmark: members of a family, or a file with other values for one constant.

use std::error::Error;
use std::path::Path;

use tapn_engine::format::{Model, SavedQuery, query_text, read_model_with};
use tapn_engine::limits::MAX_TOKENS;
use tapn_engine::net::Net;
use tapn_engine::query::Query;

use super::folder;
use super::text::{BenchmarkText, Name, Select};
use crate::Case;
use crate::benchmark::families;
use crate::shared::answer::Verdict;
use crate::shared::files::{self, Diagnostic};

/// A family that is scaled by a delay gets harder as the delay shrinks.
const DELAY: &str = "delay";

pub(super) type Cause = Box<dyn Error>;

#[derive(Debug)]
pub(crate) struct Nets {
    pub(crate) name: String,
    /// What the size counts; empty for a net that has no size.
    pub(crate) parameter: String,
    pub(crate) description: String,
    /// From easy to hard.
    pub(crate) instances: Vec<Instance>,
    pub(super) warnings: Vec<Diagnostic>,
}

#[derive(Debug)]
pub(crate) struct Instance {
    pub(crate) size: u32,
    /// Or why it is left out.
    pub(crate) case: Result<Case, String>,
    pub(crate) expected: Option<Verdict>,
}

impl Nets {
    /// One, unless `text` names many models. Paths in it start from `folder`.
    pub(super) fn of(text: &BenchmarkText, folder: &Path) -> Result<Vec<Self>, Cause> {
        let mut nets = match (&text.family, &text.model) {
            (Some(family), None) => of_family(family, text)?,
            (None, Some(model)) if folder::is_many(&folder.join(model)) => {
                return folder::nets(folder, model, text);
            }
            (None, Some(model)) => of_file(&folder.join(model), text, folder)?,
            _ => Err("give either a `family` or a `model`")?,
        };
        nets.name = text.name.as_deref().map_or(nets.name, str::to_owned);
        Ok(vec![nets])
    }

    /// A net without a size.
    pub(super) fn single(name: String, description: String, instance: Instance) -> Self {
        Self { name, parameter: String::new(), description, instances: vec![instance], warnings: Vec::new() }
    }
}

/// `file` is what `net` was read from, if it has its constants as they were saved. Only that lets tapn see colours.
pub(super) fn case_of(net: Net, query: Query, k: u32, file: Option<(&Path, &[u8])>) -> Result<Case, Cause> {
    let tokens = net.initial_tokens();
    if !(tokens..=MAX_TOKENS).contains(&k) {
        Err(format!("k is {k}, but must lie between the {tokens} initial tokens and {MAX_TOKENS}"))?;
    }
    let file =
        file.filter(|_| net.colouring().is_some()).map(|(path, bytes)| files::text_of(path.display(), bytes));
    Ok(Case { file: file.transpose()?.map(Into::into), ..Case::new(net, query, k) })
}

fn of_family(name: &str, text: &BenchmarkText) -> Result<Nets, Cause> {
    let family = families::find(name).ok_or_else(|| {
        let names = Vec::from_iter(families::ALL.iter().map(|family| family.name)).join(", ");
        format!("there is no family `{name}`; there are {names}")
    })?;
    let for_files = [
        ("constant", text.constant.is_some()),
        ("description", text.description.is_some()),
        ("query", text.query.is_some()),
        ("query-file", text.query_file.is_some()),
        ("expected", text.expected.is_some()),
    ];
    if let Some((key, _)) = for_files.iter().find(|(_, given)| *given) {
        Err(format!("`{key}` goes with a `model`; a family brings its own"))?;
    }
    let is_liveness = match &text.select {
        Some(Select::Name(name)) if name == "liveness" => true,
        Some(_) => Err("of a family, `select` can only choose the query \"liveness\"")?,
        None => false,
    };
    let mut instances = Vec::new();
    let sizes = &text.sizes.as_ref().ok_or("a family needs `sizes`")?.0;
    let bounds = text.k.as_ref().map(|k| k.spread("k", sizes.len())).transpose()?;
    for (index, &size) in sizes.iter().enumerate() {
        let families::Instance { net, query, k, expected, file } =
            if is_liveness { family.liveness_at(size) } else { family.at(size) }?;
        let case = case_of(net, query, bounds.as_ref().map_or(k, |bounds| bounds[index]), None)?;
        instances.push(Instance { size, case: Ok(Case { file, ..case }), expected: Some(expected.into()) });
    }
    instances.sort_by_key(|instance| instance.size);
    if family.parameter.ends_with(DELAY) {
        instances.reverse();
    }
    let (name, description) = match instances.first().filter(|_| is_liveness) {
        Some(Instance { case: Ok(case), .. }) => {
            // The first sentence tells of the net, and the others of its usual query.
            let (net, query) =
                (family.description.split_inclusive(". ").next(), query_text(&case.net, &case.query));
            (
                format!("{name}-liveness"),
                format!("{} The query is {query}.", net.unwrap_or_default().trim_end()),
            )
        }
        _ => (name.to_owned(), family.description.to_owned()),
    };
    Ok(Nets { name, parameter: family.parameter.to_owned(), description, instances, warnings: Vec::new() })
}

fn of_file(path: &Path, text: &BenchmarkText, folder: &Path) -> Result<Nets, Cause> {
    let sizes = match (&text.constant, &text.sizes) {
        (Some(_), Some(sizes)) => sizes.0.clone(),
        (None, None) => vec![0],
        _ => Err("`constant` and `sizes` go together: the sizes are the constant's values")?,
    };
    let verdicts =
        text.expected.as_ref().map(|verdict| verdict.spread("expected", sizes.len())).transpose()?;
    let bounds = text.k.as_ref().map(|k| k.spread("k", sizes.len())).transpose()?;
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    let mut nets = Nets {
        name: text.name.clone().map_or_else(|| Name::try_from(stem.into_owned()), Ok)?.to_string(),
        parameter: text.constant.as_deref().unwrap_or_default().to_owned(),
        description: text.description.clone().unwrap_or_default(),
        instances: Vec::new(),
        warnings: Vec::new(),
    };
    let bytes = files::read_input(path)?;
    for (index, size) in sizes.into_iter().enumerate() {
        let constants = Vec::from_iter(text.constant.iter().map(|name| (name.to_string(), size)));
        let mut case = || -> Result<Case, Cause> {
            let model = read_model_with(&bytes, &constants)
                .map_err(|error| Diagnostic::error(path.display(), &error))?;
            let saved = query(&model, text, folder)?;
            if index == 0 {
                let of_model =
                    model.warnings.iter().map(|warning| Diagnostic::warning(path.display(), warning));
                let input = format!("the query of `{}`", nets.name);
                nets.warnings
                    .extend(of_model.chain(saved.warnings.iter().map(|it| Diagnostic::warning(&input, it))));
            }
            let query = saved.query.map_err(|problem| format!("its query cannot be answered: {problem}"))?;
            let k = bounds.as_ref().map(|bounds| bounds[index]).or(saved.k);
            let k = k.ok_or("give `k`, as no capacity is saved with the query")?;
            case_of(model.net, query, k, constants.is_empty().then_some((path, &bytes)))
        };
        let case = case().map_err(|cause| match text.constant.as_deref() {
            Some(constant) => format!("with {constant} = {size}: {cause}").into(),
            None => cause,
        })?;
        let expected = verdicts.as_ref().map(|verdicts| verdicts[index].into());
        nets.instances.push(Instance { size, case: Ok(case), expected });
    }
    Ok(nets)
}

/// The queries that `text` gives for `model`, or else its own.
pub(super) fn queries(model: &Model, text: &BenchmarkText, folder: &Path) -> Result<Vec<SavedQuery>, Cause> {
    Ok(match (&text.query, &text.query_file) {
        (Some(query), None) => {
            vec![model.parse_query(query).map_err(|error| Diagnostic::error("query", &error))?]
        }
        (None, Some(file)) => files::load_queries(model, &folder.join(file))?,
        (None, None) => model.queries.clone(),
        (Some(_), Some(_)) => Err("give either a `query` or a `query-file`")?,
    })
}

/// The one query that `text` asks of `model`.
fn query(model: &Model, text: &BenchmarkText, folder: &Path) -> Result<SavedQuery, Cause> {
    let queries = queries(model, text, folder)?;
    let chosen = queries
        .iter()
        .zip(1..)
        .filter(|&(query, position)| Select::chooses(text.select.as_ref(), query, position));
    match Vec::from_iter(chosen)[..] {
        [(query, _)] => Ok(query.clone()),
        _ if queries.is_empty() => Err("the model holds no query; give a `query` or a `query-file`")?,
        _ => {
            let list =
                queries.iter().zip(1..).map(|(query, position)| format!("\n  {position}  {}", query.name));
            Err(format!("`select` must choose one of these queries:{}", String::from_iter(list)))?
        }
    }
}

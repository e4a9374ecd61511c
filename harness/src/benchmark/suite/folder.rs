//! Many models at once: a net for each query that is saved in one, or lies beside it.

use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};

use serde::Deserialize;
use tapn_engine::format::{Model, SavedQuery, holds_model, query_text, read_model};
use tapn_engine::{Options, verify};

use super::nets::{Cause, Instance, Nets, case_of};
use super::text::{BenchmarkText, Select};
use crate::shared::files::{self, Diagnostic};

const EXTENSIONS: [&str; 4] = ["tapn", "xml", "pnml", "q"];
/// Says where the files of its folder come from.
const SOURCES: &str = "SOURCES.csv";
/// A query without a saved k gets the one that settles it within so many markings, or else this much room.
const SETTLING: (u64, u32) = (200_000, 4);

#[derive(Deserialize)]
struct Source {
    file: PathBuf,
    repository: String,
    commit: String,
    path: String,
}

/// Whether `pattern` stands for several files.
pub(super) fn is_many(pattern: &Path) -> bool {
    pattern.is_dir() || !pattern.exists() && pattern.to_string_lossy().contains(['*', '?', '['])
}

/// The nets of a file, of a folder with all below it, or of a glob. `folder` is where `pattern` starts.
pub(super) fn nets(folder: &Path, pattern: &Path, text: &BenchmarkText) -> Result<Vec<Nets>, Cause> {
    for (key, is_given) in [
        ("constant", text.constant.is_some()),
        ("sizes", text.sizes.is_some()),
        ("ablate", text.ablate.is_some()),
    ] {
        if is_given {
            Err(format!("`{key}` goes with one model, not with many"))?;
        }
    }
    let (whole, mut paths) = (folder.join(pattern), Vec::new());
    let root = if whole.exists() {
        gather(&whole, &mut paths)?;
        if whole.is_dir() { whole.clone() } else { whole.parent().unwrap_or(folder).to_owned() }
    } else {
        let escaped = Path::new(&glob::Pattern::escape(&folder.to_string_lossy())).join(pattern);
        glob::glob(&escaped.to_string_lossy())?.try_for_each(|path| gather(&path?, &mut paths))?;
        whole.ancestors().find(|part| part.is_dir()).unwrap_or(Path::new("")).to_owned()
    };
    let mut survey = Survey::default();
    let mut nets = Vec::from_iter(paths.iter().flat_map(|path| {
        let name = path.strip_prefix(&root).unwrap_or(path).to_string_lossy().replace('\\', "/");
        let name = text.name.as_deref().map_or(name.clone(), |prefix| format!("{prefix}/{name}"));
        survey.nets_of(path, &name, text, folder).unwrap_or_else(|cause| {
            vec![left_out(name, cause.to_string().replace(&format!("{}:", path.display()), "line "))]
        })
    }));
    nets.first_mut().ok_or_else(|| format!("there is no model in {}", whole.display()))?.warnings =
        survey.warnings;
    Ok(nets)
}

/// Adds `path`, or the likely files below it by name. Links to folders are not followed.
fn gather(path: &Path, paths: &mut Vec<PathBuf>) -> Result<(), Cause> {
    if !path.is_dir() {
        paths.push(path.to_owned());
        return Ok(());
    }
    for entry in listing(path)? {
        if entry.is_dir() && !entry.is_symlink() || is_likely(&entry) {
            gather(&entry, paths)?;
        }
    }
    Ok(())
}

fn listing(folder: &Path) -> Result<Vec<PathBuf>, Diagnostic> {
    let entries = fs::read_dir(Path::new(".").join(folder)).and_then(Iterator::collect::<Result<Vec<_>, _>>);
    let names = entries
        .map_err(|error| Diagnostic::io(folder, "list it", &error))?
        .into_iter()
        .map(|entry| entry.file_name());
    let mut paths = Vec::from_iter(
        names.filter(|name| !name.as_encoded_bytes().starts_with(b".")).map(|name| folder.join(name)),
    );
    paths.sort();
    Ok(paths)
}

fn is_likely(path: &Path) -> bool {
    path.is_file()
        && path.extension().is_some_and(|own| EXTENSIONS.iter().any(|known| own.eq_ignore_ascii_case(known)))
}

fn stem(path: &Path) -> String {
    path.file_stem().unwrap_or_default().to_string_lossy().into_owned()
}

fn left_out(name: String, cause: String) -> Nets {
    let cause = cause.replacen("line  ", "", 1);
    Nets::single(name, String::new(), Instance { size: 0, case: Err(cause), expected: None })
}

/// What is known of the folders so far.
#[derive(Default)]
struct Survey {
    /// The models of each, and its query files.
    contents: HashMap<PathBuf, (Vec<PathBuf>, Vec<PathBuf>)>,
    /// In words, by file.
    sources: HashMap<PathBuf, HashMap<PathBuf, String>>,
    warnings: Vec<Diagnostic>,
}

impl Survey {
    fn nets_of(
        &mut self,
        path: &Path,
        name: &str,
        text: &BenchmarkText,
        folder: &Path,
    ) -> Result<Vec<Nets>, Cause> {
        let (models, query_files) = self.contents_of(path.parent().unwrap_or(Path::new("")))?;
        // A query file belongs to the model with the longest name that its own starts with.
        let owner = |file: &Path| {
            let is_prefix = |model: &&PathBuf| {
                stem(file)
                    .strip_prefix(&stem(model))
                    .is_some_and(|rest| rest.is_empty() || rest.starts_with(['-', '_', '.']))
            };
            models.iter().filter(is_prefix).map(|model| stem(model)).max_by_key(String::len)
        };
        if query_files.iter().any(|file| file == path) {
            return if owner(path).is_some() || text.query_file.is_some() {
                Ok(Vec::new())
            } else {
                Err("it is no model, and no model beside it has its name")?
            };
        }
        let beside =
            Vec::from_iter(query_files.iter().filter(|file| owner(file) == Some(stem(path))).cloned());
        let bytes = files::read_input(path)?;
        let model = read_model(&bytes).map_err(|error| Diagnostic::error(path.display(), &error))?;

        self.warnings.extend(model.warnings.iter().map(|it| Diagnostic::warning(path.display(), it)));

        let mut lists = Vec::new();
        if text.query.is_some() || text.query_file.is_some() {
            lists.push((String::new(), Ok(super::nets::queries(&model, text, folder)?)));
        } else {
            lists.push((String::new(), Ok(model.queries.clone())));
            for file in beside {
                let queries = files::read_input(&file)
                    .map_err(|error| error.to_string())
                    .and_then(|bytes| model.read_queries(&bytes).map_err(|error| error.to_string()));
                let own = stem(&file)[stem(path).len()..].trim_start_matches(['-', '_', '.']).to_owned();
                lists.push((
                    if own.is_empty() {
                        file.extension().unwrap_or_default().to_string_lossy().into_owned()
                    } else {
                        own
                    },
                    queries,
                ));
            }
        }
        let (source, mut nets) = (self.source_of(path), Vec::new());
        for (label, queries) in lists {
            let queries = queries.unwrap_or_else(|cause| {
                nets.push(left_out(format!("{name}:{label}"), cause));
                Vec::new()
            });
            let is_chosen = |(query, position): &(&SavedQuery, usize)| {
                Select::chooses(text.select.as_ref(), query, *position)
            };
            for (saved, position) in queries.iter().zip(1..).filter(is_chosen) {
                let number =
                    if label.is_empty() || queries.len() > 1 { position.to_string() } else { String::new() };
                let name = format!(
                    "{name}:{label}{}{number}",
                    if label.is_empty() || number.is_empty() { "" } else { ":" }
                );
                self.warnings.extend(saved.warnings.iter().map(|it| Diagnostic::warning(&name, it)));
                nets.push(match instance(&model, (path, &bytes), saved, text) {
                    Ok((instance, words)) => Nets::single(name, words + &source, instance),
                    Err(cause) => left_out(name, cause.to_string()),
                });
            }
        }
        if nets.is_empty() {
            Err("it holds no active query, and no query file lies beside it")?
        } else {
            Ok(nets)
        }
    }

    fn contents_of(&mut self, folder: &Path) -> Result<&(Vec<PathBuf>, Vec<PathBuf>), Diagnostic> {
        if !self.contents.contains_key(folder) {
            // A file that cannot be read is reported as a model.
            let is_model = |path: &PathBuf| {
                files::read_input(path).map_or(true, |bytes| holds_model(&bytes))
                    || !path.extension().is_some_and(|it| it == "q" || it == "xml")
            };
            let contents = listing(folder)?.into_iter().filter(|path| is_likely(path)).partition(is_model);
            self.contents.insert(folder.to_owned(), contents);
        }
        Ok(&self.contents[folder])
    }

    /// A sentence from the nearest list of sources that names `path`, if there is one.
    fn source_of(&mut self, path: &Path) -> String {
        let mut read = |folder: &Path| {
            sources_in(folder).unwrap_or_else(|error| {
                self.warnings.push(error);
                HashMap::new()
            })
        };
        let mut folders = path.ancestors().skip(1);
        folders
            .find_map(|folder| {
                self.sources.entry(folder.to_owned()).or_insert_with(|| read(folder)).get(path).cloned()
            })
            .unwrap_or_default()
    }
}

/// A sentence for each file that the list in `folder` names, if it has one.
fn sources_in(folder: &Path) -> Result<HashMap<PathBuf, String>, Diagnostic> {
    let list = folder.join(SOURCES);
    if !list.exists() {
        return Ok(HashMap::new());
    }
    let text = files::read_text(&list)?;
    let refuse = |cause: String| Diagnostic::new(list.display(), format_args!("it is not used: {cause}"));
    let table = files::find_table(&text, &["file", "repository", "commit", "path"]);
    let (header, rows) =
        table.ok_or_else(|| refuse("no line names the columns file, repository, commit and path".into()))?;
    let names = files::column_names(&header);
    let sentence = |row: csv::Result<csv::StringRecord>| {
        let mut row = row?;
        row.trim();
        let it: Source = row.deserialize(Some(&names))?;
        Ok((folder.join(it.file), format!(" From {} at {}, {}.", it.repository, it.commit, it.path)))
    };
    rows.map(sentence).collect::<csv::Result<_>>().map_err(|error| refuse(error.to_string()))
}

/// With its query in words.
fn instance(
    model: &Model,
    file: (&Path, &[u8]),
    saved: &SavedQuery,
    text: &BenchmarkText,
) -> Result<(Instance, String), Cause> {
    let query = saved.query.clone().map_err(|problem| problem.to_string())?;
    let k =
        text.k.as_ref().map(|k| k.spread("k", 1)).transpose()?.map(|ks| ks[0]).or(saved.k).unwrap_or_else(
            || {
                let mut options = Options::default();
                options.max_discovered = Some(SETTLING.0);
                let settled =
                    verify(&model.net, &query, &options).ok().filter(|outcome| outcome.reason.is_none());
                settled.map_or(model.net.initial_tokens().saturating_add(SETTLING.1), |outcome| {
                    outcome.statistics.k
                })
            },
        );
    let expected = text
        .expected
        .as_ref()
        .map(|verdict| verdict.spread("expected", 1))
        .transpose()?
        .map(|it| it[0].into());
    let mut words = query_text(&model.net, &query);
    if let Some((end, _)) = words.char_indices().nth(100) {
        words.replace_range(end.., "..");
    }
    Ok((
        Instance { size: 0, case: Ok(case_of(model.net.clone(), query, k, Some(file))?), expected },
        words + ".",
    ))
}

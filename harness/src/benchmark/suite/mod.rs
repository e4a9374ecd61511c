//! Benchmark suites: which nets to time, with which engines, and within which limits.

mod column;
mod folder;
mod nets;
mod text;

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::time::Duration;

use tapn_engine::format::holds_model;

use crate::shared::files::{self, Diagnostic};
pub(crate) use column::{Column, DEFAULT, OURS, is_ours};
pub(crate) use nets::Instance;
use nets::Nets;
pub(crate) use text::Entry;
use text::{BenchmarkText, Seconds, SuiteText, VERSION};

const BUILT_IN: [(&str, &str); 4] = [
    ("quick", include_str!("../../../suites/quick.toml")),
    ("full", include_str!("../../../suites/full.toml")),
    ("hard", include_str!("../../../suites/hard.toml")),
    ("liveness", include_str!("../../../suites/liveness.toml")),
];

/// The engines and limits for models that are named without a suite.
const MODELS: &str = include_str!("../../../suites/models.toml");

const TIME_LIMIT: Seconds = Seconds(Duration::from_secs(60));
const MEMORY_LIMIT_MB: u32 = 4096;
const REPETITIONS: u32 = 3;

/// A suite whose nets have all been built or read.
#[derive(Debug)]
pub struct Suite {
    /// Its path or name, for messages.
    pub(crate) name: String,
    pub(crate) benchmarks: Vec<Benchmark>,
}

/// One table: nets of one design by size, and the engines that head its columns.
#[derive(Debug)]
pub(crate) struct Benchmark {
    pub(crate) nets: Nets,
    pub(crate) entries: Vec<Entry>,
    pub(crate) time_limit: Duration,
    pub(crate) memory_limit_mb: u32,
    pub(crate) repetitions: u32,
    /// A run of this many seconds or more is not repeated.
    pub(crate) repeat_below: f64,
}

impl Suite {
    /// All that `paths` name: suites in TOML, built-in suites, models, folders of models, and globs.
    pub fn open(paths: &[PathBuf]) -> Result<Self, Diagnostic> {
        let mut all = Self { name: String::new(), benchmarks: Vec::new() };
        let mut names = HashSet::new();
        for path in paths {
            let mut suite = Self::open_one(path)?;
            for Benchmark { nets, .. } in &mut suite.benchmarks {
                // Models of several folders may have one name.
                if nets.parameter.is_empty() && names.contains(&nets.name) {
                    let folder = path.parent().filter(|_| !folder::is_many(path)).unwrap_or(path);
                    nets.name = folder.join(&nets.name).display().to_string();
                }
                if !names.insert(nets.name.clone()) {
                    return Err(Diagnostic::new(
                        path.display(),
                        format_args!("`{}` is there twice", nets.name),
                    ));
                }
            }
            all.name += &format!("{}{}", if all.name.is_empty() { "" } else { ", " }, suite.name);
            all.benchmarks.append(&mut suite.benchmarks);
        }
        Ok(all)
    }

    /// Only a file goes before the built-in suite of its name, since results may lie in a folder of that name.
    fn open_one(path: &Path) -> Result<Self, Diagnostic> {
        let is_many = folder::is_many(path);
        let built_in = Self::built_in(&path.to_string_lossy());
        if built_in.is_ok() && !path.is_file() {
            return built_in;
        }
        if !is_many {
            let bytes = files::read_input(path)?;
            if !holds_model(&bytes) {
                return Self::parse(path, &files::text_of(path.display(), &bytes)?);
            }
        }
        let settings = files::parse_toml(MODELS, VERSION).expect("the settings for models are a suite");
        let text = BenchmarkText::default();
        let nets = folder::nets(Path::new(""), path, &text)
            .map_err(|cause| Diagnostic::new(path.display(), cause))?;
        let benchmarks = nets.into_iter().map(|nets| Benchmark::new(nets, &text, &settings)).collect();
        Ok(Self { name: path.display().to_string(), benchmarks })
    }

    /// The built-in suite `quick`, `full`, `hard` or `liveness`.
    pub fn built_in(name: &str) -> Result<Self, Diagnostic> {
        let found = BUILT_IN.iter().find(|(known, _)| *known == name);
        let (_, text) = found.ok_or_else(|| Diagnostic::new(name, "there is no such built-in suite"))?;
        Self::parse(Path::new(name), text)
    }

    /// Gives every run this time limit instead of the suite's own.
    pub fn limit_time(&mut self, limit: Duration) {
        self.benchmarks.iter_mut().for_each(|benchmark| benchmark.time_limit = limit);
    }

    /// What the readers found doubtful in its files.
    pub fn warnings(&self) -> impl Iterator<Item = &Diagnostic> {
        self.benchmarks.iter().flat_map(|benchmark| &benchmark.nets.warnings)
    }

    fn parse(path: &Path, source: &str) -> Result<Self, Diagnostic> {
        let suite: SuiteText =
            files::parse_toml(source, VERSION).map_err(|cause| Diagnostic::new(path.display(), cause))?;
        if suite.benchmark.is_empty() {
            return Err(Diagnostic::new(path.display(), "it has no [[benchmark]]"));
        }
        let (mut benchmarks, mut names) = (Vec::new(), HashSet::new());
        for text in &suite.benchmark {
            let line = 1 + source.bytes().take(text.span().start).filter(|&byte| byte == b'\n').count();
            let refuse = |cause| Diagnostic::new(format_args!("{}:{line}", path.display()), cause);
            let own = text.get_ref();
            for nets in Nets::of(own, path.parent().unwrap_or(Path::new(""))).map_err(refuse)? {
                if !names.insert(nets.name.clone()) {
                    let cause = format!("`{}` is there twice; give one another `name`", nets.name);
                    return Err(refuse(cause.into()));
                }
                let chosen = own.engines.iter().flatten().flat_map(|entry| &entry.sizes).chain(&own.ablate);
                let is_absent = |size: &&u32| nets.instances.iter().all(|instance| instance.size != **size);
                if let Some(size) = chosen.flat_map(|sizes| &sizes.0).find(is_absent) {
                    return Err(refuse(format!("{size} is not among the sizes of `{}`", nets.name).into()));
                }
                benchmarks.push(Benchmark::new(nets, own, &suite));
            }
        }
        Ok(Self { name: path.display().to_string(), benchmarks })
    }
}

impl Benchmark {
    fn new(nets: Nets, own: &BenchmarkText, suite: &SuiteText) -> Self {
        let mut entries =
            own.engines.clone().or_else(|| suite.engines.clone()).unwrap_or_else(|| vec![Entry::default()]);
        entries.extend(own.ablate.iter().flat_map(Entry::ablations));
        Self {
            nets,
            entries,
            time_limit: own.time_limit.or(suite.time_limit).unwrap_or(TIME_LIMIT).0,
            memory_limit_mb: own.memory_limit.or(suite.memory_limit).map_or(MEMORY_LIMIT_MB, u32::from),
            repetitions: own.repetitions.or(suite.repetitions).map_or(REPETITIONS, u32::from),
            repeat_below: own
                .repeat_below
                .or(suite.repeat_below)
                .map_or(f64::INFINITY, |it| it.0.as_secs_f64()),
        }
    }
}

//! From a suite's entries and the programs at hand to the columns of its tables.

use tapn_engine::Reduction;

use super::text::Sizes;
use super::{Benchmark, Entry, Suite};
use crate::cross_check::engines::external::{Mode, Program};
use crate::shared::files::Diagnostic;

/// The engine of an entry that names none.
pub(crate) const OURS: &str = "tapn";
pub(crate) const DEFAULT: &str = "default";

/// Whether `engine` is this or another build of tapn.
pub(crate) fn is_ours(engine: &str) -> bool {
    engine.split('#').next() == Some(OURS)
}

/// One way to run one program.
#[derive(Clone)]
pub(crate) struct Column {
    pub(crate) program: Program,
    pub(crate) setting: String,
    pub(crate) mode: Mode,
    pub(crate) repetitions: u32,
    sizes: Option<Sizes>,
}

impl Column {
    pub(crate) fn runs_at(&self, size: u32) -> bool {
        self.sizes.as_ref().is_none_or(|sizes| sizes.0.contains(&size))
    }
}

impl Suite {
    /// The engines that it names and that are not among `programs`. Their columns are left out.
    pub fn absent_engines(&self, programs: &[Program]) -> Vec<&str> {
        let mut absent =
            Vec::from_iter(self.engines().filter(|&name| programs.iter().all(|it| it.name != name)));
        absent.sort_unstable();
        absent.dedup();
        absent
    }

    fn engines(&self) -> impl Iterator<Item = &str> {
        self.benchmarks.iter().flat_map(|benchmark| &benchmark.entries).map(Entry::engine)
    }

    /// The columns of `benchmark`. Another program, if the suite names it nowhere, runs in its default mode.
    pub(crate) fn columns(
        &self,
        benchmark: &Benchmark,
        programs: &[Program],
    ) -> Result<Vec<Column>, Diagnostic> {
        let refuse =
            |cause| Diagnostic::new(&self.name, format_args!("benchmark `{}`: {cause}", benchmark.nets.name));
        let listed = benchmark.entries.iter().filter_map(|entry| {
            Some((programs.iter().find(|program| program.name == entry.engine())?, entry.clone()))
        });
        let unlisted =
            programs.iter().filter(|it| it.name != OURS && self.engines().all(|name| name != it.name));
        let mut columns = Vec::<Column>::new();
        for (program, entry) in listed.chain(unlisted.map(|program| (program, Entry::default()))) {
            let setting = entry.setting();
            if columns.iter().any(|column| column.program.name == program.name && column.setting == setting) {
                return Err(refuse(format!("{} has the setting `{setting}` twice", program.name)));
            }
            columns.push(Column {
                mode: entry.mode(program).map_err(refuse)?,
                program: program.clone(),
                repetitions: entry.repetitions.map_or(benchmark.repetitions, u32::from),
                sizes: entry.sizes,
                setting,
            });
        }
        Ok(columns)
    }
}

impl Entry {
    /// Each of our settings that turns something off, at `sizes` only.
    pub(super) fn ablations(sizes: &Sizes) -> impl Iterator<Item = Self> {
        let names = our_settings()
            .map(|(name, _)| name)
            .filter(|name| name.starts_with("no-") && name != "no-vectors");
        names.map(|name| Self {
            setting: name.try_into().ok(),
            sizes: Some(sizes.clone()),
            ..Self::default()
        })
    }

    fn engine(&self) -> &str {
        self.engine.as_deref().unwrap_or(OURS)
    }

    /// Without a name of its own, a setting is called after what sets it apart.
    fn setting(&self) -> String {
        let words = Vec::from_iter(self.mode.iter().chain(self.flags.iter().flatten()).map(String::as_str));
        match &self.setting {
            Some(setting) => setting.to_string(),
            None if words.is_empty() => DEFAULT.to_owned(),
            None => words.join(" "),
        }
    }

    /// The mode that `mode` or else `setting` names, followed by `flags`.
    fn mode(&self, program: &Program) -> Result<Mode, String> {
        let mut modes = program.modes();
        let plain = modes[0].clone();
        if is_ours(&program.name) {
            modes = Vec::from_iter(our_settings().map(|(name, flags)| {
                let flags = flags.split_whitespace().map(str::to_owned).collect();
                Mode { name, flags, ..plain.clone() }
            }));
        }
        let name = self.mode.as_deref().or(self.setting.as_deref()).unwrap_or(DEFAULT);
        let is_label = self.mode.is_none() && self.flags.is_some();
        let named = modes.iter().find(|mode| mode.name == name).cloned();
        let mut mode = named.or((is_label || name == DEFAULT).then_some(plain)).ok_or_else(|| {
            let names = Vec::from_iter(modes.iter().map(|mode| format!("`{}`", mode.name))).join(", ");
            format!("{} has no mode `{name}`; give `flags`, or one of {names}", program.name)
        })?;
        mode.flags.extend(self.flags.iter().flatten().cloned());
        Ok(mode)
    }
}

/// The names that reports know our settings by, with their flags for `tapn verify`.
fn our_settings() -> impl Iterator<Item = (String, String)> {
    let named = [
        (DEFAULT, ""),
        ("paper", "--abstraction max --inclusion off --search bfs"),
        ("paper+inclusion", "--abstraction max --search bfs"),
        ("no-inclusion", "--inclusion off"),
        ("no-symmetry", "--symmetry off"),
        ("no-lu", "--abstraction max"),
    ];
    // `no-vectors` stays a name for the suites that have it. When other threads start makes no difference on one.
    let reductions =
        Reduction::ALL.iter().filter(|&&it| it != Reduction::LateThreads).map(|reduction| reduction.name());
    let ablations = reductions.map(|name| (format!("no-{name}"), format!("--disable {name}")));
    named.into_iter().map(|(name, flags)| (name.to_owned(), flags.to_owned())).chain(ablations)
}

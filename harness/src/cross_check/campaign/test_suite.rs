//! Random cases with their verdicts, as a test suite for other tools.

use std::path::Path;

use rayon::prelude::*;
use serde::Serialize;
use tapn_engine::format::editor_obstacle;

use crate::Case;
use crate::cross_check::check::check;
use crate::cross_check::engines::{Engine, Explorer, Setting};
use crate::cross_check::generate::{Dice, Features, Generator};
use crate::shared::case::{EDITOR_FILE, MODEL_FILE, QUERY_FILE};
use crate::shared::files::{self, Diagnostic};
use crate::shared::interrupt;

/// The version of `expected.csv`. Columns are only ever added.
const VERSION: u32 = 1;
/// How many cases are drawn between two looks at the count.
const BATCH: u64 = 256;

/// The first cases of a seed that the explorer can answer.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct TestSuite {
    /// The seed of the cases.
    pub seed: u64,
    /// How many cases to write.
    pub cases: u64,
    /// Where the cases come from.
    pub generator: Generator,
}

/// What became of the cases that were drawn for a [`TestSuite`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Written {
    /// How many are in the suite: fewer than were asked for only after an [interrupt].
    pub cases: u64,
    /// How many were left out because the explorer gave up.
    pub too_large: u64,
    /// The numbers of those that were left out because the explorer and our engine disagree.
    pub disputed: Vec<u64>,
}

#[derive(Serialize)]
struct Row {
    version: u32,
    seed: u64,
    case: u64,
    model: String,
    query: String,
    k: u32,
    verdict: String,
    bound_exceeded: bool,
    max_tokens: u32,
    profile: &'static str,
    features: String,
    editor_file: String,
    editor_note: String,
}

enum Drawn {
    Answered(Box<(Case, Row)>),
    TooLarge,
    Disputed(u64),
}

impl TestSuite {
    /// `cases` cases of `seed`, with all profiles and features.
    pub fn new(seed: u64, cases: u64) -> Self {
        Self { seed, cases, generator: Generator::default() }
    }

    /// Writes a folder for each case under `out`, and then `expected.csv`, which lists them.
    pub fn write(&self, out: &Path, mut progress: impl FnMut(&Written)) -> Result<Written, Diagnostic> {
        let path = out.join("expected.csv");
        files::create_folder(out)?;
        // An earlier table must not stand beside cases that it does not describe.
        files::write(&path, "")?;
        let engines = [Box::new(Setting::new("default", |_| {})) as Box<dyn Engine>];
        let (mut table, mut written, mut next) =
            (csv::Writer::from_writer(Vec::new()), Written::default(), 0);
        while written.cases < self.cases && !interrupt::requested() {
            let batch = next..next + BATCH.min(self.cases - written.cases);
            next = batch.end;
            for drawn in batch.into_par_iter().map(|index| self.draw(index, &engines)).collect::<Vec<_>>() {
                match drawn {
                    Drawn::TooLarge => written.too_large += 1,
                    Drawn::Disputed(index) => written.disputed.push(index),
                    Drawn::Answered(answered) => {
                        let (case, mut row) = *answered;
                        if let Some(refusal) = case.save(&out.join(folder(row.case)))? {
                            (row.editor_file, row.editor_note) = (String::new(), refusal.to_string());
                        }
                        table.serialize(row).map_err(|error| Diagnostic::new(path.display(), error))?;
                        written.cases += 1;
                    }
                }
            }
            progress(&written);
        }
        files::write(&path, table.into_inner().map_err(|error| Diagnostic::new(path.display(), error))?)?;
        Ok(written)
    }

    fn draw(&self, index: u64, engines: &[Box<dyn Engine>]) -> Drawn {
        let (profile, case) = self.generator.draw(&mut Dice::seeded(self.seed, index));
        let exploration = Explorer::default().explore(&case.net, case.k);
        let Some(verdict) = Explorer::default().judge(&case).verdict.filter(|_| exploration.is_complete())
        else {
            return Drawn::TooLarge;
        };
        if !check(&case, engines).faults.is_empty() {
            return Drawn::Disputed(index);
        }
        let row = Row {
            version: VERSION,
            seed: self.seed,
            case: index,
            model: format!("{}/{MODEL_FILE}", folder(index)),
            query: format!("{}/{QUERY_FILE}", folder(index)),
            k: case.k,
            verdict: verdict.to_string(),
            bound_exceeded: exploration.bound_exceeded(),
            max_tokens: exploration.max_tokens(),
            profile: profile.name(),
            features: Vec::from_iter(Features::of(&case).iter().map(|feature| feature.name())).join(" "),
            editor_file: format!("{}/{EDITOR_FILE}", folder(index)),
            editor_note: editor_obstacle(&case.net, &case.query)
                .map(|why| why.to_string())
                .unwrap_or_default(),
        };
        Drawn::Answered(Box::new((case, row)))
    }
}

fn folder(index: u64) -> String {
    format!("case-{index:06}")
}

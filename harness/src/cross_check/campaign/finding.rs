//! A case on which something went wrong, and its folder.

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use crate::Case;
use crate::cross_check::check::Fault;
use crate::cross_check::generate::Draft;
use crate::shared::draw;
use crate::shared::files::{self, Diagnostic};

/// The version of `finding.json`.
const VERSION: u32 = 1;
const RECORD: &str = "finding.json";
/// The most characters that the name of an engine adds to that of a folder.
const ENGINE_IN_NAME: usize = 80;

/// What seems to be one fault, with the smallest case that showed it.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Finding {
    /// The name of its folder. It stays when a smaller case takes the place of the first.
    pub name: String,
    /// The seed of the campaign.
    pub seed: u64,
    /// The number of the case that `case` was shrunk from.
    pub index: u64,
    /// Whether the fault showed again, so that the case could be shrunk.
    pub shrunk: bool,
    /// How many cases of the campaign seemed to show this fault.
    pub cases: u64,
    /// The fault, and then whatever else went wrong on `case`.
    pub faults: Vec<Fault>,
    /// The case.
    #[serde(skip)]
    pub case: Case,
}

#[derive(Serialize)]
struct Record<'a> {
    version: u32,
    seed: u64,
    index: u64,
    shrunk: bool,
    k: u32,
    faults: &'a [Fault],
    reproduce: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    no_editor_file: Option<String>,
}

impl Finding {
    /// `faults` is not empty.
    pub(super) fn new(seed: u64, index: u64, case: Case, faults: Vec<Fault>) -> Self {
        let words =
            faults[0].engine.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
        let mut engine = Vec::from_iter(words).join("-");
        engine.truncate(ENGINE_IN_NAME);
        let name = format!("seed-{seed}-case-{index}-{}-{engine}", faults[0].kind);
        Self { name, seed, index, shrunk: false, cases: 1, faults, case }
    }

    /// Writes `model.xml`, `query.q`, `model.svg`, `finding.json` and, if the editor can hold the net,
    /// `model.tapn` to a folder of its own under `out`, and returns that folder. `reproduce` is the
    /// command that shows the faults again.
    pub fn save(&self, out: &Path, reproduce: &str) -> Result<PathBuf, Diagnostic> {
        let Self { seed, index, shrunk, ref faults, ref case, .. } = *self;
        let folder = out.join(&self.name);
        let no_editor_file = case.save(&folder)?.map(|refusal| refusal.to_string());
        files::write(&folder.join("model.svg"), draw::svg(&case.net))?;
        let record =
            Record { version: VERSION, seed, index, shrunk, k: case.k, faults, reproduce, no_editor_file };
        files::write_json(&folder.join(RECORD), &record)?;
        Ok(folder)
    }

    /// Whether every engine reads the saved case as it is. TAPAAL's leave out or refuse transitions
    /// without arcs, which only a case that was not shrunk can have.
    pub fn survives_saving(&self) -> bool {
        self.case.designed.is_some()
            || !Draft::from(&self.case.net).transitions.iter().any(|transition| transition.has_no_arcs())
    }

    /// Reads a saved folder: its case, and the name of the engine that was at fault.
    pub fn load(folder: &Path) -> Result<(Case, String), Diagnostic> {
        #[derive(Deserialize)]
        struct Saved {
            k: u32,
            faults: Vec<Blamed>,
        }
        #[derive(Deserialize)]
        struct Blamed {
            engine: String,
        }
        let path = folder.join(RECORD);
        let Saved { k, faults } = files::read_json(&path, VERSION)?;
        let blamed =
            faults.into_iter().next().ok_or_else(|| Diagnostic::new(path.display(), "it lists no fault"))?;
        Ok((Case::load(folder, k)?, blamed.engine))
    }
}

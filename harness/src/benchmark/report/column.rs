//! Engines and settings, and how they are headed and ordered.

use crate::benchmark::suite::{OURS, is_ours};

const TCHECKER: &str = "tchecker";

pub(super) const PAPER: &str = "paper";
pub(super) const PAPER_WITH_INCLUSION: &str = "paper+inclusion";
pub(super) use crate::benchmark::suite::DEFAULT;

const TCHECKER_NOTE: &str = "Broadcast and Degree-2 are translations to timed automata, measured with \
                             TChecker, which has no symmetry reduction.";

/// One setting of one engine.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Column {
    pub(super) engine: String,
    pub(super) setting: String,
}

impl Column {
    pub(super) fn ours(setting: &str) -> Self {
        Self { engine: OURS.to_owned(), setting: setting.to_owned() }
    }

    /// The paper's order: its algorithm first, and the translations last.
    pub(super) fn rank(&self) -> usize {
        match (&*self.engine, &*self.setting) {
            (OURS, PAPER) => 0,
            (OURS, PAPER_WITH_INCLUSION) => 1,
            (OURS, DEFAULT) => 2,
            (OURS, _) => 3,
            (TCHECKER, "broadcast") => 5,
            (TCHECKER, _) => 6,
            _ => 4,
        }
    }

    pub(super) fn is_peer(&self) -> bool {
        !is_ours(&self.engine)
    }

    /// What this setting turns off, if it is named as an ablation.
    pub(super) fn removed(&self) -> Option<&str> {
        self.setting.strip_prefix("no-").filter(|_| self.engine == OURS)
    }

    /// The engine and the setting, as the two lines of a table's header.
    pub(super) fn heading(&self) -> (&str, &str) {
        match (&*self.engine, &*self.setting) {
            (TCHECKER, "broadcast") => ("TChecker", "Broadcast"),
            (TCHECKER, "degree2") => ("TChecker", "Degree-2"),
            (TCHECKER, setting) => ("TChecker", setting),
            other => other,
        }
    }

    pub(super) fn label(&self) -> String {
        let (engine, setting) = self.heading();
        format!("{engine} {setting}").trim().to_owned()
    }

    /// What a reader must know to read this column.
    pub(super) fn note(&self) -> Option<&'static str> {
        match (&*self.engine, &*self.setting) {
            (OURS, PAPER | PAPER_WITH_INCLUSION) => {
                Some("The settings named paper run the algorithm of David et al. (SSV 2012) in tapn.")
            }
            (OURS, "no-lu") => Some(
                "Without lu is the paper's algorithm, which lacks all later methods and most reductions too.",
            ),
            (TCHECKER, "broadcast" | "degree2") => Some(TCHECKER_NOTE),
            _ => None,
        }
    }
}

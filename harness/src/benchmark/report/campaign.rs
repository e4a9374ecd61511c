//! The summary of a cross-check, as `campaign.json` beside a results file holds it.

use std::path::Path;

use serde::Deserialize;

use super::table::Table;
use crate::shared::files::{self, Diagnostic};

/// The version of the summary that these fields belong to.
const VERSION: u32 = 1;

#[derive(Debug, PartialEq, Deserialize)]
pub(super) struct Campaign {
    version: u32,
    seed: u64,
    cases: u64,
    interrupted: bool,
    #[serde(flatten)]
    tally: Tally,
    decided_by_explorer: u64,
    traces_replayed: u64,
    engines: Vec<Engine>,
    findings: Vec<serde_json::Value>,
}

#[derive(Debug, PartialEq, Deserialize)]
struct Engine {
    name: String,
    #[serde(flatten)]
    tally: Tally,
}

#[derive(Debug, PartialEq, Deserialize)]
struct Tally {
    agreed: u64,
    disagreed: u64,
    not_comparable: u64,
}

impl Campaign {
    pub(super) fn beside(csv: &Path) -> Result<Option<Self>, Diagnostic> {
        let path = csv.with_file_name("campaign.json");
        if !path.exists() {
            return Ok(None);
        }
        let refuse = |cause: String| {
            Diagnostic::new(path.display(), format_args!("{cause}; move it away to report without it"))
        };
        let text = files::read_text(&path)?;
        let campaign: Self = serde_json::from_str(&text).map_err(|error| {
            refuse(format!("it is not the summary of a campaign: {}", files::explain_json(&text, &error)))
        })?;
        if campaign.version != VERSION {
            return Err(refuse(format!(
                "it has version {}, and this tapn reads {VERSION}",
                campaign.version
            )));
        }
        Ok(Some(campaign))
    }

    pub(super) fn table(&self) -> Table {
        let Self { seed, cases, decided_by_explorer, traces_replayed, .. } = self;
        let row = |name: &str, Tally { agreed, disagreed, not_comparable }: &Tally| {
            vec![name.to_owned(), agreed.to_string(), disagreed.to_string(), not_comparable.to_string()]
        };
        let engines = self.engines.iter().map(|engine| row(&engine.name, &engine.tally));
        let header =
            [("", "engine"), ("cases", "agreed"), ("cases", "disagreed"), ("cases", "not comparable")];
        let cut_short = if self.interrupted { ", interrupted" } else { "" };
        Table {
            caption: format!("Cross-check on random nets (cases: {cases}, seed: {seed}{cut_short})"),
            header: Table::header(header),
            keys: 1,
            rows: engines.chain([row("all checks", &self.tally)]).collect(),
            notes: vec![format!(
                "Findings: {}. Cases decided by the concrete explorer: {decided_by_explorer}. Traces replayed \
                 in exact arithmetic: {traces_replayed}.",
                self.findings.len()
            )],
        }
    }
}

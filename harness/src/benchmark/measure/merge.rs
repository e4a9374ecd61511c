//! Puts the rows of a benchmark's shards back into the order of its suite.

use std::path::{Path, PathBuf};

use super::journal::{lock, recover, replace};
use super::{Outcome, RESULTS};
use crate::shared::files::Diagnostic;

/// Writes the rows of the shards in `folders`, which are in order, to the results file in `out`.
pub(crate) fn merge(folders: &[PathBuf], out: &Path) -> Result<Outcome, Diagnostic> {
    let mut placed = Vec::new();
    for folder in folders {
        let rows = recover(&folder.join(RESULTS))?;
        let mut instances = Vec::new();
        for row in &rows {
            let turn = instances.iter().position(|known| *known == row.instance()).unwrap_or_else(|| {
                instances.push(row.instance());
                instances.len() - 1
            });
            placed.push((turn, row.clone()));
        }
    }
    // Instances were dealt to the shards in turn, and a stable sort gathers them the same way.
    placed.sort_by_key(|(turn, _)| *turn);
    let rows = Vec::from_iter(placed.into_iter().map(|(_, row)| row));
    let _lock = lock(out)?;
    let (_, set_aside) = replace(&out.join(RESULTS), &rows)?;
    Ok(Outcome { set_aside, ..Outcome::of(rows.iter()) })
}

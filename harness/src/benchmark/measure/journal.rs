//! The results file of a run that may have begun earlier.

use std::collections::HashMap;
use std::fs::{self, File, TryLockError};
use std::path::{Path, PathBuf};

use super::plan::{Plan, conditions};
use super::results::{ResultsFile, Row, encode};
use super::{RESULTS, read};
use crate::shared::files::{self, Diagnostic};

/// What becomes of the rows that are in the folder already. None is lost: a file that is not carried
/// on becomes `results.csv.old`, and one of that name gets a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Earlier {
    /// They count. It is an error if they were made under other conditions.
    Resume,
    /// They count if they are an unfinished run of the same plan.
    ResumeUnfinished,
    /// They do not count.
    SetAside,
}

type Key = (String, u32, String, String);

fn key(row: &Row) -> Key {
    let (family, size, engine, setting) = row.cell();
    (family.to_owned(), size, engine.to_owned(), setting.to_owned())
}

/// Rows by their cell.
#[derive(Default)]
struct Index(HashMap<Key, Vec<Row>>);

impl Index {
    fn add(&mut self, row: Row) {
        self.0.entry(key(&row)).or_default().push(row);
    }

    fn rows(&self, cell: &Row) -> &[Row] {
        self.0.get(&key(cell)).map_or(&[], Vec::as_slice)
    }

    /// The first condition in which a row differs from what `plan` would make, in words.
    fn conflict(&self, plan: &Plan) -> Option<String> {
        // Such rows may now belong to another shard, and a merge would count them twice.
        if plan.is_shard && !self.lies_within(plan) {
            return Some("it has runs that are no longer part of this shard".to_owned());
        }
        plan.cells().find_map(|cell| {
            let old = self.rows(&cell.blank).iter().flat_map(conditions);
            let ((name, old), (_, new)) =
                old.zip(conditions(&cell.blank).into_iter().cycle()).find(|(old, new)| old != new)?;
            Some(format!("`{}` was run with {name} `{old}`, and now has `{new}`", cell.blank.label()))
        })
    }

    fn lies_within(&self, plan: &Plan) -> bool {
        plan.cells().filter(|cell| !self.rows(&cell.blank).is_empty()).count() == self.0.len()
    }

    fn is_unfinished(&self, plan: &Plan) -> bool {
        let mut cells =
            plan.rounds.iter().flat_map(|round| round.cells.iter().map(move |cell| (round, cell)));
        let lacks_runs = cells.any(|(round, cell)| {
            let rows = self.rows(&cell.blank);
            round.is_due(cell, rows.len() as u32 + 1, rows)
        });
        self.lies_within(plan) && lacks_runs && self.conflict(plan).is_none()
    }
}

pub(super) struct Journal {
    file: ResultsFile,
    index: Index,
    _lock: Option<File>,
}

impl Journal {
    pub(super) fn open(
        folder: &Path,
        plan: &Plan,
        earlier: Earlier,
        mut remark: impl FnMut(String),
    ) -> Result<Self, Diagnostic> {
        files::create_folder(folder)?;
        let (_lock, path, mut index) = (lock(folder)?, folder.join(RESULTS), Index::default());
        let rows = match earlier {
            Earlier::Resume => recover(&path)?,
            Earlier::ResumeUnfinished => recover(&path).unwrap_or_default(),
            Earlier::SetAside => Vec::new(),
        };
        rows.iter().cloned().for_each(|row| index.add(row));
        if let Some(conflict) = index.conflict(plan).filter(|_| earlier == Earlier::Resume) {
            let cause = format_args!("cannot resume: {conflict}; give --fresh or another --out");
            return Err(Diagnostic::new(path.display(), cause));
        }
        let resumes = !rows.is_empty() && (earlier == Earlier::Resume || index.is_unfinished(plan));
        let rows = if resumes { &rows[..] } else { &[] };
        if resumes {
            remark(format!("Resuming from the {} rows of {}", rows.len(), path.display()));
            if plan
                .cells()
                .any(|cell| index.rows(&cell.blank).iter().any(|row| row.machine != cell.blank.machine))
            {
                remark("warning: some of them were measured on another machine".to_owned());
            }
            if !index.lies_within(plan) {
                remark("warning: some are of other nets or engines, and stay in the report; --fresh leaves them out".to_owned());
            }
        } else {
            index = Index::default();
        }
        let (file, old) = replace(&path, rows)?;
        old.into_iter().for_each(|old| remark(format!("Kept the earlier file as {}", old.display())));
        Ok(Self { file, index, _lock })
    }

    /// The rows of the cell that `blank` stands for.
    pub(super) fn rows(&self, blank: &Row) -> &[Row] {
        self.index.rows(blank)
    }

    pub(super) fn append(&mut self, row: Row) -> Result<(), Diagnostic> {
        self.file.append(&row).map(|()| self.index.add(row))
    }
}

/// Makes `rows` the contents of the file. If it held anything else, a copy is kept and its path returned.
pub(super) fn replace(path: &Path, rows: &[Row]) -> Result<(ResultsFile, Option<PathBuf>), Diagnostic> {
    let (header, lines) = encode(rows).map_err(|error| Diagnostic::io(path, "write it", &error))?;
    let (new, old) =
        ([header, lines].concat(), if path.exists() { files::read_input(path)? } else { Vec::new() });
    if new == old {
        return Ok((ResultsFile::open(path)?, None));
    }
    let copy = (!new.starts_with(&old)).then(|| path.with_extension("csv.old"));
    if let Some(copy) = &copy {
        let numbered =
            (1..).map(|number| path.with_extension(format!("csv.old.{number}"))).find(|it| !it.exists());
        if let Some(numbered) = numbered.filter(|_| copy.exists()) {
            fs::rename(copy, numbered).map_err(|error| Diagnostic::io(copy, "rename it", &error))?;
        }
        files::write(copy, &old)?;
    }
    files::write(path, new)?;
    Ok((ResultsFile::open(path)?, copy))
}

/// The whole rows of a file that may be absent, or may end in half a row.
pub(super) fn recover(path: &Path) -> Result<Vec<Row>, Diagnostic> {
    let bytes = if path.exists() { files::read_input(path)? } else { Vec::new() };
    let (header, _) = encode(&[]).map_err(|error| Diagnostic::io(path, "read it", &error))?;
    if header.starts_with(&bytes) {
        return Ok(Vec::new());
    }
    // Only in a file as we write it does a missing line end mean that the last row is cut short.
    let last_line_end = bytes.iter().rposition(|&byte| byte == b'\n').filter(|_| bytes.starts_with(&header));
    let whole = last_line_end.map_or(&bytes[..], |end| &bytes[..=end]);
    read::parse(&files::text_of(path.display(), whole)?)
        .map_err(|cause| Diagnostic::new(path.display(), cause))
}

/// Keeps a second run out of the folder, where its file system has locks.
pub(super) fn lock(folder: &Path) -> Result<Option<File>, Diagnostic> {
    let Ok(handle) = File::open(folder) else { return Ok(None) };
    match handle.try_lock() {
        Err(TryLockError::WouldBlock) => {
            Err(Diagnostic::new(folder.display(), "another benchmark is writing here"))
        }
        _ => Ok(Some(handle)),
    }
}

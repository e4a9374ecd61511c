//! Writing files whole or not at all, and printing.

use std::fmt::Display;
use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

use super::Diagnostic;

/// Creates a folder and its parents, unless they exist.
pub fn create_folder(path: &Path) -> Result<(), Diagnostic> {
    fs::create_dir_all(path).map_err(|error| Diagnostic::io(path, "create this folder", &error))
}

/// Removes a file, if it is there.
pub(crate) fn remove(path: &Path) -> Result<(), Diagnostic> {
    match fs::remove_file(path) {
        Err(error) if error.kind() != io::ErrorKind::NotFound => {
            Err(Diagnostic::io(path, "remove it", &error))
        }
        _ => Ok(()),
    }
}

/// Refuses an `output` that would replace `input`.
pub fn keep_apart(input: &Path, output: &Path) -> Result<(), Diagnostic> {
    match (fs::canonicalize(input), fs::canonicalize(output)) {
        (Ok(one), Ok(other)) if one == other => {
            Err(Diagnostic::new(input.display(), "the output would replace this input; name another file"))
        }
        _ => Ok(()),
    }
}

/// Creates or replaces a file, as an [`Output`].
pub fn write(path: &Path, contents: impl AsRef<[u8]>) -> Result<(), Diagnostic> {
    let mut output = Output::create(path)?;
    let written = unless_reader_left(output.file().write_all(contents.as_ref()));
    written.map_err(|error| Diagnostic::io(path, "write it", &error))?;
    output.finish()
}

/// A file that is being written. Until it is finished, a failure or a kill leaves the old contents.
///
/// A link is followed, and a pipe or a device is written to, never replaced.
pub struct Output<'a> {
    path: &'a Path,
    file: fs::File,
    /// Where the file lies, and what it is to replace.
    draft: Option<(TempPath, PathBuf)>,
}

impl<'a> Output<'a> {
    /// Starts to write `path`.
    pub fn create(path: &'a Path) -> Result<Self, Diagnostic> {
        let opened = match fs::metadata(path) {
            Ok(old) if !old.is_file() => fs::File::create(path).map(|file| Self { path, file, draft: None }),
            Ok(old) if old.permissions().readonly() => Err(io::ErrorKind::PermissionDenied.into()),
            Ok(old) => {
                fs::canonicalize(path).and_then(|target| Self::beside(path, target, Some(old.permissions())))
            }
            Err(_) => {
                let missing = fs::read_link(path).map(|target| path.with_file_name("").join(target));
                Self::beside(path, missing.unwrap_or_else(|_| path.to_owned()), None)
            }
        };
        opened.map_err(|error| Diagnostic::io(path, "write it", &error))
    }

    /// A rename is atomic only within one file system, so the draft lies beside its target.
    fn beside(path: &'a Path, target: PathBuf, permissions: Option<fs::Permissions>) -> io::Result<Self> {
        let folder =
            target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        // Opened by hand to get the usual permissions: a temporary file is private to its owner.
        let (file, draft) =
            tempfile::Builder::new().make_in(folder, |draft| fs::File::create_new(draft))?.into_parts();
        permissions.map_or(Ok(()), |permissions| file.set_permissions(permissions))?;
        Ok(Self { path, file, draft: Some((draft, target)) })
    }

    /// Takes the contents.
    pub fn file(&mut self) -> &mut fs::File {
        &mut self.file
    }

    /// Puts it in the place of the old file.
    pub fn finish(self) -> Result<(), Diagnostic> {
        drop(self.file);
        let moved = self.draft.map_or(Ok(()), |(draft, target)| draft.persist(target));
        moved.map_err(|failure| Diagnostic::io(self.path, "write it", &failure.error))
    }
}

/// Writes `text` to standard output or error and flushes it, [`unless_reader_left`].
pub fn print(stream: impl Write, text: impl Display) -> io::Result<()> {
    let mut stream = io::BufWriter::new(stream);
    unless_reader_left(write!(stream, "{text}").and_then(|()| stream.flush()))
}

/// A write is no failure if its reader has left, as `head` does. The command then does the rest of
/// its work and keeps its exit code.
pub fn unless_reader_left(written: io::Result<()>) -> io::Result<()> {
    written.or_else(|error| if error.kind() == io::ErrorKind::BrokenPipe { Ok(()) } else { Err(error) })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn writing_replaces_a_file_and_a_failure_leaves_no_draft() {
        let folder = tempfile::tempdir().unwrap();
        let (file, occupied) = (folder.path().join("file"), folder.path().join("occupied"));
        write(&file, "a longer text").unwrap();
        write(&file, "short").unwrap();
        assert_eq!(fs::read(&file).unwrap(), b"short");

        create_folder(&occupied).unwrap();
        assert!(write(&occupied, "text").unwrap_err().to_string().contains("occupied: cannot write it"));
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 2);
    }
}

//! Writing files whole or not at all, and printing.

use std::fmt::Display;
use std::fs;
use std::io::{self, Write};
use std::path::Path;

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

/// Creates or replaces a file. A failure or a kill leaves the old contents, never part of the new.
///
/// A link is followed, and a pipe or a device is written to, never replaced.
pub fn write(path: &Path, contents: impl AsRef<[u8]>) -> Result<(), Diagnostic> {
    let contents = contents.as_ref();
    let written = match fs::metadata(path) {
        Ok(old) if !old.is_file() => unless_reader_left(fs::write(path, contents)),
        Ok(old) if old.permissions().readonly() => Err(io::ErrorKind::PermissionDenied.into()),
        Ok(old) => fs::canonicalize(path).and_then(|path| replace(&path, contents, Some(old.permissions()))),
        Err(_) => replace(path, contents, None),
    };
    written.map_err(|error| Diagnostic::io(path, "write it", &error))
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

fn replace(path: &Path, contents: &[u8], permissions: Option<fs::Permissions>) -> io::Result<()> {
    // A rename is atomic only within one file system, so the draft lies beside its target.
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    // Opened by hand to get the usual permissions: a temporary file is private to its owner.
    let mut draft = tempfile::Builder::new().make_in(folder, |draft| fs::File::create_new(draft))?;
    permissions.map_or(Ok(()), |permissions| draft.as_file().set_permissions(permissions))?;
    draft.write_all(contents)?;
    draft.persist(path)?;
    Ok(())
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

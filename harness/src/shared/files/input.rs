//! Reading the files that users bring, with one limit on their size and one decoder.

use std::borrow::Cow;
use std::fmt::Display;
use std::fs;
use std::io::Read;
use std::path::Path;

use tapn_engine::format::{Model, SavedQuery, decode, read_model};
use tapn_engine::limits::MAX_FILE_BYTES;

use super::Diagnostic;

/// The bytes of a file. One past the limit on size is not read.
pub fn read_input(path: &Path) -> Result<Vec<u8>, Diagnostic> {
    read_up_to(path, MAX_FILE_BYTES as u64)
}

/// As [`read_input`], with another `limit`.
pub fn read_up_to(path: &Path, limit: u64) -> Result<Vec<u8>, Diagnostic> {
    let file = fs::File::open(path).map_err(|error| Diagnostic::io(path, "read it", &error))?;
    let size = file.metadata().map_or(0, |metadata| metadata.len());
    read_at_most(path.display(), file, size, limit)
}

/// The text of a file.
pub fn read_text(path: &Path) -> Result<String, Diagnostic> {
    text_of(path.display(), &read_input(path)?)
}

/// The text in the bytes of `input`.
pub fn text_of(input: impl Display, bytes: &[u8]) -> Result<String, Diagnostic> {
    decode(bytes).map(Cow::into_owned).map_err(|error| Diagnostic::error(input, &error))
}

/// As [`read_input`], for a stream called `input`. Reading stops at the limit.
pub fn read_stream(input: &str, stream: impl Read) -> Result<Vec<u8>, Diagnostic> {
    read_at_most(input, stream, 0, MAX_FILE_BYTES as u64)
}

/// A pipe does not know its size, and a file can grow, so `size` is only a first guess.
fn read_at_most(
    input: impl Display,
    stream: impl Read,
    size: u64,
    limit: u64,
) -> Result<Vec<u8>, Diagnostic> {
    if size <= limit {
        let mut bytes = Vec::with_capacity(size as usize);
        let read = stream.take(limit + 1).read_to_end(&mut bytes);
        read.map_err(|error| Diagnostic::new(&input, format_args!("cannot read it: {error}")))?;
        if bytes.len() as u64 <= limit {
            return Ok(bytes);
        }
    }
    Err(Diagnostic::new(input, format_args!("it is larger than the limit of {} MiB", limit >> 20)))
}

/// The model in a file, in any format that the engine reads.
pub fn load_model(path: &Path) -> Result<Model, Diagnostic> {
    read_model(&read_input(path)?).map_err(|error| Diagnostic::error(path.display(), &error))
}

/// The queries about `model` in a text or XML file.
pub fn load_queries(model: &Model, path: &Path) -> Result<Vec<SavedQuery>, Diagnostic> {
    model.read_queries(&read_input(path)?).map_err(|error| Diagnostic::error(path.display(), &error))
}

//! The files that the commands read and write.

mod diagnostic;
mod input;
mod json;
mod output;
mod sheet;
mod versioned;

use std::env;
use std::path::{Path, PathBuf};

pub use diagnostic::Diagnostic;
pub use input::{load_model, load_queries, read_input, read_stream, read_text, read_up_to, text_of};
pub use json::explain_json;
pub(crate) use output::remove;
pub use output::{Output, create_folder, keep_apart, print, unless_reader_left, write};
pub(crate) use sheet::{column_names, find_table};
pub(crate) use versioned::{parse_toml, read_json, write_json};

/// The first file of this name in the folders of `PATH`.
pub fn along_path(name: &Path) -> Option<PathBuf> {
    env::split_paths(&env::var_os("PATH")?).map(|folder| folder.join(name)).find(|path| path.is_file())
}

/// The SHA-256 of `bytes`, in hexadecimal.
pub(crate) fn sha256(bytes: impl AsRef<[u8]>) -> String {
    hmac_sha256::Hash::hash(bytes.as_ref()).iter().map(|byte| format!("{byte:02x}")).collect()
}

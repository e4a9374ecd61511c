//! JSON and TOML files that state the version of their format.

use std::path::Path;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::{Diagnostic, explain_json, read_text, write};

/// Read first, since a later version of a format may have any other keys.
#[derive(Deserialize)]
struct Header {
    version: u32,
}

impl Header {
    fn require(self, readable: u32) -> Result<(), String> {
        match self.version {
            version if version == readable => Ok(()),
            version => Err(format!(
                "this is version {version} of the format, and this tapn reads version {readable}"
            )),
        }
    }
}

/// Parses TOML whose key `version` must be `readable`.
pub(crate) fn parse_toml<T: DeserializeOwned>(text: &str, readable: u32) -> Result<T, String> {
    let explain = |error: toml::de::Error| error.to_string().trim_end().to_owned();
    toml::from_str::<Header>(text).map_err(explain)?.require(readable)?;
    toml::from_str(text).map_err(explain)
}

/// Reads a JSON file whose field `version` must be `readable`.
pub(crate) fn read_json<T: DeserializeOwned>(path: &Path, readable: u32) -> Result<T, Diagnostic> {
    let text = read_text(path)?;
    let explain = |error| explain_json(&text, &error);
    let parse = || {
        serde_json::from_str::<Header>(&text).map_err(explain)?.require(readable)?;
        serde_json::from_str(&text).map_err(explain)
    };
    parse().map_err(|cause| Diagnostic::new(path.display(), cause))
}

/// Creates or replaces a JSON file, as [`write()`] does.
pub(crate) fn write_json(path: &Path, value: &impl Serialize) -> Result<(), Diagnostic> {
    let json = serde_json::to_string_pretty(value).map_err(|error| Diagnostic::new(path.display(), error))?;
    write(path, json + "\n")
}

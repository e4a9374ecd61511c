//! The integers of model and query files.

use super::diagnostic::Quoted;

/// A literal of at most `limit`.
pub(super) fn number(text: &str, limit: u32) -> Result<u32, String> {
    if text.is_empty() || !text.bytes().all(|byte| byte.is_ascii_digit()) {
        return Err(format!("{} is not a non-negative integer", Quoted(text)));
    }
    let value = text.parse().ok().filter(|&value| value <= limit);
    value.ok_or_else(|| format!("{} is above the limit of {limit}", Quoted(text)))
}

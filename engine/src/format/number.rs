//! The integers and colours of model and query files.

use super::diagnostic::Quoted;

/// A literal of at most `limit`.
pub(super) fn number(text: &str, limit: u32) -> Result<u32, String> {
    if text.is_empty() || !text.bytes().all(|byte| byte.is_ascii_digit()) {
        return Err(format!("{} is not a non-negative integer", Quoted(text)));
    }
    let value = text.parse().ok().filter(|&value| value <= limit);
    value.ok_or_else(|| format!("{} is above the limit of {limit}", Quoted(text)))
}

/// The components of a colour such as `a` or `(a, 2)`.
pub(super) fn colour_names(text: &str) -> Vec<&str> {
    text.split(',')
        .map(|name| name.trim_matches(|it: char| it.is_whitespace() || matches!(it, '(' | ')')))
        .collect()
}

//! Keeps names as text in pictures and documents.

/// Replaces the characters that `special` knows. Line breaks and other controls become blanks.
pub(crate) fn replace(text: &str, special: impl Fn(char) -> Option<String>) -> String {
    let plain = |c: char| if c.is_control() || matches!(c, '\u{FFFE}' | '\u{FFFF}') { ' ' } else { c };
    text.chars().map(|c| special(c).unwrap_or_else(|| plain(c).into())).collect()
}

/// For the text and the attributes of HTML and SVG.
pub(crate) fn html(text: &str) -> String {
    replace(text, |c| "&<>\"'".contains(c).then(|| format!("&#{};", u32::from(c))))
}

//! What is wrong with a JSON file, in words that show the place.

/// How many characters are shown on each side of the fault.
const CONTEXT: usize = 24;

/// Explains an `error` in `text`. The parser names neither the key nor what it found, so both are quoted.
pub fn explain_json(text: &str, error: &serde_json::Error) -> String {
    if text.trim().is_empty() {
        return "the file is empty".to_owned();
    }
    let line = text.lines().nth(error.line().saturating_sub(1)).unwrap_or_default();
    let column = line.char_indices().take_while(|&(offset, _)| offset < error.column()).count();
    let around = line.chars().skip(column.saturating_sub(CONTEXT)).take(2 * CONTEXT);
    let around: String =
        around.map(|character| if character.is_control() { ' ' } else { character }).collect();
    let verdict = if error.is_data() { "" } else { "it is not valid JSON: " };
    format!("{verdict}{error}, near `{}`", around.trim())
}

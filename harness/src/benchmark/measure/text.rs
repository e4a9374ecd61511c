//! Free text in a results file, which a spreadsheet must not run as a formula.

use std::ops::Deref;

use serde::{Deserialize, Serialize};

/// Where a cell may begin: a spreadsheet that expects another delimiter cuts a text at these.
const CELL_ENDS: [char; 4] = [';', '\t', '\n', '\r'];

/// Stored with an apostrophe before whatever a spreadsheet would take for a formula.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(from = "String", into = "String")]
pub(crate) struct Text(String);

/// Text that starts with an apostrophe is guarded too, so that the guard can be told from it.
fn needs_guard(cell: &str) -> bool {
    cell.trim_start_matches([' ', '"'])
        .starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠', '\t', '\r', '\''])
}

impl From<Text> for String {
    fn from(Text(text): Text) -> Self {
        let guard = |cell| [if needs_guard(cell) { "'" } else { "" }, cell];
        text.split_inclusive(CELL_ENDS).flat_map(guard).collect()
    }
}

impl From<String> for Text {
    fn from(stored: String) -> Self {
        let cells = stored.split_inclusive(CELL_ENDS);
        Self(
            cells
                .map(|cell| cell.strip_prefix('\'').filter(|rest| needs_guard(rest)).unwrap_or(cell))
                .collect(),
        )
    }
}

impl From<&str> for Text {
    fn from(text: &str) -> Self {
        Self(text.to_owned())
    }
}

impl Deref for Text {
    type Target = str;

    fn deref(&self) -> &str {
        &self.0
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    proptest::proptest! {
        #[test]
        fn text_is_stored_without_a_formula_and_comes_back(text in "[-=+@';\t\r\n \"a]{0,8}") {
            let stored = String::from(Text::from(&*text));
            for cell in stored.split([';', '\t', '\r', '\n']) {
                assert!(!cell.trim_start().starts_with(['=', '+', '-', '@']), "{stored:?}");
            }
            assert_eq!(&*Text::from(stored), text);
        }
    }
}

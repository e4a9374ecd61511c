//! Errors and warnings, and the places in a file that they point to.

use std::cell::RefCell;
use std::fmt;
use std::ops::Range;

/// A line and a column, both counted from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Position {
    line: u32,
    column: u32,
}

macro_rules! diagnostic {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Debug, PartialEq, Eq)]
        pub struct $name {
            position: Option<Position>,
            message: String,
        }

        impl $name {
            pub(super) fn new(position: impl Into<Option<Position>>, message: impl Into<String>) -> Self {
                Self { position: position.into(), message: message.into() }
            }

            /// The line, counted from 1, if the cause has a place.
            pub fn line(&self) -> Option<u32> {
                self.position.map(|position| position.line)
            }

            /// The column in characters, counted from 1.
            pub fn column(&self) -> Option<u32> {
                self.position.map(|position| position.column)
            }

            /// The cause, without its place.
            pub fn message(&self) -> &str {
                &self.message
            }
        }

        impl fmt::Display for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                if let Some(Position { line, column }) = self.position {
                    write!(f, "line {line}, column {column}: ")?;
                }
                f.write_str(&self.message)
            }
        }
    };
}

diagnostic!(
    /// Why a model or a query cannot be read.
    ReadError
);
diagnostic!(
    /// Something that was read, but perhaps not as its author meant.
    Warning
);

impl std::error::Error for ReadError {}

impl ReadError {
    /// Adds the warning about a guessed encoding, if there is one, since the guess may be the cause.
    pub(super) fn after(mut self, guess: Option<&Warning>) -> Self {
        self.message.extend(guess.map(|guess| format!(" ({guess})")));
        self
    }
}

const MAX_WARNINGS: usize = 100;

/// Collects the first warnings of a file and counts the others.
#[derive(Debug, Default)]
pub(super) struct Warnings {
    kept: Vec<Warning>,
    omitted: usize,
}

impl Warnings {
    pub(super) fn starting_with(first: Option<Warning>) -> Self {
        Self { kept: Vec::from_iter(first), omitted: 0 }
    }

    pub(super) fn add(&mut self, warning: impl FnOnce() -> Warning) {
        if self.kept.len() < MAX_WARNINGS {
            self.kept.push(warning());
        } else {
            self.omitted += 1;
        }
    }

    pub(super) fn finish(mut self) -> Vec<Warning> {
        self.kept.sort_by_key(|warning| (warning.line(), warning.column()));
        if self.omitted > 0 {
            self.kept.push(Warning::new(None, format!("{} more warnings are left out", self.omitted)));
        }
        self.kept
    }
}

/// Turns byte offsets into positions, scanning the text once however many are asked for.
pub(super) struct Locator<'a> {
    text: &'a str,
    /// The position at the start of each block, as far as they have been needed.
    blocks: RefCell<Vec<Position>>,
}

impl<'a> Locator<'a> {
    const BLOCK: usize = 1024;

    pub(super) fn new(text: &'a str) -> Self {
        Self { text, blocks: RefCell::default() }
    }

    pub(super) fn position(&self, offset: usize) -> Position {
        let offset = offset.min(self.text.len());
        let block = offset / Self::BLOCK;
        let mut blocks = self.blocks.borrow_mut();
        while blocks.len() <= block {
            let start = blocks.len() * Self::BLOCK;
            let position = match blocks.last() {
                Some(&previous) => self.advance(previous, start - Self::BLOCK..start),
                None => Position { line: 1, column: 1 },
            };
            blocks.push(position);
        }
        self.advance(blocks[block], block * Self::BLOCK..offset)
    }

    fn advance(&self, mut position: Position, over: Range<usize>) -> Position {
        let bytes = self.text.as_bytes();
        for index in over {
            if bytes[index] == b'\n' || bytes[index] == b'\r' && bytes.get(index + 1) != Some(&b'\n') {
                position = Position { line: position.line + 1, column: 1 };
            } else if self.text.is_char_boundary(index) {
                position.column += 1;
            }
        }
        position
    }
}

/// Text from a file as a message shows it: in backticks, on one line, and cut short if it is long.
pub(super) struct Quoted<'a>(pub(super) &'a str);

impl fmt::Display for Quoted<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "`{}`", one_line(self.0, 80))
    }
}

/// The first `length` characters of `text`, with control characters escaped.
pub(super) fn one_line(text: &str, length: usize) -> String {
    let mut line = String::new();
    for (count, character) in text.chars().enumerate() {
        if count == length {
            line.push_str("...");
            break;
        } else if character.is_control() {
            line.extend(character.escape_default());
        } else {
            line.push(character);
        }
    }
    line
}

/// Up to ten names, quoted and separated by commas.
pub(super) fn list<'a>(mut names: impl Iterator<Item = &'a str>) -> String {
    let shown: Vec<_> = names.by_ref().take(10).map(|name| Quoted(name).to_string()).collect();
    shown.join(", ") + if names.next().is_some() { " and more" } else { "" }
}

/// The number of edits between two names, letter case aside, if one could be a slip for the other.
pub(super) fn slip_distance(typed: &str, known: &str) -> Option<usize> {
    let allowed = (typed.len() / 4).clamp(1, 3);
    if typed.len() > 100 || typed.len().abs_diff(known.len()) > allowed {
        return None;
    }
    Some(strsim::osa_distance(&typed.to_lowercase(), &known.to_lowercase())).filter(|&edits| edits <= allowed)
}

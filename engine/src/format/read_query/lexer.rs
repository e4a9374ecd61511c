//! The words and symbols of a text query.

use crate::format::diagnostic::Quoted;
use crate::format::encoding::is_blank;
use crate::query::{Comparison, Quantifier};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Quantifier(Quantifier),
    /// A quantifier of games or probabilities, with its usual spelling.
    OtherQuantifier(&'static str),
    And,
    Or,
    Not,
    Implies,
    Boolean(bool),
    Deadlock,
    Compare(Comparison),
    Plus,
    Minus,
    Times,
    Open,
    Close,
    Comma,
    Number,
    Name,
    /// A character that has no meaning here, or a quote that is never closed.
    Stray,
    End,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token<'a> {
    pub(super) kind: Kind,
    pub(super) text: &'a str,
    pub(super) offset: usize,
}

const KEYWORDS: [(&str, Kind); 13] = [
    ("EF", Kind::Quantifier(Quantifier::EF)),
    ("AG", Kind::Quantifier(Quantifier::AG)),
    ("EG", Kind::Quantifier(Quantifier::EG)),
    ("AF", Kind::Quantifier(Quantifier::AF)),
    ("PF", Kind::OtherQuantifier("PF")),
    ("PG", Kind::OtherQuantifier("PG")),
    ("and", Kind::And),
    ("or", Kind::Or),
    ("not", Kind::Not),
    ("implies", Kind::Implies),
    ("true", Kind::Boolean(true)),
    ("false", Kind::Boolean(false)),
    ("deadlock", Kind::Deadlock),
];

/// A symbol stands before those that are its prefixes.
const SYMBOLS: [(&str, Kind); 31] = [
    ("(", Kind::Open),
    (")", Kind::Close),
    ("=>", Kind::Implies),
    ("->", Kind::Implies),
    ("==", Kind::Compare(Comparison::Eq)),
    ("=", Kind::Compare(Comparison::Eq)),
    ("<=", Kind::Compare(Comparison::Le)),
    ("<", Kind::Compare(Comparison::Lt)),
    (">=", Kind::Compare(Comparison::Ge)),
    (">", Kind::Compare(Comparison::Gt)),
    ("!=", Kind::Compare(Comparison::Ne)),
    ("!", Kind::Not),
    ("&&", Kind::And),
    ("||", Kind::Or),
    ("+", Kind::Plus),
    ("-", Kind::Minus),
    ("*", Kind::Times),
    ("E<>", Kind::Quantifier(Quantifier::EF)),
    ("A[]", Kind::Quantifier(Quantifier::AG)),
    ("E[]", Kind::Quantifier(Quantifier::EG)),
    ("A<>", Kind::Quantifier(Quantifier::AF)),
    ("control:", Kind::OtherQuantifier("control")),
    ("≤", Kind::Compare(Comparison::Le)),
    ("≥", Kind::Compare(Comparison::Ge)),
    ("≠", Kind::Compare(Comparison::Ne)),
    ("−", Kind::Minus),
    ("∧", Kind::And),
    ("∨", Kind::Or),
    ("¬", Kind::Not),
    ("→", Kind::Implies),
    (",", Kind::Comma),
];

fn keyword(word: &str) -> Option<Kind> {
    KEYWORDS.iter().find(|(keyword, _)| keyword.eq_ignore_ascii_case(word)).map(|&(_, kind)| kind)
}

/// Whether we, the editor or an engine could take the word for something other than a name.
pub(in crate::format) fn is_reserved(word: &str) -> bool {
    keyword(word).is_some() || word == "control" || word == "inf"
}

fn is_word_character(character: char) -> bool {
    // The range holds the accents that some systems store apart from their letter.
    character.is_alphanumeric() || matches!(character, '_' | '.' | '\u{300}'..='\u{36F}')
}

const QUOTES: [char; 3] = ['"', '“', '”'];

/// The token at or after `offset`.
pub(super) fn token_at(source: &str, offset: usize) -> Token<'_> {
    let rest = source[offset..].trim_start_matches(is_blank);
    let token = |kind, len| Token { kind, text: &rest[..len], offset: source.len() - rest.len() };
    let Some(first) = rest.chars().next() else { return token(Kind::End, 0) };
    let starts_with =
        |symbol: &str| rest.get(..symbol.len()).is_some_and(|head| head.eq_ignore_ascii_case(symbol));
    if let Some(&(symbol, kind)) = SYMBOLS.iter().find(|(symbol, _)| starts_with(symbol)) {
        return token(kind, symbol.len());
    }
    let mut len = rest.find(|character| !is_word_character(character)).unwrap_or(rest.len());
    if (len == 0 || rest[..len].ends_with('.')) && rest[len..].starts_with(QUOTES) {
        match quoted_len(&rest[len..]) {
            Some(quoted) => len += quoted,
            None => return token(Kind::Stray, rest.len()),
        }
    }
    // A colour or a binding in brackets is part of the name.
    if len > 0 && rest[len..].starts_with('[') {
        len += rest[len + 1..]
            .find(['[', ']'])
            .filter(|&end| rest[len + 1 + end..].starts_with(']'))
            .map_or(0, |end| end + 2);
    }
    match &rest[..len] {
        "" => token(Kind::Stray, first.len_utf8()),
        word if word.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.') => token(Kind::Number, len),
        word => token(keyword(word).unwrap_or(Kind::Name), len),
    }
}

/// The words that hyphens join to `first`, as in `is-fireable`: each item is one word longer.
/// Only the first few are given, so that a long difference is not scanned again from every term.
pub(super) fn hyphenated<'a>(source: &'a str, first: Token<'a>) -> impl Iterator<Item = &'a str> {
    let next_end = move |&end: &usize| {
        let rest = source[end..].strip_prefix('-')?;
        let len = rest.find(|character| !is_word_character(character)).unwrap_or(rest.len());
        (len > 0).then_some(end + 1 + len)
    };
    std::iter::successors(Some(first.end()), next_end).take(8).map(move |end| &source[first.offset..end])
}

/// The length of the quoted text that `text` starts with. Inside, a backslash protects a character.
fn quoted_len(text: &str) -> Option<usize> {
    let mut characters = text.char_indices().skip(1);
    while let Some((index, character)) = characters.next() {
        if character == '\\' {
            characters.next();
        } else if QUOTES.contains(&character) {
            return Some(index + character.len_utf8());
        }
    }
    None
}

impl Token<'_> {
    pub(super) fn end(self) -> usize {
        self.offset + self.text.len()
    }

    pub(super) fn is_keyword(self) -> bool {
        keyword(self.text).is_some()
    }

    /// Adds the name that the token spells, without its quotes.
    pub(super) fn append_name(self, name: &mut String) {
        let mut characters = self.text.chars();
        while let Some(character) = characters.next() {
            if character == '\\' {
                name.extend(characters.next());
            } else if !QUOTES.contains(&character) {
                name.push(character);
            }
        }
    }

    pub(super) fn describe(self) -> String {
        match self.kind {
            Kind::End => "the end of the query".to_owned(),
            Kind::Stray if self.text.contains(QUOTES) => "a quote that is never closed".to_owned(),
            _ => Quoted(self.text).to_string(),
        }
    }
}

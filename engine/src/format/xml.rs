//! A compact tree of XML elements, built in one pass that enforces the limits.
//!
//! Namespaces are ignored, as TAPAAL ignores them. No entity is ever declared, so none can expand.

use std::fmt::Display;
use std::ops::Range;

use quick_xml::Reader;
use quick_xml::escape::{resolve_xml_entity, unescape};
use quick_xml::events::{BytesRef, BytesStart, Event};

use super::diagnostic::{Locator, Position, Quoted, ReadError, Warning, one_line};
use super::encoding::is_blank;
use crate::limits::{MAX_ELEMENT_ATTRIBUTES, MAX_XML_ATTRIBUTES, MAX_XML_DEPTH, MAX_XML_ELEMENTS};

/// A piece of the source or, past its end, of the unescaped text.
#[derive(Clone, Copy, Default)]
struct Span {
    start: u32,
    len: u32,
}

struct Node {
    offset: u32,
    name: Span,
    /// What stands directly inside, trimmed.
    text: Span,
    attributes: Range<u32>,
    /// The index after the last descendant.
    end: u32,
}

pub(super) struct Document<'a> {
    source: &'a str,
    unescaped: String,
    /// In document order, so the root comes first.
    nodes: Vec<Node>,
    attributes: Vec<(Span, Span)>,
    locator: Locator<'a>,
}

/// Whether `source` is XML whose first element is called `name`. It is read no further.
pub(super) fn has_root(source: &str, name: &str) -> bool {
    let mut reader = Reader::from_str(source.trim_start_matches('\u{FEFF}'));
    loop {
        match reader.read_event() {
            Ok(Event::Start(tag) | Event::Empty(tag)) => {
                return tag.name().0.rsplit(':').next() == Some(name);
            }
            Ok(Event::Text(text)) if text.chars().all(is_blank) => {}
            Ok(Event::Decl(_) | Event::Comment(_) | Event::PI(_) | Event::DocType(_)) => {}
            _ => return false,
        }
    }
}

impl<'a> Document<'a> {
    /// `source` must have passed the limit on file size, which keeps offsets within 32 bits.
    pub(super) fn parse(source: &'a str) -> Result<Self, ReadError> {
        let source = source.trim_start_matches('\u{FEFF}');
        let mut document = Self {
            source,
            unescaped: String::new(),
            nodes: Vec::with_capacity((source.len() / 64).min(MAX_XML_ELEMENTS)),
            attributes: Vec::with_capacity(source.len() / 16),
            locator: Locator::new(source),
        };
        match document.read_events() {
            Ok(()) => Ok(document),
            Err((offset, message)) => Err(ReadError::new(document.locator.position(offset), message)),
        }
    }

    pub(super) fn root(&self) -> Element<'_> {
        Element { document: self, index: 0 }
    }

    fn read_events(&mut self) -> Result<(), (usize, String)> {
        let mut reader = Reader::from_str(self.source);
        let mut open: Vec<usize> = Vec::new();
        let mut text = String::new();
        loop {
            let offset = reader.buffer_position() as usize;
            let here = |message| (offset, message);
            let event = reader.read_event().map_err(|e| (reader.error_position() as usize, malformed(e)))?;
            if let (Event::Start(_) | Event::Empty(_) | Event::End(_), Some(&index)) = (&event, open.last()) {
                self.keep_text(index, &mut text);
            }
            match event {
                Event::Start(_) | Event::Empty(_) if open.is_empty() && !self.nodes.is_empty() => {
                    return Err(here(malformed("a second root element begins here")));
                }
                Event::Start(_) | Event::Empty(_) if open.len() == MAX_XML_DEPTH => {
                    return Err(here(format!("elements nest deeper than the limit of {MAX_XML_DEPTH}")));
                }
                // The bends of arcs are the bulk of an editor file.
                Event::Empty(tag) if !open.is_empty() && tag.starts_with("arcpath ") => {}
                Event::Empty(tag) => self.push(&tag, offset).map_err(here)?,
                Event::Start(tag) => {
                    open.push(self.nodes.len());
                    self.push(&tag, offset).map_err(here)?;
                }
                Event::End(_) => {
                    let index = open.pop().ok_or_else(|| here(malformed("this tag closes nothing")))?;
                    self.nodes[index].end = self.nodes.len() as u32;
                }
                Event::Text(piece) if open.is_empty() => {
                    if let Some(start) = piece.find(|character| !is_blank(character)) {
                        let found = Quoted(piece[start..].trim_end());
                        return Err((offset + start, format!("expected an XML element, found {found}")));
                    }
                }
                Event::Text(piece) => text.push_str(&piece),
                Event::CData(piece) if !open.is_empty() => text.push_str(&piece),
                Event::GeneralRef(reference) => resolve(&reference, &mut text).map_err(here)?,
                Event::DocType(definition) if definition.contains('[') => {
                    return Err(here("a DOCTYPE that declares entities or defaults is not supported".into()));
                }
                Event::Eof => {
                    return match open.last() {
                        Some(&index) => {
                            let name = Quoted(self.text(self.nodes[index].name));
                            Err(here(format!("the file ends inside the element {name}; is it cut short?")))
                        }
                        None if self.nodes.is_empty() => Err(here("the file is empty".into())),
                        None => Ok(()),
                    };
                }
                _ => {}
            }
        }
    }

    /// Moves the text that has gathered since the last tag into the element at `index`.
    fn keep_text(&mut self, index: usize, text: &mut String) {
        let piece = text.trim_matches(is_blank);
        if !piece.is_empty() {
            // Of text that children cut up, the end is kept in a form that no reader takes for a value.
            self.nodes[index].text = match self.nodes[index].text.len {
                0 => self.span(piece),
                _ => self.span(&format!("...{piece}")),
            };
        }
        text.clear();
    }

    fn push(&mut self, tag: &BytesStart<'_>, offset: usize) -> Result<(), String> {
        if self.nodes.len() == MAX_XML_ELEMENTS || self.attributes.len() > MAX_XML_ATTRIBUTES {
            return Err(format!(
                "the file is above the limit of {MAX_XML_ELEMENTS} elements or {MAX_XML_ATTRIBUTES} attributes"
            ));
        }
        let first = self.attributes.len();
        for attribute in tag.attributes().with_checks(false) {
            let attribute =
                attribute.map_err(|_| malformed("an attribute is not written as name=\"value\""))?;
            let (name, earlier) = (attribute.key.0, &self.attributes[first..]);
            if earlier.len() == MAX_ELEMENT_ATTRIBUTES {
                return Err(format!("an element is above the limit of {MAX_ELEMENT_ATTRIBUTES} attributes"));
            }
            if earlier.iter().any(|&(other, _)| self.is_named(other, name)) {
                return Err(malformed(format_args!("the attribute {} is given twice", Quoted(name))));
            }
            let value = if attribute.value.bytes().any(|byte| byte == b'&') {
                let in_value =
                    |_| malformed(format_args!("{} holds a stray `&` or an unknown entity", Quoted(name)));
                self.span(&unescape(&attribute.value).map_err(in_value)?)
            } else {
                self.span(&attribute.value)
            };
            let name = self.span(name);
            self.attributes.push((name, value));
        }
        let name = self.span(tag.name().0.rsplit(':').next().unwrap_or_default());
        self.nodes.push(Node {
            offset: offset as u32,
            name,
            text: Span::default(),
            attributes: first as u32..self.attributes.len() as u32,
            end: self.nodes.len() as u32 + 1,
        });
        Ok(())
    }

    /// Points into the source if `piece` lies there, and keeps a copy otherwise.
    fn span(&mut self, piece: &str) -> Span {
        let mut start = piece.as_ptr().addr().wrapping_sub(self.source.as_ptr().addr());
        if start >= self.source.len() {
            start = self.source.len() + self.unescaped.len();
            self.unescaped.push_str(piece);
        }
        Span { start: start as u32, len: piece.len() as u32 }
    }

    fn text(&self, span: Span) -> &str {
        let (start, len) = (span.start as usize, span.len as usize);
        match start.checked_sub(self.source.len()) {
            Some(start) => &self.unescaped[start..start + len],
            None => &self.source[start..start + len],
        }
    }

    fn is_named(&self, span: Span, name: &str) -> bool {
        span.len as usize == name.len() && self.text(span).eq_ignore_ascii_case(name)
    }
}

fn malformed(cause: impl Display) -> String {
    format!("malformed XML: {}", one_line(&cause.to_string(), 200))
}

fn resolve(reference: &BytesRef<'_>, text: &mut String) -> Result<(), String> {
    match reference.resolve_char_ref().map_err(malformed)? {
        Some(character) => text.push(character),
        None => text.push_str(
            resolve_xml_entity(reference)
                .ok_or_else(|| malformed(format_args!("the entity {} is unknown", Quoted(reference))))?,
        ),
    }
    Ok(())
}

#[derive(Clone, Copy)]
pub(super) struct Element<'a> {
    document: &'a Document<'a>,
    index: u32,
}

impl<'a> Element<'a> {
    fn node(self) -> &'a Node {
        &self.document.nodes[self.index as usize]
    }

    fn attributes(self) -> &'a [(Span, Span)] {
        let Range { start, end } = self.node().attributes;
        &self.document.attributes[start as usize..end as usize]
    }

    /// The name without a namespace prefix.
    pub(super) fn name(self) -> &'a str {
        self.document.text(self.node().name)
    }

    /// The trimmed text directly inside the element.
    pub(super) fn text(self) -> &'a str {
        self.document.text(self.node().text)
    }

    /// The trimmed value of an attribute in any letter case. A blank value counts as absent.
    pub(super) fn attribute(self, name: &str) -> Option<&'a str> {
        let &(_, value) = self.attributes().iter().find(|&&(key, _)| self.document.is_named(key, name))?;
        Some(self.document.text(value).trim_matches(is_blank)).filter(|value| !value.is_empty())
    }

    pub(super) fn attribute_names(self) -> impl Iterator<Item = &'a str> {
        self.attributes().iter().map(move |&(name, _)| self.document.text(name))
    }

    pub(super) fn required(self, name: &str) -> Result<&'a str, ReadError> {
        self.attribute(name).ok_or_else(|| self.error(format!("{} has no `{name}`", Quoted(self.name()))))
    }

    /// A [field](Self::field) that is `true` or `false`.
    pub(super) fn flag(self, name: &str) -> Result<Option<bool>, ReadError> {
        match self.field(name) {
            None => Ok(None),
            Some(value) if value.eq_ignore_ascii_case("true") => Ok(Some(true)),
            Some(value) if value.eq_ignore_ascii_case("false") => Ok(Some(false)),
            Some(value) => Err(self.error(format!("`{name}` must be true or false, not {}", Quoted(value)))),
        }
    }

    /// An attribute, or the child of that name in which older files keep the same datum.
    pub(super) fn field(self, name: &str) -> Option<&'a str> {
        self.attribute(name).or_else(|| self.nested_field(name))
    }

    pub(super) fn nested_field(self, name: &str) -> Option<&'a str> {
        self.child(name)?.label()
    }

    /// The datum of an element that holds one: in `value` or `text`, directly, or as an attribute.
    pub(super) fn label(self) -> Option<&'a str> {
        let holder = self.child("value").or_else(|| self.child("text")).unwrap_or(self);
        let own = |element: Self| {
            Some(element.text()).filter(|text| !text.is_empty()).or_else(|| element.attribute("value"))
        };
        own(holder).or_else(|| own(self))
    }

    pub(super) fn children(self) -> impl Iterator<Item = Self> {
        let at = move |index| (index < self.node().end).then_some(Self { index, ..self });
        std::iter::successors(at(self.index + 1), move |child| at(child.node().end))
    }

    pub(super) fn child(self, name: &str) -> Option<Self> {
        self.children().find(|child| child.name() == name)
    }

    pub(super) fn descendants(self) -> impl Iterator<Item = Self> {
        (self.index + 1..self.node().end).map(move |index| Self { index, ..self })
    }

    pub(super) fn position(self) -> Position {
        self.document.locator.position(self.node().offset as usize)
    }

    #[cold]
    pub(super) fn error(self, message: impl Into<String>) -> ReadError {
        ReadError::new(self.position(), message)
    }

    #[cold]
    pub(super) fn warning(self, message: impl Into<String>) -> Warning {
        Warning::new(self.position(), message)
    }
}

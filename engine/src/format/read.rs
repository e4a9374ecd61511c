//! From the bytes of a file to a model or its queries. Only here do the two readers meet.

use super::diagnostic::{ReadError, Warnings};
use super::encoding::{check_size, decode_or_guess, is_blank};
use super::model::{Model, SavedQuery};
use super::read_net;
use super::read_query::{self, Scope};
use super::xml::{Document, has_root};
use crate::net::PlaceId;

/// Reads a file of the TAPAAL editor, of either generation, a flat net for its engines, or a
/// place/transition net in PNML.
pub fn read_model(bytes: &[u8]) -> Result<Model, ReadError> {
    read_model_with(bytes, &[])
}

/// Whether a file is meant as a model, well formed or not. No query file is.
pub fn holds_model(bytes: &[u8]) -> bool {
    decode_or_guess(bytes, &mut Warnings::default()).is_ok_and(|text| has_root(&text, "pnml"))
}

/// Reads a model with other values for some of its constants. Of two values for one name the last counts.
pub fn read_model_with(bytes: &[u8], constants: &[(String, u32)]) -> Result<Model, ReadError> {
    let mut warnings = Warnings::default();
    let text = decode_or_guess(bytes, &mut warnings)?;
    let document = Document::parse(&text)?;
    let (mut model, queries) = read_net::read(document.root(), constants, warnings)?;
    model.queries = read_query::from_model(&queries, &model)?;
    Ok(model)
}

impl Model {
    /// The place called `name`: in full, bare if that is unambiguous, or as the editor exports it.
    pub fn place(&self, name: &str) -> Result<PlaceId, ReadError> {
        match self.net.find_place(name) {
            Some(place) => Ok(place),
            None => Scope::new(self).place(name).map_err(|cause| ReadError::new(None, cause)),
        }
    }

    /// Parses one text query. A malformed one is an error; an unsupported one is returned as such.
    pub fn parse_query(&self, text: &str) -> Result<SavedQuery, ReadError> {
        check_size(text.len())?;
        read_query::from_text(text, self, None)
    }

    /// Reads a query file: one text query, or an XML property set.
    pub fn read_queries(&self, bytes: &[u8]) -> Result<Vec<SavedQuery>, ReadError> {
        let mut warnings = Warnings::default();
        let text = decode_or_guess(bytes, &mut warnings)?;
        let mut queries = if text.trim_start_matches(is_blank).starts_with('<') {
            read_query::from_property_set(Document::parse(&text)?.root(), self)?
        } else {
            vec![read_query::from_text(&text, self, Some(&mut warnings))?]
        };
        if let Some(first) = queries.first_mut() {
            first.warnings = warnings.finish();
        }
        Ok(queries)
    }
}

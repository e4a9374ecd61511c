//! From the bytes of a file to a model or its queries. Only here do the two readers meet.

use super::diagnostic::{Quoted, ReadError, Warnings};
use super::encoding::{check_size, decode_or_guess, is_blank};
use super::model::{Model, QueryProblem, SavedQuery};
use super::read_net;
use super::read_query::{self, Scope};
use super::xml::{Document, has_root};
use crate::net::PlaceId;

/// Reads a file of the TAPAAL editor, of either generation, a flat net for its engines, or a
/// place/transition net or symmetric net in PNML. A coloured net is unfolded.
pub fn read_model(bytes: &[u8]) -> Result<Model, ReadError> {
    read_model_with(bytes, &[])
}

/// Whether a file is meant as a model, well formed or not. No query file is.
pub fn holds_model(bytes: &[u8]) -> bool {
    decode_or_guess(bytes).is_ok_and(|(text, _)| has_root(&text, "pnml"))
}

/// Reads a model with other values for some of its constants. Of two values for one name the last counts.
pub fn read_model_with(bytes: &[u8], constants: &[(String, u32)]) -> Result<Model, ReadError> {
    read_model_watched(bytes, constants, &|_, _| {})
}

/// As [`read_model_with`]. While a coloured net is unfolded, `watch` hears every few milliseconds of the
/// transition at hand, and of how many bindings have been dealt with.
pub fn read_model_watched(
    bytes: &[u8],
    constants: &[(String, u32)],
    watch: &dyn Fn(&str, usize),
) -> Result<Model, ReadError> {
    let (text, guess) = decode_or_guess(bytes)?;
    let read = || {
        let document = Document::parse(&text)?;
        let warnings = Warnings::starting_with(guess.clone());
        let (mut model, queries) = read_net::read(document.root(), constants, warnings, watch)?;
        model.queries = read_query::from_model(&queries, &model)?;
        Ok(model)
    };
    read().map_err(|error: ReadError| error.after(guess.as_ref()))
}

impl Model {
    /// The place called `name`: in full, bare if that is unambiguous, or as the editor exports it.
    /// In a coloured net it must be one copy, such as `P[red]`.
    pub fn place(&self, name: &str) -> Result<PlaceId, ReadError> {
        match self.places(name)?[..] {
            [place] => Ok(place),
            ref all => Err(ReadError::new(
                None,
                format!("{} stands for {} places of the unfolding", Quoted(name), all.len()),
            )),
        }
    }

    /// As [`place`](Self::place), but a coloured place stands for all its copies.
    pub fn places(&self, name: &str) -> Result<Vec<PlaceId>, ReadError> {
        match self.net.find_place(name) {
            Some(place) => Ok(vec![place]),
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
        let (text, guess) = decode_or_guess(bytes)?;
        let mut warnings = Warnings::starting_with(guess.clone());
        let queries = match text.trim_start_matches(is_blank).chars().next() {
            None | Some('<') => Document::parse(&text)
                .and_then(|document| read_query::from_property_set(document.root(), self)),
            _ => read_query::from_text(&text, self, Some(&mut warnings)).map(|query| vec![query]),
        };
        let mut queries = queries.map_err(|error| error.after(guess.as_ref()))?;
        for saved in &mut queries {
            if let Err(QueryProblem::Invalid(error)) = &mut saved.query {
                *error = error.clone().after(guess.as_ref());
            }
        }
        if let Some(first) = queries.first_mut() {
            first.warnings = warnings.finish();
        }
        Ok(queries)
    }
}

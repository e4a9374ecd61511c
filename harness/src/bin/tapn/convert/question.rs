//! A query that is to be written, and its k.

use std::fmt::Display;

use tapn_engine::format::SavedQuery;
use tapn_engine::net::Net;
use tapn_engine::query::Query;
use tapn_engine::{Options, TokenBound};
use tapn_harness::files::Diagnostic;
use tapn_harness::memory;

use crate::console;

pub(super) struct Question<'a> {
    input: &'a str,
    name: &'a str,
    pub(super) query: &'a Query,
    /// `None` if it takes a search to find one.
    pub(super) k: Option<u32>,
}

impl<'a> Question<'a> {
    /// `saved` comes from `input`, whose warnings are passed on. `k` goes before the saved one.
    pub(super) fn new(
        input: &'a str,
        saved: &'a SavedQuery,
        k: Option<TokenBound>,
    ) -> Result<Self, Diagnostic> {
        console::warn(input, &saved.warnings);
        let query = saved.query.as_ref().map_err(|problem| refusal(input, &saved.name, problem))?;
        let k = match k {
            None => saved.k,
            Some(TokenBound::Fixed(k)) => Some(k),
            Some(TokenBound::Any) => {
                return Err(refusal(input, &saved.name, "a written query needs a k; give -k N or -k auto"));
            }
            Some(_) => None,
        };
        Ok(Self { input, name: &saved.name, query, k })
    }

    /// Its k, or else one with which tapn decides it.
    pub(super) fn deciding_k(&self, net: &Net) -> Result<u32, Diagnostic> {
        if let Some(k) = self.k {
            return Ok(k);
        }
        let refuse = |cause: String| refusal(self.input, self.name, cause);
        let mut options = Options::default();
        (options.k, options.max_memory) = (TokenBound::Auto, memory::default_limit());
        let outcome =
            tapn_engine::verify(net, self.query, &options).map_err(|error| refuse(error.to_string()))?;
        if let Some(reason) = outcome.reason {
            return Err(refuse(format!("no k was found that decides it ({reason}); give one with -k")));
        }
        console::note(format_args!("k = {}, with which tapn decides the query", outcome.statistics.k));
        Ok(outcome.statistics.k)
    }
}

fn refusal(input: &str, name: &str, cause: impl Display) -> Diagnostic {
    Diagnostic::new(input, format_args!("query `{name}`: {cause}"))
}

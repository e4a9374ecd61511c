//! The part of `tapn convert` that makes timed automata of a net, one query and k.

use std::path::Path;

use tapn_engine::format::{Model, SavedQuery};
use tapn_engine::{Options, TokenBound};
use tapn_harness::Case;
use tapn_harness::automata::{Network, Translation};
use tapn_harness::files::Diagnostic;
use tapn_harness::memory;

use crate::console;
use crate::values::{one_of, token_bound};

#[derive(clap::Args)]
#[command(next_help_heading = "For uppaal and tchecker")]
pub(crate) struct Translate {
    /// How a firing becomes steps of timed automata [default: broadcast]
    #[arg(long, value_name = "NAME")]
    #[arg(value_parser = one_of(Translation::ALL.iter().map(|&translation| (translation.name(), translation))))]
    translation: Option<Translation>,
    /// The most tokens in a marking [default: that of a saved query, else auto]
    #[arg(short, value_name = "N|auto", value_parser = token_bound)]
    k: Option<TokenBound>,
}

impl Translate {
    pub(crate) fn is_given(&self) -> bool {
        self.translation.is_some() || self.k.is_some()
    }

    /// `queries` come from `input`, and must be exactly one.
    pub(crate) fn network(
        &self,
        model: &Model,
        path: &Path,
        (input, queries): (String, Vec<SavedQuery>),
    ) -> Result<Network, Diagnostic> {
        let [saved] = &queries[..] else {
            let cause =
                format_args!("timed automata take one query, not {}; choose with --select", queries.len());
            return Err(Diagnostic::new(input, cause));
        };
        console::warn(&input, &saved.warnings);
        let refuse = |cause: String| Diagnostic::new(&input, format_args!("query `{}`: {cause}", saved.name));
        let query = saved.query.as_ref().map_err(|problem| refuse(problem.to_string()))?;
        let translate = |k| {
            let case = Case::new(model.net.clone(), query.clone(), k);
            let network = self.translation.unwrap_or(Translation::Broadcast).apply(&case);
            network.map_err(|error| Diagnostic::new(path.display(), error))
        };
        if let Some(TokenBound::Fixed(k)) = self.k.or(saved.k.map(TokenBound::Fixed)) {
            return translate(k);
        }
        // A refusal should not have to wait for a search.
        translate(model.net.initial_tokens())?;
        let mut options = Options::default();
        (options.k, options.max_memory) = (TokenBound::Auto, memory::default_limit());
        let outcome =
            tapn_engine::verify(&model.net, query, &options).map_err(|error| refuse(error.to_string()))?;
        if let Some(reason) = outcome.reason {
            return Err(refuse(format!("no k was found that decides it ({reason}); give one with -k")));
        }
        console::note(format_args!("k = {}, with which tapn decides the query", outcome.statistics.k));
        translate(outcome.statistics.k)
    }
}

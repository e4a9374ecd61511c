//! verifytapn's command line, as scripts type it and as the editor builds it.

use tapn_engine::format::Model;
use tapn_engine::{Inclusion, Method, SearchOrder};

use super::arguments::Common;
use super::request::Request;
use super::{Refusal, search};
use crate::shared::files::Diagnostic;

/// tapn, standing in for verifytapn: answers one query about a timed-arc Petri net.
#[derive(clap::Parser)]
#[command(name = "verifytapn-tapn", infer_long_args = true)]
#[command(override_usage = "verifytapn-tapn [OPTIONS] NET QUERY")]
pub(super) struct Arguments {
    #[command(flatten)]
    common: Common,
    /// Which waiting marking is explored next
    #[arg(short, long, value_name = "ORDER", default_value = "MAX-COVER")]
    search_strategy: Strategy,
    /// 0 or 2: find every witness within K. 1: a net that passes K may be left inconclusive, sooner
    #[arg(long, value_name = "N", default_value_t = 0, value_parser = clap::value_parser!(u8).range(0..=2))]
    inclusion_check: u8,
    /// The places for --inclusion-check 1: *ALL*, *NONE*, or names with commas
    #[arg(long, value_name = "PLACES", default_value = "*ALL*")]
    inclusion_places: String,
    /// No effect: it could only cost time
    #[arg(long = "disable-symmetry")]
    _disable_symmetry: bool,
    /// No effect: it could only cost time
    #[arg(long = "disable-untimed-opt")]
    _disable_untimed_opt: bool,
}

#[derive(Clone, Copy, clap::ValueEnum)]
#[value(rename_all = "SCREAMING_SNAKE_CASE")]
enum Strategy {
    Bfs,
    Dfs,
    #[value(alias = "RANDOM")]
    Rdfs,
    #[value(name = "MAX-COVER")]
    MaxCover,
}

pub(super) fn run(arguments: &Arguments) -> Result<(), Refusal> {
    let request = Request::read(&arguments.common)?;
    let Some(query) = &request.query else { return Ok(()) };
    let mut options = arguments.common.options(match arguments.search_strategy {
        Strategy::Bfs => SearchOrder::Bfs,
        Strategy::Dfs => SearchOrder::Dfs,
        Strategy::Rdfs => SearchOrder::Random,
        Strategy::MaxCover => SearchOrder::Cover,
    });
    options.inclusion = arguments.inclusion(&request.model)?;
    // A proof leaves the token maximum open, and scripts written for verifytapn count on that line.
    options.disabled.extend(Method::ALL.iter().filter(|it| it.is_proof()).filter_map(|it| it.switch()));
    request.report(&search::answer(&request.model.net, query, &options)?)
}

impl Arguments {
    fn inclusion(&self, model: &Model) -> Result<Inclusion, Diagnostic> {
        match (self.inclusion_check, self.inclusion_places.as_str()) {
            (0 | 2, _) | (_, "*NONE*" | "") => Ok(Inclusion::Off),
            (_, "*ALL*") => Ok(Inclusion::On),
            (_, names) => (names.split(',').map(|name| model.places(name)).collect::<Result<Vec<_>, _>>())
                .map(|places| Inclusion::Places(places.concat()))
                .map_err(|error| Diagnostic::new("--inclusion-places", error.message())),
        }
    }
}

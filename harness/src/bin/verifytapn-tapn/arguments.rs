//! verifytapn's command line, as scripts type it and as the editor builds it.

use std::ffi::OsString;
use std::hash::{BuildHasher, RandomState};
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use tapn_engine::format::Model;
use tapn_engine::{Inclusion, Options, SearchOrder, TokenBound};
use tapn_harness::files::Diagnostic;
use tapn_harness::memory;

use crate::Refusal;

/// tapn, standing in for verifytapn: answers one query about a timed-arc Petri net.
#[derive(clap::Parser)]
#[command(name = "verifytapn-tapn", infer_long_args = true)]
#[command(override_usage = "verifytapn-tapn [OPTIONS] NET QUERY")]
pub(crate) struct Arguments {
    /// The net, and a file with a text query or XML queries
    #[arg(value_name = "NET QUERY")]
    operands: Vec<OsString>,
    /// Print the version
    #[arg(short, long)]
    pub version: bool,
    /// The most tokens in a marking
    #[arg(short, long, value_name = "K", default_value_t = 0)]
    k_bound: u32,
    /// Numbers of queries in an XML file, from 1; the lowest is answered
    #[arg(short, long, value_name = "N,..", value_delimiter = ',')]
    xml_queries: Vec<NonZeroUsize>,
    /// Which waiting marking is explored next
    #[arg(short, long, value_name = "ORDER", default_value = "MAX-COVER")]
    search_strategy: Strategy,
    /// 0 for no trace, 1 for some trace, 2 for a fastest one, on standard error
    #[arg(short, long, value_name = "N", default_value_t = 0)]
    trace: u32,
    /// 0 or 2: find every witness within K. 1: a net that passes K may be left inconclusive, sooner
    #[arg(long, value_name = "N", default_value_t = 0, value_parser = clap::value_parser!(u8).range(0..=2))]
    inclusion_check: u8,
    /// The places for --inclusion-check 1: *ALL*, *NONE*, or names with commas
    #[arg(long, value_name = "PLACES", default_value = "*ALL*")]
    inclusion_places: String,
    /// Write the unfolded net to this file
    #[arg(long, value_name = "FILE")]
    pub write_unfolded_net: Option<PathBuf>,
    /// Write the query about that net to this file
    #[arg(long, value_name = "FILE")]
    pub write_unfolded_queries: Option<PathBuf>,
    /// Print the colours of the variables in each transition of that net
    #[arg(short, long)]
    pub bindings: bool,
    /// No effect: it could only cost time
    #[arg(long = "disable-symmetry")]
    _disable_symmetry: bool,
    /// No effect: it could only cost time
    #[arg(long = "global-max-constants")]
    _global_max_constants: bool,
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

impl Arguments {
    /// The files of the net and the query. The editor may put an empty argument before them, and
    /// `null` for a search order that it cannot name.
    pub(crate) fn files(&self) -> Result<(&Path, Option<&Path>), Refusal> {
        let operands: Vec<_> = self.operands.iter().filter(|text| !text.is_empty()).map(Path::new).collect();
        match operands[..] {
            [] => Err("give a net and a query file; --help lists the options".into()),
            [net] => Ok((net, None)),
            [ref stray @ .., net, query] if stray.iter().all(|&text| text == Path::new("null")) => {
                Ok((net, Some(query)))
            }
            _ => Err(format!(
                "expected a net and a query file, but got {operands:?}; the editor cuts a path at its blanks"
            )
            .into()),
        }
    }

    /// Which query of the file is asked, counted from 1.
    pub(crate) fn query_number(&self) -> usize {
        self.xml_queries.iter().min().map_or(1, |number| number.get())
    }

    /// The search that the user asked for.
    pub(crate) fn options(&self, model: &Model) -> Result<Options, Diagnostic> {
        let mut options = Options::default();
        options.k = TokenBound::Fixed(self.k_bound);
        (options.trace, options.fastest) = (self.trace > 0, self.trace > 1);
        options.inclusion = self.inclusion(model)?;
        options.order = match self.search_strategy {
            Strategy::Bfs => SearchOrder::Bfs,
            Strategy::Dfs => SearchOrder::Dfs,
            Strategy::Rdfs => SearchOrder::Random,
            Strategy::MaxCover => SearchOrder::Cover,
        };
        // There is no flag for a seed, and who asks for a random search again wants another run.
        options.seed = RandomState::new().hash_one(());
        options.max_memory = memory::default_limit();
        Ok(options)
    }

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

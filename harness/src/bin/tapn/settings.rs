//! The flags that steer a search. A flag that is not given leaves the library's default.

use std::num::NonZeroUsize;
use std::time::Duration;

use tapn_engine::format::Model;
use tapn_engine::{Abstraction, Inclusion, Method, Options, Reduction, SearchOrder};
use tapn_harness::files::Diagnostic;
use tapn_harness::memory;

use crate::values::{one_of, seconds};

const MEGABYTE: usize = 1 << 20;

#[derive(clap::Args)]
#[command(next_help_heading = "Search")]
pub(crate) struct Settings {
    /// The places where a marking may cover one with fewer tokens [default: on]
    #[arg(long, value_name = "on|off|P,Q,..")]
    inclusion: Option<String>,
    /// Lower and upper constants, or the paper's extrapolation by maximum constants [default: lu]
    #[arg(long, value_name = "KIND")]
    #[arg(value_parser = one_of([("lu", Abstraction::Lu), ("max", Abstraction::Max)]))]
    abstraction: Option<Abstraction>,
    /// Treat the tokens of a place as interchangeable [default: on]
    #[arg(long, value_name = "SWITCH", value_parser = one_of([("on", true), ("off", false)]))]
    symmetry: Option<bool>,
    /// Switch off reductions and methods, to measure or check them
    #[arg(long, value_name = "REDUCTION,..", value_delimiter = ',')]
    #[arg(value_parser = one_of(Reduction::ALL.iter().map(|&reduction| (reduction.name(), reduction))))]
    disable: Vec<Reduction>,
    /// Run one method alone, to measure or check it
    #[arg(long, value_name = "METHOD", conflicts_with = "abstraction")]
    #[arg(value_parser = one_of(Method::ALL.iter().map(|&method| (method.name(), method))))]
    only: Option<Method>,
    /// Which waiting marking the exact search explores next [default: cover]
    #[arg(long, value_name = "ORDER", value_parser = one_of([
        ("bfs", SearchOrder::Bfs),
        ("dfs", SearchOrder::Dfs),
        ("random", SearchOrder::Random),
        ("cover", SearchOrder::Cover),
    ]))]
    search: Option<SearchOrder>,
    /// The seed of --search random [default: 0]
    #[arg(long, value_name = "S")]
    seed: Option<u64>,
    /// How many methods may work at once [default: 1]
    #[arg(long, value_name = "N")]
    threads: Option<NonZeroUsize>,
    /// Give up on a query after this long, planning and its trace included
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    timeout: Option<Duration>,
    /// Give up on a search when it holds this much [default: half of the memory]
    #[arg(long, value_name = "MB")]
    max_memory: Option<NonZeroUsize>,
}

impl Settings {
    pub(crate) fn options(&self, model: &Model) -> Result<Options, Diagnostic> {
        let mut options = Options::default();
        if let Some(text) = &self.inclusion {
            options.inclusion = inclusion(text, model)?;
        }
        options.abstraction = self.abstraction.unwrap_or(options.abstraction);
        options.symmetry = self.symmetry.unwrap_or(options.symmetry);
        options.disabled.extend(&self.disable);
        options.only = self.only;
        options.order = self.search.unwrap_or(options.order);
        options.seed = self.seed.unwrap_or(options.seed);
        options.threads = self.threads();
        options.timeout = self.timeout.or(options.timeout);
        options.max_memory = self.memory_limit();
        Ok(options)
    }

    pub(crate) fn threads(&self) -> NonZeroUsize {
        self.threads.unwrap_or(Options::default().threads)
    }

    /// In bytes.
    pub(crate) fn memory_limit(&self) -> Option<usize> {
        let given = self.max_memory.map(|mb| mb.get().saturating_mul(MEGABYTE));
        given.or_else(memory::default_limit)
    }
}

fn inclusion(text: &str, model: &Model) -> Result<Inclusion, Diagnostic> {
    match text {
        "on" => Ok(Inclusion::On),
        "off" => Ok(Inclusion::Off),
        names => names
            .split(',')
            .map(|name| model.places(name.trim()))
            .collect::<Result<Vec<_>, _>>()
            .map(|places| Inclusion::Places(places.concat()))
            .map_err(|error| Diagnostic::new("--inclusion", error.message())),
    }
}

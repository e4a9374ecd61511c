//! The part of the command line that both engines have.

use std::ffi::OsString;
use std::hash::{BuildHasher, RandomState};
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use tapn_engine::{Options, SearchOrder, TokenBound};

use super::Refusal;
use crate::shared::memory;

#[derive(clap::Args)]
pub(super) struct Common {
    /// The net, and a file with a text query or XML queries
    #[arg(value_name = "NET QUERY")]
    operands: Vec<OsString>,
    /// The most tokens in a marking
    #[arg(short, long, value_name = "K", default_value_t = 0)]
    pub k_bound: u32,
    /// Numbers of queries in an XML file, from 1; the lowest is answered
    #[arg(short, long, value_name = "N,..", value_delimiter = ',')]
    xml_queries: Vec<NonZeroUsize>,
    /// 0 for no trace, 1 for some trace, 2 for a fastest one, on standard error
    #[arg(short, long, value_name = "N", default_value_t = 0)]
    pub trace: u32,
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
    #[arg(long = "global-max-constants")]
    _global_max_constants: bool,
}

impl Common {
    /// The files of the net and the query. The editor may put an empty argument before them, and
    /// `null` for a search order that it cannot name.
    pub fn files(&self) -> Result<(&Path, Option<&Path>), Refusal> {
        let operands: Vec<_> = self.operands.iter().filter(|text| !text.is_empty()).map(Path::new).collect();
        match operands[..] {
            [] => Err(Refusal::new("give a net and a query file; --help lists the options")),
            [net] => Ok((net, None)),
            [ref stray @ .., net, query] if stray.iter().all(|&text| text == Path::new("null")) => {
                Ok((net, Some(query)))
            }
            _ => Err(Refusal::new(format_args!(
                "expected a net and a query file, but got {operands:?}; the editor cuts a path at its blanks"
            ))),
        }
    }

    /// Which query of the file is asked, counted from 1.
    pub fn query_number(&self) -> usize {
        self.xml_queries.iter().min().map_or(1, |number| number.get())
    }

    pub fn options(&self, order: SearchOrder) -> Options {
        let mut options = Options::default();
        (options.k, options.order) = (TokenBound::Fixed(self.k_bound), order);
        (options.trace, options.fastest) = (self.trace > 0, self.trace > 1);
        // There is no flag for a seed, and who asks for a random search again wants another run.
        options.seed = RandomState::new().hash_one(());
        options.max_memory = memory::default_limit();
        options
    }
}

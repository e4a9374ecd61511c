//! verifydtapn's command line, as scripts type it and as the editor builds it.

use tapn_engine::{Inclusion, SearchOrder, TokenBound};

use super::arguments::Common;
use super::request::Request;
use super::{Refusal, search};
use crate::shared::lapsing::lapsing_places;

/// tapn, standing in for verifydtapn: answers one query about a timed-arc Petri net, in dense time.
///
/// Games, statistical queries, workflow analysis and all other options go to the real verifydtapn, which is
/// looked for in the variable TAPN_VERIFYDTAPN and in the editor's installation.
#[derive(clap::Parser)]
#[command(name = "verifydtapn-tapn", infer_long_args = true, args_override_self = true)]
#[command(override_usage = "verifydtapn-tapn [OPTIONS] NET QUERY")]
pub(super) struct Arguments {
    #[command(flatten)]
    common: Common,
    /// Which waiting marking is explored next; OverApprox only unfolds the net
    #[arg(short, long, value_name = "ORDER", default_value = "default")]
    search_strategy: Strategy,
    /// Count every token towards K, also those that nothing can use
    #[arg(long)]
    keep_dead_tokens: bool,
    /// Above 0: workflow analysis, by the real verifydtapn
    #[arg(short, long, value_name = "N", default_value_t = 0)]
    workflow: u32,
    /// No effect without --workflow
    #[arg(long = "strong-workflow-bound", value_name = "N")]
    _strong_workflow_bound: Option<u64>,
    /// No effect: tapn chooses its own methods
    #[arg(short = 'm', long = "verification-method", value_name = "N")]
    _verification_method: Option<u8>,
    /// No effect: tapn chooses its own methods
    #[arg(short = 'p', long = "memory-optimization", value_name = "N")]
    _memory_optimization: Option<u8>,
    /// No effect: tapn chooses its own methods
    #[arg(long = "disable-partial-order")]
    _disable_partial_order: bool,
    /// No effect: the size of the constants costs nothing
    #[arg(long = "gcd-lower")]
    _gcd_lower: bool,
    /// No effect: place bounds are always printed
    #[arg(long = "compute-cmax")]
    _compute_cmax: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Strategy {
    #[value(name = "default", alias = "DEFAULT")]
    Default,
    #[value(name = "BestFS")]
    Best,
    #[value(name = "MindelayFS")]
    LeastDelay,
    #[value(name = "BFS")]
    Bfs,
    #[value(name = "DFS")]
    Dfs,
    #[value(name = "RDFS")]
    Rdfs,
    #[value(name = "OverApprox")]
    OnlyUnfold,
}

/// Whether the command line is that of a statistical query. Those have many flags, and all begin alike.
pub(super) fn is_statistical() -> bool {
    std::env::args_os().any(|argument| argument.as_encoded_bytes().starts_with(b"--smc-"))
}

pub(super) fn run(arguments: &Arguments) -> Result<(), Refusal> {
    if arguments.workflow > 0 {
        return Err(Refusal::beyond_us("tapn does no workflow analysis"));
    }
    let request = Request::read(&arguments.common)?;
    let query = request.query.as_ref().filter(|_| arguments.search_strategy != Strategy::OnlyUnfold);
    let (Some(query), net) = (query, &request.model.net) else { return request.report_bindings() };
    let mut options = arguments.common.options(match arguments.search_strategy {
        // An order shows only in the trace.
        _ if arguments.common.trace == 0 => SearchOrder::default(),
        Strategy::Bfs => SearchOrder::Bfs,
        Strategy::Dfs => SearchOrder::Dfs,
        Strategy::Rdfs => SearchOrder::Random,
        _ => SearchOrder::default(),
    });
    options.inclusion = Inclusion::Off;
    if net.colouring().is_some() {
        // The editor's count of the initial tokens can be too low where they are given by expressions.
        options.k = TokenBound::Fixed(arguments.common.k_bound.max(net.initial_tokens()));
    }
    if !arguments.keep_dead_tokens {
        options.lapsing = lapsing_places(net, &query.predicate.places());
    }
    let mut answer = search::answer(net, query, &options)?;
    answer.add_place_bounds(net, query, &options)?;
    request.report(&answer)
}

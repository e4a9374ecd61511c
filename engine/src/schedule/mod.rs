//! Shares the work on a task among the methods, until one settles it.

mod board;
mod contender;
mod known;
mod problem;
mod prover;
mod ranker;
mod seeker;
mod shares;
mod table;

use board::{Board, Seat, State};
use contender::{Contender, Finish};
use problem::Problem;
pub(crate) use problem::values_of_k;
use prover::Prover;
use ranker::Ranker;
use seeker::Seeker;
pub(crate) use shares::MILLISECOND;

use crate::deadline::{Deadline, Failure};
use crate::net::Net;
use crate::plan::{Analysis, Task};
use crate::query::Dependence;
use crate::reduction::Effects;
use crate::search::{Findings, Load, Recorder};
use crate::{Method, Options, Reason, Reduction, SearchOrder, TokenBound, Trace, VerifyError};

/// What came of a task.
#[derive(Debug)]
pub(crate) struct Settled {
    pub has_witness: bool,
    pub trace: Option<Trace>,
    /// Why it is not settled after all.
    pub reason: Option<Reason>,
    pub proof: Option<Method>,
    pub findings: Findings,
    /// Of all methods together.
    pub work: u64,
}

impl Settled {
    fn new(reason: Option<Reason>, findings: Findings) -> Self {
        Self { has_witness: false, trace: None, reason, proof: None, findings, work: 0 }
    }
}

/// Works on `task` until it is settled, or the methods together have done `max_work`.
pub(crate) fn settle(
    net: &Net,
    task: Task<'_>,
    options: &Options,
    deadline: Deadline,
    max_work: u64,
) -> Result<Settled, VerifyError> {
    settle_with(net, task, options, deadline, max_work, None)
}

/// As [`settle`], and shows `record` each search that ends without a witness.
pub(crate) fn settle_with(
    net: &Net,
    task: Task<'_>,
    options: &Options,
    deadline: Deadline,
    max_work: u64,
    record: Option<&Recorder<'_>>,
) -> Result<Settled, VerifyError> {
    let ks = values_of_k(net, task, options.k)?;
    let problem = match Analysis::new(net, task, options, deadline) {
        Ok(analysis) => Problem::new(analysis, ks, record),
        Err(Failure::Error(error)) => return Err(error),
        Err(Failure::Expired) => return Ok(Settled::new(Some(Reason::Timeout), Findings::new(net, ks[0]))),
    };
    let planning = shares::PLANNING * problem.analysis.size();
    let methods = methods(&problem.analysis);
    if methods.is_empty() {
        return Ok(Settled::new(Some(Reason::Undecided), Findings::new(net, problem.ks[0])));
    }
    let seats = methods.into_iter().map(|method| {
        let contender: Box<dyn Contender> = match task {
            _ if !method.is_proof() => Box::new(Seeker::new(&problem, method)),
            Task::Maximal(goal) => Box::new(Ranker::new(&problem, goal)),
            _ => Box::new(Prover::new(&problem, method)),
        };
        Seat {
            method,
            state: State::Ready(contender),
            spent: planning,
            shared: planning,
            has_started: false,
            load: Load::default(),
        }
    });
    let board = table::play(&problem.analysis, Board::new(seats.collect(), problem.limit(), max_work));
    conclude(&problem, board)
}

/// The methods that take part, the leader first.
fn methods(analysis: &Analysis<'_>) -> Vec<Method> {
    let options = analysis.options;
    match (analysis.task, options.only) {
        (Task::Find(_), None) => {}
        (Task::Find(_), Some(method)) => return vec![method],
        (Task::Maximal(goal), only) => {
            let searches = matches!(only, None | Some(Method::Exact | Method::DepthFirst));
            let proves =
                only.map_or(analysis.is_timed && options.uses(Reduction::Hulls), |it| it == Method::Hulls);
            let methods =
                [(Method::Exact, searches), (Method::Hulls, proves && goal.transitions().is_empty())];
            return methods
                .into_iter()
                .filter_map(|(method, takes_part)| takes_part.then_some(method))
                .collect();
        }
        _ => return vec![Method::Exact],
    }
    // Such a query is how the editor asks for the most tokens, which a proof would not tell.
    let asks_nothing = !analysis.task.reads_ages()
        && options.k != TokenBound::Any
        && analysis.dependences.iter().all(|&dependence| dependence == Dependence::None);
    let suits = |method: Method| match method {
        _ if method.is_proof() && asks_nothing => false,
        Method::Hulls | Method::Summaries => analysis.is_timed || !options.uses(Reduction::Untimed),
        // Whoever chooses an order may count on its kind of trace.
        Method::DepthFirst | Method::Directed => options.order == SearchOrder::Cover,
        _ => true,
    };
    let is_on = |method: Method| method.switch().is_none_or(|switch| options.uses(switch));
    Method::ALL.iter().copied().filter(|&method| is_on(method) && suits(method)).collect()
}

fn conclude(problem: &Problem<'_>, board: Board<'_>) -> Result<Settled, VerifyError> {
    let (winner, is_proved, work) = (board.winner(), board.is_proved(), board.work());
    let Board { seats, known, stop, mut effects, .. } = board;
    let mut ends: Vec<_> = seats.into_iter().map(Seat::end).collect();
    effects = ends.iter().map(|(.., findings)| findings.effects).fold(effects, Effects::with);
    let prover = ends.iter().find(|(method, ..)| Some(*method) == known.proof);
    let proved =
        prover.map(|(.., findings)| findings.statistics.clone()).filter(|_| is_proved && winner.is_none());

    let (mut method, finish, mut findings) = ends.swap_remove(winner.unwrap_or(0));
    if method.is_proof() {
        findings = Findings::new(problem.analysis.net, problem.ks[0]);
    }
    let mut settled = Settled { work, ..Settled::new(None, findings) };
    let statistics = &mut settled.findings.statistics;
    match (finish, proved) {
        (Finish::Failed(error), _) => return Err(error),
        (Finish::Witness(trace), _) => (settled.has_witness, settled.trace) = (true, trace),
        (Finish::Complete, _) => {}
        (Finish::Spent(reason), None) => {
            settled.reason = Some(match stop.unwrap_or(reason) {
                Reason::Cancelled => Reason::Cancelled,
                Reason::Timeout if known.has_witness => Reason::TraceTimeout,
                _ if known.has_long_run => return Err(VerifyError::TraceTooLarge),
                reason => reason,
            });
            settled.proof = known.proof;
        }
        (Finish::Spent(_), Some(proved)) => {
            (statistics.discovered, statistics.explored, statistics.stored) =
                (proved.discovered, proved.explored, proved.stored);
            (settled.proof, method) = (known.proof, known.proof.unwrap_or(method));
            if let Some(limit) = problem.limit() {
                let within = problem.ks.iter().find(|&&k| k >= statistics.k && known.stays_within(k));
                (statistics.k, statistics.bound_exceeded) = (*within.unwrap_or(&limit), within.is_none());
                settled.reason = within.is_none().then_some(Reason::BoundExceeded);
            }
        }
    }
    if let Some(switch) = method.switch() {
        effects.note(switch, settled.has_witness || settled.reason.is_none() || is_proved);
    }
    settled.findings.statistics.reductions = effects.list();
    Ok(settled)
}

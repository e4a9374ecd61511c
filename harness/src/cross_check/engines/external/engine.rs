//! One mode of a program, as an engine for campaigns.

use std::cell::RefCell;
use std::time::Duration;

use tapn_engine::Trace;
use tapn_engine::format::flat_names;
use tapn_engine::net::Net;

use super::{Mode, PrintedTrace, Program, tapaal_trace};
use crate::Case;
use crate::cross_check::engines::{Abilities, Answer, Engine, Explorer, Failure};
use crate::judges::oracle::Question;
use crate::shared::answer::resolve_trace_among;
use crate::shared::process::{Limits, Run, Runner, Stop};

pub(super) struct External {
    name: String,
    program: Program,
    mode: Mode,
    runner: Runner,
    limits: Limits,
}

impl External {
    pub(super) fn new(program: Program, mode: Mode, runner: Runner, limits: Limits) -> Self {
        Self { name: format!("{} {}", program.name, mode.name), program, mode, runner, limits }
    }

    fn run(&self, case: &Case) -> Result<Run, Box<dyn std::error::Error>> {
        let folder = tempfile::Builder::new().prefix("tapn-").tempdir()?;
        let mut question = self.program.pose(&self.mode, case, folder.path())?;
        question.trace = self.mode.abilities.traces && case.file.is_none();
        Ok(self.runner.run(
            &self.program.path,
            &self.program.arguments(&self.mode, &question),
            self.limits,
        )?)
    }
}

impl Engine for External {
    fn name(&self) -> &str {
        &self.name
    }

    fn abilities(&self) -> Abilities {
        self.mode.abilities
    }

    fn time_limit(&self) -> Option<Duration> {
        Some(self.limits.time)
    }

    fn with_time_limit(&self, time: Duration) -> Option<Box<dyn Engine>> {
        let limits = Limits { time, ..self.limits };
        Some(Box::new(Self::new(self.program.clone(), self.mode.clone(), self.runner.clone(), limits)))
    }

    fn answer(&self, case: &Case) -> Result<Answer, Failure> {
        if !(self.program.supports(&self.mode, case) && is_small(case)) {
            return Ok(Answer::default());
        }
        let run =
            self.run(case).map_err(|error| Failure::Refusal(format!("it could not be run: {error}")))?;
        let reading = match run.stop {
            Stop::Finished => self.program.read(&self.mode, case, &run)?,
            Stop::Interrupted => return Ok(Answer::default()),
            Stop::Time => return Err(Failure::Hang),
            Stop::Memory => return Err(Failure::Crash(Failure::OUT_OF_MEMORY.to_owned())),
            Stop::Output => return Err(Failure::Unreadable("it passed the limit on output".to_owned())),
        };
        // Time may stop between two integers, so such a run is one that only dense time has.
        if reading.in_integer_time
            && reading.trace.is_none()
            && case.query.quantifier.is_liveness()
            && Explorer::default().decide(case, Question::Verdict).only_by_timelock
        {
            return Ok(Answer::default());
        }
        let trace = reading.trace.as_ref().map(|printed| resolve(&case.net, printed)).transpose()?;
        if let (Some(PrintedTrace::Tapaal(_)), Some(trace)) = (&reading.trace, &trace)
            && tapaal_trace::fails_by_rounding(&case.net, trace)
        {
            return Ok(Answer::default());
        }
        Ok(Answer {
            verdict: reading.verdict,
            bound_exceeded: reading.bound_exceeded,
            silent_on_bound: reading.silent_on_bound,
            hides_cuts: reading.silent_on_bound && !reading.in_integer_time,
            proved: reading.proved,
            max_tokens: reading.max_tokens,
            trace,
            is_untraced: case.file.is_some(),
            ..Answer::default()
        })
    }
}

/// Another engine may keep k clocks for every placement, so k² entries.
const MAX_ENTRIES: u64 = 100_000;

/// Whether the explorer exhausts the net, and its zones are few or narrow. Other cases would mostly
/// be waited out to the time limit.
fn is_small(case: &Case) -> bool {
    thread_local! {
        /// Every mode asks about the same case in turn.
        static LAST: RefCell<Option<(Case, bool)>> = const { RefCell::new(None) };
    }
    LAST.with_borrow_mut(|last| {
        last.take_if(|(known, _)| known != case);
        last.get_or_insert_with(|| {
            let explored = Explorer::default().explore(&case.net, case.k);
            let entries = u64::from(case.k).pow(2).saturating_mul(explored.placements().len() as u64);
            (case.clone(), explored.is_complete() && entries <= MAX_ENTRIES)
        })
        .1
    })
}

fn resolve(net: &Net, printed: &PrintedTrace) -> Result<Trace, Failure> {
    let (PrintedTrace::Exact(steps) | PrintedTrace::Tapaal(steps)) = printed;
    let trace = resolve_trace_among(&flat_names(net), steps)
        .map_err(|error| Failure::Unreadable(format!("its trace, {error}")))?;
    Ok(match printed {
        PrintedTrace::Exact(_) => trace,
        PrintedTrace::Tapaal(_) => tapaal_trace::with_true_ages(net, trace),
    })
}

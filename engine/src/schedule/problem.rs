//! A task as all methods see it: its values of k, and its plans, each made when first needed.

use std::sync::OnceLock;

use crate::deadline::Expired;
use crate::limits::MAX_TOKENS;
use crate::net::Net;
use crate::plan::{Analysis, Plan, Scope, Task};
use crate::search::{Recorder, Search};
use crate::{TokenBound, VerifyError};

/// A k that rises starts this far above the initial tokens, or one firing if that is more.
const FIRST_HEADROOM: i64 = 4;
/// The headroom is doubled at most this many times.
const DOUBLINGS: u32 = 14;

pub(crate) struct Problem<'a> {
    pub analysis: Analysis<'a>,
    /// The values of k that are searched in turn. There is at least one.
    pub(super) ks: Vec<u32>,
    plans: [OnceLock<Result<Plan<'a>, Expired>>; 4],
    record: Option<&'a Recorder<'a>>,
}

impl<'a> Problem<'a> {
    pub fn new(analysis: Analysis<'a>, ks: Vec<u32>, record: Option<&'a Recorder<'a>>) -> Self {
        Self { analysis, ks, plans: Default::default(), record }
    }

    pub(super) fn plan(&self, scope: Scope) -> Result<Plan<'a>, Expired> {
        let plan = self.plans[scope as usize].get_or_init(|| Plan::new(&self.analysis, scope)).clone()?;
        Ok(Plan { is_recorded: self.record.is_some(), ..plan })
    }

    /// Offers a search that has found no witness among all the markings that it reaches, to be written as a proof.
    pub(super) fn offer(&self, search: &Search<'_>) {
        self.record.iter().for_each(|record| record(search));
    }

    /// The largest k that an answer may be about, unless it is about the net itself.
    pub(super) fn limit(&self) -> Option<u32> {
        self.ks.last().copied().filter(|_| self.analysis.options.k != TokenBound::Any)
    }
}

/// The values of k to search, as far as the arithmetic of the goal can bear them.
pub(crate) fn values_of_k(net: &Net, task: Task<'_>, bound: TokenBound) -> Result<Vec<u32>, VerifyError> {
    let tokens = net.initial_tokens();
    let mut ks = match bound {
        TokenBound::Fixed(k) if k < tokens => return Err(VerifyError::BoundTooSmall { k, tokens }),
        TokenBound::Fixed(k) if k > MAX_TOKENS => return Err(VerifyError::BoundTooLarge(k)),
        TokenBound::Fixed(k) => vec![k],
        TokenBound::Auto | TokenBound::Any => {
            let outputs = net.transitions().iter().map(|transition| &transition.outputs);
            let firings = outputs.map(|arcs| arcs.iter().map(|arc| i64::from(arc.weight)).sum());
            let headroom = firings.fold(FIRST_HEADROOM, i64::max).min(MAX_TOKENS.into());
            let k =
                |doublings: u32| (i64::from(tokens) + (headroom << doublings)).min(MAX_TOKENS.into()) as u32;
            (0..=DOUBLINGS).map(k).collect()
        }
    };
    ks.dedup();
    if let Some(goal) = task.goal() {
        goal.check(ks[0])?;
        ks.truncate(ks.partition_point(|&k| goal.check(k).is_ok()));
    }
    Ok(ks)
}

//! Answers that come with a proof: a closed set of markings without a witness, which anyone can check.

use std::io::{self, Write};
use std::sync::{Mutex, PoisonError};

use crate::deadline::Deadline;
use crate::net::Net;
use crate::query::Query;
use crate::schedule::{MILLISECOND, Settled, settle_with};
use crate::search::{Recorder, Search, Unwritten};
use crate::verify::{outcome, task_of};
use crate::{Inclusion, Method, Options, Outcome, Reason, Reduction, TokenBound, VerifyError};

/// Once a firing is cut, a proof for any k is tried for this many times the work so far, and at least this long.
const ANY_K: (u64, u64) = (2, 20 * MILLISECOND);

/// The result of [`prove`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Proved {
    /// The answer.
    pub outcome: Outcome,
    /// The runs among which the proof shows that there is no witness: all, or those within a fixed k. `None` if there is
    /// a witness, or a limit came first. Whatever was written is then no proof.
    pub written: Option<TokenBound>,
}

/// Why [`prove`] failed.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ProveError {
    /// The search could not be carried out.
    #[error(transparent)]
    Verify(#[from] VerifyError),
    /// The proof could not be written.
    #[error("cannot write the proof: {0}")]
    Write(#[from] io::Error),
}

/// As [`verify`](crate::verify), and if there is no witness, writes a proof of that to `out`. `docs/proofs.md` describes it.
///
/// Whatever leaves a set that is not closed is switched off: stubborn sets, the symmetry of colours, lapsing, and for `EG`
/// and `AF` merging and hulls. If a firing is cut and no proof for any k turns up, the search is repeated without inclusion.
pub fn prove(
    net: &Net,
    query: &Query,
    options: &Options,
    out: &mut (dyn Write + Send),
) -> Result<Proved, ProveError> {
    let (deadline, mut options) = (Deadline::after(options.timeout), options.clone());
    options.lapsing.clear();
    options.disabled.extend([Reduction::StubbornSets, Reduction::ColourSymmetry]);
    if query.quantifier.is_liveness() {
        options.disabled.extend([Reduction::Merging, Reduction::Hulls]);
        options.only = options.only.filter(|&method| method != Method::Hulls);
    }
    let state = Mutex::new((out, None));
    let attempt = |options: &Options, max_work, accepts_cuts: bool| {
        let record = |search: &Search<'_>| {
            let (out, written) = &mut *state.lock().unwrap_or_else(PoisonError::into_inner);
            if written.is_none() && (accepts_cuts || !search.has_cut()) {
                let k = if search.has_cut() { TokenBound::Fixed(search.plan.k) } else { TokenBound::Any };
                *written = Some(search.write_proof(query, deadline, out).map(|()| k));
            }
        };
        let settled =
            settle_with(net, task_of(query), options, deadline, max_work, Some(&record as &Recorder<'_>))?;
        Ok::<_, VerifyError>((settled, state.lock().unwrap_or_else(PoisonError::into_inner).1.is_some()))
    };

    let (mut settled, mut is_written) = attempt(&options, u64::MAX, false)?;
    let (is_cut, k) = (settled.reason == Some(Reason::BoundExceeded), settled.findings.statistics.k);
    if is_cut && !is_written && options.k != TokenBound::Any && !query.quantifier.is_liveness() {
        let any_k = Options { k: TokenBound::Any, trace: false, ..options.clone() };
        let (Settled { proof, .. }, has_proof) =
            attempt(&any_k, ANY_K.1.max(ANY_K.0.saturating_mul(settled.work)), false)?;
        (settled.proof, is_written) = (proof, has_proof);
    }
    if is_cut && !is_written {
        let (k, only) = (TokenBound::Fixed(k), Some(Method::Exact));
        let (within, _) =
            attempt(&Options { k, only, inclusion: Inclusion::Off, ..options.clone() }, u64::MAX, true)?;
        if within.reason != Some(Reason::BoundExceeded) {
            settled = within;
        }
    }
    let outcome = outcome(net, query, &options, deadline, settled)?;
    match state.into_inner().unwrap_or_else(PoisonError::into_inner).1 {
        Some(Err(Unwritten::Io(error))) => Err(error.into()),
        written => Ok(Proved { outcome, written: written.and_then(Result::ok) }),
    }
}

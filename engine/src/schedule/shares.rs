//! How much work each method may do. Work is counted, not timed, so on one thread every run is the same.
//!
//! The leader is the exact search, unless one method was asked for alone. The others share a fraction
//! of its work, so that they cost little where they do not help.

use crate::Method;

/// About a millisecond of work.
pub(crate) const MILLISECOND: u64 = 1 << 16;
/// The leader starts alone for this long, which is enough for most small nets.
const HEAD_START: u64 = MILLISECOND / 8;
/// The others may then do this much together, at this many times the leader's pace,
const ADVANCE: u64 = 2 * MILLISECOND;
const PACE: u64 = 8;
/// and beyond that each its weight in this many parts of the leader's work.
const PARTS: u64 = 80;
/// A proof may get up to this many times the leader's work on top of that.
const MAX_BONUS: f64 = 8.0;
/// The directed search gets this much of it while it finds novel markings: until it has done this many
/// times the work that the last one took.
const NOVELTY_BONUS: f64 = 0.4;
const PATIENCE: u64 = 8;
/// Where a trace is wanted, the leader has this long to find a short one before deep searches start.
pub(super) const SHORT_TRACES: u64 = 20 * MILLISECOND;
/// Proofs get this much where nothing else is left that could give an answer.
pub(super) const LAST_RESORT: u64 = 8000 * MILLISECOND;
/// Exact zones without a summary are just the exact search again, and are given up after this much.
pub(super) const REDUNDANT: u64 = MILLISECOND;
/// k is not raised after a search of this much.
pub(super) const LARGE_SEARCH: u64 = 2048 * MILLISECOND;
/// A search at a raised k that meets it again is given up after this much.
pub(super) const FUTILE_SEARCH: u64 = 4 * LARGE_SEARCH;
/// The work of making a plan, for each place and arc.
pub(super) const PLANNING: u64 = 8;

/// The weight of a proof that may well succeed.
pub(super) const HOPE: u64 = 8;

/// Its claim on the work that the followers share. A proof that has met `witnesses` in its supersets
/// may well be after a real one.
pub(super) fn weight(method: Method, witnesses: u32, is_timed: bool) -> u64 {
    let hope = if witnesses == 0 { HOPE } else { 1 };
    match method {
        Method::Summaries => hope,
        Method::Untimed if !is_timed => hope,
        Method::Hulls if witnesses == 0 => 3,
        Method::DepthFirst | Method::SecondLook => 3,
        _ => 1,
    }
}

/// What the followers may have done together, when the leader has done `led`. `weights` is the sum of theirs.
pub(super) fn pool(led: u64, weights: u64) -> u64 {
    if led < HEAD_START { 0 } else { (PACE * led).min(ADVANCE + led * weights / PARTS) }
}

/// What they may have done together at last, once the leader has searched up to k in vain.
pub(super) fn last_pool(led: u64) -> u64 {
    ADVANCE + led / 3
}

/// What the second look may do in any case: enough to retrace a short search of the leader.
pub(super) fn least_look(led: u64) -> u64 {
    (2 * led).clamp(MILLISECOND, 4 * MILLISECOND)
}

/// What a proof may do outside the pool, in multiples of the leader's work.
///
/// Without time or with hulls there is one marking for each placement, so the more zones the leader
/// finds for each, the less such a proof costs beside it. And only a proof can show that there is no
/// witness at any k.
pub(super) fn bonus(method: Method, zones_per_placement: f64, is_for_any_k: bool) -> f64 {
    let by_crowding =
        if method == Method::Summaries { 0.0 } else { (zones_per_placement - 2.0).clamp(0.0, MAX_BONUS) };
    by_crowding + if is_for_any_k { 1.0 } else { 0.0 }
}

/// The same for the directed search, which has done `spent`. It is for witnesses that need a schedule: a wrong
/// choice there shows late, and the exact search tries every one.
pub(super) fn novelty_bonus(spent: u64, novel_at: Option<u64>) -> f64 {
    if novel_at.is_some_and(|work| spent < PATIENCE * work.max(MILLISECOND / 8)) {
        NOVELTY_BONUS
    } else {
        0.0
    }
}

/// The work of one turn, for a method that has done `spent`.
pub(super) fn turn(spent: u64) -> u64 {
    (spent / 16).clamp(MILLISECOND / 16, 4 * MILLISECOND)
}

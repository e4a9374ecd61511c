//! What is known about a case. The first to state a fact sets it, and all others must agree.

use std::collections::BTreeSet;
use std::fmt::Debug;

use super::answer::Ending;
use super::fault::{FaultKind, Objection};
use crate::cross_check::engines::{Answer, Census};

/// A value with the name of the engine that gave it.
#[derive(Clone, Copy, Default)]
struct Fact<'a, T>(Option<(T, &'a str)>);

impl<'a, T: PartialEq + Debug> Fact<'a, T> {
    /// Sets the fact, or objects if it is known to be otherwise.
    fn settle(&mut self, value: T, by: &'a str, kind: FaultKind, what: &str) -> Result<(), Objection> {
        match &self.0 {
            None => self.0 = Some((value, by)),
            Some((known, _)) if *known == value => {}
            Some((known, source)) => {
                return Err(Objection(
                    kind,
                    format!("{what}: {value:?}, but {known:?} according to {source}"),
                ));
            }
        }
        Ok(())
    }

    fn is(&self, value: T) -> bool {
        self.0.as_ref().is_some_and(|(known, _)| *known == value)
    }
}

#[derive(Default)]
pub(super) struct Facts<'a> {
    witness: Fact<'a, bool>,
    passes_k: Fact<'a, bool>,
    max_tokens: Fact<'a, u32>,
    place_maxima: Fact<'a, Vec<u32>>,
    /// The first complete set of placements; until there is one, the first partial set.
    placements: Option<Placements<'a>>,
}

struct Placements<'a> {
    set: BTreeSet<Vec<u32>>,
    complete: bool,
    by: &'a str,
}

impl<'a> Facts<'a> {
    pub(super) fn has_witness(&self) -> bool {
        self.witness.is(true)
    }

    pub(super) fn stays_within_k(&self) -> bool {
        self.passes_k.is(false)
    }

    /// Takes in the claim that there is no witness at any k.
    pub(super) fn weigh_proof(&mut self, by: &'a str) -> Result<(), Objection> {
        self.witness.settle(false, by, FaultKind::FalseProof, "there is a witness")
    }

    /// Takes in the claim that there `is` a witness within k, or is none.
    pub(super) fn weigh_witness(&mut self, by: &'a str, is: bool) -> Result<(), Objection> {
        let kind = if is { FaultKind::FalseWitness } else { FaultKind::MissedWitness };
        self.witness.settle(is, by, kind, "there is a witness")
    }

    /// What follows for a variant that behaves alike, and always holds `extra` more tokens.
    pub(super) fn with_extra_tokens(&self, extra: u32) -> Self {
        let max_tokens = Fact(self.max_tokens.0.map(|(most, by)| (most + extra, by)));
        Self { witness: self.witness, passes_k: self.passes_k, max_tokens, ..Self::default() }
    }

    /// What follows for a larger k, if anything.
    pub(super) fn with_larger_k(&self) -> Option<Self> {
        if self.passes_k.is(false) {
            return Some(self.with_extra_tokens(0));
        }
        self.has_witness().then(|| Self { witness: self.witness, ..Self::default() })
    }

    pub(super) fn weigh_answer(
        &mut self,
        by: &'a str,
        inclusion: bool,
        ending: Ending,
        answer: &Answer,
    ) -> Result<(), Objection> {
        // A covering marking has more tokens and is cut sooner, so it may hide what lies within k.
        let saw_all = ending == Ending::Exhausted || ending == Ending::Cut && !inclusion;
        if answer.proved {
            self.weigh_proof(by)?;
        } else if ending == Ending::Witness || saw_all {
            self.weigh_witness(by, ending == Ending::Witness)?;
        }
        if answer.proved && ending == Ending::Exhausted {
            self.passes_k.settle(false, by, FaultKind::Boundedness, "the net passes k")?;
        }
        let saw_all = saw_all && !answer.silent_on_bound && !answer.proved;
        self.weigh_bound(by, answer.bound_exceeded, answer.max_tokens, saw_all)
    }

    pub(super) fn weigh_census(
        &mut self,
        by: &'a str,
        inclusion: bool,
        census: Census,
    ) -> Result<(), Objection> {
        let saw_all = census.complete && !(inclusion && census.bound_exceeded);
        if let Some(set) = census.placements {
            self.weigh_placements(Placements { set, complete: saw_all, by })?;
        }
        self.weigh_bound(by, census.bound_exceeded, Some(census.max_tokens), saw_all)?;
        let maxima = census.place_maxima;
        let too_high = |(known, _): &(Vec<u32>, _)| maxima.iter().zip(known).any(|(seen, most)| seen > most);
        if saw_all || self.place_maxima.0.as_ref().is_some_and(too_high) {
            self.place_maxima.settle(maxima, by, FaultKind::TokenMaximum, "the most tokens in each place")?;
        }
        Ok(())
    }

    /// A search that did not see all still vouches for the cuts and the tokens that it did see.
    fn weigh_bound(
        &mut self,
        by: &'a str,
        cut: bool,
        max_tokens: Option<u32>,
        saw_all: bool,
    ) -> Result<(), Objection> {
        if cut || saw_all {
            self.passes_k.settle(cut, by, FaultKind::Boundedness, "the net passes k")?;
        }
        if let Some(seen) = max_tokens
            && (saw_all || self.max_tokens.0.is_some_and(|(most, _)| seen > most))
        {
            self.max_tokens.settle(seen, by, FaultKind::TokenMaximum, "the most tokens")?;
        }
        Ok(())
    }

    fn weigh_placements(&mut self, new: Placements<'a>) -> Result<(), Objection> {
        if let Some(known) = &self.placements {
            let objection = |detail| Err(Objection(FaultKind::Placements, detail));
            if known.complete
                && let Some(extra) = new.set.difference(&known.set).next()
            {
                return objection(format!("it reaches {extra:?}, which {} does not", known.by));
            }
            if new.complete
                && let Some(missed) = known.set.difference(&new.set).next()
            {
                return objection(format!("it misses {missed:?}, which {} reaches", known.by));
            }
            if known.complete || !new.complete {
                return Ok(());
            }
        }
        self.placements = Some(new);
        Ok(())
    }
}

//! What a search saw, and how the findings of several workers or searches add up.

use std::collections::BTreeSet;

use super::trail::{Node, Trail};
use crate::net::Net;
use crate::options::Effects;
use crate::store::Openness;
use crate::successors::Halt;
use crate::{Reason, Statistics};

#[derive(Debug, Default)]
pub(super) struct Findings {
    /// `None` if the waiting list ran empty.
    pub halt: Option<Halt>,
    /// The way to the witness, if there is one and a trace is wanted.
    pub path: Option<Vec<u32>>,
    pub statistics: Statistics,
    pub effects: Effects,
    /// Entries and groups written or compared: a measure of time that every machine shares.
    pub work: u64,
    pub place_maxima: Vec<u32>,
    pub placements: BTreeSet<Vec<u32>>,
}

/// What one worker hands back.
#[derive(Debug)]
pub(super) struct Report {
    pub findings: Findings,
    pub trail: Trail,
    pub witness: Option<Node>,
    pub openness: Openness,
}

impl Findings {
    /// Those of a search whose time ran out while it was planned.
    pub fn unstarted(net: &Net, k: u32) -> Self {
        let (max_tokens, firings) = (net.initial_tokens(), vec![0; net.transitions().len()]);
        Self {
            halt: Some(Halt::Limit(Reason::Timeout)),
            statistics: Statistics { k, max_tokens, firings, ..Statistics::default() },
            place_maxima: net.places().iter().map(|place| place.tokens).collect(),
            ..Self::default()
        }
    }

    /// The findings of workers that shared one search, given in the order of their numbers.
    pub fn of(mut reports: Vec<Report>) -> Self {
        let trails: Vec<_> = reports.iter().map(|report| &report.trail).collect();
        let witness = reports.iter().enumerate().find_map(|(worker, report)| Some((worker, report.witness?)));
        let path = witness.and_then(|(worker, node)| super::trail::path(&trails, worker, node));
        let mut all = reports.pop().map(|report| report.findings).unwrap_or_default();
        for Report { findings: mut more, .. } in reports {
            // A limit must not be hidden by a reason to start again.
            all.halt =
                [all.halt, more.halt].into_iter().flatten().max_by_key(|halt| matches!(halt, Halt::Limit(_)));
            all.work += more.work;
            all.effects = all.effects.with(more.effects);
            all.add_work(&more.statistics);
            all.statistics.stored += more.statistics.stored;
            all.statistics.included += more.statistics.included;
            all.statistics.bound_exceeded |= more.statistics.bound_exceeded;
            all.place_maxima
                .iter_mut()
                .zip(more.place_maxima)
                .for_each(|(most, more)| *most = more.max(*most));
            all.placements.append(&mut more.placements);
        }
        Self { halt: witness.map(|_| Halt::Found).or(all.halt), path, ..all }
    }

    /// Counts in the markings that another worker or search went through.
    pub fn add_work(&mut self, more: &Statistics) {
        let statistics = &mut self.statistics;
        statistics.discovered += more.discovered;
        statistics.explored += more.explored;
        statistics.max_tokens = statistics.max_tokens.max(more.max_tokens);
        statistics.firings.iter_mut().zip(&more.firings).for_each(|(sum, more)| *sum += more);
    }
}

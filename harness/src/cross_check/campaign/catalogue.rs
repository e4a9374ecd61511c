//! Sorts faults into findings, so that each cause is kept about once.
//!
//! Two faults are taken to have one cause if they are alike, strike the same engine, and the
//! features that one shrunk case needs are among those of the other.

use std::collections::BTreeSet;

use super::Finding;
use super::isolate::Suspect;
use super::watch::Watch;
use super::{Campaign, Trial};
use crate::cross_check::check::{Fault, FaultKind};
use crate::cross_check::generate::Features;
use crate::cross_check::shrink::Size;

/// Faults that fit no finding are only counted once there are this many.
const MAX_FINDINGS: usize = 100;

pub(super) struct Catalogue {
    groups: Vec<Group>,
}

struct Group {
    /// Holds the smallest case so far.
    finding: Finding,
    features: Features,
    engines: BTreeSet<String>,
}

impl Catalogue {
    /// Begins with what an earlier part of the campaign found.
    pub(super) fn of(findings: &[Finding]) -> Self {
        let group = |finding: &Finding| Group {
            finding: finding.clone(),
            features: Features::of(&finding.case),
            engines: alike(finding).map(|fault| fault.engine.clone()).collect(),
        };
        Self { groups: findings.iter().map(group).collect() }
    }

    pub(super) fn findings(&self) -> Vec<Finding> {
        self.groups.iter().map(|group| group.finding.clone()).collect()
    }

    /// Files the faults of `trial`. `announce` gets each finding that is new or has a smaller case now.
    pub(super) fn add(
        &mut self,
        campaign: &Campaign,
        watch: &Watch,
        trial: &Trial,
        announce: impl Fn(&Finding),
    ) {
        let mut counted = BTreeSet::<usize>::new();
        for fault in &trial.report.faults {
            let features = Features::of(fault.variant.as_deref().unwrap_or(&trial.case));
            let groups = &self.groups;
            let likely = (counted.iter().copied().find(|&group| groups[group].has(fault))).or_else(|| {
                groups.iter().position(|group| group.has(fault) && features.includes(group.features))
            });
            let shrinks = campaign.shrink && !watch.stop.is_requested();
            let group = match likely {
                Some(group) if counted.contains(&group) || !(shrinks && groups[group].is_due()) => {
                    Some(group)
                }
                None if groups.len() >= MAX_FINDINGS => None,
                _ => {
                    let suspect = Suspect { campaign, watch, index: trial.index, fault };
                    match (shrinks.then(|| suspect.isolate(&trial.case)).flatten(), likely) {
                        (Some(finding), _) => self.file(finding, &announce),
                        (None, Some(group)) => Some(group),
                        (None, None) => self.file(trial.finding(campaign.seed, fault), &announce),
                    }
                }
            };
            if let Some(group) = group.filter(|&group| counted.insert(group)) {
                self.groups[group].finding.cases += 1;
            }
            if campaign.stop_at_first {
                break;
            }
        }
    }

    /// Returns the position of its group, unless that would be one too many.
    fn file(&mut self, mut finding: Finding, announce: impl Fn(&Finding)) -> Option<usize> {
        let features = Features::of(&finding.case);
        let engines: BTreeSet<_> = alike(&finding).map(|fault| fault.engine.clone()).collect();
        let known = self.groups.iter().position(|group| {
            // Without a shrunk case, features say nothing about the cause.
            let by_features = finding.shrunk && group.finding.shrunk;
            alike(&finding).any(|fault| group.has(fault))
                && (!by_features || are_nested(features, group.features))
        });
        let Some(position) = known else {
            if self.groups.len() >= MAX_FINDINGS {
                return None;
            }
            let (name, mut number) = (finding.name.clone(), 1);
            while self.groups.iter().any(|group| group.finding.name == finding.name) {
                number += 1;
                finding.name = format!("{name}-{number}");
            }
            announce(&finding);
            self.groups.push(Group { finding: Finding { cases: 0, ..finding }, features, engines });
            return Some(self.groups.len() - 1);
        };
        let group = &mut self.groups[position];
        group.engines.extend(engines);
        if finding.shrunk
            && (!group.finding.shrunk || Size::of(&finding.case) < Size::of(&group.finding.case))
        {
            (finding.name, finding.cases) = (group.finding.name.clone(), group.finding.cases);
            announce(&finding);
            (group.finding, group.features) = (finding, features);
        }
        Some(position)
    }
}

impl Group {
    fn has(&self, fault: &Fault) -> bool {
        self.engines.contains(&fault.engine) && self.finding.faults[0].is_like(fault)
    }

    /// Whether to shrink the next case that seems to belong here, in case it does not. Doing so
    /// ever more rarely keeps a frequent fault from taking over the campaign.
    fn is_due(&self) -> bool {
        let cases = self.finding.cases;
        match self.finding.faults[0].kind {
            FaultKind::Hang => cases >= 8 && cases.is_power_of_two(),
            _ => cases < 4 || cases.isqrt().pow(2) == cases,
        }
    }
}

/// The first fault of `finding`, and those like it.
fn alike(finding: &Finding) -> impl Iterator<Item = &Fault> {
    finding.faults.iter().filter(|other| other.is_like(&finding.faults[0]))
}

/// A fault that needs no feature would otherwise swallow all others of its kind.
fn are_nested(one: Features, other: Features) -> bool {
    let within = |small: Features, big: Features| big.includes(small) && small.iter().next().is_some();
    one == other || within(one, other) || within(other, one)
}

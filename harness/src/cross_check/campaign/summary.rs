//! What a campaign compared, and what it found.

mod stored;

use std::collections::BTreeMap;
use std::fmt;

use serde::{Deserialize, Serialize};
use tapn_engine::Reduction;

use super::{Campaign, Finding, Trial};
use crate::cross_check::check::{Agreement, JUDGES};
use crate::cross_check::generate::{Feature, Features};

/// The version of the serialised summary.
const VERSION: u32 = 1;

/// The result of a [`Campaign`].
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Summary {
    version: u32,
    seed: u64,
    first: u64,
    cases: u64,
    pub(super) seconds: f64,
    pub(super) interrupted: bool,
    #[serde(flatten)]
    tally: Tally,
    decided_by_explorer: u64,
    checked_in_integer_time: u64,
    decided_by_time: u64,
    pruned_by_inclusion: u64,
    witness_hidden_by_inclusion: u64,
    #[serde(default)]
    proved_beyond_k: u64,
    #[serde(default)]
    times_compared: u64,
    #[serde(default)]
    judged_in_colour: u64,
    #[serde(default)]
    with_large_proof: u64,
    #[serde(default)]
    proofs_checked: u64,
    #[serde(default)]
    falsified_pairs: u64,
    traces_replayed: u64,
    variants_compared: u64,
    verdicts: Counts,
    profiles: Counts,
    features: Counts,
    reductions: Counts,
    engines: Vec<EngineTally>,
    #[serde(skip_deserializing)]
    pub(super) findings: Vec<Finding>,
    #[serde(skip)]
    pub(super) settled: bool,
}

#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
struct Tally {
    agreed: u64,
    disagreed: u64,
    not_comparable: u64,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
struct EngineTally {
    name: String,
    #[serde(flatten)]
    tally: Tally,
    /// On how many cases it met a limit that size may explain.
    #[serde(default)]
    excused: u64,
    /// How many cases had a feature that it lacks.
    #[serde(default)]
    unasked: u64,
    /// Whether it settles only some kinds of case.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    partial: bool,
}

/// In how many cases each named thing occurred.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
struct Counts(BTreeMap<String, u64>);

impl Tally {
    fn add(&mut self, agreement: Agreement) {
        match agreement {
            Agreement::Agreed => self.agreed += 1,
            Agreement::Disagreed => self.disagreed += 1,
            Agreement::NotComparable => self.not_comparable += 1,
        }
    }
}

impl Counts {
    /// Starts at 0, so that what never occurs is listed too.
    fn of(names: impl Iterator<Item = &'static str>) -> Self {
        Self(names.map(|name| (name.to_owned(), 0)).collect())
    }

    fn add(&mut self, name: &str) {
        *self.0.entry(name.to_owned()).or_default() += 1;
    }
}

impl Summary {
    pub(super) fn new(campaign: &Campaign) -> Self {
        let engines = campaign.engines.iter();
        Self {
            version: VERSION,
            seed: campaign.seed,
            first: campaign.first,
            features: Counts::of(Feature::ALL.iter().map(|feature| feature.name())),
            reductions: Counts::of(Reduction::ALL.iter().map(|reduction| reduction.name())),
            engines: engines
                .enumerate()
                .map(|(position, engine)| EngineTally {
                    name: engine.name().to_owned(),
                    tally: Tally::default(),
                    excused: 0,
                    unasked: 0,
                    // Most settings leave a proof within k to the first.
                    partial: engine.abilities().partial || campaign.proofs_only && position > 0,
                })
                .collect(),
            ..Self::default()
        }
    }

    pub(super) fn add(&mut self, Trial { profile, case, report, time_decided, .. }: &Trial) {
        // The findings of the trial are yet to come.
        self.settled = false;
        self.cases += 1;
        self.tally.add(report.agreement());
        self.checked_in_integer_time += u64::from(report.integer_time);
        self.decided_by_time += u64::from(*time_decided);
        self.pruned_by_inclusion += u64::from(report.pruned);
        self.witness_hidden_by_inclusion += u64::from(report.hid_witness);
        self.proved_beyond_k += u64::from(report.proved_beyond_k);
        self.times_compared += u64::from(report.timed);
        self.judged_in_colour += u64::from(report.judged_in_colour);
        self.with_large_proof += u64::from(report.has_large_proof);
        self.proofs_checked += report.proofs;
        self.falsified_pairs += report.falsified;
        self.traces_replayed += report.traces;
        self.variants_compared += report.variants;
        if let Some(verdict) = report.verdict {
            self.decided_by_explorer += 1;
            self.verdicts.add(&verdict.to_string());
        }
        profile.iter().for_each(|profile| self.profiles.add(profile.name()));
        Features::of(case).iter().for_each(|feature| self.features.add(feature.name()));
        report.reductions.iter().for_each(|reduction| self.reductions.add(reduction.name()));
        self.engines
            .iter_mut()
            .zip(report.engines.iter().copied())
            .for_each(|(engine, agreement)| engine.tally.add(agreement));
        report.excused.iter().for_each(|&engine| self.engines[engine].excused += 1);
        report.unasked.iter().for_each(|&engine| self.engines[engine].unasked += 1);
    }

    pub(super) fn add_hang(&mut self, hang: Finding) {
        self.cases += 1;
        self.tally.add(Agreement::Disagreed);
        let stuck = self.engines.iter_mut().filter(|engine| engine.name == hang.faults[0].engine);
        stuck.for_each(|engine| engine.tally.add(Agreement::Disagreed));
        self.findings.push(hang);
    }

    /// How many cases were checked.
    pub fn cases(&self) -> u64 {
        self.cases
    }

    /// Whether it tells of the first [`cases`](Self::cases) and no others, with all of their findings.
    pub(crate) fn is_settled(&self) -> bool {
        self.settled
    }

    /// Whether Ctrl-C ended it.
    pub fn was_interrupted(&self) -> bool {
        self.interrupted
    }

    /// In how many cases `feature` occurred.
    pub fn cases_with(&self, feature: Feature) -> u64 {
        self.features.0.get(feature.name()).copied().unwrap_or(0)
    }

    /// Whether `engine`, which may be one of the judges, was held against another on some case.
    pub fn compared(&self, engine: &str) -> bool {
        JUDGES.contains(&engine) && self.tally.not_comparable < self.cases
            || self
                .engines
                .iter()
                .any(|EngineTally { name, tally, .. }| name == engine && tally.agreed + tally.disagreed > 0)
    }

    /// Whether `engine` met a limit on time or memory that the size of its case may explain.
    pub fn excused(&self, engine: &str) -> bool {
        self.engines.iter().any(|tally| tally.name == engine && tally.excused > 0)
    }

    /// The faults, about one finding for each cause, and at most 100 before a hang that ended the campaign.
    pub fn findings(&self) -> &[Finding] {
        &self.findings
    }

    /// Whether nothing was found, and every engine that can settle any case was compared on at least half of
    /// those that have only its features.
    pub fn passed(&self) -> bool {
        self.tally.disagreed == 0 && self.shortfall().is_none()
    }

    /// Why the campaign compared too little, if it did.
    fn shortfall(&self) -> Option<String> {
        if self.tally.not_comparable == self.cases {
            return Some("nothing was compared".to_owned());
        }
        let is_idle = |EngineTally { tally, unasked, partial, .. }: &&EngineTally| {
            let compared = tally.agreed + tally.disagreed;
            !partial && (compared == 0 || 2 * compared < self.cases.saturating_sub(*unasked))
        };
        let idle = self.engines.iter().find(is_idle)?;
        Some(format!("`{}` was compared on fewer than half of the cases", idle.name))
    }

    fn write_counts(&self, f: &mut fmt::Formatter<'_>, title: &str, counts: &Counts) -> fmt::Result {
        writeln!(f, "\n{title}")?;
        counts.0.iter().try_for_each(|(name, &count)| self.write_share(f, name, count))
    }

    fn write_share(&self, f: &mut fmt::Formatter<'_>, name: &str, count: u64) -> fmt::Result {
        writeln!(f, "  {name:<36}{count:>7} {:>6.1}%", 100.0 * count as f64 / self.cases.max(1) as f64)
    }

    fn write_engines(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "\n{:<52}{:>9}{:>11}{:>16}", "Engines", "agreed", "disagreed", "not comparable")?;
        for EngineTally { name, tally: Tally { agreed, disagreed, not_comparable }, .. } in &self.engines {
            let name: String = unicode_normalization::UnicodeNormalization::nfc(name.chars()).collect();
            writeln!(f, "  {name:<50}{agreed:>9}{disagreed:>11}{not_comparable:>16}")?;
        }
        for EngineTally { name, excused, .. } in self.engines.iter().filter(|engine| engine.excused > 0) {
            writeln!(f, "`{name}` met a limit on {excused} of the cases, which their size may explain.")?;
        }
        Ok(())
    }

    fn write_result(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for Finding { name, cases, faults, case, .. } in &self.findings {
            let (places, transitions) = (case.net.places().len(), case.net.transitions().len());
            writeln!(f, "{name} (cases: {cases}, places: {places}, transitions: {transitions})")?;
            writeln!(f, "  {}", faults[0])?;
        }
        match (self.tally.disagreed, self.shortfall()) {
            (0, _) if self.interrupted => write!(f, "Interrupted: no disagreement so far."),
            (0, None) => write!(f, "Passed: no disagreement."),
            (0, Some(shortfall)) => write!(f, "Failed: {shortfall}."),
            (faulty, _) => write!(f, "Failed: faults in {faulty} of {} cases.", self.cases),
        }
    }
}

impl fmt::Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { seed, cases, seconds, traces_replayed, variants_compared, .. } = self;
        let rate = if *seconds > 0.0 { *cases as f64 / seconds } else { 0.0 };
        writeln!(f, "Seed {seed}: {cases} cases in {seconds:.1} s, {rate:.0} a second")?;
        for (name, count) in [
            ("agreed", self.tally.agreed),
            ("disagreed", self.tally.disagreed),
            ("not comparable", self.tally.not_comparable),
            ("the explorer gave a verdict", self.decided_by_explorer),
            ("integer time checked the explorer", self.checked_in_integer_time),
            ("time decided the verdict", self.decided_by_time),
            ("inclusion pruned", self.pruned_by_inclusion),
            ("inclusion hid a witness at k", self.witness_hidden_by_inclusion),
            ("a proof was held against larger k", self.proved_beyond_k),
            ("a time bound was compared", self.times_compared),
            ("coloured tokens gave a verdict", self.judged_in_colour),
            ("a proof had 10,000 markings or more", self.with_large_proof),
        ] {
            self.write_share(f, name, count)?;
        }
        writeln!(f, "  {traces_replayed} distinct traces replayed, {variants_compared} variants compared")?;
        writeln!(
            f,
            "  {} distinct proofs checked, {} falsified pairs rejected",
            self.proofs_checked, self.falsified_pairs
        )?;
        self.write_counts(f, "Verdicts of the explorer", &self.verdicts)?;
        self.write_counts(f, "Profiles", &self.profiles)?;
        self.write_counts(f, "Features", &self.features)?;
        self.write_counts(f, "Reductions that took effect", &self.reductions)?;
        self.write_engines(f)?;
        writeln!(f)?;
        self.write_result(f)
    }
}

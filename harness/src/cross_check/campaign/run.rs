//! The threads of a campaign. Several check cases, one files their results in order, and the
//! caller's watches them all.

use std::collections::BTreeMap;
use std::panic::resume_unwind;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender, SyncSender};
use std::sync::{Arc, Mutex};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use super::catalogue::Catalogue;
use super::watch::{Stop, Watch, lock};
use super::{Campaign, Finding, Summary, Trial};
use crate::shared::interrupt;

const TICK: Duration = Duration::from_millis(100);
/// How many checked cases may wait while a finding is shrunk.
const BACKLOG: usize = 256;

struct Shared {
    campaign: Campaign,
    start: Instant,
    /// The time that an earlier part of the campaign took.
    spent: Duration,
    stop: Stop,
    /// How many cases have been started.
    started: AtomicU64,
    summary: Mutex<Summary>,
}

pub(super) fn run<E>(
    mut campaign: Campaign,
    mut observe: impl FnMut(&Summary, &[Finding]) -> Result<(), E>,
) -> Result<Summary, E> {
    let summary = campaign.earlier.take().unwrap_or_else(|| Summary::new(&campaign));
    let shared = Arc::new(Shared {
        campaign,
        start: Instant::now(),
        spent: Duration::try_from_secs_f64(summary.seconds).unwrap_or_default(),
        stop: Stop::default(),
        started: AtomicU64::new(summary.cases()),
        summary: Mutex::new(summary),
    });
    let (mut threads, found) = spawn(&shared);
    let (mut hangs, mut result) = (Vec::<Finding>::new(), Ok(()));
    let mut show = |findings: &[Finding]| {
        if result.is_ok() {
            result = observe(&shared.summary(), findings).inspect_err(|_| shared.stop.request());
        }
    };
    loop {
        match found.recv_timeout(TICK) {
            Ok(finding) => show(&[finding]),
            Err(RecvTimeoutError::Disconnected) => break,
            Err(RecvTimeoutError::Timeout) if threads.iter().all(|(thread, _)| thread.is_finished()) => {
                break show(&Vec::from_iter(found.try_iter()));
            }
            Err(RecvTimeoutError::Timeout) => {
                let Campaign { seed, hang_limit, .. } = shared.campaign;
                let known = hangs.len();
                threads.retain(|(_, watch)| {
                    let Some(hang) = watch.wait(TICK, hang_limit, seed) else { return true };
                    shared.stop.request();
                    hangs.extend(hangs.is_empty().then_some(hang));
                    false
                });
                show(&hangs[known..]);
            }
        }
    }
    for (thread, _) in threads {
        thread.join().unwrap_or_else(|panic| resume_unwind(panic));
    }
    let mut summary = shared.summary();
    hangs.into_iter().for_each(|hang| summary.add_hang(hang));
    result.map(|()| summary)
}

type Work = Box<dyn FnOnce(&Shared, &Watch, &Sender<Finding>) + Send>;
type Watched = (JoinHandle<()>, Arc<Watch>);

/// The channel of findings closes when every thread has ended.
fn spawn(shared: &Arc<Shared>) -> (Vec<Watched>, Receiver<Finding>) {
    let (announce, found) = mpsc::channel();
    let (submit, trials) = mpsc::sync_channel(BACKLOG);
    let start = |work: Work| {
        let watch = Arc::new(Watch::new(shared.stop.clone()));
        let (shared, own, announce) = (Arc::clone(shared), Arc::clone(&watch), announce.clone());
        (thread::spawn(move || work(&shared, &own, &announce)), watch)
    };
    let mut threads =
        vec![start(Box::new(move |shared, watch, announce| shared.file(watch, &trials, announce)))];
    for _ in 0..rayon::current_num_threads() {
        let submit = submit.clone();
        threads.push(start(Box::new(move |shared, watch, _| shared.check(watch, &submit))));
    }
    (threads, found)
}

impl Shared {
    fn elapsed(&self) -> Duration {
        self.spent.saturating_add(self.start.elapsed())
    }

    fn summary(&self) -> Summary {
        let mut summary = lock(&self.summary).clone();
        (summary.seconds, summary.interrupted) = (self.elapsed().as_secs_f64(), interrupt::requested());
        // After a stop, cases are filed with gaps between them, and findings are not shrunk.
        summary.settled &= !self.stop.is_requested();
        summary
    }

    fn check(&self, watch: &Watch, submit: &SyncSender<Trial>) {
        let Campaign { first, cases, time_limit, .. } = self.campaign;
        while time_limit.is_none_or(|limit| self.elapsed() < limit)
            && let offset = self.started.fetch_add(1, Ordering::Relaxed)
            && let Some(index) = first.checked_add(offset).filter(|_| offset < cases)
            && let Some(trial) = self.campaign.trial(index, watch)
            && submit.send(trial).is_ok()
        {}
    }

    /// Takes the trials by number, so that the findings do not depend on which thread was faster.
    fn file(&self, watch: &Watch, trials: &Receiver<Trial>, announce: &Sender<Finding>) {
        let earlier = self.summary();
        let mut catalogue = Catalogue::of(&earlier.findings);
        let mut file = |trial: Trial| {
            if self.campaign.stop_at_first && !lock(&self.summary).findings.is_empty() {
                return;
            }
            lock(&self.summary).add(&trial);
            if !trial.report.faults.is_empty() {
                catalogue.add(&self.campaign, watch, &trial, |finding| drop(announce.send(finding.clone())));
                lock(&self.summary).findings = catalogue.findings();
                if self.campaign.stop_at_first {
                    self.stop.request();
                }
            }
            lock(&self.summary).settled = true;
        };
        let (mut early, mut next) = (BTreeMap::new(), self.campaign.first.wrapping_add(earlier.cases()));
        while !self.stop.is_requested() {
            match trials.recv_timeout(TICK) {
                Ok(trial) => drop(early.insert(trial.index, trial)),
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => break,
            }
            while let Some(trial) = early.remove(&next) {
                file(trial);
                next = next.wrapping_add(1);
            }
        }
        early.into_values().chain(trials.try_iter()).for_each(file);
    }
}

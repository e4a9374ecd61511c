//! Many models, or values of their constants, at once. They share the memory limit, and are reported in the order given.

use std::collections::BTreeMap;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, PoisonError, RwLock, mpsc};
use std::{fs, thread};

use tapn_engine::net::Net;
use tapn_engine::query::Query;
use tapn_engine::{Options, Outcome, Reason, VerifyError, Watcher};
use tapn_harness::files::Diagnostic;

use super::expect::worst;
use super::summary::Summary;
use super::turns::Turns;
use super::{Args, Job, Reply};
use crate::console;
use crate::exit::{Failure, Status};
use crate::selection::Inputs;
use crate::source::spell;

/// The least memory that a job is started for. Its thread's heap alone reserves about this much.
const JOB_MEMORY: u64 = 128 << 20;
/// A generous estimate of the memory that reading a model takes, for each byte of its file.
const READING_COST: u64 = 12;
/// As much as the main thread has, so that a model is read alike alone and among others.
const STACK: usize = 8 << 20;

type Replies = Vec<Result<Reply, Diagnostic>>;

pub(super) fn run(args: &Args, inputs: &Inputs<'_>, all: &[Job<'_>]) -> Result<Status, Failure> {
    let jobs = args.jobs.map_or_else(|| default_jobs(args, inputs), usize::from).min(all.len());
    let pool = Pool { jobs, next: AtomicUsize::new(0), memory: RwLock::new(()), stop: Arc::default() };
    thread::scope(|scope| {
        let (sender, receiver) = mpsc::sync_channel(0);
        let started = (0..jobs).try_for_each(|_| {
            let (pool, sender) = (&pool, sender.clone());
            let work = move || pool.work(args, inputs, all, &sender);
            thread::Builder::new().stack_size(STACK).spawn_scoped(scope, work).map(drop)
        });
        drop(sender);
        let status = started
            .map_err(|error| Failure::new(format_args!("cannot start {jobs} jobs: {error}")))
            .and_then(|()| report(args, all, receiver));
        pool.stop.store(true, Relaxed);
        status
    })
}

fn default_jobs(args: &Args, inputs: &Inputs<'_>) -> usize {
    let cores = thread::available_parallelism().map_or(1, usize::from) / args.settings.threads();
    let sizes = inputs.models.iter().filter_map(|path| Some(fs::metadata(path).ok()?.len()));
    let need = sizes.max().unwrap_or(0).saturating_mul(READING_COST).max(JOB_MEMORY);
    let room = args.settings.memory_limit().map_or(cores, |limit| (limit as u64 / need) as usize);
    cores.min(room).max(1)
}

struct Pool {
    jobs: usize,
    /// The first model that no job has taken.
    next: AtomicUsize,
    /// Readers search within their share, and the writer has it all.
    memory: RwLock<()>,
    /// Set when nobody listens any more.
    stop: Arc<AtomicBool>,
}

impl Pool {
    fn work(
        &self,
        args: &Args,
        inputs: &Inputs<'_>,
        all: &[Job<'_>],
        done: &mpsc::SyncSender<(usize, Replies)>,
    ) {
        let search = |net: &Net, query: &Query, options: &Options| self.search(net, query, options);
        loop {
            let index = self.next.fetch_add(1, Relaxed);
            let Some(&job) = all.get(index) else { return };
            let replies = match args.replies(job, inputs, &search) {
                Ok(replies) => replies.take_while(|_| !self.stop.load(Relaxed)).collect(),
                Err(error) => vec![Err(error)],
            };
            if done.send((index, replies)).is_err() {
                return;
            }
        }
    }

    /// A search that outgrows its share is repeated alone, so the number of jobs changes no verdict.
    fn search(&self, net: &Net, query: &Query, options: &Options) -> Result<Outcome, VerifyError> {
        let (mut options, whole, stop) = (options.clone(), options.max_memory, Arc::clone(&self.stop));
        options.watcher = Some(Watcher::new(move |_| {
            if stop.load(Relaxed) { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        }));
        if self.jobs > 1 {
            let _share = self.memory.read().unwrap_or_else(PoisonError::into_inner);
            options.max_memory = whole.map(|bytes| bytes / self.jobs);
            let outcome = tapn_engine::verify(net, query, &options)?;
            if outcome.reason != Some(Reason::Memory) {
                return Ok(outcome);
            }
        }
        let _all = self.memory.write().unwrap_or_else(PoisonError::into_inner);
        options.max_memory = whole;
        tapn_engine::verify(net, query, &options)
    }
}

fn report(args: &Args, all: &[Job<'_>], done: mpsc::Receiver<(usize, Replies)>) -> Result<Status, Failure> {
    let (mut status, mut summary) = (Status::Success, Summary::default());
    let (mut early, mut next, mut turns) = (BTreeMap::new(), 0, Turns::default());
    let is_sweep = all.iter().any(|job| !job.is_first);
    for (index, replies) in done {
        early.insert(index, replies);
        while let Some(replies) = early.remove(&next) {
            let job = all[next];
            let values = if is_sweep { format!(" with {}", spell(job.constants)) } else { String::new() };
            let title = format!("{}{values}", job.model.display());
            if !args.json {
                console::print(format_args!("== {title}"))?;
            }
            for (position, reply) in replies.into_iter().enumerate() {
                summary.add(&title, reply.as_ref().ok());
                reply.iter().filter(|_| is_sweep).for_each(|reply| turns.add(job, position, &reply.answer));
                let own = match reply {
                    Ok(reply) => args.show(job, &reply)?,
                    Err(error) => about(&title, &error).report(),
                };
                status = worst(status, own);
            }
            next += 1;
        }
    }
    if !args.json {
        console::print(format_args!("\n{summary}{turns}"))?;
    }
    Ok(status)
}

/// An error in a query or a flag must say which model it was met with.
fn about(model: &str, error: &Diagnostic) -> Failure {
    let (prefix, error) = (format!("{model}:"), error.to_string());
    Failure::new(if error.starts_with(&prefix) { error } else { format!("{prefix} {error}") })
}

//! Parts of the engine, set up so that a benchmark can run each alone.

use std::collections::VecDeque;
use std::hint::black_box;

use crate::Options;
use crate::deadline::Deadline;
use crate::marking::Marking;
use crate::net::Net;
use crate::plan::{Analysis, Plan, Scope, Task};
use crate::store::{Openness, Store};
use crate::successors::Successors;
use crate::zone::{Bound, Entry, relax, simulates};

/// Something to time.
pub struct Workload<'a> {
    /// What it does.
    pub name: String,
    /// How many bytes or markings one run goes through.
    pub size: u64,
    /// Does it once.
    pub run: Box<dyn FnMut() + 'a>,
}

/// Each kernel at each width on a square zone, beside a plain copy of the same bytes.
pub fn zone_kernels(dimension: usize) -> Vec<Workload<'static>> {
    let widths = [kernels_of::<i8>, kernels_of::<i16>, kernels_of::<i32>, kernels_of::<i64>];
    widths.into_iter().flat_map(|kernels_of| kernels_of(dimension)).collect()
}

fn kernels_of<E: Entry>(dimension: usize) -> Vec<Workload<'static>> {
    let entries = |count: usize, sign: i64| -> Vec<E> {
        (0..count as i64).filter_map(|at| E::narrow(Bound::at_most(sign * (at % 7))).ok()).collect()
    };
    let zone = || [entries(dimension, -1), entries(dimension * (dimension - 1), 1)].concat();
    let workload = |name: &str, run| Workload {
        name: format!("{}-bit/{name}", 8 * size_of::<E>()),
        size: (dimension * dimension * size_of::<E>()) as u64,
        run,
    };
    let (source, mut target) = (zone(), zone());
    let copying = move || black_box(&mut target).copy_from_slice(black_box(&source));
    let (mut target, uppers, lowers) = (zone(), entries(dimension, 1), entries(dimension, -1));
    let relaxing = move || relax(black_box(&mut target), &uppers, &lowers);
    // Equal zones are the worst case, since no row ends the test.
    let (big, small, constants) = (zone(), zone(), entries(dimension, 1));
    let simulating = move || assert!(simulates(black_box(&big), &small, dimension, &constants));
    vec![
        workload("copy", Box::new(copying)),
        workload("relax", Box::new(relaxing)),
        workload("simulate", Box::new(simulating)),
    ]
}

fn plan<'a>(net: &'a Net, options: &'a Options) -> Plan<'a> {
    let analysis =
        Analysis::new(net, Task::Maxima, options, Deadline::default()).expect("the options suit the net");
    Plan::new(&analysis, Scope::Exact).expect("there is no deadline")
}

/// The markings that a breadth-first search discovers until it holds `stored`.
fn discovered(plan: &Plan<'_>, stored: u64) -> Vec<Marking<i16>> {
    let (mut store, mut successors) = (Store::new(plan, Openness::new(plan).frozen()), Successors::new(plan));
    let mut all =
        vec![successors.initial(plan, |initial| initial.marking.clone()).expect("16 bits are enough")];
    let (mut waiting, mut source, mut offered) = (VecDeque::new(), Marking::default(), 0);
    loop {
        for marking in &all[offered..] {
            waiting.extend(
                store.insert(plan, store.offer(marking.view(), &mut Vec::new())).expect("memory is enough"),
            );
        }
        offered = all.len();
        let Some(next) = waiting.pop_front().filter(|_| store.stored() < stored) else { return all };
        if store.take(next.record, &mut source) {
            successors.enter(plan, source.view());
            let collected = successors.expand(plan, source.view(), |successor| {
                all.extend(successor.map(|successor| successor.marking.clone()));
                Ok(())
            });
            collected.expect("16 bits are enough");
        }
    }
}

/// Computes the successors of the first markings of `net`, and stores none.
pub fn successors<'a>(name: &str, net: &'a Net, options: &'a Options) -> Workload<'a> {
    let plan = plan(net, options);
    let (markings, mut successors) = (discovered(&plan, 1000), Successors::new(&plan));
    let mut run = move || {
        let mut count = 0;
        for marking in &markings {
            successors.enter(&plan, marking.view());
            let counted = successors.expand(&plan, marking.view(), |successor| {
                count += u64::from(black_box(successor).is_some());
                Ok(())
            });
            counted.expect("16 bits are enough");
        }
        count
    };
    Workload { name: name.to_owned(), size: run(), run: Box::new(move || _ = run()) }
}

/// Offers an empty store the markings that a search of `net` discovers until it holds `stored`.
pub fn store<'a>(name: &str, net: &'a Net, options: &'a Options, stored: u64) -> Workload<'a> {
    let plan = plan(net, options);
    let markings = discovered(&plan, stored);
    let size = markings.len() as u64;
    let run = move || {
        let mut store = Store::new(&plan, Openness::new(&plan).frozen());
        let mut shape = Vec::new();
        for batch in markings.chunks(32) {
            store.prefetch(batch.iter().map(|marking| store.offer(marking.view(), &mut shape).key));
            for marking in batch {
                store.insert(&plan, store.offer(marking.view(), &mut shape)).expect("memory is enough");
            }
        }
        assert!(store.stored() >= stored, "the net has too few markings");
    };
    Workload { name: name.to_owned(), size, run: Box::new(run) }
}

//! Fischer's protocol: see the register free, write it, pause, and enter if it still holds your name.
//!
//! Whoever else saw it free writes within a step. After a longer pause all have written, and only the
//! last goes on. After a pause of just one step, a second process may write when the first has entered.

use tapn_engine::Verdict;
use tapn_engine::net::{Interval, NetError};

use super::{Program, STEP};
use crate::benchmark::families::parts::MOST;
use crate::benchmark::families::{Family, Instance};

pub(in crate::benchmark::families) const FISCHER: Family = Family {
    name: "fischer",
    parameter: "processes",
    description: "Fischer's protocol for mutual exclusion. No two processes are critical together, so the \
                  query has no witness.",
    reconstruction: false,
    liveness: ("AF Critical_named >= 1", Verdict::NotSatisfied),
    sizes: (2, MOST),
    instance: |processes| instance(processes, STEP + 1),
};

pub(in crate::benchmark::families) const FAULTY: Family = Family {
    name: "fischer-faulty",
    description: "Fischer's protocol with a pause no longer than a write, which lets two processes in.",
    instance: |processes| instance(processes, STEP),
    ..FISCHER
};

fn instance(processes: u32, pause: u32) -> Result<Instance, NetError> {
    let mut program = Program::new(processes);
    let [pausing, critical] = ["Pausing", "Critical"].map(|name| program.line(name, None));
    program.claim(program.idle, pausing);
    program.check(pausing, Interval::at_least(pause), critical, program.idle);
    program.release(critical);
    program.exclusion(critical, pause > STEP)
}

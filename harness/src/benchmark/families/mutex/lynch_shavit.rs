//! Lynch and Shavit's protocol: Fischer's, followed by a door that keeps exclusion if timing fails.
//!
//! A process that wins the register finds the door open, shuts it, and reads the register again. Of two
//! that both found it open, only the later writer is still named. So either a long pause or the second
//! reading gives exclusion, and the faulty variant has neither.

use tapn_engine::Verdict;
use tapn_engine::net::{Interval, NetError, PlaceId};

use super::{Line, Program, STEP};
use crate::benchmark::families::parts::{ANY, MOST};
use crate::benchmark::families::{Family, Instance};

pub(in crate::benchmark::families) const LYNCH_SHAVIT: Family = Family {
    name: "lynch-shavit",
    parameter: "processes",
    description: "Lynch and Shavit's protocol for mutual exclusion. No two processes are critical together, so \
                  the query has no witness.",
    reconstruction: false,
    liveness: ("AF Critical_named >= 1", Verdict::NotSatisfied),
    sizes: (2, MOST),
    instance: |processes| instance(processes, STEP + 1, true),
};

pub(in crate::benchmark::families) const FAULTY: Family = Family {
    name: "lynch-shavit-faulty",
    description: "Lynch and Shavit's protocol with a short pause and without its second reading of the register, \
                  which lets two processes in.",
    instance: |processes| instance(processes, STEP, false),
    ..LYNCH_SHAVIT
};

fn instance(processes: u32, pause: u32, rereads: bool) -> Result<Instance, NetError> {
    let mut program = Program::new(processes);
    let open = program.net.place("Open").tokens(1).id();
    let shut = program.net.place("Shut").id();
    let [trying, critical] = ["Trying", "Critical"].map(|name| program.line(name, None));
    let pausing = program.line("Pausing", Some(pause + STEP));
    let [looking, shutting, opening, releasing] =
        ["Looking", "Shutting", "Opening", "Releasing"].map(|name| program.line(name, Some(STEP)));
    let inside = if rereads { program.line("Rereading", Some(STEP)) } else { critical };

    program.net.transition("start").input(program.idle, ANY, 1).output(trying.other, 1);
    program.claim(trying.other, pausing);
    program.check(pausing, Interval::at_least(pause), looking, trying.other);
    step(&mut program, "find_open", looking, shutting, Some((open, open)));
    step(&mut program, "find_shut", looking, trying, Some((shut, shut)));
    for (was, door) in [("open", open), ("shut", shut)] {
        step(&mut program, &format!("shut_when_{was}"), shutting, inside, Some((door, shut)));
        step(&mut program, &format!("open_when_{was}"), opening, releasing, Some((door, open)));
    }
    if rereads {
        program.check(inside, ANY, critical, trying.other);
    }
    step(&mut program, "leave", critical, opening, None);
    program.release(releasing);
    program.exclusion(critical, pause > STEP || rereads)
}

/// A step that leaves the register alone, and may take the door from one state to another.
fn step(program: &mut Program, name: &str, from: Line, to: Line, door: Option<(PlaceId, PlaceId)>) {
    for (who, from, to) in [("named", from.named, to.named), ("other", from.other, to.other)] {
        let mut step = program.net.transition(format!("{name}_{who}"));
        step.input(from, ANY, 1).output(to, 1);
        if let Some((before, after)) = door {
            step.input(before, ANY, 1).output(after, 1);
        }
    }
}

#[cfg(test)]
mod tests {
    use tapn_engine::Verdict;

    use super::*;
    use crate::benchmark::families::tests::cross_check;

    #[test]
    fn either_safeguard_alone_gives_exclusion() {
        for (pause, rereads) in [(0, true), (STEP + 1, false)] {
            let instance = instance(3, pause, rereads).unwrap();
            assert_eq!(instance.expected, Verdict::Satisfied);
            cross_check(&instance, &format!("pause {pause}"));
        }
    }
}

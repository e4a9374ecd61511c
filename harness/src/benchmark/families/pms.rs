//! A reconstruction of the paper's patient monitoring system. Its parts and its question are the
//! paper's; the net and the constants are ours.
//!
//! Two sensors drift against each other. Their samples share a converter, settle in a filter, share
//! the signal analyser, and if abnormal share the alarm. A sample keeps its age all the way, and a
//! watchdog at each station reports one that reaches the station's deadline.
//!
//! Samples of one sensor come to a station more than two services apart, so each waits for at most
//! one sample of the other sensor. A sample thus leaves within two services of its latest arrival,
//! and each deadline is one unit after that. A filter that takes one unit more misses the
//! analyser's deadline when both sensors sample together.

use tapn_engine::Verdict;
use tapn_engine::net::{Interval, Net, NetBuilder, NetError, PlaceId};

use super::parts::{ANY, MOST, Span, all_empty, always};
use super::{Family, Instance};

pub(super) const PMS: Family = Family {
    name: "pms",
    parameter: "delay",
    description: "A reconstruction of the patient monitoring system, in which a shorter sampling delay puts more \
                  samples under way. No deadline is missed, so the query has no witness.",
    reconstruction: true,
    liveness: ("AF Analyser_Busy >= 1", Verdict::Satisfied),
    sizes: (LEAST_DELAY, MOST),
    instance: |delay| instance(delay, &TIMING, 0),
};

pub(super) const FAULTY: Family = Family {
    name: "pms-faulty",
    description: "A reconstruction of the patient monitoring system with a filter that is too slow, so that the \
                  analyser misses its deadline.",
    instance: |delay| instance(delay, &TIMING, LAG),
    ..PMS
};

/// The argument above holds from 16 on. Below that, the verdicts are those of searches whose proofs and traces pass.
const LEAST_DELAY: u32 = 9;
const SENSORS: [&str; 2] = ["Pulse", "Oxygen"];
const INSTANT: Span = Span::new(0, 0);
/// How much later the faulty filter may be.
const LAG: u32 = 1;

const TIMING: Timing = Timing {
    drift: 6,
    conversion: Span::new(1, 3),
    filtered: Span::new(38, 42),
    analysis: Span::new(2, 4),
    alarm: Span::new(1, 2),
};

struct Timing {
    /// How much longer than the delay a sensor may take.
    drift: u32,
    conversion: Span,
    /// The age at which a sample leaves the filter. It cannot be before two conversions are over.
    filtered: Span,
    analysis: Span,
    alarm: Span,
}

fn instance(delay: u32, timing: &Timing, lag: u32) -> Result<Instance, NetError> {
    let mut net = Net::builder();
    let analysed_by = timing.filtered.most + 2 * timing.analysis.most;
    let announced_by = analysed_by + 2 * timing.alarm.most;
    let converter = Station::add(&mut net, "Sampling", timing.conversion, 2 * timing.conversion.most + 1);
    let analyser = Station::add(&mut net, "Analyser", timing.analysis, analysed_by + 1);
    let alarm = Station::add(&mut net, "Alarm", timing.alarm, announced_by + 1);

    let period = Span::new(delay, delay + timing.drift);
    let filtered = Span::new(timing.filtered.least, timing.filtered.most + lag);
    for (sensor, name) in SENSORS.into_iter().enumerate() {
        let timer = period.place(&mut net, format!("{name}_Sensor"), 1);
        let filter = filtered.place(&mut net, format!("{name}_Filter"), 0);
        net.transition(format!("{name}_sample"))
            .input(timer, period.guard(), 1)
            .output(timer, 1)
            .output(converter.queues[sensor], 1)
            .output(converter.signal, 1);
        net.transition(format!("{name}_filtered"))
            .transport(filter, filtered.guard(), 1, analyser.queues[sensor])
            .output(analyser.signal, 1);
        converter.finish(&mut net, sensor, "converted", &[filter]);
        analyser.finish(&mut net, sensor, "normal", &[]);
        analyser.finish(&mut net, sensor, "abnormal", &[alarm.queues[sensor], alarm.signal]);
        alarm.finish(&mut net, sensor, "announced", &[]);
    }

    let samples = 2 * ((announced_by + lag) / delay + 1);
    // A station has at most a signal from each sensor, and one report of its watchdog.
    let missed = [converter.missed, analyser.missed, alarm.missed];
    always(net, all_empty(missed), samples + 3 * 3, lag == 0)
}

/// A device that serves one sample at a time and is never idle while one waits. The paper's nets
/// have no urgent transitions, so places that hold a token for no time stand in for them.
struct Station {
    service: Span,
    queues: [PlaceId; 2],
    served: [PlaceId; 2],
    /// Whoever queues a sample puts a token here.
    signal: PlaceId,
    choosing: PlaceId,
    busy: PlaceId,
    missed: PlaceId,
}

impl Station {
    fn add(net: &mut NetBuilder, name: &str, service: Span, deadline: u32) -> Self {
        let [queues, served] = ["Waiting", "Served"]
            .map(|stage| SENSORS.map(|sensor| net.place(format!("{name}_{sensor}{stage}")).id()));
        let [signal, choosing] =
            ["Signal", "Choosing"].map(|at| INSTANT.place(net, format!("{name}_{at}"), 0));
        let busy = service.place(net, format!("{name}_Busy"), 0);
        let idle = net.place(format!("{name}_Idle")).tokens(1).id();
        let missed = net.place(format!("{name}_Missed")).id();

        net.transition(format!("{name}_wake")).input(signal, ANY, 1).input(idle, ANY, 1).output(choosing, 1);
        net.transition(format!("{name}_awake")).input(signal, ANY, 1).inhibitor(idle, 1);
        net.transition(format!("{name}_rest"))
            .input(choosing, ANY, 1)
            .inhibitor(queues[0], 1)
            .inhibitor(queues[1], 1)
            .output(idle, 1);
        for ((sensor, queue), served) in SENSORS.into_iter().zip(queues).zip(served) {
            net.transition(format!("{name}_take{sensor}"))
                .input(choosing, ANY, 1)
                .transport(queue, ANY, 1, served)
                .output(busy, 1);
            for (stage, place) in [("Waiting", queue), ("Served", served)] {
                net.transition(format!("{name}_late{sensor}{stage}"))
                    .transport(place, Interval::at_least(deadline), 1, place)
                    .inhibitor(missed, 1)
                    .output(missed, 1);
            }
        }
        Self { service, queues, served, signal, choosing, busy, missed }
    }

    /// Adds a way for a service to end. The sample moves to the first of `next`, if there is one, and
    /// the others get a new token.
    fn finish(&self, net: &mut NetBuilder, sensor: usize, outcome: &str, next: &[PlaceId]) {
        let mut finish = net.transition(format!("{}_{outcome}", SENSORS[sensor]));
        finish.input(self.busy, self.service.guard(), 1).output(self.choosing, 1);
        match next.first() {
            Some(&target) => finish.transport(self.served[sensor], ANY, 1, target),
            None => finish.input(self.served[sensor], ANY, 1),
        };
        for &place in next.iter().skip(1) {
            finish.output(place, 1);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::benchmark::families::tests::cross_check;

    /// The least delay that keeps a sensor's samples more than two services apart at every station.
    fn least_delay(Timing { conversion, filtered, analysis, alarm, .. }: &Timing) -> u32 {
        let at_analyser = filtered.most + LAG - filtered.least + 2 * analysis.most;
        1 + (2 * conversion.most).max(at_analyser).max(at_analyser - analysis.least + 2 * alarm.most)
    }

    /// The real constants give the dense explorer too many regions.
    #[test]
    fn the_explorer_agrees_on_a_miniature() {
        assert_eq!(least_delay(&TIMING), 16);
        let unit = Span::new(1, 1);
        let timing =
            Timing { drift: 1, conversion: unit, filtered: Span::new(3, 3), analysis: unit, alarm: unit };
        for lag in [0, LAG] {
            cross_check(&instance(least_delay(&timing), &timing, lag).unwrap(), &format!("lag {lag}"));
        }
    }
}

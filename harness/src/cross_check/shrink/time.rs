//! Steps that simplify guards, invariants, urgency and initial ages.

use std::collections::BTreeSet;

use tapn_engine::Decimal;
use tapn_engine::limits::MAX_AGE_DIGITS;
use tapn_engine::net::{Endpoint, Interval};

use super::{Sketch, lower};
use crate::cross_check::generate::{Draft, micros};
use crate::judges::oracle::gcd;

const UNIT: u128 = 10u128.pow(MAX_AGE_DIGITS);

/// How many things speak of time, and the sum of their numbers.
pub(super) fn size(net: &mut Draft) -> (usize, u128) {
    let urgent = net.transitions.iter().filter(|transition| transition.urgent).count();
    let uppers = net.inputs().filter(|arc| arc.guard.upper.is_some()).count();
    let carried = net.inputs().filter(|arc| arc.target.is_some()).count();
    let invariants = net.places.iter().filter(|place| place.invariant.is_some()).count();
    let strict = net.ends().filter(|end| end.strict).count();
    let digits: usize = ages(net).map(|age| 1 + age.digits() as usize).sum();
    let constants: u128 = net.ends().map(|end| u128::from(end.value) * UNIT).sum();
    let sum = constants + ages(net).map(|age| micros(*age)).sum::<u128>();
    (urgent + uppers + carried + invariants + strict + digits, sum)
}

pub(super) fn fewer_constraints(sketch: &Sketch) -> Vec<Sketch> {
    let mut sketches = vec![sketch.with(|sketch| sketch.net = sketch.net.clone().untimed())];
    let mut push = |edit: &dyn Fn(&mut Draft)| sketches.push(sketch.with(|sketch| edit(&mut sketch.net)));
    for (index, transition) in sketch.net.transitions.iter().enumerate() {
        push(&|net| net.transitions[index].urgent = false);
        for (arc, input) in transition.inputs.iter().enumerate() {
            let old = input.guard;
            for guard in [
                Interval::ANY,
                Interval { upper: None, ..old },
                Interval { lower: Endpoint::closed(0), ..old },
            ] {
                push(&|net| net.transitions[index].inputs[arc].guard = guard);
            }
        }
    }
    for (index, place) in sketch.net.places.iter().enumerate() {
        push(&|net| net.places[index].invariant = None);
        for (token, &age) in place.ages.iter().enumerate() {
            push(&|net| _ = net.places[index].ages.remove(token));
            let whole = micros(age) / UNIT * UNIT;
            for simpler in [whole, whole + UNIT, whole + UNIT / 2] {
                push(&|net| net.places[index].ages[token] = Decimal::new(simpler, MAX_AGE_DIGITS));
            }
        }
    }
    for index in 0..sketch.net.clone().ends().count() {
        push(&|net| net.ends().skip(index).take(1).for_each(|end| end.strict = false));
    }
    sketches
}

/// With each constant replaced by its rank, with all of them divided, and with the gap below each narrowed.
pub(super) fn smaller_constants(sketch: &Sketch) -> Vec<Sketch> {
    let mut net = sketch.net.clone();
    let mut values: BTreeSet<_> = net.ends().map(|end| end.value).chain([0]).collect();
    values.extend(ages(&mut net).map(|age| (micros(*age) / UNIT) as u32));
    let values = Vec::from_iter(values);
    let mapped = |map: &dyn Fn(u32) -> u32| {
        sketch.with(|Sketch { net, .. }| {
            net.ends().for_each(|end| end.value = map(end.value));
            for age in ages(net) {
                let whole = u128::from(map((micros(*age) / UNIT) as u32));
                *age = Decimal::new(whole * UNIT + micros(*age) % UNIT, MAX_AGE_DIGITS);
            }
        })
    };
    let mut sketches = vec![mapped(&|value| values.partition_point(|&other| other < value) as u32)];
    // Where sums of constants matter, only a common divisor keeps the behaviour.
    let divisor = values.iter().fold(0, |divisor, &value| gcd(divisor, value.into())).max(1) as u32;
    sketches.extend([divisor, 2].map(|divisor| mapped(&|value| value / divisor)));
    for pair in values.windows(2) {
        sketches.extend(
            lower(pair[0], pair[1])
                .map(|new| mapped(&|value| if value >= pair[1] { value - (pair[1] - new) } else { value })),
        );
    }
    sketches
}

fn ages(net: &mut Draft) -> impl Iterator<Item = &mut Decimal> {
    net.places.iter_mut().flat_map(|place| &mut place.ages)
}

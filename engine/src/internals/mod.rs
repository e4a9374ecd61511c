//! Ways into the engine for its own fuzz targets and benchmarks. Not part of the public API.

mod workloads;

pub use workloads::{Workload, store, successors, zone_kernels};

use crate::zone::laws::{self, Dice};

/// Checks one law of zones on inputs drawn from `bytes`, and panics if it is broken.
pub fn check_zone_laws(bytes: &[u8]) {
    const LAWS: [fn(&mut Dice<'_>); 10] = [
        laws::splitting,
        laws::firing,
        laws::delaying,
        laws::waiting,
        laws::extrapolating,
        laws::simulating,
        laws::vectorising::<i8>,
        laws::vectorising::<i16>,
        laws::vectorising::<i32>,
        laws::vectorising::<i64>,
    ];
    if let [law, rest @ ..] = bytes {
        LAWS[usize::from(*law) % LAWS.len()](&mut Dice::new(rest));
    }
}

//! The real TChecker, which `TAPN_TCHECKER` must name.

use std::process::Command;
use std::{env, fs};

use super::{Reached, assert_agreement, assert_faults_are_caught};
use crate::judges::automata::{CUT, Network, WITNESS};

fn program() -> String {
    env::var("TAPN_TCHECKER").expect("TAPN_TCHECKER must name tck-reach")
}

/// Reads everything off the graph of one search that no label stops.
fn explore(program: &str, network: &Network) -> Reached {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, network.to_tchecker()).unwrap();
    let arguments = ["-a", "aLU-covreach", "-C", "graph", "--block-size", "100", "--table-size", "1024"];
    let output = Command::new(program).args(arguments).arg(file.path()).output().unwrap();
    assert!(
        output.status.success() && output.stderr.is_empty(),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
    let graph = String::from_utf8(output.stdout).unwrap();
    let mut reached = Reached::default();
    for (locations, _) in graph.split("vloc=\"<").skip(1).filter_map(|rest| rest.split_once('>')) {
        let (control, tokens) = locations.split_once(',').unwrap();
        reached.witness |= control == WITNESS;
        reached.cut |= control == CUT;
        if control == "idle" {
            let places = network.token.locations[..network.pool().0].iter();
            let counts = places.map(|place| tokens.split(',').filter(|&at| at == place.name).count() as u32);
            reached.placements.insert(counts.collect());
        }
    }
    reached
}

#[test]
#[ignore = "needs TChecker's tck-reach, named by TAPN_TCHECKER"]
fn the_real_tchecker_reaches_what_the_explorer_does() {
    let program = program();
    let nets = env::var("TAPN_TCHECKER_NETS").map_or(100, |nets| nets.parse().unwrap());
    assert_agreement(nets, |network| Some(explore(&program, network)));
}

#[test]
#[ignore = "needs TChecker's tck-reach, named by TAPN_TCHECKER"]
fn the_real_tchecker_catches_planted_faults() {
    let program = program();
    assert_faults_are_caught(|network| Some(explore(&program, network)));
}

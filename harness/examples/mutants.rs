//! The campaign as the only test of a mutated engine: see `reports/mutants.md`.
//!
//! It is an example because the tests of an example are built without the `tapn` binary.

use std::time::Duration;

use tapn_harness::campaign::Campaign;
use tapn_harness::generate::Generator;

fn main() {
    let cases = std::env::var("CASES").map_or(2000, |cases| cases.parse().expect("CASES is a number"));
    let mut campaign = Campaign::new(1, cases);
    campaign.generator = Generator::everything();
    (campaign.shrink, campaign.stop_at_first, campaign.hang_limit) = (false, true, Duration::from_secs(3));
    let summary = campaign.run();
    assert!(summary.passed(), "{summary}");
}

#[test]
fn the_campaign_passes() {
    main();
}

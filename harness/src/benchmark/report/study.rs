//! The paper's two case studies, and whether what it found about inclusion holds in the results.

use std::ops::RangeInclusive;

use super::column::{PAPER, PAPER_WITH_INCLUSION};
use super::grid::{Family, Grid};
use super::ratio::{Spread, TOO_SHORT, factor};

/// The speed-ups that count as barely mattering.
const SLIGHT: RangeInclusive<f64> = 0.8..=1.25;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Study {
    Pms,
    Bawpc,
}

impl Study {
    pub(super) fn named(family: &str) -> Option<Self> {
        match family {
            "pms" => Some(Self::Pms),
            "bawpc" => Some(Self::Bawpc),
            _ => None,
        }
    }

    pub(super) fn title(self) -> &'static str {
        match self {
            Self::Pms => "PMS",
            Self::Bawpc => "BAwPC",
        }
    }

    /// The paper's finding, and the speed-ups that bear it out.
    fn claim(self) -> (&'static str, RangeInclusive<f64>) {
        match self {
            Self::Pms => ("inclusion barely matters for PMS", SLIGHT),
            Self::Bawpc => ("inclusion makes BAwPC 4 to 6 times faster", 4.0..=6.0),
        }
    }
}

/// Whether the paper's finding holds on `family`, with the evidence. `None` if it is no case study.
pub(super) fn judge(grid: &Grid, family: &Family) -> Option<String> {
    let (claim, claimed) = family.study()?.claim();
    let net = if family.reconstruction { "our reconstruction" } else { "this net" };
    let opening = format!("The paper's finding that {claim}");
    let Some((plain, inclusion)) = grid.ours(PAPER).zip(grid.ours(PAPER_WITH_INCLUSION)) else {
        return Some(format!(
            "{opening} cannot be judged on {net} without the settings {PAPER} and {PAPER_WITH_INCLUSION}."
        ));
    };
    let nets = || family.instances.iter();
    let least = nets().filter_map(|net| net.least_ratio(plain, inclusion)).reduce(f64::max);
    let most = nets().filter_map(|net| net.least_ratio(inclusion, plain)).reduce(f64::max).map(f64::recip);
    let mut text = match Spread::of(nets().filter_map(|net| net.time_ratio(plain, inclusion))) {
        None => format!(
            "{opening} cannot be judged on {net}: at no size did both settings finish, with one taking \
             {} ms or more.",
            TOO_SHORT * 1000.0
        ),
        Some(gain) => {
            let extremes =
                (most.unwrap_or(gain.least).min(gain.least), least.unwrap_or(0.0).max(gain.greatest));
            let basis = match gain.count {
                1 => "one size".to_owned(),
                count => format!("geometric mean of {count} sizes, from {}", gain.range()),
            };
            let (outcome, gain) = (outcome(gain.mean, extremes, &claimed), factor(gain.mean));
            format!("On {net}, the paper's finding that {claim} {outcome}: the speed-up is {gain} ({basis}).")
        }
    };
    if let Some(least) = least {
        text += &format!(
            " At a size where only the search with inclusion finished, it is over {}.",
            factor(least)
        );
    }
    if let Some(most) = most {
        text += &format!(
            " At a size where only the search without inclusion finished, it is under {}.",
            factor(most)
        );
    }
    if let Some(stored) = Spread::of(nets().filter_map(|net| net.stored_ratio(plain, inclusion))) {
        text += &format!(" Without inclusion, {} times as many markings are stored.", factor(stored.mean));
    }
    Some(text)
}

fn outcome(mean: f64, (least, greatest): (f64, f64), claimed: &RangeInclusive<f64>) -> &'static str {
    if claimed.contains(&least) && claimed.contains(&greatest) {
        "holds"
    } else if claimed.contains(&mean) {
        "holds on average, but not at every size"
    } else if *claimed == SLIGHT || mean <= *SLIGHT.end() {
        "does not hold"
    } else if mean > *claimed.end() {
        "holds in direction, with a larger gain"
    } else {
        "holds in direction, with a smaller gain"
    }
}

//! What the checkers of timed automata share: a mode for each translation, and what an answer means.

use tapn_engine::query::Quantifier;

use super::verdict;
use crate::Case;
use crate::cross_check::engines::Abilities;
use crate::cross_check::engines::external::{Mode, Reading};
use crate::cross_check::generate::{Feature, Features};
use crate::judges::automata::{Network, Translation};
use crate::shared::files::Diagnostic;

/// A checker that `stops_at_cut` may miss a witness once a firing is cut, as one with inclusion may.
pub(super) fn modes(stops_at_cut: bool) -> Vec<Mode> {
    let lacks = [Feature::Urgency, Feature::InitialAges, Feature::Deadlock, Feature::ManyTokens];
    let features = lacks.into_iter().fold(Features::REACHABILITY, Features::without);
    let abilities = Abilities { features, inclusion: stops_at_cut, traces: false, ..Abilities::default() };
    let mode = |translation: &Translation| Mode {
        name: translation.name().to_owned(),
        flags: Vec::new(),
        abilities,
    };
    Translation::ALL.iter().map(mode).collect()
}

pub(super) fn network(mode: &Mode, case: &Case) -> Result<Network, Diagnostic> {
    let translation = Translation::ALL.iter().find(|translation| translation.name() == mode.name);
    let translation =
        translation.ok_or_else(|| Diagnostic::new(&mode.name, "there is no such translation"))?;
    translation.apply(case).map_err(|error| Diagnostic::new(&mode.name, error))
}

/// The answer of a checker that reached these ends of the controller.
pub(super) fn reading(case: &Case, witness: bool, cut: bool) -> Reading {
    let holds = witness == (case.query.quantifier == Quantifier::EF);
    Reading { verdict: Some(verdict(case, holds, cut)), bound_exceeded: cut, ..Reading::default() }
}

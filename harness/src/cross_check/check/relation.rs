//! Changes to a case whose effect on the answer is known.

use std::fmt;

use serde::{Deserialize, Serialize};
use tapn_engine::format::{read_model, write_flat, write_query};
use tapn_engine::net::{Interval, PlaceId};
use tapn_engine::query::{Expression, Query};

use super::facts::Facts;
use crate::Case;
use crate::cross_check::engines::Failure;
use crate::cross_check::generate::{Dice, Draft, replace_places};
use crate::shared::case::Designed;

/// A metamorphic relation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Relation {
    /// Places, transitions and arcs get other positions and names.
    Reordered,
    /// All constants and initial ages are multiplied alike.
    Scaled,
    /// A component that touches nothing else is added.
    Extended,
    /// `AG p` is asked as `EF not p`, `AF p` as `EG not p`, and the other way round.
    Dual,
    /// k is raised.
    LargerBound,
    /// The net and the query are written and read back.
    Reread,
}

impl fmt::Display for Relation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Reordered => "with the net reordered",
            Self::Scaled => "with all constants scaled",
            Self::Extended => "with an unrelated component",
            Self::Dual => "with the dual query",
            Self::LargerBound => "with a larger k",
            Self::Reread => "with the case written and read back",
        })
    }
}

impl Relation {
    pub(super) const ALL: [Self; 6] =
        [Self::Reordered, Self::Scaled, Self::Extended, Self::Dual, Self::LargerBound, Self::Reread];

    /// What the facts of a case say about its variant, if anything.
    pub(super) fn carry_over<'a>(self, facts: &Facts<'a>) -> Option<Facts<'a>> {
        match self {
            Self::LargerBound => facts.with_larger_k(),
            Self::Extended => Some(facts.with_extra_tokens(1)),
            _ => Some(facts.with_extra_tokens(0)),
        }
    }

    /// The variant of `case`. `None` if it would pass a limit of the engine or of its files.
    pub(super) fn apply(self, case: &Case, dice: &mut Dice) -> Result<Option<Case>, Failure> {
        if let Some(designed) = &case.designed {
            // The other changes are made to drafts, which have no colours.
            let Designed { design, query } = Designed::clone(designed);
            return Ok(match self {
                Self::Dual => Some(Case::designed(
                    design,
                    Query::new(query.quantifier.dual(), !query.predicate),
                    case.k,
                )),
                Self::LargerBound => Some(Case { k: case.k + dice.range(1..=2), ..case.clone() }),
                _ => None,
            });
        } else if case.net.colouring().is_some() {
            return Ok(None);
        }
        let (mut draft, mut query, mut k) = (Draft::from(&case.net), case.query.clone(), case.k);
        match self {
            Self::Reordered => {
                let moved_to = draft.shuffle(dice);
                draft.renumber(&mut query.predicate);
                replace_places(&mut query.predicate, &|place| {
                    Expression::Tokens(PlaceId::new(moved_to[place]))
                });
            }
            Self::Scaled => draft.scale_to_an_edge(dice),
            Self::Extended => {
                k = k.saturating_add(1);
                let (start, end) = (draft.place(1), draft.place(0));
                let step = draft.transition().takes(start, Interval::closed(1, 2)).gives(end);
                if query.predicate.mentions_deadlock() {
                    // A step that could fire would keep the whole net alive.
                    step.takes(end, Interval::ANY);
                }
            }
            Self::Dual => {
                query = Query::new(query.quantifier.dual(), !query.predicate);
            }
            Self::LargerBound => k = k.saturating_add(dice.range(1..=2)),
            Self::Reread => {
                return reread(case).map(Some).map_err(|error| Failure::Refusal(error.to_string()));
            }
        }
        Ok(draft.build().filter(|_| k <= tapn_engine::limits::MAX_TOKENS).map(|net| Case::new(net, query, k)))
    }
}

fn reread(case: &Case) -> Result<Case, Box<dyn std::error::Error>> {
    let model = read_model(write_flat(&case.net).as_bytes())?;
    let query = model.parse_query(&write_query(&case.net, &case.query))?.query?;
    Ok(Case::new(model.net, query, case.k))
}

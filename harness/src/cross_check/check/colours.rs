//! What the explorer of coloured nets says of a designed case, in terms of the unfolded net.

use super::fault::{FaultKind, Objection};
use crate::Case;
use crate::cross_check::engines::{Answer, Census};
use crate::judges::oracle::ColouredRegions;
use crate::shared::case::Designed;

pub(super) const EXPLORER: &str = "the explorer of coloured nets";
/// What is blamed where the two explorers differ.
pub(super) const UNFOLDING: &str = "the unfolding";
const BUDGET: u64 = 10_000;

/// Its census, and its answer unless it gave up.
pub(super) fn consult(
    case: &Case,
    Designed { design, query }: &Designed,
) -> Result<(Census, Option<Answer>), Objection> {
    let regions = ColouredRegions::explore(design, case.k, BUDGET);
    let every_colour = |place: usize| {
        design.colours(&design.places[place].shape).into_iter().map(move |colour| (place, Some(colour)))
    };
    let atoms = Vec::from_iter((0..design.places.len()).flat_map(every_colour));
    let names = atoms.iter().map(|(place, colour)| design.name_of(*place, colour.as_deref()));
    let copies = Vec::from_iter(names.map(|name| case.net.find_place(&format!("Net.{name}")).ok_or(name)));
    let mut census = Census::read_off(&regions.exploration(&atoms));
    let translate = |counts: &Vec<u32>| {
        let mut placement = vec![0; case.net.places().len()];
        for (copy, &count) in copies.iter().zip(counts).filter(|&(_, &count)| count > 0) {
            let left_out =
                |name| Objection(FaultKind::Placements, format!("it leaves out {name}, which can be marked"));
            placement[copy.as_ref().map_err(left_out)?.index()] = count;
        }
        Ok::<_, Objection>(placement)
    };
    census.place_maxima = translate(&census.place_maxima)?;
    census.placements = census.placements.map(|all| all.iter().map(translate).collect()).transpose()?;
    Ok((census, regions.decide(query).map(Answer::from)))
}

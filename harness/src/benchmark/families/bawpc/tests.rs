use std::collections::BTreeSet;

use tapn_engine::{Options, TokenBound, survey};

use super::*;

/// Searches the tables without time, over a medium that keeps every message for good. Returns the
/// number of valid configurations, and the invalid cells that are met.
fn search_tables(variant: Variant) -> (usize, BTreeSet<String>) {
    let roles = tables::roles(variant);
    let mut waiting = vec![([State::Active; 2], BTreeSet::new())];
    let (mut seen, mut invalid) = (BTreeSet::new(), BTreeSet::new());
    while let Some((states, sent)) = waiting.pop() {
        if !seen.insert((states, sent.clone())) {
            continue;
        }
        for (index, role) in roles.iter().enumerate() {
            let here = states[index];
            let mut step = |to, message: Option<Message>| {
                let mut states = states;
                states[index] = to;
                waiting.push((states, sent.iter().copied().chain(message).collect()));
            };
            for &(_, message, to) in role.sends.iter().filter(|(from, ..)| *from == here) {
                step(to, Some(message));
            }
            for (_, message, cell) in
                role.cells().filter(|(at, message, _)| *at == here && sent.contains(message))
            {
                match cell {
                    Cell::Move(to) => step(to, None),
                    Cell::Reply(answer) => step(here, Some(answer)),
                    Cell::Drop => {}
                    Cell::Invalid => _ = invalid.insert(reception(role, here, message)),
                }
            }
        }
    }
    (seen.len(), invalid)
}

/// The invalid cells whose transitions fire in the net.
fn search_net(messages: u32, variant: Variant) -> BTreeSet<String> {
    let Instance { net, k, .. } = instance(messages, variant).unwrap();
    let mut options = Options::default();
    options.k = TokenBound::Fixed(k);
    let firings = survey(&net, &options).unwrap().statistics.firings;
    let is_invalid = |place| net.place(place).name.ends_with("_Invalid");
    let fired = net.transitions().iter().zip(firings).filter(|&(_, count)| count > 0);
    fired
        .filter(|(transition, _)| transition.outputs.iter().any(|arc| is_invalid(arc.place)))
        .map(|(transition, _)| transition.name.clone())
        .collect()
}

#[test]
fn the_tables_have_the_shape_of_the_standard() {
    let shape = |role: Role| {
        let invalid = role.cells().filter(|&(.., cell)| cell == Cell::Invalid).count();
        (role.rows.len(), role.cells().count(), invalid, role.sends.len())
    };
    assert_eq!(tables::roles(Variant::Original).map(shape), [(11, 66, 40, 18), (11, 77, 49, 14)]);
    assert_eq!(tables::roles(Variant::Enhanced).map(shape), [(14, 84, 40, 18), (14, 98, 49, 14)]);
}

#[test]
fn the_net_meets_the_invalid_cells_that_the_untimed_tables_meet() {
    for (variant, configurations, cells) in
        [(Variant::Original, 505, 16), (Variant::RepliesOnly, 71, 2), (Variant::Enhanced, 60, 0)]
    {
        let (valid, invalid) = search_tables(variant);
        assert_eq!((valid, invalid.len()), (configurations, cells), "{variant:?}");
        assert_eq!(search_net(1, variant), invalid, "{variant:?}");
    }
}

#[test]
fn reordering_alone_breaks_the_original() {
    let cells = ["Coordinator_Closing_gets_Canceled", "Coordinator_Compensating_gets_Canceled"];
    assert_eq!(search_net(0, Variant::Original), cells.map(String::from).into());
}

//! Says where a run ends, and in a deadlock why nothing can fire.

use tapn_engine::Trace;
use tapn_engine::net::{InputArc, Net, PlaceId, Transition};
use tapn_engine::query::Query;

use super::error::bound;
use super::marking::{Marking, start};
use super::time::{Moment, accepted_ages};
use super::{ReplayError, Run};
use crate::shared::answer::{Blocked, Deadlock, End, Round, Tokens};

/// Replays `trace`. Its loop is judged for all that `query` reads.
pub fn describe(net: &Net, trace: &Trace, query: &Query) -> Result<End, ReplayError> {
    let Run { marking, closing, .. } =
        Run::along(net, trace, Some(query), |_, _, _| Ok::<_, ReplayError>(()))?;
    let now = Moment::at(marking.now);
    let tokens = net.places().iter().enumerate().flat_map(|(index, place)| {
        let ages = marking.ages(PlaceId::new(index));
        ages.map(|(age, count)| Tokens { place: place.name.clone(), age: age.to_string(), count })
    });
    Ok(End {
        time: now.since(start()).time.to_string(),
        marking: tokens.collect(),
        round: closing.map(|it| Round {
            time: it.duration.to_string(),
            exact: it.is_exact,
            diverges: it.diverges,
        }),
        deadlock: marking.is_deadlock_at(now).then(|| explain(&marking)),
    })
}

fn explain(marking: &Marking<'_>) -> Deadlock {
    let has_tokens = |transition: &&Transition| {
        let needed = |place| {
            transition.inputs.iter().filter(move |arc| arc.place == place).map(|arc| u64::from(arc.weight))
        };
        transition
            .inputs
            .iter()
            .all(|arc| needed(arc.place).sum::<u64>() <= marking.placement[arc.place.index()].into())
    };
    let blocked = |transition: &Transition| Blocked {
        transition: transition.name.clone(),
        reason: obstacle(marking, transition),
    };
    let time_stops = marking.deadline().and_then(|(moment, place)| {
        let (place, when) = (marking.net.place(place), if moment.just_after { "at" } else { "before" });
        let (invariant, time) = (bound(place.invariant?), moment.since(start()).time);
        Some(format!("the invariant {invariant} of {} stops time {when} {time}", place.name))
    });
    Deadlock {
        blocked: marking.net.transitions().iter().filter(has_tokens).map(blocked).collect(),
        time_stops,
    }
}

/// Why `transition`, which has its tokens, can never fire.
fn obstacle(marking: &Marking<'_>, transition: &Transition) -> String {
    if let Some((place, tokens)) = marking.inhibitor_of(transition) {
        return format!("it is inhibited by {place}, which holds {tokens}");
    }
    transition.inputs.iter().find_map(|arc| misfit(marking, arc)).unwrap_or_else(|| {
        let guards = transition
            .inputs
            .iter()
            .map(|arc| format!("{} {}", marking.net.place(arc.place).name, arc.guard));
        format!("its tokens never meet their guards at one time: {}", Vec::from_iter(guards).join(", "))
    })
}

/// Why too few tokens ever suit `arc`, if that is so.
fn misfit(marking: &Marking<'_>, arc: &InputArc) -> Option<String> {
    let (net, accepted) = (marking.net, accepted_ages(marking.net, arc));
    let target = arc.target.map(|target| net.place(target));
    let limit = target
        .and_then(|it| Some((&it.name, it.invariant?)))
        .filter(|&(_, end)| Moment::past(Some(end)) < Moment::past(arc.guard.upper));
    let limit = limit.map_or(String::new(), |(name, end)| format!(" and {} for {name}", bound(end)));
    let tokens = if arc.weight == 1 { "a token".to_owned() } else { format!("{} tokens", arc.weight) };
    let needs = format!("it needs {tokens} in {} of age {}{limit}", net.place(arc.place).name, arc.guard);
    if accepted.is_empty() {
        return Some(format!("{needs}, and no age is both"));
    }
    let left = marking.deadline().map(|(moment, _)| moment.since(marking.now));
    let (mut fit, mut too_old, mut too_young) = (0, None, None);
    for (age, count) in marking.ages(arc.place) {
        if Moment::at(age) >= accepted.end {
            too_old = too_old.or(Some(age));
        } else if Moment::at(age) < accepted.start
            && left.is_some_and(|left| left <= accepted.start.since(age))
        {
            too_young = Some(age);
        } else {
            fit += count;
        }
    }
    let causes = [
        too_old.map(|age| format!("age {age} is too old")),
        too_young.map(|age| format!("time stops before age {age} is old enough")),
    ];
    (fit < arc.weight)
        .then(|| format!("{needs}, but {}", Vec::from_iter(causes.into_iter().flatten()).join(", and ")))
}

//! The XML traces of TAPAAL's engines.

use roxmltree::{Document, Node};
use tapn_engine::net::Net;
use tapn_engine::{Decimal, Step, Trace};

use super::PrintedTrace;
use crate::cross_check::engines::Failure;
use crate::judges::oracle::{ReplayCause, replay};
use crate::shared::answer::{NamedStep, NamedToken};
use crate::shared::process::Run;

/// The decimals that the engines print.
const DIGITS: u32 = 6;

/// The trace on either stream of `run`, if there is one.
pub(super) fn read(run: &Run) -> Result<Option<PrintedTrace>, Failure> {
    // A transition called `trace` has its count printed as `<trace:1>`.
    let start = |text: &str| ["<trace>", "<trace/>"].into_iter().find_map(|tag| text.find(tag));
    let text = [&run.stderr, &run.stdout].into_iter().find_map(|text| Some(&text[start(text)?..]));
    let steps = text.map(parse).transpose();
    Ok(steps.map_err(|cause| Failure::Unreadable(format!("its trace: {cause}")))?.map(PrintedTrace::Tapaal))
}

fn parse(text: &str) -> Result<Vec<NamedStep>, String> {
    let end = ["</trace>", "<trace/>"].into_iter().find_map(|tag| Some(text.find(tag)? + tag.len()));
    let document =
        Document::parse(&text[..end.ok_or("it has no end")?]).map_err(|error| error.to_string())?;
    let is_step = |node: &Node| node.is_element() && node.tag_name().name() != "deadlock";
    document.root_element().children().filter(is_step).map(step).collect()
}

fn step(node: Node) -> Result<NamedStep, String> {
    let token =
        |node| Ok(NamedToken { place: attribute(node, "place")?, age: number(&attribute(node, "age")?)? });
    match node.tag_name().name() {
        "loop" => Ok(NamedStep::Loop),
        "delay" if node.text() == Some("forever") => Ok(NamedStep::Forever),
        "delay" => Ok(NamedStep::Delay { delay: number(node.text().unwrap_or_default())? }),
        "transition" => Ok(NamedStep::Fire {
            fire: attribute(node, "id")?,
            tokens: node.children().filter(Node::is_element).map(token).collect::<Result<_, String>>()?,
        }),
        other => Err(format!("`{other}` is not a step")),
    }
}

fn attribute(node: Node, name: &str) -> Result<String, String> {
    node.attribute(name)
        .map(str::to_owned)
        .ok_or_else(|| format!("a `{}` has no `{name}`", node.tag_name().name()))
}

fn number(text: &str) -> Result<Decimal, String> {
    text.parse().map_err(|_| format!("`{text}` is not a delay or an age"))
}

/// `trace` with each stated age replaced by that of the token it stands for: the youngest in the place
/// that is at least as old, up to the rounding of the numbers so far. Where there is none the age stays
/// as stated, for the replay to reject.
pub(super) fn with_true_ages(net: &Net, mut trace: Trace) -> Trace {
    let _ = correct_ages(net, &mut trace.steps);
    trace
}

/// Whether `trace` shows signs of rounding, and fails by no more than rounding explains.
pub(super) fn fails_by_rounding(net: &Net, trace: &Trace) -> bool {
    // A rounded number may end in a zero, and a delay of nothing is printed only if it was rounded.
    let looks_rounded = |step: &Step| matches!(step, Step::Delay(delay) if delay.digits() >= DIGITS - 1 || *delay == Decimal::ZERO);
    let miss = |cause| {
        let (age, bounds) = match cause {
            ReplayCause::Guard { age, guard, .. } => (age, [Some(guard.lower), guard.upper]),
            ReplayCause::TargetInvariant { age, invariant, .. } => (age, [Some(invariant), None]),
            ReplayCause::Invariant { age, invariant, .. } => (age.parse().ok()?, [Some(invariant), None]),
            _ => return None,
        };
        let (age, bounds) = (age.scaled(DIGITS)?, bounds.into_iter().flatten());
        bounds.map(|bound| age.abs_diff(u128::from(bound.value) * 10u128.pow(DIGITS))).min()
    };
    trace.steps.iter().any(looks_rounded)
        && replay(net, trace)
            .is_err_and(|error| miss(*error.cause).is_some_and(|miss| miss <= error.step as u128))
}

/// Stops at the first step that it cannot follow. Ages are in units of the last printed decimal.
fn correct_ages(net: &Net, steps: &mut [Step]) -> Option<()> {
    let initial = net.places().iter().map(|place| {
        let ages = place.ages.iter().copied().chain(std::iter::repeat(Decimal::ZERO));
        ages.take(place.tokens as usize).map(|age| age.scaled(DIGITS)).collect()
    });
    let mut ages: Vec<Vec<u128>> = initial.collect::<Option<_>>()?;
    let mut rounding = 1;
    for step in steps {
        match step {
            Step::Delay(delay) => {
                rounding += 1;
                for age in ages.iter_mut().flatten() {
                    *age = age.checked_add(delay.scaled(DIGITS)?)?;
                }
            }
            Step::Fire { transition, tokens } => {
                let transition = net.transition(*transition);
                let mut arrivals = Vec::new();
                for token in tokens {
                    let (held, stated) = (&mut ages[token.place.index()], token.age.scaled(DIGITS)?);
                    let old_enough =
                        (0..held.len()).filter(|&at| held[at] >= stated.saturating_sub(rounding));
                    let age = held.swap_remove(old_enough.min_by_key(|&at| held[at].abs_diff(stated))?);
                    token.age = Decimal::new(age, DIGITS);
                    let arc = transition.inputs.iter().find(|arc| arc.place == token.place)?;
                    arrivals.extend(arc.target.map(|target| (target, age)));
                }
                let born = transition.outputs.iter().flat_map(|arc| (0..arc.weight).map(|_| (arc.place, 0)));
                arrivals.into_iter().chain(born).for_each(|(place, age)| ages[place.index()].push(age));
            }
        }
    }
    Some(())
}

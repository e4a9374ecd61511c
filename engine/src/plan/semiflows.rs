//! Finds inclusion places in which one reachable marking never has a surplus over another.
//!
//! Take a weighting of places that no transition changes and that is not negative on inclusion
//! places. If two reachable markings agree outside those and one has at least the other's tokens
//! inside, they agree wherever the weight is positive. Such places can be hashed at no loss. The
//! result only chooses how markings are compared: a wrong one could cost time, never a verdict.

use super::Rule;
use super::time::gcd;
use crate::deadline::{Deadline, Expired};
use crate::net::sum_by_key;

/// Elimination may touch this many coefficients for each one that the net has.
const EFFORT: usize = 200;
/// And no more than this in all, which keeps it to milliseconds and megabytes.
const MAX_EFFORT: usize = 500_000;

/// A weighting, known by what the transitions not yet eliminated do to it.
struct Flow {
    effects: Vec<(usize, i64)>,
    /// It weighs no inclusion place, so it may be subtracted too.
    free: bool,
    /// The two flows that it was made from. The first flows are the places themselves.
    parents: Option<[usize; 2]>,
    live: bool,
}

/// Farkas' elimination, which gives up some flows rather than let their number explode.
struct Elimination {
    flows: Vec<Flow>,
    /// For each transition, the flows that it changes and by how much.
    changed: Vec<Vec<(usize, i64)>>,
    effort: usize,
}

/// For each place: whether it was shown to have no surplus.
pub(super) fn conserved(
    rules: &[Rule],
    inclusion: &[bool],
    deadline: Deadline,
) -> Result<Vec<bool>, Expired> {
    let mut effects = vec![Vec::new(); inclusion.len()];
    for (transition, rule) in rules.iter().enumerate() {
        deadline.poll(transition)?;
        for &(place, change) in &rule.effects {
            effects[place.index()].push((transition, change));
        }
    }
    let effort = MAX_EFFORT.min(EFFORT * effects.iter().map(Vec::len).sum::<usize>());
    let mut elimination = Elimination { flows: Vec::new(), changed: vec![Vec::new(); rules.len()], effort };
    for (place, (effects, &inclusion)) in effects.into_iter().zip(inclusion).enumerate() {
        deadline.poll(place)?;
        elimination.add(Flow { effects, free: !inclusion, parents: None, live: true });
    }
    // Transitions that add few flows go first, as they often simplify the others.
    for growth in [0, 0, 4, usize::MAX] {
        for transition in 0..rules.len() {
            deadline.poll(transition)?;
            elimination.eliminate(transition, growth);
        }
    }
    let flows = elimination.flows;
    let mut used: Vec<_> = flows.iter().map(|flow| flow.effects.is_empty() && flow.live).collect();
    for (index, flow) in flows.iter().enumerate().rev() {
        if used[index] {
            flow.parents.into_iter().flatten().for_each(|parent| used[parent] = true);
        }
    }
    used.truncate(inclusion.len());
    Ok(used)
}

impl Elimination {
    fn add(&mut self, flow: Flow) {
        for &(transition, change) in &flow.effects {
            self.changed[transition].push((self.flows.len(), change));
        }
        self.flows.push(flow);
    }

    /// Replaces the flows that `transition` changes, unless that adds more than `growth` flows.
    fn eliminate(&mut self, transition: usize, growth: usize) {
        let mut changed = std::mem::take(&mut self.changed[transition]);
        changed.retain(|&(flow, _)| self.flows[flow].live);
        changed.sort_by_key(|&(flow, _)| self.flows[flow].effects.len());
        if let Some(&pivot) = changed.iter().find(|&&(flow, _)| self.flows[flow].free) {
            changed.iter().filter(|&&other| other != pivot).for_each(|&other| self.combine(other, pivot));
        } else {
            let (gains, losses): (Vec<_>, Vec<_>) = changed.iter().partition(|&&(_, change)| change > 0);
            let pairs = gains.len() * losses.len();
            if pairs.saturating_sub(changed.len()) > growth {
                self.changed[transition] = changed;
                return;
            }
            for (rank, &gain) in gains.iter().enumerate() {
                // Where there are many, each is paired only with the simplest of the other sign.
                let partners = if rank == 0 || pairs <= 32 { losses.len() } else { 1 };
                losses.iter().take(partners).for_each(|&loss| self.combine(gain, loss));
            }
        }
        for (flow, _) in changed {
            self.flows[flow].live = false;
            self.flows[flow].effects = Vec::new();
        }
    }

    /// Adds a positive multiple of the first flow to the multiple of the second that cancels its change.
    fn combine(&mut self, (first, a): (usize, i64), (second, b): (usize, i64)) {
        let (left, right) = (&self.flows[first], &self.flows[second]);
        let Some(effort) = self.effort.checked_sub(left.effects.len() + right.effects.len()) else { return };
        self.effort = effort;
        let scaled = |flow: &'_ Flow, factor: i64, sum: &mut Vec<_>| {
            flow.effects.iter().try_for_each(|&(transition, change)| {
                sum.push((transition, change.checked_mul(factor).filter(|product| product.abs() < 1 << 40)?));
                Some(())
            })
        };
        let mut terms = Vec::with_capacity(left.effects.len() + right.effects.len());
        if scaled(left, b.abs(), &mut terms).and(scaled(right, -a * b.signum(), &mut terms)).is_none() {
            return;
        }
        let mut effects = sum_by_key(terms);
        let divisor = effects.iter().fold(0, |divisor, &(_, change)| gcd(divisor, change));
        effects.iter_mut().for_each(|(_, change)| *change /= divisor);
        self.add(Flow { effects, free: left.free, parents: Some([first, second]), live: true });
    }
}

//! Queries whose answer hangs on the timing of the net.

use tapn_engine::net::PlaceId;
use tapn_engine::query::Comparison::{Eq, Ge, Gt, Le, Lt, Ne};
use tapn_engine::query::{Comparison, Expression, Predicate, Quantifier, Query};

use super::{Dice, Feature, Features};
use crate::judges::oracle::{Exploration, value};

/// The comparisons that one goal draws from: upward closed, exact, downward closed or mixed.
const STYLES: &[&[Comparison]] = &[&[Ge], &[Ge], &[Ge], &[Eq], &[Le], &[Ge, Ge, Eq, Le]];

/// Makes a query from a first look at the net, with time and without.
pub(super) struct Queries<'a, 'b, 'data> {
    pub(super) dice: &'a mut Dice<'b, 'data>,
    pub(super) features: Features,
    pub(super) initial: &'a [u32],
    pub(super) timed: &'a Exploration,
    /// Placements that only time keeps out of reach.
    pub(super) blocked: &'a [Vec<u32>],
}

impl<'a> Queries<'a, '_, '_> {
    pub(super) fn query(&mut self) -> Query {
        let mut goal = self.goal();
        if self.dice.chance(12) {
            goal = Predicate::Or(vec![goal, self.goal()]);
        }
        let negation = self.features.contains(Feature::Negation);
        let mut always = self.features.contains(Feature::Always);
        if self.features.contains(Feature::Deadlock) {
            always &= negation;
            goal = match self.dice.range(0..=5) {
                0 => Predicate::Deadlock,
                1 => Predicate::Or(vec![Predicate::Deadlock, goal]),
                2 | 3 if negation => Predicate::And(vec![self.reachable_goal(), !Predicate::Deadlock]),
                _ => Predicate::And(vec![self.reachable_goal(), Predicate::Deadlock]),
            };
        }
        match (always, negation) {
            (false, false) => Query::new(Quantifier::EF, goal),
            (false, true) => Query::new(Quantifier::EF, !opposite(goal)),
            (true, false) => Query::new(Quantifier::AG, opposite(goal)),
            (true, true) => Query::new(Quantifier::AG, !goal),
        }
    }

    pub(super) fn goal(&mut self) -> Predicate {
        if self.features.contains(Feature::Arithmetic) {
            return self.extreme();
        }
        if self.dice.chance(12)
            && let Some(goal) = self.drained()
        {
            return goal;
        }
        let blocked: Vec<_> = self.blocked.iter().map(Vec::as_slice).collect();
        match self.dice.range(0..=19) {
            0..=10 if !blocked.is_empty() => {
                // An upward closed goal stays blocked only if no reachable placement covers it.
                let covers =
                    |big: &[u32], small: &[u32]| big.iter().zip(small).all(|(big, small)| big >= small);
                let is_free =
                    |target: &&[u32]| !self.timed.placements().any(|reached| covers(reached, target));
                let free: Vec<_> = blocked.iter().copied().filter(is_free).collect();
                let target = self.dice.pick(if free.is_empty() { &blocked } else { &free });
                self.describe_with(target, if free.is_empty() { &[&[Eq]] } else { STYLES })
            }
            11..=15 if !blocked.is_empty() => {
                let target = self.dice.pick(&blocked);
                let neighbour = self.timed.placements().min_by_key(|placement| distance(placement, target));
                self.describe(neighbour.unwrap_or(self.initial))
            }
            0..=7 => {
                let mut beyond = self.reachable().to_vec();
                let place = self.dice.index(beyond.len());
                beyond[place] += 1;
                self.describe(&beyond)
            }
            19 => self.describe(self.initial),
            _ => self.reachable_goal(),
        }
    }

    /// A place is as empty as it gets, which a larger marking that covers that one would hide.
    fn drained(&mut self) -> Option<Predicate> {
        let least = |place: usize| self.timed.placements().map(|placement| placement[place]).min();
        let lows = (0..self.initial.len()).filter_map(|place| Some((place, least(place)?)));
        let lows: Vec<_> = lows.filter(|&(place, least)| least < self.initial[place]).collect();
        let (place, least) = (!lows.is_empty()).then(|| self.dice.pick(&lows))?;
        Some(self.atom(place, Le, least.into()))
    }

    /// The farther from the start of two reachable placements.
    fn reachable(&mut self) -> &'a [u32] {
        let timed = self.timed;
        let draws = (0..2).filter_map(|_| timed.placements().nth(self.dice.index(timed.placements().len())));
        draws.max_by_key(|placement| distance(placement, self.initial)).unwrap_or(self.initial)
    }

    pub(super) fn reachable_goal(&mut self) -> Predicate {
        let target = self.reachable();
        self.describe(target)
    }

    fn describe(&mut self, target: &[u32]) -> Predicate {
        self.describe_with(target, STYLES)
    }

    /// A conjunction that holds in `target`, in one of `styles`. It is thinned out as far as no
    /// further reachable placement satisfies it, which frees places for inclusion.
    fn describe_with(&mut self, target: &[u32], styles: &[&[Comparison]]) -> Predicate {
        let comparisons = self.dice.pick(styles);
        let mut atoms: Vec<_> = (0..target.len()).map(|place| (place, self.dice.pick(comparisons))).collect();
        self.dice.shuffle(&mut atoms);
        let satisfying = |atoms: &[(usize, Comparison)]| {
            let holds = |placement: &&[u32]| {
                atoms.iter().all(|&(place, comparison)| match comparison {
                    Ge => placement[place] >= target[place],
                    Le => placement[place] <= target[place],
                    _ => placement[place] == target[place],
                })
            };
            self.timed.placements().filter(holds).count()
        };
        let at_first = satisfying(&atoms);
        // Thinning by a look that was cut short would leave goals that are merely easy.
        for index in (0..atoms.len()).rev() {
            let atom @ (place, comparison) = atoms.remove(index);
            let trivial = comparison == Ge && target[place] == 0;
            if !trivial && (!self.timed.is_complete() || satisfying(&atoms) > at_first) {
                atoms.push(atom);
            }
        }
        let mut atoms: Vec<_> = atoms
            .into_iter()
            .map(|(place, comparison)| self.atom(place, comparison, target[place].into()))
            .collect();
        match atoms.len() {
            0 => Predicate::Constant(true),
            1 => atoms.remove(0),
            _ => Predicate::And(atoms),
        }
    }

    fn atom(&mut self, place: usize, comparison: Comparison, tokens: i64) -> Predicate {
        let (comparison, tokens) = match (comparison, self.dice.chance(30)) {
            (Ge, true) => (Gt, tokens - 1),
            (Le, true) => (Lt, tokens + 1),
            _ => (comparison, tokens),
        };
        Predicate::tokens(PlaceId::new(place), comparison, tokens)
    }

    /// Compares an expression with the largest or smallest value that it was seen to take, so that
    /// the goal is only just reachable or only just not.
    fn extreme(&mut self) -> Predicate {
        let expression = self.expression(2);
        let values = self.timed.placements().filter_map(|placement| value(&expression, placement));
        let (extreme, comparison) = if self.dice.chance(35) {
            (values.min(), self.dice.pick(&[Le, Lt, Lt]))
        } else {
            (values.max(), self.dice.pick(&[Ge, Ge, Gt, Gt, Gt, Eq, Ne]))
        };
        let extreme = Expression::Constant(extreme.and_then(|value| value.try_into().ok()).unwrap_or(0));
        match self.dice.range(0..=3) {
            0 | 1 => Predicate::Compare(expression, comparison, extreme),
            2 => Predicate::Compare(extreme, mirrored(comparison), expression),
            _ => {
                let shift = self.expression(0);
                let sides = [expression, extreme].map(|side| Expression::Sum(vec![side, shift.clone()]));
                let [left, right] = sides;
                Predicate::Compare(left, comparison, right)
            }
        }
    }

    fn expression(&mut self, depth: u32) -> Expression {
        let kind = if depth == 0 { 0 } else { self.dice.range(0..=6) };
        let mut operand = || self.expression(depth - 1);
        match kind {
            0 | 1 => Expression::Tokens(PlaceId::new(self.dice.index(self.initial.len()))),
            2 | 3 => Expression::Sum(vec![operand(), operand()]),
            4 => Expression::Sum(vec![operand(), Expression::Negation(Box::new(operand()))]),
            5 => Expression::Product(vec![operand(), operand()]),
            _ => {
                Expression::Product(vec![operand(), Expression::Constant(self.dice.pick(&[2, 3, -1, -2, 0]))])
            }
        }
    }
}

fn distance(from: &[u32], to: &[u32]) -> u32 {
    from.iter().zip(to).map(|(from, &to)| from.abs_diff(to)).sum()
}

/// The comparison with its sides exchanged.
fn mirrored(comparison: Comparison) -> Comparison {
    match comparison {
        Lt => Gt,
        Le => Ge,
        Ge => Le,
        Gt => Lt,
        Eq | Ne => comparison,
    }
}

/// The negation of `predicate`, with `not` left only before `deadlock`.
pub(crate) fn opposite(predicate: Predicate) -> Predicate {
    match predicate {
        Predicate::Constant(truth) => Predicate::Constant(!truth),
        Predicate::Not(operand) => *operand,
        Predicate::And(operands) => Predicate::Or(operands.into_iter().map(opposite).collect()),
        Predicate::Or(operands) => Predicate::And(operands.into_iter().map(opposite).collect()),
        Predicate::Compare(left, comparison, right) => {
            let comparison = match comparison {
                Lt => Ge,
                Le => Gt,
                Eq => Ne,
                Ne => Eq,
                Ge => Lt,
                Gt => Le,
            };
            Predicate::Compare(left, comparison, right)
        }
        other => !other,
    }
}

/// Puts what `new` gives for the position of a place wherever `predicate` counts its tokens.
pub(crate) fn replace_places(predicate: &mut Predicate, new: &impl Fn(usize) -> Expression) {
    match predicate {
        Predicate::Compare(left, _, right) => {
            [left, right].into_iter().for_each(|side| replace_in(side, new))
        }
        Predicate::Not(operand) => replace_places(operand, new),
        Predicate::And(operands) | Predicate::Or(operands) => {
            operands.iter_mut().for_each(|operand| replace_places(operand, new));
        }
        _ => {}
    }
}

fn replace_in(expression: &mut Expression, new: &impl Fn(usize) -> Expression) {
    match expression {
        Expression::Tokens(place) => *expression = new(place.index()),
        Expression::Negation(operand) => replace_in(operand, new),
        Expression::Sum(operands) | Expression::Product(operands) => {
            operands.iter_mut().for_each(|operand| replace_in(operand, new));
        }
        _ => {}
    }
}

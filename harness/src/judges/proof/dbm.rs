//! Square matrices of bounds.

use std::ops::{Index, IndexMut};

use super::bound::Bound;

/// A row and the column of the same number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Clock(pub usize);

impl Clock {
    /// It is always 0.
    pub const ZERO: Self = Self(0);
    /// That of all tokens about whose ages the matrix says nothing.
    pub const FREE: Self = Self(1);
}

/// Two clocks, and a bound on the first minus the second.
pub(super) type Constraint = (Clock, Clock, Bound);

/// `dbm[(y, x)]` bounds `y - x`.
#[derive(Clone, Debug)]
pub(super) struct Dbm {
    size: usize,
    bounds: Vec<Bound>,
}

impl Dbm {
    /// It says only that no age is negative.
    pub fn new(size: usize) -> Self {
        let mut bounds = vec![Bound::NONE; size * size];
        bounds[..size].fill(Bound::ZERO);
        Self { size, bounds }
    }

    pub fn clocks(&self) -> impl Iterator<Item = Clock> + Clone + use<> {
        (0..self.size).map(Clock)
    }

    /// The matrix with a copy of each of `sources`, in which `limit` may tighten each entry by its new position.
    pub fn copy(&self, sources: &[Clock], limit: impl Fn(usize, usize) -> Bound) -> Self {
        let mut bounds = Vec::with_capacity(sources.len() * sources.len());
        for (y, from) in sources.iter().enumerate() {
            let row = &self.bounds[from.0 * self.size..][..self.size];
            bounds.extend(sources.iter().enumerate().map(|(x, from)| row[from.0].min(limit(y, x))));
        }
        Self { size: sources.len(), bounds }
    }

    /// Whether no path is tighter than its entry, and each clock is one number.
    pub fn is_canonical(&self) -> bool {
        let is_shortest = |y, via| self.clocks().all(|x| self[(y, x)] <= self[(y, via)] + self[(via, x)]);
        self.clocks().all(|y| self[(y, y)] == Bound::ZERO && self.clocks().all(|via| is_shortest(y, via)))
    }

    /// Adds a constraint to a canonical matrix. Returns false if no valuation is left.
    fn constrain(&mut self, (left, right, bound): Constraint) -> bool {
        let is_possible = self[(right, left)] + bound >= Bound::ZERO;
        for y in self.clocks().filter(|_| is_possible) {
            let to_right = self[(y, left)] + bound;
            self.clocks().for_each(|x| self[(y, x)] = self[(y, x)].min(to_right + self[(right, x)]));
        }
        is_possible
    }

    /// Appends the parts of a canonical matrix in which some of the `constraints` fails.
    pub fn subtract(self, constraints: &[Constraint], parts: &mut Vec<Self>) {
        let (mut inside, before) = (self.clone(), parts.len());
        for &(left, right, bound) in constraints {
            if inside[(left, right)] > bound {
                let mut outside = inside.clone();
                parts.extend(outside.constrain((right, left, bound.complement())).then_some(outside));
                if !inside.constrain((left, right, bound)) {
                    parts.truncate(before);
                    return parts.push(self);
                }
            }
        }
    }
}

impl Index<(Clock, Clock)> for Dbm {
    type Output = Bound;

    fn index(&self, (y, x): (Clock, Clock)) -> &Bound {
        &self.bounds[y.0 * self.size + x.0]
    }
}

impl IndexMut<(Clock, Clock)> for Dbm {
    fn index_mut(&mut self, (y, x): (Clock, Clock)) -> &mut Bound {
        &mut self.bounds[y.0 * self.size + x.0]
    }
}

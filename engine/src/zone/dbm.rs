//! Whole DBMs, for what a rectangle cannot do: the paper's extrapolation, and subtraction.

use super::{Bound, Entry, Overflow, Zone, ZoneView};

/// `x_left - x_right` is within `bound`. Clock 0 is always 0.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Constraint {
    pub left: usize,
    pub right: usize,
    pub bound: Bound,
}

impl Constraint {
    fn complement(self) -> Self {
        Self { left: self.right, right: self.left, bound: self.bound.complement() }
    }
}

/// A canonical, non-empty, square DBM.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Dbm {
    clocks: usize,
    /// The rows and columns of the zone that it came from.
    layout: (usize, usize),
    bounds: Vec<Bound>,
    /// The entries that extrapolation has just loosened.
    loosened: Vec<(usize, usize)>,
}

impl Dbm {
    /// Becomes a copy of `zone`, in which every clock but the last must have both halves. A missing
    /// half bounds nothing.
    pub fn assign<E: Entry>(&mut self, zone: ZoneView<'_, E>) {
        let rows = zone.entries.len() / zone.columns;
        debug_assert!(rows.abs_diff(zone.columns) <= 1);
        (self.clocks, self.layout) = (rows.max(zone.columns), (rows, zone.columns));
        self.bounds.clear();
        for row in zone.entries.chunks_exact(zone.columns) {
            self.bounds.extend(row.iter().map(|entry| entry.widen()));
            self.bounds.extend((zone.columns < rows).then_some(Bound::INFINITY));
        }
        self.bounds.resize(self.clocks * self.clocks - 1, Bound::INFINITY);
        self.bounds.push(Bound::ZERO);
    }

    pub fn of<E: Entry>(zone: ZoneView<'_, E>) -> Self {
        let mut dbm = Self::default();
        dbm.assign(zone);
        dbm
    }

    pub fn write_to<E: Entry>(&self, zone: &mut Zone<E>) -> Result<(), Overflow> {
        zone.columns = self.layout.1;
        zone.entries.clear();
        for row in self.bounds.chunks_exact(self.clocks).take(self.layout.0) {
            for &bound in &row[..zone.columns] {
                zone.entries.push(E::narrow(bound)?);
            }
        }
        Ok(())
    }

    /// Lets time pass as far as these upper bounds of clocks allow, which must hold already.
    ///
    /// The zone is then part of the result, so no other entry gets tighter, and a shortest path to the zero clock
    /// takes one of the limits.
    pub fn delay(&mut self, limits: &[(usize, Bound)]) {
        debug_assert!(limits.iter().all(|&(clock, bound)| self.get(clock, 0) <= bound));
        for row in 1..self.clocks {
            let through = limits.iter().map(|&(clock, bound)| self.get(row, clock) + bound);
            self.bounds[row * self.clocks] = through.min().unwrap_or(Bound::INFINITY);
        }
    }

    pub fn get(&self, left: usize, right: usize) -> Bound {
        self.bounds[left * self.clocks + right]
    }

    pub fn memory(&self) -> usize {
        size_of::<Self>() + size_of_val(&self.bounds[..])
    }

    /// Its finite bounds.
    pub fn constraints(&self) -> impl Iterator<Item = Constraint> {
        let all = self.bounds.iter().enumerate();
        all.map(|(at, &bound)| Constraint { left: at / self.clocks, right: at % self.clocks, bound })
            .filter(|constraint| constraint.bound.is_finite())
    }

    fn implies(&self, constraint: Constraint) -> bool {
        self.get(constraint.left, constraint.right) <= constraint.bound
    }

    /// The part that meets every constraint, if there is one.
    pub fn intersection(&self, constraints: &[Constraint]) -> Option<Self> {
        let mut result = self.clone();
        constraints.iter().all(|&constraint| result.constrain(constraint)).then_some(result)
    }

    /// Adds a constraint. Where that would leave nothing, it changes nothing and returns false.
    fn constrain(&mut self, constraint: Constraint) -> bool {
        let Constraint { left, right, bound } = constraint;
        if self.get(right, left) + bound < Bound::ZERO {
            return false;
        }
        if !self.implies(constraint) {
            for i in 0..self.clocks {
                let to_right = self.get(i, left) + bound;
                for j in 0..self.clocks {
                    self.bounds[i * self.clocks + j] = self.get(i, j).min(to_right + self.get(right, j));
                }
            }
        }
        true
    }

    /// Appends to `pieces` disjoint DBMs that hold the valuations which break some constraint.
    pub fn subtract(mut self, constraints: &[Constraint], pieces: &mut Vec<Self>) {
        if constraints.iter().all(|&constraint| self.implies(constraint)) {
            return;
        }
        if self.intersection(constraints).is_none() {
            return pieces.push(self);
        }
        for &constraint in constraints {
            if !self.implies(constraint) {
                pieces.extend(self.intersection(&[constraint.complement()]));
                self.constrain(constraint);
            }
        }
    }

    /// The paper's extrapolation by each clock's maximum constant, closed again.
    pub fn extrapolate(&mut self, constants: &[i64]) {
        self.loosen(constants);
        // An entry that was not loosened is tight for the smaller zone, so also for this one.
        for via in 0..self.clocks {
            for &(i, j) in &self.loosened {
                self.bounds[i * self.clocks + j] = self.get(i, j).min(self.get(i, via) + self.get(via, j));
            }
        }
        self.loosened.clear();
    }

    /// The paper's operator itself, which leaves a DBM that need not be canonical.
    pub(super) fn loosen(&mut self, constants: &[i64]) {
        // The first row comes last, since the others ask it which clocks are old.
        for i in (0..self.clocks).rev() {
            for j in (0..self.clocks).filter(|&j| j != i) {
                let is_old = |clock| clock > 0 && -self.get(0, clock).constant() > constants[clock];
                let bound = self.get(i, j);
                let looser = match i {
                    0 if is_old(j) => Bound::below(-constants[j]),
                    0 => bound,
                    _ if is_old(i) || is_old(j) || bound.constant() > constants[i] => Bound::INFINITY,
                    _ => bound,
                };
                if looser != bound {
                    self.bounds[i * self.clocks + j] = looser;
                    self.loosened.push((i, j));
                }
            }
        }
    }
}

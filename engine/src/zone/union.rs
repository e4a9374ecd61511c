//! Whether the union of two zones is convex, so that their hull adds nothing to it.
//!
//! A valuation of the hull lies outside both if it breaks a bound of the first zone and one of the
//! second. With the hull's own bounds those two form a cycle, and there is such a valuation exactly if
//! that cycle is not negative (Bagnara, Hill and Zaffanella, Computational Geometry 43, 2010). Bounds
//! that the aLU test does not read are passed over: a valuation that breaks only those is simulated.

use super::{Bound, Entry};

/// A bound that one zone has and the hull has not: its row, its column, and its complement.
type Breach = (usize, usize, Bound);

/// Scratch space for the test.
#[derive(Debug, Default)]
pub(crate) struct Union {
    breaches: [Vec<Breach>; 2],
}

impl Union {
    /// For two zones of one shape, where `constants` holds `< L` for each row. Adds its cost to `work`.
    pub fn is_convex<E: Entry>(&mut self, zones: [&[E]; 2], constants: &[E], work: &mut usize) -> bool {
        let columns = zones[0].len() / constants.len();
        let hull = |row: usize, column: usize| {
            zones[0][row * columns + column].max(zones[1][row * columns + column])
        };
        self.breaches.iter_mut().for_each(Vec::clear);
        for (y, &constant) in constants.iter().enumerate() {
            *work += columns;
            for x in 0..columns {
                let (first, second) = (zones[0][y * columns + x], zones[1][y * columns + x]);
                let tight = first.min(second);
                if first == second || tight >= hull(0, x).saturation(constant) {
                    continue;
                }
                let (side, breach) = (usize::from(second < first), tight.widen().complement());
                let others = &self.breaches[1 - side];
                *work += 2 * others.len();
                let escapes = |&(v, u, other): &Breach| {
                    breach + hull(y, u).widen() + other + hull(v, x).widen() >= Bound::ZERO
                };
                if others.iter().any(escapes) {
                    return false;
                }
                self.breaches[side].push((y, x, breach));
            }
        }
        true
    }
}

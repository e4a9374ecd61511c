//! The two loops that visit every entry of a zone, compiled once for each instruction set.

use pulp::Arch;

use super::Entry;

/// Rows with fewer bytes fill too few vectors to repay the choice of one.
const VECTOR_BYTES: usize = 64;

/// The instruction set for zones.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Kernels(Arch);

impl Kernels {
    /// The widest vectors of this processor.
    pub fn widest() -> Self {
        Self(Arch::new())
    }

    /// Only what every processor of the target has.
    pub fn portable() -> Self {
        Self(Arch::Scalar)
    }

    /// Every instruction set that this processor can run.
    #[cfg(any(test, feature = "internals"))]
    pub fn all() -> Vec<Self> {
        #[cfg(target_arch = "x86_64")]
        let between = pulp::x86::V3::try_new().map(|avx2| Self(Arch::V3(avx2)));
        #[cfg(not(target_arch = "x86_64"))]
        let between = None;
        [Some(Self::portable()), between, Some(Self::widest())].into_iter().flatten().collect()
    }

    /// Whether zones with this many columns leave the portable code.
    pub fn apply_to<E>(self, columns: usize) -> bool {
        columns * size_of::<E>() >= VECTOR_BYTES && !matches!(self.0, Arch::Scalar)
    }

    #[inline(always)]
    fn run<E, R>(self, columns: usize, kernel: impl FnOnce() -> R) -> R {
        if self.apply_to::<E>(columns) { self.0.dispatch(kernel) } else { kernel() }
    }

    /// Tightens each entry `(i, j)` to `uppers[i] + lowers[j]`, the path through the zero clock.
    #[inline]
    pub fn relax<E: Entry>(self, entries: &mut [E], uppers: &[E], lowers: &[E]) {
        self.run::<E, _>(
            lowers.len(),
            #[inline(always)]
            || {
                let mut rest = entries;
                for &upper in uppers {
                    let row;
                    (row, rest) = rest.split_at_mut(lowers.len());
                    if upper != E::INFINITY {
                        for (entry, &lower) in row.iter_mut().zip(lowers) {
                            *entry = (*entry).min(upper.plus_lower(lower));
                        }
                    }
                }
            },
        );
    }

    /// The aLU test (Herbreteau, Srivathsan, Walukiewicz, LICS 2012) on two zones of one shape:
    /// whether each valuation of `small` is simulated by one of `big`. `constants` holds `< L` for
    /// each row. U does not occur, since a clock that is surely above it has no column.
    #[inline]
    pub fn simulates<E: Entry>(self, big: &[E], small: &[E], columns: usize, constants: &[E]) -> bool {
        self.run::<E, _>(
            columns,
            #[inline(always)]
            || {
                let lowers = &small[..columns];
                for (row, &constant) in constants.iter().enumerate() {
                    let entries =
                        big[row * columns..][..columns].iter().zip(&small[row * columns..][..columns]);
                    let mut fails = false;
                    for ((&big, &small), &lower) in entries.zip(lowers) {
                        fails |= big < small.min(lower.saturation(constant));
                    }
                    if fails {
                        return false;
                    }
                }
                true
            },
        )
    }
}

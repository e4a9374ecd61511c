use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::laws::{self, Dice};
use super::{Bound, Dbm, Entry, Overflow, Zone};

macro_rules! properties {
    ($($name:ident: $law:expr,)*) => {
        proptest! {
            #![proptest_config(ProptestConfig {
                rng_seed: RngSeed::Fixed(2012),
                failure_persistence: None,
                ..ProptestConfig::default()
            })]
            $(#[test]
            fn $name(bytes in prop::collection::vec(any::<u8>(), 64)) {
                $law(&mut Dice::new(&bytes));
            })*
        }
    };
}

properties! {
    intersection_and_subtraction_partition_a_zone: laws::splitting,
    a_step_applies_guards_and_resets: laws::firing,
    a_delay_stops_at_the_invariant: laws::delaying,
    a_delay_within_limits_changes_only_upper_bounds: laws::waiting,
    extrapolation_adds_only_equivalent_valuations: laws::extrapolating,
    the_alu_test_is_exact: laws::simulating,
    kernels_agree_at_8_bits: laws::vectorising::<i8>,
    kernels_agree_at_16_bits: laws::vectorising::<i16>,
    kernels_agree_at_32_bits: laws::vectorising::<i32>,
    kernels_agree_at_64_bits: laws::vectorising::<i64>,
}

fn dbm(rows: [[Bound; 3]; 3]) -> Dbm {
    let entries = rows.as_flattened().iter().map(|&bound| i8::narrow(bound).unwrap()).collect();
    let mut dbm = Dbm::default();
    dbm.assign(Zone { columns: 3, entries }.view());
    dbm
}

fn bounds(dbm: &Dbm) -> [[Bound; 3]; 3] {
    std::array::from_fn(|i| std::array::from_fn(|j| dbm.get(i, j)))
}

#[test]
fn extrapolates_the_papers_second_figure() {
    let (le, inf) = (Bound::at_most, Bound::INFINITY);
    let zone = dbm([[le(0), le(-1), le(-3)], [le(5), le(0), le(1)], [le(6), le(3), le(0)]]);
    let expected = [[le(0), le(-1), Bound::below(-2)], [inf, le(0), inf], [inf, inf, le(0)]];
    let (mut loose, mut closed) = (zone.clone(), zone);
    loose.loosen(&[0, 1, 2]);
    closed.extrapolate(&[0, 1, 2]);
    assert_eq!((bounds(&loose), bounds(&closed)), (expected, expected));
}

#[test]
fn extrapolation_restores_a_bound_that_the_others_imply() {
    let (le, inf) = (Bound::at_most, Bound::INFINITY);
    let mut zone = dbm([[le(0), le(-5), le(-5)], [le(5), le(0), le(0)], [le(5), le(0), le(0)]]);
    zone.extrapolate(&[0, 2, 5]);
    let expected = [[le(0), Bound::below(-2), le(-5)], [inf, le(0), inf], [le(5), Bound::below(3), le(0)]];
    assert_eq!(bounds(&zone), expected);
}

#[test]
fn a_bound_that_does_not_fit_is_reported_and_never_read_as_infinity() {
    assert_eq!(i8::narrow(Bound::below(63)).map(Entry::widen), Ok(Bound::below(63)));
    assert_eq!(i8::narrow(Bound::at_most(63)), Err(Overflow));
    assert_eq!(i8::narrow(Bound::at_most(-64)), Err(Overflow));
}

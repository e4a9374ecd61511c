//! What each zone operation must do to a set of concrete valuations. Each law panics if it is
//! broken, and takes its inputs from bytes, so that property tests and the fuzzer share it.
//!
//! Ages lie on a grid. Quarters meet every region of three clocks, and a valuation on quarters that
//! has a predecessor or a simulating valuation has one on the finer grid.

use super::{Bound, Column, Constraint, Dbm, Entry, Row, Zone, ZoneStep, relax, simulates};

const CLOCKS: usize = 3;
/// Grid points in a time unit.
const GRID: i64 = 16;
const QUARTER: usize = 4;
/// Constants go up to this.
const LARGEST: i64 = 2;
/// No bound that three constraints imply is beyond this many grid points.
const HORIZON: i64 = (CLOCKS as i64 * LARGEST + 1) * GRID;

/// Ages in grid points, after the zero clock.
type Valuation = [i64; CLOCKS + 1];

/// Small choices, read from bytes. After the last byte every choice is 0.
pub(crate) struct Dice<'a>(std::slice::Iter<'a, u8>);

impl<'a> Dice<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        Self(bytes.iter())
    }

    fn below(&mut self, limit: usize) -> usize {
        self.0.next().map_or(0, |&byte| usize::from(byte) % limit)
    }

    fn constant(&mut self) -> i64 {
        self.below(LARGEST as usize + 1) as i64
    }

    fn clock(&mut self) -> usize {
        1 + self.below(CLOCKS)
    }

    fn bound(&mut self, sign: i64) -> Bound {
        Bound::new(sign * self.constant(), self.below(2) == 1)
    }

    fn constraints(&mut self, clocks: usize) -> Vec<Constraint> {
        let constraint = |dice: &mut Self| {
            let (left, right, sign) =
                (dice.below(clocks + 1), dice.below(clocks + 1), [1, -1][dice.below(2)]);
            Constraint { left, right, bound: dice.bound(sign) }
        };
        (0..self.below(6)).map(|_| constraint(self)).collect()
    }

    fn zone(&mut self, clocks: usize) -> Dbm {
        let narrow = |zone: Dbm, constraint| zone.intersection(&[constraint]).unwrap_or(zone);
        self.constraints(clocks).into_iter().fold(everything(clocks), narrow)
    }
}

fn everything(clocks: usize) -> Dbm {
    let bound = |i, j| if i == 0 || i == j { i64::ZERO } else { i64::INFINITY };
    let entries = (0..=clocks).flat_map(|i| (0..=clocks).map(move |j| bound(i, j))).collect();
    to_dbm(&Zone { columns: clocks + 1, entries })
}

fn to_dbm<E: Entry>(zone: &Zone<E>) -> Dbm {
    Dbm::of(zone.view())
}

fn to_zone(dbm: &Dbm) -> Zone<i8> {
    let mut zone = Zone::default();
    dbm.write_to(&mut zone).expect("small constants fit");
    zone
}

fn meets(valuation: &Valuation, constraints: &[Constraint]) -> bool {
    constraints.iter().all(|&Constraint { left, right, bound }| {
        valuation[left] - valuation[right] + i64::from(bound.is_strict()) <= bound.constant() * GRID
    })
}

fn list(dbm: &Dbm) -> Vec<Constraint> {
    dbm.constraints().collect()
}

fn valuations(clocks: usize) -> impl Iterator<Item = Valuation> {
    let ages = move |clock| (0..=if clock <= clocks { HORIZON } else { 0 }).step_by(QUARTER);
    ages(1).flat_map(move |x| ages(2).flat_map(move |y| ages(3).map(move |z| [0, x, y, z])))
}

fn assert_canonical(dbm: &Dbm, clocks: usize) {
    for (i, j) in (0..=clocks).flat_map(|i| (0..=clocks).map(move |j| (i, j))) {
        assert!((0..=clocks).all(|via| dbm.get(i, j) <= dbm.get(i, via) + dbm.get(via, j)), "{dbm:?}");
    }
}

/// Intersection and subtraction split a zone into disjoint canonical parts, inside and outside.
pub(crate) fn splitting(dice: &mut Dice<'_>) {
    let (zone, constraints) = (dice.zone(CLOCKS), dice.constraints(CLOCKS));
    let mut outside = Vec::new();
    zone.clone().subtract(&constraints, &mut outside);
    let inside = zone.intersection(&constraints);
    outside.iter().chain(&inside).for_each(|part| assert_canonical(part, CLOCKS));
    let (zone, inside, outside) =
        (list(&zone), inside.as_ref().map(list), outside.iter().map(list).collect::<Vec<_>>());
    for v in valuations(CLOCKS) {
        let (is_in, passes) = (meets(&v, &zone), meets(&v, &constraints));
        assert_eq!(inside.as_ref().is_some_and(|inside| meets(&v, inside)), is_in && passes, "{v:?}");
        assert_eq!(
            outside.iter().filter(|part| meets(&v, part)).count(),
            usize::from(is_in && !passes),
            "{v:?}"
        );
    }
}

/// A delay within limits that hold gives the zone without upper bounds, cut by those limits.
pub(crate) fn waiting(dice: &mut Dice<'_>) {
    let mut zone = dice.zone(CLOCKS);
    let limits = (0..dice.below(4)).map(|_| (dice.clock(), dice.bound(1)));
    let limits = Vec::from_iter(limits.filter(|&(clock, bound)| zone.get(clock, 0) <= bound));
    let kept = zone.constraints().filter(|constraint| constraint.right != 0);
    let cuts = limits.iter().map(|&(left, bound)| Constraint { left, right: 0, bound });
    let expected =
        everything(CLOCKS).intersection(&Vec::from_iter(kept.chain(cuts))).expect("it holds the zone");
    zone.delay(&limits);
    assert_eq!(list(&zone), list(&expected));
}

/// A step keeps the valuations that meet its guards and resets a clock, also on a rectangle.
pub(crate) fn firing(dice: &mut Dice<'_>) {
    let source = dice.zone(CLOCKS);
    let (y, lower, x, upper, reset) =
        (dice.clock(), dice.bound(-1), dice.clock(), dice.bound(1), dice.clock());
    let guards =
        [Constraint { left: 0, right: y, bound: lower }, Constraint { left: x, right: 0, bound: upper }];
    let (zone, lower, upper) = (to_zone(&source), (Row::new(y), lower), (Column::new(x), upper));
    let pairs = [(lower, upper), (lower, (Column::ZERO, Bound::ZERO)), ((Row::ZERO, Bound::ZERO), upper)];
    let admitted = pairs.iter().all(|&(lower, upper)| zone.view().admits(lower, upper));
    assert_eq!(admitted, source.intersection(&guards).is_some());
    if !admitted {
        return;
    }
    let fire = |rows: &[usize], columns: &[usize]| {
        let from = |clock: usize| if clock == reset { 0 } else { clock };
        let rows: Vec<_> = rows.iter().map(|&clock| Row::new(from(clock))).collect();
        let columns: Vec<_> = columns.iter().map(|&clock| Column::new(from(clock))).collect();
        let (mut step, mut result) = (ZoneStep::new(), Zone::default());
        step.guard(lower, upper);
        step.apply(zone.view(), &rows, &columns, &mut result).expect("small constants fit");
        result
    };
    let mut whole = fire(&[0, 1, 2, 3], &[0, 1, 2, 3]);
    assert_canonical(&to_dbm(&whole), CLOCKS);
    let (before, after) = ([list(&source), guards.to_vec()].concat(), list(&to_dbm(&whole)));
    for mut v in valuations(CLOCKS) {
        let is_in = meets(&v, &after);
        let was_reached = v[reset] == 0
            && (0..=2 * HORIZON).step_by(QUARTER / 2).any(|age| {
                v[reset] = age;
                meets(&v, &before)
            });
        assert_eq!(is_in, was_reached, "{v:?}");
    }
    let (row, column) = (dice.clock(), dice.clock());
    whole.project(&[Row::ZERO, Row::new(row)], &[Column::ZERO, Column::new(column)]);
    assert_eq!(fire(&[0, row], &[0, column]).entries, whole.entries);
}

/// A delay reaches just the later valuations that meet the invariant.
pub(crate) fn delaying(dice: &mut Dice<'_>) {
    let (x, bound) = (dice.clock(), dice.bound(1));
    let invariant = &[Constraint { left: x, right: 0, bound }][..dice.below(2)];
    let Some(source) = dice.zone(CLOCKS).intersection(invariant) else { return };
    let mut zone = to_zone(&source);
    zone.delay(&[(Column::new(x), bound)][..invariant.len()]).expect("small constants fit");
    assert_canonical(&to_dbm(&zone), CLOCKS);
    let (before, after) = (list(&source), list(&to_dbm(&zone)));
    for v in valuations(CLOCKS) {
        let earlier = |delay| [0, v[1] - delay, v[2] - delay, v[3] - delay];
        let mut delays = (0..=v[1].min(v[2]).min(v[3])).step_by(QUARTER / 2);
        let is_reached = meets(&v, invariant) && delays.any(|delay| meets(&earlier(delay), &before));
        assert_eq!(meets(&v, &after), is_reached, "{v:?}");
    }
}

/// Whether `zone` has a valuation of two clocks that LU-simulates `v`.
fn is_simulated(v: &Valuation, zone: &[Constraint], lower: [i64; 3], upper: [i64; 3]) -> bool {
    let ages = |clock: usize| {
        let oldest = if v[clock] > upper[clock] * GRID { 2 * HORIZON } else { v[clock] };
        v[clock].min(lower[clock] * GRID + 1)..=oldest
    };
    ages(1).any(|x| ages(2).any(|y| meets(&[0, x, y, 0], zone)))
}

/// Extrapolation leaves a canonical zone between its argument and that one's `α≡` closure.
pub(crate) fn extrapolating(dice: &mut Dice<'_>) {
    let (source, constants) = (dice.zone(2), [0, dice.constant(), dice.constant()]);
    let mut result = source.clone();
    result.extrapolate(&constants);
    assert_canonical(&result, 2);
    let (before, after) = (list(&source), list(&result));
    for v in valuations(2) {
        assert!(!meets(&v, &before) || meets(&v, &after), "{v:?}");
        assert!(!meets(&v, &after) || is_simulated(&v, &before, constants, constants), "{v:?}");
    }
}

/// The aLU test holds just when every valuation of the small zone is simulated in the big one.
pub(crate) fn simulating(dice: &mut Dice<'_>) {
    let (small, big) = (dice.zone(2), dice.zone(2));
    let (lower, upper) = ([0, dice.constant(), dice.constant()], [0, dice.constant(), dice.constant()]);
    let columns: Vec<_> =
        (0..=2).filter(|&x| small.get(0, x) >= Bound::at_most(-upper[x])).map(Column::new).collect();
    let cut = |dbm: &Dbm| {
        let mut zone = to_zone(dbm);
        zone.project(&[0, 1, 2].map(Row::new), &columns);
        zone.entries
    };
    let constants = lower.map(|constant| i8::narrow(Bound::below(constant)).expect("small constants fit"));
    let claimed = simulates(&cut(&big), &cut(&small), columns.len(), &constants);
    let (small, big) = (list(&small), list(&big));
    assert_eq!(
        claimed,
        valuations(2).filter(|v| meets(v, &small)).all(|v| is_simulated(&v, &big, lower, upper))
    );
}

/// The kernels agree with full-width arithmetic up to the edges of `E`.
pub(crate) fn vectorising<E: Entry>(dice: &mut Dice<'_>) {
    let largest =
        (0..62).map(|bits| (1 << bits) - 2).take_while(|&constant| E::holds(constant)).last().unwrap_or(0);
    let largest = if E::holds(2 * largest) { 2 * largest } else { largest };
    let (rows, columns) = (1 + dice.below(4), 1 + dice.below(150));
    let mut draws = (dice.below(256) << 16 | dice.below(256) << 24) as u64;
    let mut draw = |limit: usize| {
        draws += 1;
        crate::random::mix(draws) as usize % limit
    };
    let mut entries = |count: usize, signs: &[i64], infinite: bool| -> Vec<E> {
        let mut bound = || {
            let constant = signs[draw(signs.len())] * [0, 1, 2, largest - 1, largest][draw(5)];
            if infinite && draw(4) == 0 {
                Bound::INFINITY
            } else {
                Bound::new(constant, constant != 0 && draw(2) == 0)
            }
        };
        (0..count).map(|_| E::narrow(bound()).expect("the constant fits")).collect()
    };
    let (uppers, lowers) = (entries(rows, &[1], true), entries(columns, &[-1], false));
    let small = [lowers.clone(), entries((rows - 1) * columns, &[1, -1], true)].concat();
    let relaxed =
        |at: usize| small[at].widen().min(uppers[at / columns].widen() + lowers[at % columns].widen());
    // One entry differs, so that each position in a vector and in its tail gets to decide.
    let (changed, mut big) = ((dice.below(256) * 256 + dice.below(256)) % small.len(), small.clone());
    big[changed] = entries(1, &[1, -1], true)[0];
    let constant = [0, 1, largest][dice.below(3)];
    let constants = vec![E::narrow(Bound::below(constant)).expect("the constant fits"); rows];
    let needed = small[changed].widen().min(lowers[changed % columns].widen().saturation(constant));
    let mut result = small.clone();
    relax(&mut result, &uppers, &lowers);
    assert!(result.iter().enumerate().all(|(at, entry)| entry.widen() == relaxed(at)));
    assert_eq!(simulates(&big, &small, columns, &constants), big[changed].widen() >= needed);
}

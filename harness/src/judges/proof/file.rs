//! Reads a proof, as `docs/proofs.md` describes it. A marking is unpacked each time that it is needed.

use tapn_engine::limits::{MAX_CONSTANT, MAX_TOKENS};
use tapn_engine::net::PlaceId;

use super::bound::{Bound, MILLION};
use super::dbm::{Clock, Dbm};
use super::marking::{ANY, Group, Marking};
use super::rules::Rules;

const MAGIC: &[u8] = b"tapn proof ";
const VERSION: &[u8] = b"1\n";
const MAX_GROUPS: u64 = 200_000;
pub(super) const MAX_CLOCKS: usize = 4200;

/// Why some bytes are no proof file.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Damage {
    /// They do not start as one.
    #[error("it is no proof; `tapn verify --proof` writes one")]
    Foreign,
    /// They are in a later format.
    #[error("it is a proof of a later version than this tapn reads")]
    Version,
    /// They have changed since they were written.
    #[error("it is damaged or cut short: its checksum does not match")]
    Checksum,
    /// They break the format at this byte, or pass a limit.
    #[error("byte {0}: {1}")]
    Malformed(usize, &'static str),
}

/// What a proof sets out to show. Its unit and the sides of its constants are choices, of which any is sound.
#[derive(Clone, Copy, Debug)]
pub struct Claim<'a> {
    /// The query that has no witness.
    pub query: &'a str,
    /// If it is only about the runs that stay within so many tokens.
    pub k: Option<u32>,
    /// The time between ticks, if it is only about the runs in which time passes every bound.
    pub(super) period: Option<i64>,
    pub(super) places: u64,
    pub(super) is_two_sided: bool,
    /// In millionths.
    unit: i64,
}

impl Claim<'_> {
    /// Whether it is only about the runs in which time passes every bound.
    pub fn is_divergent(&self) -> bool {
        self.period.is_some()
    }
}

/// The number of a transition, and the position of a marking that may cover one of its successors.
pub(super) type Hint = (u64, u64);

/// A file whose outline has been read.
#[derive(Clone, Debug)]
pub struct Proof<'a> {
    /// What it sets out to show.
    pub claim: Claim<'a>,
    pub(super) start: Vec<Hint>,
    bytes: &'a [u8],
    /// Where each marking starts, and where the last one ends.
    pub offsets: Vec<usize>,
}

impl<'a> Proof<'a> {
    /// The largest file that is read.
    pub const MAX_BYTES: u64 = 2 << 30;

    /// Checks the checksum, and finds the markings.
    pub fn read(file: &'a [u8]) -> Result<Self, Damage> {
        let rest = file.strip_prefix(MAGIC).ok_or(Damage::Foreign)?;
        if rest.len() >= VERSION.len() && !rest.starts_with(VERSION) {
            return Err(Damage::Version);
        }
        let whole = file
            .split_last_chunk()
            .filter(|(bytes, sum)| crc32fast::hash(bytes) == u32::from_le_bytes(**sum));
        let mut reader = Reader { bytes: whole.ok_or(Damage::Checksum)?.0, at: MAGIC.len() + VERSION.len() };
        let query = str::from_utf8(reader.block()?).map_err(|_| reader.damage("the query is not UTF-8"))?;
        let (places, k) = (reader.number()?, reader.at_most(u64::from(MAX_TOKENS) + 1, "k is too large")?);
        let longest = u64::from(MAX_CONSTANT) * MILLION as u64;
        let (unit, period) = (
            reader.at_most(longest, "the unit is too long")?,
            reader.at_most(longest, "the period is too long")?,
        );
        let is_two_sided = reader.at_most(1, "constants are one-sided or two-sided")? == 1;
        let (k, period) = ((k as u32).checked_sub(1), (period > 0).then_some(period as i64));
        let claim = Claim { query, k, period, places, is_two_sided, unit: unit as i64 };
        let (start, mut offsets) = (reader.hints()?, vec![reader.at]);
        while reader.at < reader.bytes.len() {
            reader.block()?;
            offsets.push(reader.at);
        }
        Ok(Self { claim, start, bytes: reader.bytes, offsets })
    }

    /// How many markings it has.
    pub fn markings(&self) -> usize {
        self.offsets.len() - 1
    }

    /// The marking at `position` with its rank, and a reader of its hints.
    pub(super) fn marking(
        &self,
        rules: &Rules<'_>,
        position: usize,
    ) -> Result<(Marking, u64, Reader<'a>), Damage> {
        let mut reader =
            Reader { bytes: &self.bytes[..self.offsets[position + 1]], at: self.offsets[position] };
        let (_, rank, count) =
            (reader.number()?, reader.number()?, reader.at_most(MAX_GROUPS, "too many groups")?);
        let (mut groups, mut columns) =
            (Vec::with_capacity(count as usize), Vec::with_capacity(count as usize + 1));
        let (mut rows, mut clocks) = (columns.clone(), 2);
        rows.push(Clock::ZERO);
        columns.push(Clock::ZERO);
        for _ in 0..count {
            let code = reader.at_most(6 * rules.watch.index() as u64 + 5, "there is no such place")?;
            let count = reader.at_most(MAX_TOKENS.into(), "too many tokens")? as u32;
            let (has_row, has_column, is_old) = (code % 2 == 1, code % 6 < 2, code % 6 >= 4);
            let clock = if has_row || has_column { Clock(clocks) } else { Clock::FREE };
            clocks += usize::from(clock != Clock::FREE);
            rows.extend(has_row.then_some(clock));
            columns.extend(has_column.then_some(clock));
            groups.push(Group {
                place: PlaceId::new(code as usize / 6),
                count: if count == 0 { ANY } else { count },
                clock,
                is_old,
            });
        }
        if clocks > MAX_CLOCKS {
            return Err(reader.damage("too many clocks"));
        }
        let mut zone = Dbm::new(clocks);
        for &y in &rows {
            for &x in &columns {
                zone[(y, x)] = reader.bound(self.claim.unit)?;
            }
        }
        if zone[(Clock::ZERO, Clock::ZERO)] != Bound::ZERO {
            return Err(reader.damage("the clock 0 differs from itself"));
        }
        groups.iter_mut().for_each(|group| *group = group.aged(rules, zone[(Clock::ZERO, group.clock)]));
        groups.sort_by_key(|group| (group.place, group.count == ANY));
        if groups.windows(2).any(|two| two[0].count == ANY && two[0].place == two[1].place) {
            return Err(reader.damage("a place has two summaries"));
        }
        Ok((Marking { groups, zone }, rank, reader))
    }
}

pub(super) struct Reader<'a> {
    bytes: &'a [u8],
    at: usize,
}

impl<'a> Reader<'a> {
    fn damage(&self, cause: &'static str) -> Damage {
        Damage::Malformed(self.at, cause)
    }

    #[inline]
    fn number(&mut self) -> Result<u64, Damage> {
        let mut number = 0;
        for shift in (0..63).step_by(7) {
            let Some(&byte) = self.bytes.get(self.at) else { return Err(self.damage("a number is missing")) };
            (self.at, number) = (self.at + 1, number | u64::from(byte & 0x7f) << shift);
            if byte < 0x80 {
                return Ok(number);
            }
        }
        Err(self.damage("a number is too long"))
    }

    fn at_most(&mut self, most: u64, cause: &'static str) -> Result<u64, Damage> {
        Some(self.number()?).filter(|&number| number <= most).ok_or_else(|| self.damage(cause))
    }

    fn block(&mut self) -> Result<&'a [u8], Damage> {
        let length = self.at_most(Proof::MAX_BYTES, "a part is too long")? as usize;
        let block =
            self.bytes[self.at..].get(..length).ok_or_else(|| self.damage("a part passes the end"))?;
        self.at += length;
        Ok(block)
    }

    #[inline]
    fn bound(&mut self, unit: i64) -> Result<Bound, Damage> {
        let Some(code) = self.number()?.checked_sub(1) else { return Ok(Bound::NONE) };
        let size = ((code / 4) as i64).checked_mul(unit).filter(|&size| size <= Bound::LARGEST);
        let size = size.ok_or_else(|| self.damage("a bound is too large"))?;
        Ok(Bound::new(if code & 2 == 0 { size } else { -size }, code & 1 == 0))
    }

    /// By transition, and otherwise in the order of the file.
    pub fn hints(&mut self) -> Result<Vec<Hint>, Damage> {
        let mut hints = (0..self.number()?)
            .map(|_| Ok((self.number()?, self.number()?)))
            .collect::<Result<Vec<_>, _>>()?;
        hints.sort_by_key(|&(transition, _)| transition);
        Ok(hints)
    }
}

//! The ways to take tokens from a marking, and what is left.

use tapn_engine::net::{Net, PlaceId};

use super::bound::Bound;
use super::dbm::{Clock, Dbm};
use super::file::MAX_CLOCKS;
use super::marking::{ANY, Group, Marking};
use super::rules::{Constants, Rules, Take};

/// Some tokens of the group at a position, which meet the guard of an arc.
#[derive(Clone, Copy)]
pub(super) struct Pick {
    pub group: usize,
    pub count: u32,
    pub take: Take,
}

/// Sees a choice of tokens. An error ends the enumeration.
type Visit<'a, E> = &'a mut dyn FnMut(&[Pick]) -> Result<(), E>;

impl Marking {
    /// The initial marking, before any time has passed. `None` if it has more clocks than a proof may.
    pub fn initial(net: &Net, rules: &Rules<'_>, has_watch: bool) -> Option<Self> {
        let (mut groups, mut ages) = (Vec::new(), vec![0, 0]);
        let mut add = |place, count, age| {
            let clock = if age == 0 { Clock::ZERO } else { Clock(ages.len()) };
            ages.extend((age > 0).then_some(age));
            groups.extend((count > 0).then_some(Group { place, count, clock, is_old: false }));
        };
        for (at, place) in net.places().iter().enumerate() {
            add(PlaceId::new(at), place.tokens - place.ages.len() as u32, 0);
            // All ages above both constants have one `high` and one `low`.
            let Constants { lower, upper, .. } = rules.place(PlaceId::new(at)).constants;
            let beyond = lower.max(upper).map_or(0, |constant| constant + 1);
            let own =
                place.ages.iter().map(|age| age.scaled(6).expect("an initial age has at most six decimals"));
            for alike in Vec::from_iter(own.map(|age| beyond.min(age as i64))).chunk_by(|a, b| a == b) {
                add(PlaceId::new(at), alike.len() as u32, alike[0]);
            }
        }
        add(rules.watch, has_watch.into(), 0);
        let mut zone = (ages.len() <= MAX_CLOCKS).then(|| Dbm::new(ages.len()))?;
        let known = zone.clocks().filter(|&clock| clock != Clock::FREE);
        for y in known.clone() {
            known.clone().for_each(|x| zone[(y, x)] = Bound::at_most(ages[y.0] - ages[x.0]));
        }
        Some(Self { groups, zone }.after(rules, &[], &[]))
    }

    /// Visits every choice of tokens for `takes` that the zone does not rule out.
    pub fn choices<E>(&self, takes: &[Take], visit: Visit<'_, E>) -> Result<(), E> {
        self.choose(takes, 0, 0, &mut Vec::new(), visit)
    }

    pub fn has_choice(&self, takes: &[Take]) -> bool {
        self.choices(takes, &mut |_| Err(())).is_err()
    }

    /// The first of `takes` has `taken` tokens so far, and gets the rest from the groups that start at `from`.
    fn choose<E>(
        &self,
        takes: &[Take],
        taken: u32,
        from: usize,
        picks: &mut Vec<Pick>,
        visit: Visit<'_, E>,
    ) -> Result<(), E> {
        let Some((&take, later)) = takes.split_first() else { return visit(picks) };
        let (need, span) = (take.weight - taken, self.span(take.place));
        if need == 0 {
            return self.choose(later, 0, 0, picks, visit);
        }
        for group in span.start.max(from)..span.end {
            let supply = |group: usize| match self.groups[group].count {
                _ if !self.admits(picks, Pick { group, count: 0, take }) => 0,
                ANY => need,
                count => {
                    count
                        - picks.iter().filter(|pick| pick.group == group).map(|pick| pick.count).sum::<u32>()
                }
            };
            let others =
                if need > 1 { (group + 1..span.end).map(supply).fold(0, u32::saturating_add) } else { 0 };
            for count in (need.saturating_sub(others).max(1)..=supply(group).min(need)).rev() {
                picks.push(Pick { group, count, take });
                self.choose(takes, taken + count, group + 1, picks, visit)?;
                picks.pop();
            }
        }
        Ok(())
    }

    /// False if the guards of `new` contradict the zone, alone or with those of one of `picks`.
    pub fn admits(&self, picks: &[Pick], new: Pick) -> bool {
        let guards = |pick: &Pick| (self.groups[pick.group].clock, pick.take.lower, pick.take.upper);
        let (own, lower, upper) = guards(&new);
        let mut others =
            picks.iter().chain([&new]).map(guards).chain([(Clock::ZERO, Bound::ZERO, Bound::ZERO)]);
        (upper == Bound::NONE || !self.groups[new.group].is_old)
            && others.all(|(other, its_lower, its_upper)| {
                (lower + self.zone[(own, other)] + its_upper).min(its_lower + self.zone[(other, own)] + upper)
                    >= Bound::ZERO
            })
    }

    /// The marking after `picks` have met their guards and gone their ways, and `outputs` are born.
    ///
    /// A token that meets a lower guard has a `high` that does, and one that meets an upper guard such a `low`.
    /// A transported token gets neither a larger `high` nor a smaller `low`, by the choice of constants.
    pub fn after(&self, rules: &Rules<'_>, picks: &[Pick], outputs: &[(PlaceId, u32)]) -> Self {
        let mut groups = Vec::with_capacity(self.groups.len() + picks.len() + outputs.len());
        groups.extend_from_slice(&self.groups);
        for pick in picks.iter().filter(|pick| self.groups[pick.group].count != ANY) {
            groups[pick.group].count -= pick.count;
        }
        let born =
            outputs.iter().map(|&(place, count)| Group { place, count, clock: Clock::ZERO, is_old: false });
        let moved = picks.iter().filter_map(|pick| {
            Some(Group { place: pick.take.target?, count: pick.count, ..self.groups[pick.group] })
        });
        for new in born.chain(moved) {
            let start = groups.partition_point(|group| group.place < new.place);
            let younger = groups[start..]
                .iter()
                .take_while(|group| group.place == new.place && self.comes_first(group, &new));
            groups.insert(start + younger.count(), new);
        }

        let guards = || picks.iter().map(|pick| (self.groups[pick.group].clock, pick.take));
        let lower = |x| {
            guards().fold(self.zone[(Clock::ZERO, x)], |it, (y, take)| it.min(take.lower + self.zone[(y, x)]))
        };
        let upper = |y| {
            guards().fold(self.zone[(y, Clock::ZERO)], |it, (x, take)| it.min(self.zone[(y, x)] + take.upper))
        };
        let mut sources = Vec::with_capacity(groups.len() + 2);
        sources.extend([Clock::ZERO, Clock::FREE]);
        groups.retain_mut(|group| {
            let place = rules.place(group.place);
            if place.constants == Constants::default() {
                (group.clock, group.is_old) = (Clock::FREE, true);
                return group.count > 0 && !place.buries;
            }
            *group = group.aged(rules, lower(group.clock));
            let is_void = group.count == ANY && place.invariant != Bound::NONE;
            let is_kept = group.count > 0 && !(group.is_old && (place.buries || is_void));
            if is_kept && group.clock != Clock::FREE {
                sources.push(std::mem::replace(&mut group.clock, Clock(sources.len())));
            }
            is_kept
        });
        let limits = Vec::from_iter(sources.iter().map(|&clock| (upper(clock), lower(clock))));
        Self { groups, zone: self.zone.copy(&sources, |y, x| limits[y].0 + limits[x].1) }
    }

    /// Summaries come last. Any order of the others is sound, and that from young to old makes coverings easy to find.
    fn comes_first(&self, one: &Group, other: &Group) -> bool {
        let column = |group: Group| {
            self.zone.clocks().map(move |y| self.zone[(y, group.clock)]).filter(move |_| !group.is_old)
        };
        let row = |group: Group| self.zone.clocks().map(move |x| self.zone[(group.clock, x)]);
        let is_younger = || column(*other).cmp(column(*one)).then_with(|| row(*one).cmp(row(*other))).is_le();
        one.count != ANY && other.clock != Clock::ZERO && is_younger()
    }
}

//! Follows the tokens through a run. Equally old tokens of one place share a life.

use std::collections::{BTreeMap, HashMap};

use tapn_engine::net::{Net, PlaceId, TransitionId};
use tapn_engine::{Decimal, Ending, Step, Token, Trace};

/// Of a longer run, this many steps are shown at each end.
const END_STEPS: usize = 300;

/// The stay of some equally old tokens in a place, from one row to another.
pub(super) struct Life {
    pub(super) place: PlaceId,
    pub(super) start: usize,
    /// `None` if it outlasts the run.
    pub(super) end: Option<usize>,
    tokens: u32,
}

pub(super) enum Event<'a> {
    Start,
    Delay(Decimal),
    Fire(TransitionId, &'a [Token]),
    /// So many steps are left out.
    Gap(usize),
    LoopStart,
    LoopEnd,
    Forever,
    Deadlock,
}

/// Tokens leave or join a life.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Mark {
    pub(super) life: usize,
    pub(super) arrives: bool,
    pub(super) transported: bool,
}

pub(super) struct Row<'a> {
    pub(super) event: Event<'a>,
    /// When the event is over.
    pub(super) time: Decimal,
    pub(super) marks: Vec<Mark>,
    /// The tokens that a life has afterwards, unless it is a single token that always was one.
    pub(super) counts: BTreeMap<usize, u32>,
}

pub(super) struct History<'a> {
    /// In the order of their starts.
    pub(super) lives: Vec<Life>,
    pub(super) rows: Vec<Row<'a>>,
    /// The lives that have not ended, by place and time of birth.
    living: HashMap<(PlaceId, i128), usize>,
    /// Times are counted in units of `10^-digits`.
    digits: u32,
    now: i128,
}

impl<'a> History<'a> {
    /// `None` if `trace` takes a token that is not there, or its times do not fit 127 bits.
    pub(super) fn of(net: &Net, trace: &'a Trace, is_deadlock: bool) -> Option<Self> {
        let delays = trace.steps.iter().filter_map(|step| match step {
            Step::Delay(delay) => Some(delay),
            Step::Fire { .. } => None,
        });
        let ages = net.places().iter().flat_map(|place| &place.ages);
        let digits = delays.chain(ages).map(|time| time.digits()).max().unwrap_or(0);
        let mut history =
            Self { lives: Vec::new(), rows: Vec::new(), living: HashMap::new(), digits, now: 0 };
        history.open(Event::Start);
        for (index, place) in net.places().iter().enumerate() {
            for &age in place.ages.iter().rev() {
                history.arrive(PlaceId::new(index), -history.units(age)?, 1, false)?;
            }
            history.arrive(PlaceId::new(index), 0, place.tokens - place.ages.len() as u32, false)?;
        }
        let hidden = trace.steps.len().saturating_sub(2 * END_STEPS);
        let gap = if hidden > 1 { END_STEPS..END_STEPS + hidden } else { 0..0 };
        let start = if let Ending::Loop(start) = trace.ending { start } else { usize::MAX };
        for (index, step) in trace.steps.iter().enumerate() {
            if index == start {
                history.open(Event::LoopStart);
            }
            match step {
                _ if gap.contains(&index) && index > gap.start && index != start => {}
                _ if gap.contains(&index) => {
                    history.open(Event::Gap(if index < start { start.min(gap.end) } else { gap.end } - index))
                }
                Step::Delay(delay) => history.open(Event::Delay(*delay)),
                Step::Fire { transition, tokens } => history.open(Event::Fire(*transition, tokens)),
            }
            match step {
                Step::Delay(delay) => history.now = history.now.checked_add(history.units(*delay)?)?,
                Step::Fire { transition, tokens } => history.fire(net, *transition, tokens)?,
            }
            history.rows.last_mut()?.time = history.time();
        }
        if is_deadlock {
            history.open(Event::Deadlock);
        }
        match trace.ending {
            Ending::Loop(_) => history.open(Event::LoopEnd),
            Ending::Forever => history.open(Event::Forever),
            _ => {}
        }
        Some(history)
    }

    fn units(&self, time: Decimal) -> Option<i128> {
        time.scaled(self.digits)?.try_into().ok()
    }

    fn time(&self) -> Decimal {
        Decimal::new(self.now.unsigned_abs(), self.digits)
    }

    fn open(&mut self, event: Event<'a>) {
        self.rows.push(Row { event, time: self.time(), marks: Vec::new(), counts: BTreeMap::new() });
    }

    fn fire(&mut self, net: &Net, transition: TransitionId, tokens: &[Token]) -> Option<()> {
        let transition = net.transitions().get(transition.index())?;
        let (mut rest, mut moved) = (tokens, Vec::new());
        for arc in &transition.inputs {
            let (taken, others) = rest.split_at_checked(arc.weight as usize)?;
            rest = others;
            for equal in taken.chunk_by(PartialEq::eq) {
                let (birth, count) = (self.now - self.units(equal[0].age)?, equal.len() as u32);
                (equal[0].place == arc.place).then_some(())?;
                self.leave(arc.place, birth, count, arc.target.is_some())?;
                moved.extend(arc.target.map(|target| (target, birth, count, true)));
            }
        }
        rest.is_empty().then_some(())?;
        let born = transition.outputs.iter().map(|arc| (arc.place, self.now, arc.weight, false));
        moved.extend(born);
        moved
            .into_iter()
            .try_for_each(|(place, birth, count, transported)| self.arrive(place, birth, count, transported))
    }

    fn leave(&mut self, place: PlaceId, birth: i128, count: u32, transported: bool) -> Option<()> {
        let life = *self.living.get(&(place, birth))?;
        let tokens = self.lives[life].tokens.checked_sub(count)?;
        if tokens == 0 {
            self.living.remove(&(place, birth));
            self.lives[life].end = Some(self.rows.len() - 1);
        }
        self.record(Mark { life, arrives: false, transported }, tokens)
    }

    fn arrive(&mut self, place: PlaceId, birth: i128, count: u32, transported: bool) -> Option<()> {
        if count == 0 {
            return Some(());
        }
        let life = *self.living.entry((place, birth)).or_insert(self.lives.len());
        if life == self.lives.len() {
            self.lives.push(Life { place, start: self.rows.len() - 1, end: None, tokens: 0 });
        }
        self.record(Mark { life, arrives: true, transported }, self.lives[life].tokens.checked_add(count)?)
    }

    fn record(&mut self, mark: Mark, tokens: u32) -> Option<()> {
        let row = self.rows.last_mut()?;
        let before = std::mem::replace(&mut self.lives[mark.life].tokens, tokens);
        if tokens == 0 {
            row.counts.remove(&mark.life);
        } else if tokens.max(before) > 1 {
            row.counts.insert(mark.life, tokens);
        }
        if !matches!(row.event, Event::Gap(_)) && row.marks.last() != Some(&mark) {
            row.marks.push(mark);
        }
        Some(())
    }
}

//! Gives each place a column, and each life a lane in it.

use std::collections::{BTreeMap, BTreeSet};

use tapn_engine::net::PlaceId;

use super::lives::{Event, History};
use crate::shared::draw::figure::text_width;

/// Lives beyond this many at a time are drawn together in one more lane.
pub(super) const MAX_LANES: usize = 16;
/// Places that no firing in the picture touches are shown while there are fewer columns than this.
const ROOM: usize = 40;
/// The strip at the left of a column, where its name is repeated.
const STRIP: i64 = 14;
const LANE: i64 = 13;

pub(super) struct Column {
    pub(super) place: PlaceId,
    pub(super) left: i64,
    pub(super) width: i64,
}

#[derive(Clone, Copy)]
pub(super) struct Lane {
    pub(super) x: i64,
    pub(super) is_shared: bool,
}

pub(super) struct Columns {
    pub(super) columns: Vec<Column>,
    /// For each life that is drawn.
    pub(super) lanes: BTreeMap<usize, Lane>,
    pub(super) right: i64,
    /// How many places hold tokens and have no column.
    pub(super) omitted: usize,
}

impl Columns {
    pub(super) fn of(history: &History<'_>, left: i64) -> Self {
        let mut by_place = BTreeMap::<_, Vec<_>>::new();
        for (index, life) in history.lives.iter().enumerate() {
            let lives = by_place.entry(life.place).or_default();
            // Only within the gap can a life start and end in one row.
            if life.end != Some(life.start) {
                lives.push(index);
            }
        }
        let firings = history.rows.iter().filter(|row| matches!(row.event, Event::Fire(..)));
        let touched: BTreeSet<_> =
            firings.flat_map(|row| &row.marks).map(|mark| history.lives[mark.life].place).collect();
        let mut largest = BTreeMap::new();
        for (&life, &count) in history.rows.iter().flat_map(|row| &row.counts) {
            let known = largest.entry(history.lives[life].place).or_insert(count);
            *known = count.max(*known);
        }

        let mut all = Self { columns: Vec::new(), lanes: BTreeMap::new(), right: left, omitted: 0 };
        let mut room = ROOM.saturating_sub(touched.len());
        for (place, lives) in by_place {
            if !touched.contains(&place) {
                if room == 0 || lives.is_empty() {
                    all.omitted += 1;
                    continue;
                }
                room -= 1;
            }
            let label = largest.get(&place).map_or(0, |count| text_width(&count.to_string()));
            all.add(history, place, &lives, LANE + label);
        }
        all
    }

    fn add(&mut self, history: &History<'_>, place: PlaceId, lives: &[usize], lane_width: i64) {
        // The row from which each lane is free.
        let mut free_from = Vec::new();
        let mut lanes = 0;
        for &index in lives {
            let life = &history.lives[index];
            let lane = free_from.iter().position(|&row| row <= life.start).unwrap_or(free_from.len());
            if lane < MAX_LANES {
                free_from.resize(free_from.len().max(lane + 1), 0);
                free_from[lane] = life.end.unwrap_or(usize::MAX);
            }
            lanes = lanes.max(lane as i64 + 1);
            let x = self.right + STRIP + LANE / 2 + lane as i64 * lane_width;
            self.lanes.insert(index, Lane { x, is_shared: lane == MAX_LANES });
        }
        let width = STRIP + lanes * lane_width + 2;
        self.columns.push(Column { place, left: self.right, width });
        self.right += width;
    }
}

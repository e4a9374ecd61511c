//! Permutes the colours of a marking so that symmetric markings mostly become equal.
//!
//! Each colour gets a key from its tokens, and the keys are sorted, or rotated to their least order. Every
//! permutation of the [`Symmetry`] is sound, so ties may fall either way.

use std::cmp::Ordering;

use super::{Group, Layout, Marking, MarkingView, Slot};
use crate::net::{Colour, PlaceId};
use crate::plan::{self, Plan, Shade, Symmetry};
use crate::random::mix;
use crate::zone::{Column, Entry, Row, ZoneStep, ZoneView};

/// What tells colours apart, from the coarsest on. Markings that may be compared or joined agree in the first
/// fields, and so come out with their colours in the same order.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Key {
    exact_counts: u64,
    /// It grows with the tokens.
    surplus: u64,
    /// The `exact_counts` of the colours that it shares a token with.
    partners: u64,
    slots: u64,
    /// It grows with their ages.
    ages: i64,
}

/// Scratch space, and the result.
#[derive(Debug)]
pub(crate) struct Recolourer<E> {
    pub result: Marking<E>,
    /// What each shade of the source has become.
    pub images: Vec<Shade>,
    /// For each group of the result, its slot and its position in the source.
    pub order: Vec<(Slot, u32)>,
    keys: Vec<Key>,
    sorted: Vec<Shade>,
    tuple: Vec<Colour>,
    rows: Vec<Row>,
    columns: Vec<Column>,
    step: ZoneStep<E>,
}

impl<E: Entry> Recolourer<E> {
    pub fn new(plan: &Plan<'_>) -> Self {
        let images = plan.symmetry.as_deref().map(Symmetry::identity).unwrap_or_default();
        let (order, sorted, tuple, rows, columns) = Default::default();
        let keys = vec![Key::default(); images.len()];
        Self {
            result: Marking::default(),
            images,
            order,
            keys,
            sorted,
            tuple,
            rows,
            columns,
            step: ZoneStep::new(),
        }
    }

    /// About the work that [`apply`](Self::apply) takes.
    #[inline]
    pub fn work(&self, source: MarkingView<'_, E>) -> u64 {
        if self.images.is_empty() {
            0
        } else {
            (self.images.len() + 2 * source.groups.len() + source.zone.entries.len()) as u64
        }
    }

    /// `None` if `source` stays as it is.
    #[inline]
    pub fn apply(&mut self, plan: &Plan<'_>, source: MarkingView<'_, E>) -> Option<MarkingView<'_, E>> {
        let symmetry = plan.symmetry.as_deref()?;
        self.weigh(plan, symmetry, source);
        let moves = symmetry.groups.iter().fold(false, |moves, group| self.arrange(group) | moves);
        moves.then(|| self.permute(plan, symmetry, source))
    }

    fn weigh(&mut self, plan: &Plan<'_>, symmetry: &Symmetry<'_>, source: MarkingView<'_, E>) {
        self.keys.fill(Key::default());
        let parts = |group: &Group| {
            symmetry.parts(plan.summarised_in(group.slot.place()).unwrap_or(group.slot.place()))
        };
        let mut has_tuples = false;
        for (group, parts) in
            source.groups.iter().map(|group| (group, parts(group))).filter(|(_, parts)| !parts.is_empty())
        {
            has_tuples |= parts.len() > 1;
            let (count, age) = (u64::from(group.count), age(source.zone, group));
            for part in parts {
                let (key, weight) = (&mut self.keys[part.shade], (part.role >> 48) + 1);
                if plan.place(group.slot.place()).surplus {
                    key.surplus = key.surplus.wrapping_add(weight * count);
                } else {
                    key.exact_counts = key.exact_counts.wrapping_add(part.role.wrapping_mul(count));
                }
                key.slots =
                    key.slots.wrapping_add(part.role.rotate_left(8 * (group.slot.0 & 3)).wrapping_mul(count));
                key.ages = key.ages.wrapping_add(age.wrapping_mul(weight as i64));
            }
        }
        for parts in
            source.groups.iter().take_while(|_| has_tuples).map(parts).filter(|parts| parts.len() > 1)
        {
            let all = parts.iter().fold(0, |all, part| mix(all ^ self.keys[part.shade].exact_counts));
            for part in parts {
                let key = &mut self.keys[part.shade];
                key.partners = key.partners.wrapping_add(mix(all ^ part.role));
            }
        }
    }

    /// Chooses the images of the shades of `group`. Returns whether any moves.
    fn arrange(&mut self, group: &plan::Group) -> bool {
        let Self { images, keys, sorted, .. } = self;
        match group {
            plan::Group::Classes(classes) => classes.iter().fold(false, |moves, class| {
                sorted.clone_from(class);
                sorted.sort_by(|&a, &b| keys[a].cmp(&keys[b]));
                sorted.iter().zip(class).for_each(|(&shade, &image)| images[shade] = image);
                moves || sorted != class
            }),
            plan::Group::Ring { shades, step } => {
                let first = shades.start + least_rotation(&keys[shades.clone()], *step);
                (first..shades.end)
                    .chain(shades.start..first)
                    .zip(shades.clone())
                    .for_each(|(shade, image)| images[shade] = image);
                first > shades.start
            }
        }
    }

    fn permute(
        &mut self,
        plan: &Plan<'_>,
        symmetry: &Symmetry<'_>,
        source: MarkingView<'_, E>,
    ) -> MarkingView<'_, E> {
        let Self { result, images, order, tuple, rows, columns, step, .. } = self;
        let mut image = |place: PlaceId| match plan.summarised_in(place) {
            Some(place) => plan.summary_of(symmetry.place(place, images, tuple)),
            None => symmetry.place(place, images, tuple),
        };
        let mut slot = |slot: Slot| Slot::new(image(slot.place()), slot.has_row(), slot.has_column());
        order.clear();
        order.extend(source.groups.iter().map(|group| slot(group.slot)).zip(0..));
        order.sort_unstable();
        result.groups.clear();
        super::restart(rows, columns);
        let mut layout = Layout::EMPTY;
        for &(slot, position) in &*order {
            let group = source.groups[position as usize];
            result.groups.push(layout.group(slot, group.count));
            rows.extend(group.row);
            columns.extend(group.column);
        }
        result.total = source.total;
        step.gather(source.zone, rows, columns, &mut result.zone);
        result.view()
    }
}

/// A number that is larger for the older of two groups in one slot, whatever the order of the other groups.
#[inline]
fn age<E: Entry>(zone: ZoneView<'_, E>, group: &Group) -> i64 {
    let add = |sum: i64, entry: E| {
        let bound = entry.widen();
        sum.wrapping_add(if bound.is_finite() {
            2 * bound.constant() - i64::from(bound.is_strict())
        } else {
            1 << 32
        })
    };
    let above = group.row.map_or(0, |row| zone.row(row).iter().copied().fold(0, add));
    above.wrapping_sub(group.column.map_or(0, |column| zone.column(column).fold(0, add)))
}

/// The multiple of `step` at which the least rotation of `keys` starts. Two starts are compared block by
/// block, and the loser is skipped with all that it had in common with the other.
fn least_rotation<T: Ord>(keys: &[T], step: usize) -> usize {
    let (blocks, mut starts, mut common) = (keys.len() / step, [0, 1], 0);
    let block = |at: usize| &keys[if at < blocks { at } else { at - blocks } * step..][..step];
    while starts[0].max(starts[1]) < blocks && common < blocks {
        match block(starts[0] + common).cmp(block(starts[1] + common)) {
            Ordering::Equal => common += 1,
            order => {
                let loser = usize::from(order.is_lt());
                starts[loser] += common + 1;
                starts[loser] += usize::from(starts[0] == starts[1]);
                common = 0;
            }
        }
    }
    starts[0].min(starts[1]) * step
}

#[cfg(test)]
mod tests {
    use super::least_rotation;

    #[test]
    fn the_least_rotation_is_found() {
        for (word, step) in (0..729).flat_map(|word| [1, 2, 3].map(|step| (word, step))) {
            let keys = Vec::from_iter((0..6).map(|digit| word / 3u32.pow(digit) % 3));
            let rotated = |start: usize| [&keys[start..], &keys[..start]].concat();
            assert_eq!(Some(rotated(least_rotation(&keys, step))), (0..6).step_by(step).map(rotated).min());
        }
    }
}

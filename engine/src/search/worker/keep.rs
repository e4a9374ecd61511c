//! The way of a successor into the store: it is widened, offered, and joined with its neighbours.

use super::{Seen, Widening};
use crate::Reduction;
use crate::plan::{Joining, Plan, Scope, Task};
use crate::search::batch::Batch;
use crate::search::meter::{STEP, Shift};
use crate::search::trail::{Link, Node};
use crate::search::{Suspect, stopwatch};
use crate::store::{Offer, Record};
use crate::successors::{Halt, Successor};
use crate::zone::Entry;

/// With this many buckets the table has outgrown the caches, and look-ups are made in batches.
const LARGE_TABLE: usize = 50_000;

impl<E: Entry> Seen<E> {
    #[inline]
    pub(super) fn discover(
        &mut self,
        shift: &Shift<'_, '_>,
        Widening { summariser, blender, recolourer }: &mut Widening<E>,
        successor: &Successor<'_, E>,
        mut parent: Node,
    ) -> Result<(), Halt> {
        let (plan, mut marking) = (shift.plan, successor.marking.view());
        self.meter.count(plan, marking, &mut self.findings.statistics)?;
        if successor.outlook.is_outside {
            return self.spend(shift, STEP + marking.zone.entries.len());
        }
        for pick in successor.picks.iter().filter(|pick| pick.is_summary) {
            parent = self.trail.suspect(parent, Suspect::Summary(successor.rule.takes[pick.take].place));
        }
        if successor.outlook.is_goal {
            let node = self.trail.add(Link { parent, by: successor.by });
            return Err(self.found(plan, marking, node));
        }
        if plan.is_superset() && summariser.apply(plan, marking) {
            self.meter.work += (STEP + marking.zone.entries.len()) as u64;
            (marking, self.has_summarised) = (summariser.result.view(), true);
            parent = self.trail.suspect(parent, Suspect::Overflow);
        }
        if plan.blends
            && let Some(blend) = blender.apply(marking)
        {
            self.meter.work += (STEP + marking.zone.entries.len()) as u64;
            self.findings.effects.note(Reduction::Blending, true);
            (marking, parent) = (blend, self.trail.suspect(parent, Suspect::Blend));
        }
        self.meter.work += recolourer.work(marking);
        if let Some(image) = recolourer.apply(plan, marking) {
            self.findings.effects.note(Reduction::ColourSymmetry, true);
            marking = image;
        }
        if self.store.review() {
            self.keep_deferred(shift)?;
            self.store.rehash(plan)?;
            self.meter.work += STEP as u64 * self.store.stored();
        }
        self.ledger.iter_mut().for_each(|ledger| _ = ledger.add(successor.rule.id));
        let mut shape = std::mem::take(&mut self.shapes[0]);
        let (offer, link) = (self.store.offer(marking, &mut shape), Link { parent, by: successor.by });
        let kept = if self.store.buckets() < LARGE_TABLE || plan.measures_distance {
            let distance = match plan.task {
                Task::Earliest(_) => stopwatch::soonest(plan, marking),
                _ => successor.outlook.distance.into(),
            };
            self.keep(shift, offer, link, distance)
        } else {
            self.deferred.push(offer, self.trail.is_kept().then_some(link));
            if self.deferred.is_full() { self.keep_deferred(shift) } else { Ok(()) }
        };
        self.shapes[0] = shape;
        kept
    }

    pub(super) fn keep_deferred(&mut self, shift: &Shift<'_, '_>) -> Result<(), Halt> {
        if self.deferred.is_empty() {
            return Ok(());
        }
        let (mut batch, mut groups) =
            (std::mem::replace(&mut self.deferred, Batch::new()), std::mem::take(&mut self.groups));
        self.store.prefetch(batch.keys());
        batch.try_for_each(&mut groups, |offer, link| self.keep(shift, offer, link, 0))?;
        batch.clear();
        (self.deferred, self.groups) = (batch, groups);
        Ok(())
    }

    #[inline]
    fn keep(
        &mut self,
        shift: &Shift<'_, '_>,
        offer: Offer<'_, E>,
        link: Link,
        distance: u64,
    ) -> Result<(), Halt> {
        let (before, entries) = (self.store.work(), offer.marking.zone.entries.len());
        let inserted = self.store.insert(shift.plan, offer)?;
        if let (Some(ledger), Some(lineage)) = (&mut self.ledger, &self.store.lineage) {
            ledger.settle_next(lineage.last);
        }
        if let Some(inserted) = inserted {
            let node = self.trail.add(link);
            let is_directed = shift.plan.measures_distance && shift.plan.scope == Scope::Lean;
            let rank = if is_directed {
                self.novelty.rank(offer.marking.groups, distance, self.meter.work)
            } else {
                distance
            };
            self.waiting.push(inserted, node, rank);
            if shift.plan.has_clocks && shift.plan.scope == Scope::Exact {
                self.crowding.note(offer.marking.groups, self.store.stored());
            }
            if self.joiner.is_worth_trying(shift.plan, &self.store, entries, self.meter.work) {
                self.join(shift.plan, inserted.record, node)?;
            }
        }
        self.spend(shift, STEP + offer.shape.len() + entries + (self.store.work() - before) as usize)
    }

    /// Replaces a new marking by its join with another, for as long as there is one.
    fn join(&mut self, plan: &Plan<'_>, mut record: Record, mut node: Node) -> Result<(), Halt> {
        while let Some((joined, partner)) =
            self.joiner.join(plan, &self.store, (record, node), &mut self.meter.work)?
        {
            let is_hull = plan.joining != Joining::Convex;
            self.findings.effects.note(if is_hull { Reduction::Hulls } else { Reduction::Merging }, true);
            let blend = plan.blends.then(|| self.blender.apply(joined.view())).flatten();
            let offer = self.store.offer(blend.unwrap_or(joined.view()), &mut self.shapes[1]);
            let Some(inserted) = self.store.insert(plan, offer)? else { break };
            (record, node) = (inserted.record, self.trail.join(node, partner));
            if is_hull {
                node = self.trail.suspect(node, Suspect::Hull);
            }
            if blend.is_some() {
                node = self.trail.suspect(node, Suspect::Blend);
            }
            self.waiting.push(inserted, node, 0);
        }
        Ok(())
    }
}

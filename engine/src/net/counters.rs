//! Joint inhibitor arcs as ordinary ones, for the formats that have no others.

use std::borrow::Cow;
use std::collections::HashMap;

use super::{InputArc, Interval, Net, Place, PlaceId, WeightedArc};

impl Net {
    /// The same behaviour without [`JointInhibitor`](super::JointInhibitor)s. Each set of places that has one gets a
    /// counter, a further place that always holds as many tokens as they do. Those count towards k, so twice
    /// the k of this net is enough for that one. All other nodes keep their positions.
    pub fn with_counters(&self) -> Cow<'_, Self> {
        if self.transitions.iter().all(|transition| transition.joint_inhibitors.is_empty()) {
            return Cow::Borrowed(self);
        }
        let (mut net, mut counters) = (self.clone(), HashMap::new());
        for transition in &mut net.transitions {
            for joint in std::mem::take(&mut transition.joint_inhibitors) {
                if !counters.contains_key(&joint.places[0]) {
                    let folded = self.colouring().map(|colouring| colouring.of_place(joint.places[0]).name());
                    let (name, counter) =
                        (format!("{}[all colours]", folded.unwrap_or_default()), net.places.len());
                    let tokens = joint.places.iter().map(|&place| self.place(place).tokens).sum();
                    net.places.push(Place { name, invariant: None, tokens, ages: Vec::new() });
                    counters.extend(joint.places.iter().map(|&place| (place, PlaceId::new(counter))));
                }
                let (counter, weight) = (counters[&joint.places[0]], joint.weight);
                transition
                    .inhibitors
                    .retain(|arc| arc.weight != weight || counters.get(&arc.place) != Some(&counter));
                transition.inhibitors.push(WeightedArc { place: counter, weight });
            }
        }
        for transition in &mut net.transitions {
            let changes =
                transition.changes().filter_map(|(place, change)| Some((*counters.get(&place)?, change)));
            for (place, change) in super::sum_by_key(changes) {
                let weight = u32::try_from(change.abs()).unwrap_or(u32::MAX);
                if change < 0 {
                    transition.inputs.push(InputArc { place, guard: Interval::ANY, weight, target: None });
                } else {
                    transition.outputs.push(WeightedArc { place, weight });
                }
            }
        }
        Cow::Owned(net)
    }
}

//! Permutations of colours that leave a net and its goal as they are.
//!
//! Such a permutation maps each run to a run with the same delays, counts of tokens and values of the
//! goal. So a search may replace any marking by its image, whether or not the initial marking is symmetric.

mod detect;

use std::collections::HashMap;
use std::num::NonZeroUsize;
use std::ops::Range;

pub(super) use detect::detect;

use crate::net::{Colour, Colouring, Folded, PlaceId, SortId, TransitionId};
use crate::random::mix;

/// A colour of a symmetric sort, numbered through all of those.
pub(crate) type Shade = usize;

/// How the colours of one sort may be permuted.
#[derive(Clone, Debug)]
pub(crate) enum Group {
    /// In any way within each of these classes.
    Classes(Vec<Vec<Shade>>),
    /// By rotations through multiples of `step`.
    Ring { shades: Range<Shade>, step: usize },
}

/// A component of a place's colour, with a hash of the role that it has there. No permutation changes roles.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Part {
    pub shade: Shade,
    pub role: u64,
    /// How far apart the copies for neighbouring colours lie, if the place has a copy for every colour.
    stride: Option<NonZeroUsize>,
}

#[derive(Debug)]
pub(crate) struct Symmetry<'a> {
    frame: Frame<'a>,
    pub groups: Vec<Group>,
    /// For each place, its components that can move.
    parts: Vec<Vec<Part>>,
    /// For each place, the first that it may be mapped to.
    kin: Vec<usize>,
}

/// Applies permutations of shades, each given as the list of their images, to nodes.
#[derive(Debug)]
struct Frame<'a> {
    colouring: &'a Colouring,
    /// For each sort, the shade of its first colour, if it has shades.
    first: Vec<Option<Shade>>,
    shades: usize,
}

impl Frame<'_> {
    /// The shades in the colour or binding of a `copy` of `folded`, each after its position there.
    #[inline]
    fn shades(&self, folded: &Folded, copy: usize) -> impl Iterator<Item = (usize, Shade)> {
        let components = folded.sorts.iter().zip(folded.tuple(copy)).enumerate();
        components.filter_map(|(at, (sort, &colour))| Some((at, self.first[sort.0]? + colour as usize)))
    }

    #[inline]
    fn map(&self, folded: &Folded, copy: usize, images: &[Shade], tuple: &mut Vec<Colour>) -> Option<usize> {
        if self.shades(folded, copy).all(|(_, shade)| images[shade] == shade) {
            return Some(copy);
        }
        tuple.clear();
        tuple.extend_from_slice(folded.tuple(copy));
        for (at, shade) in self.shades(folded, copy) {
            tuple[at] = (tuple[at] as usize + images[shade] - shade) as Colour;
        }
        folded.find(tuple)
    }

    fn range(&self, sort: SortId) -> Option<Range<Shade>> {
        self.first[sort.0].map(|first| first..first + self.colouring.sorts[sort.0].size as usize)
    }
}

impl<'a> Symmetry<'a> {
    fn new(frame: Frame<'a>, groups: Vec<Group>) -> Self {
        // For each shade that can move: the least that it can become, and the size of its ring if it is in one.
        let mut orbits = vec![None; frame.shades];
        for group in &groups {
            match group {
                Group::Classes(classes) => classes
                    .iter()
                    .for_each(|class| class.iter().for_each(|&shade| orbits[shade] = Some((class[0], None)))),
                Group::Ring { shades, step } => {
                    for shade in shades.clone() {
                        orbits[shade] =
                            Some((shades.start + (shade - shades.start) % step, Some(shades.len())));
                    }
                }
            }
        }
        let (mut parts, mut kin) = (Vec::new(), Vec::new());
        for folded in &frame.colouring.places {
            let mut firsts = HashMap::new();
            let size = |sorts: &[SortId]| {
                sorts.iter().fold(1usize, |size, sort| {
                    size.saturating_mul(frame.colouring.sorts[sort.0].size as usize)
                })
            };
            let stride = |at: usize| {
                NonZeroUsize::new(size(&folded.sorts[at + 1..]))
                    .filter(|_| size(&folded.sorts) == folded.copies.len())
            };
            for copy in folded.copies() {
                let moving =
                    frame.shades(folded, copy).filter_map(|(at, shade)| Some((at, shade, orbits[shade]?)));
                let (moving, mut least) = (Vec::from_iter(moving), folded.tuple(copy).to_vec());
                moving.iter().for_each(|&(at, shade, (first, _))| least[at] -= (shade - first) as Colour);
                let own = *firsts.entry(least).or_insert(copy);
                let part = |&(at, shade, (_, ring)): &(usize, Shade, (Shade, Option<usize>))| {
                    let alike = moving.iter().filter(|other| folded.sorts[other.0] == folded.sorts[at]);
                    let gaps = alike.map(|other| {
                        ring.map_or(usize::from(other.1 == shade), |size| (size + other.1 - shade) % size)
                    });
                    Part {
                        shade,
                        stride: stride(at),
                        role: gaps
                            .fold(mix(mix(own as u64 + 1) + at as u64), |role, gap| mix(role ^ gap as u64)),
                    }
                };
                parts.push(moving.iter().map(part).collect());
                kin.push(own);
            }
        }
        Self { frame, groups, parts, kin }
    }

    /// The permutation that changes nothing.
    pub fn identity(&self) -> Vec<Shade> {
        (0..self.frame.shades).collect()
    }

    /// Empty for a place that is none of the net's.
    #[inline]
    pub fn parts(&self, place: PlaceId) -> &[Part] {
        self.parts.get(place.index()).map_or(&[], Vec::as_slice)
    }

    /// The image of `place` under a permutation of the groups. `tuple` is scratch space.
    #[inline]
    pub fn place(&self, place: PlaceId, images: &[Shade], tuple: &mut Vec<Colour>) -> PlaceId {
        let moved = self.parts(place).iter().try_fold(place.index(), |image, &Part { shade, stride, .. }| {
            stride.map(|stride| image + images[shade] * stride.get() - shade * stride.get())
        });
        let image = moved
            .or_else(|| self.frame.map(self.frame.colouring.of_place(place), place.index(), images, tuple));
        PlaceId::new(image.expect("the generators of the groups map places to places"))
    }

    pub fn transition(&self, transition: TransitionId, images: &[Shade]) -> TransitionId {
        let image = self.frame.map(
            self.frame.colouring.of_transition(transition),
            transition.index(),
            images,
            &mut Vec::new(),
        );
        TransitionId::new(image.expect("the generators of the groups map transitions to transitions"))
    }

    /// Raises the value of each place to the largest among those that it may be mapped to.
    pub fn level<T: Copy + Ord>(&self, values: &mut [T]) {
        self.kin
            .iter()
            .enumerate()
            .for_each(|(place, &first)| values[first] = values[first].max(values[place]));
        self.kin.iter().enumerate().for_each(|(place, &first)| values[place] = values[first]);
    }
}

//! The median that reports and comparisons both go by.

use std::cmp::Ordering;

/// Of an even number the upper of the middle two, so that it is always a value that was measured.
pub(crate) fn median<T: Copy>(values: impl Iterator<Item = T>, order: fn(&T, &T) -> Ordering) -> Option<T> {
    let mut values: Vec<_> = values.collect();
    values.sort_by(order);
    values.get(values.len() / 2).copied()
}

#[cfg(test)]
mod tests {
    use super::median;

    #[test]
    fn it_is_the_middle_value_or_the_upper_of_two() {
        let of = |values: &[u64]| median(values.iter().copied(), u64::cmp);
        assert_eq!([of(&[]), of(&[9, 1, 4]), of(&[9, 1, 4, 2])], [None, Some(4), Some(4)]);
    }
}

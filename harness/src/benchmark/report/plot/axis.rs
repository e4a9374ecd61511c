//! Axes whose ticks are chosen here, as those of plotters crowd or vanish on logarithmic scales.

use std::ops::Range;

use plotters::coord::ranged1d::{KeyPointHint, NoDefaultFormatting, Ranged, ValueFormatter};

/// How many characters of labels fit along the horizontal axis.
const ROOM: f64 = 48.0;

#[derive(Clone)]
pub(super) struct Axis {
    pub(super) title: String,
    /// Descending if the axis is.
    pub(super) range: Range<f64>,
    pub(super) ticks: Vec<(f64, String)>,
    logarithmic: bool,
    /// Whether the ticks name rows.
    pub(super) has_rows: bool,
}

impl Axis {
    /// A logarithmic axis that spans `values`, which are positive, and at least a power of ten.
    pub(super) fn logarithmic(title: &str, values: impl Iterator<Item = f64>) -> Self {
        let (least, greatest) = extent(values);
        let decades = (greatest / least).log10();
        let margin = 10f64.powf((0.05 * decades).max((1.1 - decades) / 2.0));
        let range = least / margin..greatest * margin;
        let multiples: &[u8] = if decades < 2.0 { &[1, 2, 5] } else { &[1] };
        let step = (decades / 7.0).ceil().max(1.0) as i32;
        let powers = (-20..=20).filter(|power| power % step == 0);
        let values =
            powers.flat_map(|power| multiples.iter().map(move |multiple| format!("{multiple}e{power}")));
        let ticks = values.filter_map(|value| value.parse().ok()).filter(|value| range.contains(value));
        let ticks = ticks.map(|value: f64| (value, value.to_string())).collect();
        Self { title: title.to_owned(), range, ticks, logarithmic: true, has_rows: false }
    }

    /// An axis from the first of `sizes` to the last, logarithmic if they lie far apart.
    pub(super) fn sizes(title: &str, sizes: &[f64]) -> Self {
        let (least, greatest) = extent(sizes.iter().copied());
        let logarithmic = least > 0.0 && greatest >= 16.0 * least;
        let margin = ((greatest - least) * 0.05).max(0.2);
        let mut range = least - margin..greatest + margin;
        if logarithmic {
            range = Self::logarithmic(title, sizes.iter().copied()).range;
        }
        if sizes.first() > sizes.last() {
            range = range.end..range.start;
        }
        let mut axis =
            Self { title: title.to_owned(), range, ticks: Vec::new(), logarithmic, has_rows: false };
        let mut ticks: Vec<_> = sizes.iter().map(|&size| (size, size.to_string())).collect();
        let gap = (greatest.to_string().len() + 1) as f64 / ROOM;
        ticks.dedup_by(|next, kept| axis.share(next.0) - axis.share(kept.0) < gap);
        axis.ticks = ticks;
        axis
    }

    /// From 0 to `most`, with round ticks.
    pub(super) fn counts(title: &str, most: usize) -> Self {
        let steps = (0..9).flat_map(|power| [1, 2, 5].map(|multiple| multiple * 10usize.pow(power)));
        let step = steps.into_iter().find(|step| most / step <= 8).unwrap_or(most);
        let ticks = (0..=most).step_by(step).map(|count| (count as f64, count.to_string())).collect();
        let range = 0.0..most as f64 * 1.03 + 0.2;
        Self { title: title.to_owned(), range, ticks, logarithmic: false, has_rows: false }
    }

    /// Row 0 is at the top.
    pub(super) fn rows(names: impl Iterator<Item = String>) -> Self {
        let ticks: Vec<_> = names.enumerate().map(|(row, name)| (row as f64, name)).collect();
        let range = ticks.len() as f64 - 0.5..-0.5;
        Self { title: String::new(), range, ticks, logarithmic: false, has_rows: true }
    }

    /// How far along the axis `value` lies, from 0 to 1.
    fn share(&self, value: f64) -> f64 {
        let scale = |value: f64| if self.logarithmic { value.ln() } else { value };
        (scale(value) - scale(self.range.start)) / (scale(self.range.end) - scale(self.range.start))
    }
}

impl Ranged for Axis {
    type FormatOption = NoDefaultFormatting;
    type ValueType = f64;

    fn map(&self, value: &f64, (from, to): (i32, i32)) -> i32 {
        from + (self.share(*value) * f64::from(to - from)).round() as i32
    }

    fn key_points<Hint: KeyPointHint>(&self, hint: Hint) -> Vec<f64> {
        if hint.weight().allow_light_points() {
            Vec::new()
        } else {
            self.ticks.iter().map(|tick| tick.0).collect()
        }
    }

    fn range(&self) -> Range<f64> {
        self.range.clone()
    }
}

impl ValueFormatter<f64> for Axis {
    fn format_ext(&self, value: &f64) -> String {
        let tick = self.ticks.iter().find(|tick| tick.0 == *value);
        tick.map_or(String::new(), |(_, label)| super::chart::label(label))
    }
}

/// The least and the greatest value, or 1 for both if there is none.
fn extent(values: impl Iterator<Item = f64>) -> (f64, f64) {
    values.map(|value| (value, value)).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1))).unwrap_or((1.0, 1.0))
}

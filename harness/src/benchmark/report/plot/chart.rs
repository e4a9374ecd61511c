//! Draws a chart as SVG. Text is left to the viewer's fonts, so none is needed here.

use std::io;

use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use plotters_backend::DrawingErrorKind;

use super::axis::Axis;
use crate::benchmark::report::escape::shorten;

pub(in crate::benchmark::report) type Drawn<T> = Result<T, DrawingAreaErrorKind<io::Error>>;
type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
type Pixel = (i32, i32);
pub(super) type Point = (f64, f64);

const FONT: (&str, u32) = ("sans-serif", 20);
const NAME_FONT: (&str, u32) = ("sans-serif", 16);
const MAX_NAMES: usize = 10;
/// About the mean width of a character of that font.
const CHARACTER: u32 = 9;
const LONGEST_LABEL: usize = 30;
const WIDTH: u32 = 640;
const HEIGHT: u32 = 440;
const LINE: u32 = 24;

/// Okabe and Ito's palette for colour-blind readers, less its pale yellow. There is one shape more than
/// there are colours, so that pairs repeat late. The shapes tell series apart in grey too.
const COLOURS: [RGBColor; 7] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 0, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
    RGBColor(86, 180, 233),
];
const SHAPES: [&[Pixel]; 8] = [
    &[(-5, -5), (5, -5), (5, 5), (-5, 5)],
    &[(0, -7), (6, 5), (-6, 5)],
    &[(-2, -5), (2, -5), (5, -2), (5, 2), (2, 5), (-2, 5), (-5, 2), (-5, -2)],
    &[(0, -7), (6, 0), (0, 7), (-6, 0)],
    &[(0, 7), (6, -5), (-6, -5)],
    &[(7, 0), (-5, 6), (-5, -6)],
    &[(-7, 0), (5, 6), (5, -6)],
    &[(0, -8), (2, -2), (8, 0), (2, 2), (0, 8), (-2, 2), (-8, 0), (-2, -2)],
];

pub(in crate::benchmark::report) struct Chart {
    /// A sentence to print below the picture.
    pub(in crate::benchmark::report) caption: String,
    pub(super) title: String,
    pub(super) axes: (Axis, Axis),
    pub(super) series: Vec<Series>,
    /// A dashed line to read the marks against.
    pub(super) guide: Option<[Point; 2]>,
    /// What a hollow mark means.
    pub(super) hollow: &'static str,
    /// Marks to be named if there is room, the most telling first.
    pub(super) names: Vec<(String, Point)>,
}

pub(super) struct Series {
    pub(super) label: String,
    /// Picks the colour and the shape.
    pub(super) style: usize,
    pub(super) marks: Vec<Mark>,
    pub(super) lines: Vec<Vec<Point>>,
}

#[derive(Clone, Copy)]
pub(super) struct Mark {
    pub(super) at: Point,
    /// A bound, where a limit was met, is drawn hollow.
    pub(super) exact: bool,
}

impl Chart {
    pub(in crate::benchmark::report) fn is_empty(&self) -> bool {
        self.series.iter().all(|series| series.marks.is_empty())
    }

    pub(in crate::benchmark::report) fn svg(&self) -> Drawn<String> {
        self.picture(true)
    }

    /// For a paper, whose caption is its title.
    pub(in crate::benchmark::report) fn pdf(&self) -> Drawn<Vec<u8>> {
        let failure = |error| {
            DrawingAreaErrorKind::BackendError(DrawingErrorKind::DrawingError(io::Error::other(error)))
        };
        super::pdf::from_svg(&self.picture(false)?).map_err(failure)
    }

    fn picture(&self, has_title: bool) -> Drawn<String> {
        let (rows, legend) = (&self.axes.1, self.legend());
        let count = rows.ticks.len() as u32;
        let height = if rows.has_rows { 100 + count * if count > 8 { 34 } else { 48 } } else { HEIGHT };
        let size = (WIDTH, height + LINE * legend.len().div_ceil(2) as u32 + 8);
        let mut svg = String::new();
        {
            let root = SVGBackend::with_string(&mut svg, size).into_drawing_area();
            root.fill(&WHITE)?;
            let (above, below) = root.split_vertically(height);
            self.draw(&above, has_title)?;
            let font = TextStyle::from(FONT).pos(Pos::new(HPos::Left, VPos::Center));
            for (index, (text, style, exact)) in (0..).zip(legend) {
                let (x, y) =
                    ((24 + index % 2 * (WIDTH / 2 - 10)) as i32, (LINE / 2 + index / 2 * LINE) as i32);
                draw_mark(&below, (x, y), style, exact)?;
                below.draw_text(&label(text), &font, (x + 16, y))?;
            }
            root.present()?;
        }
        Ok(svg)
    }

    fn legend(&self) -> Vec<(&str, usize, bool)> {
        let shown = || self.series.iter().filter(|series| !series.marks.is_empty());
        let has_bounds = shown().flat_map(|series| &series.marks).any(|mark| !mark.exact);
        let black = 2;
        let entries = shown().map(|series| (&*series.label, series.style, true));
        entries.chain(has_bounds.then_some((self.hollow, black, false))).collect()
    }

    fn draw(&self, area: &Area<'_>, has_title: bool) -> Drawn<()> {
        let (x, y) = self.axes.clone();
        let widest = y.ticks.iter().map(|(_, text)| label(text).chars().count()).max().unwrap_or(0) as u32;
        let mut builder = ChartBuilder::on(area);
        if has_title {
            builder.caption(shorten(&self.title, 2 * LONGEST_LABEL), FONT);
        }
        let mut chart = builder
            .margin(10)
            .margin_right(28)
            .x_label_area_size(52)
            .y_label_area_size(widest * CHARACTER + if y.has_rows { 20 } else { 44 })
            .build_cartesian_2d(x, y)?;
        chart
            .configure_mesh()
            .x_desc(shorten(&self.axes.0.title, 2 * LONGEST_LABEL))
            .y_desc(shorten(&self.axes.1.title, 3 * LONGEST_LABEL / 2))
            .label_style(FONT)
            .bold_line_style(BLACK.mix(0.12))
            .draw()?;
        if let Some(guide) = self.guide {
            chart.draw_series(DashedLineSeries::new(guide, 6, 5, BLACK.mix(0.7).into()))?;
        }
        for series in &self.series {
            for line in &series.lines {
                chart.draw_series(LineSeries::new(
                    line.iter().copied(),
                    colour(series.style).stroke_width(2),
                ))?;
            }
        }
        // Bounds of several series often fall on one point, so there each is moved aside a little.
        let mut bounds: Vec<(Pixel, usize)> = Vec::new();
        for series in &self.series {
            for mark in &series.marks {
                let (mut x, y) = chart.backend_coord(&mark.at);
                if !mark.exact && self.guide.is_none() && !self.axes.1.has_rows {
                    let before =
                        bounds.iter().filter(|&&(at, style)| at == (x, y) && style != series.style).count();
                    bounds.push(((x, y), series.style));
                    x += [0, -12, 12, -24, 24][before % 5];
                }
                draw_mark(area, (x, y), series.style, mark.exact)?;
            }
        }
        draw_names(area, self.names.iter().map(|(name, at)| (label(name), chart.backend_coord(at))))
    }
}

/// Writes each name beside its mark, unless it would meet an earlier one.
fn draw_names(area: &Area<'_>, names: impl Iterator<Item = (String, Pixel)>) -> Drawn<()> {
    let mut taken: Vec<(i32, i32, i32)> = Vec::new();
    for (name, (x, y)) in names {
        let width = (name.chars().count() as u32 * NAME_FONT.1 * CHARACTER / FONT.1) as i32;
        let (left, side, gap) =
            if x + width + 10 < WIDTH as i32 { (x, HPos::Left, 9) } else { (x - width, HPos::Right, -9) };
        if taken.len() < MAX_NAMES
            && taken.iter().all(|&(start, end, row)| {
                end + 18 < left || left + width + 18 < start || row.abs_diff(y) > NAME_FONT.1
            })
        {
            area.draw_text(
                &name,
                &TextStyle::from(NAME_FONT).pos(Pos::new(side, VPos::Center)),
                (x + gap, y),
            )?;
            taken.push((left, left + width, y));
        }
    }
    Ok(())
}

fn draw_mark(area: &Area<'_>, (x, y): Pixel, style: usize, filled: bool) -> Drawn<()> {
    let mut corners: Vec<_> = SHAPES[style % SHAPES.len()].iter().map(|(dx, dy)| (x + dx, y + dy)).collect();
    if filled {
        return area.draw(&Polygon::new(corners, colour(style)));
    }
    corners.extend_from_within(..2);
    area.draw(&PathElement::new(corners, colour(style).stroke_width(2)))
}

fn colour(style: usize) -> RGBColor {
    COLOURS[style % COLOURS.len()]
}

/// A name that fits a legend or a tick.
pub(super) fn label(text: &str) -> String {
    // Of a long path, the folders go first.
    let file = text.rsplit('/').next().filter(|_| text.chars().count() > LONGEST_LABEL);
    shorten(file.unwrap_or(text), LONGEST_LABEL)
}

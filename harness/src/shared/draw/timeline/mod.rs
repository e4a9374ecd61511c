//! A run as a picture: a row for each step, a column for each place, a bar for each token's stay.
//!
//! Rows are evenly spaced, since a scale of time would put the firings of one instant on top of each other.

mod columns;
mod lives;

use std::collections::BTreeSet;

use tapn_engine::net::Net;
use tapn_engine::{Token, Trace};

use super::figure::{LINE, text_width};
use super::svg::{TRANSPORT, document, text};
use columns::{Columns, MAX_LANES};
use lives::{Event, History, Mark, Row};

const MARGIN: i64 = 16;
const ROW: i64 = 24;
/// From the line of a firing to the tokens that it takes, above, and gives, below.
const OFFSET: i64 = 5;
/// The names of the places come again after this many rows.
const REPEAT: usize = 30;
/// The most characters of a name, and of the title or a list of tokens.
const NAME: usize = 40;
const SENTENCE: usize = 90;
const GREY: &str = r##" fill="#666""##;
const LOOP: &str = "#1b7f3b";
const BOLD: &str = r#" font-weight="bold""#;

/// A trace that [`timeline`] cannot follow.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the trace cannot be drawn: it takes a token that is not there, or its times have too many digits")]
#[non_exhaustive]
pub struct UndrawableTrace;

/// The run as an SVG picture, with time flowing down. Of a long run it shows both ends.
///
/// Each firing must list its tokens in the order of its arcs, as the engine does.
pub fn timeline(net: &Net, trace: &Trace, title: &str) -> Result<String, UndrawableTrace> {
    marked_timeline(net, trace, title, false)
}

/// As [`timeline`], with a last row that says so if the run ends in a deadlock.
pub fn marked_timeline(
    net: &Net,
    trace: &Trace,
    title: &str,
    is_deadlock: bool,
) -> Result<String, UndrawableTrace> {
    let history = History::of(net, trace, is_deadlock).ok_or(UndrawableTrace)?;
    let captions: Vec<_> = history.rows.iter().map(|row| caption(net, row)).collect();
    let widest = |part: usize| captions.iter().map(|caption| text_width(&caption[part])).max().unwrap_or(0);
    let steps = MARGIN + widest(0).max(text_width("time")) + MARGIN;
    let columns = Columns::of(&history, steps + widest(1) + MARGIN);
    let names: Vec<_> =
        columns.columns.iter().map(|column| clip(&net.place(column.place).name, NAME)).collect();
    // The names stand at 45 degrees.
    let slant = names.iter().map(|name| text_width(name)).max().unwrap_or(0) * 71 / 100;
    let (title, legend) = (clip(title, SENTENCE), legend(&columns));
    let top = MARGIN + (legend.len() as i64 + 2) * LINE + slant + LINE;
    let sheet = Sheet { history: &history, columns: &columns, top };
    let beside = columns.right + MARGIN + widest(2).max(slant).max(text_width("takes (age)"));
    let width = legend.iter().chain([&title]).map(|line| MARGIN + text_width(line)).fold(beside, i64::max);

    let mut out = text(MARGIN, MARGIN, BOLD, &title);
    out.extend((1..).zip(&legend).map(|(line, words)| text(MARGIN, MARGIN + line * LINE, GREY, words)));
    let lefts = [MARGIN, steps, columns.right + MARGIN];
    out.extend(
        lefts.iter().zip(["time", "step", "takes (age)"]).map(|(&x, word)| text(x, top - 9, BOLD, word)),
    );
    out += &sheet.places(&names);
    for (index, (row, caption)) in history.rows.iter().zip(&captions).enumerate() {
        out += &sheet.backdrop(index, row, width);
        let styles = [
            "",
            if matches!(row.event, Event::Start | Event::Delay(_) | Event::Gap(_)) { GREY } else { BOLD },
            GREY,
        ];
        let cells = lefts.iter().zip(styles).zip(caption).filter(|(_, words)| !words.is_empty());
        out.extend(cells.map(|((&x, style), words)| text(x, sheet.y(index), style, words)));
        out.push('\n');
    }
    out += &sheet.bars();
    out += &sheet.way_back();
    out.extend(history.rows.iter().enumerate().map(|(index, row)| sheet.marks(index, row)));
    Ok(document(width + MARGIN, sheet.bottom() + MARGIN, &out))
}

/// The time, the step, and the tokens that it takes.
fn caption(net: &Net, row: &Row<'_>) -> [String; 3] {
    let time = row.time.to_string();
    match row.event {
        Event::Start => [time, "start".to_owned(), String::new()],
        Event::Delay(delay) => [time, format!("delay {delay}"), String::new()],
        Event::Gap(steps) => [time, format!("{steps} steps left out"), String::new()],
        Event::LoopStart => [time, "loop".to_owned(), String::new()],
        Event::LoopEnd => [time, "repeat for ever".to_owned(), String::new()],
        Event::Forever => ["∞".to_owned(), "delay for ever".to_owned(), String::new()],
        Event::Deadlock => [time, "deadlock".to_owned(), String::new()],
        Event::Fire(transition, tokens) => {
            let describe = |equal: &[Token]| {
                let place = &net.place(equal[0].place).name;
                format!("{} ({})", super::figure::times(equal.len(), place), equal[0].age)
            };
            let taken: Vec<_> = tokens.chunk_by(PartialEq::eq).take(SENTENCE).map(describe).collect();
            [time, clip(&net.transition(transition).name, NAME), clip(&taken.join(", "), SENTENCE)]
        }
    }
}

fn legend(columns: &Columns) -> Vec<String> {
    let mut lines = vec![
        "A bar is a token's stay in a place; a number counts equally old tokens.".to_owned(),
        "A triangle takes tokens, a dot gives them; blue ones are transported and keep their age.".to_owned(),
    ];
    if columns.lanes.values().any(|lane| lane.is_shared) {
        lines.push(format!("A wide bar stands for all tokens beyond {MAX_LANES} ages in one place."));
    }
    if columns.omitted > 0 {
        lines.push(format!("Places left out, which no firing shown here touches: {}.", columns.omitted));
    }
    lines
}

fn clip(words: &str, length: usize) -> String {
    words.char_indices().nth(length).map_or(words.to_owned(), |(end, _)| format!("{}…", &words[..end]))
}

struct Sheet<'a> {
    history: &'a History<'a>,
    columns: &'a Columns,
    top: i64,
}

impl Sheet<'_> {
    /// The middle of a row.
    fn y(&self, row: usize) -> i64 {
        self.top + row as i64 * ROW + ROW / 2
    }

    fn bottom(&self) -> i64 {
        self.y(self.history.rows.len())
    }

    fn places(&self, names: &[String]) -> String {
        let (top, height) = (self.top, self.bottom() - self.top);
        let turned = |degrees: i32, x: i64, y: i64, style: &str, name: &str| {
            text(x, y, &format!(r#"{style} transform="rotate({degrees} {x} {y})""#), name)
        };
        let mut out = String::new();
        for (index, (column, name)) in self.columns.columns.iter().zip(names).enumerate() {
            let (x, width, fill) = (column.left, column.width, ["#eef1f5", "#f9fafb"][index % 2]);
            out += &format!(r#"<rect x="{x}" y="{top}" width="{width}" height="{height}" fill="{fill}"/>"#);
            out += &turned(-45, x + width.min(40) / 2, top - 6, BOLD, name);
            for row in (REPEAT..self.history.rows.len()).step_by(REPEAT) {
                out += &turned(-90, x + 7, self.y(row), GREY, name);
            }
            out.push('\n');
        }
        out
    }

    /// A band where time passes or steps are left out, and otherwise a line to guide the eye.
    fn backdrop(&self, index: usize, row: &Row<'_>, right: i64) -> String {
        let y = self.y(index);
        let band = |colour: &str| {
            format!(
                r#"<path d="M{} {y}H{right}" stroke="{colour}" stroke-width="18" opacity=".2"/>"#,
                MARGIN / 2
            )
        };
        match (&row.event, self.columns.columns.first()) {
            (Event::Delay(_) | Event::Forever, _) => band("#f0b429"),
            (Event::Gap(_) | Event::Deadlock, _) => band("#b3261e"),
            (Event::LoopStart | Event::LoopEnd, _) => band(LOOP),
            (Event::Fire(..), Some(first)) => {
                format!(
                    r##"<path d="M{} {y}H{}" stroke="#d5d9de"/>"##,
                    first.left - 8,
                    self.columns.right + 8
                )
            }
            _ => String::new(),
        }
    }

    /// An arrow in the margin, from the end of a loop to its start.
    fn way_back(&self) -> String {
        let rows = &self.history.rows;
        let Some(start) = rows.iter().position(|row| matches!(row.event, Event::LoopStart)) else {
            return String::new();
        };
        let (top, bottom) = (self.y(start), self.y(rows.len() - 1));
        format!(
            r#"<path d="M13 {bottom}H3V{top}H9" fill="none" stroke="{LOOP}" stroke-width="1.5"/><path d="M14 {top}l-6 -4v8z" fill="{LOOP}"/>"#
        )
    }

    fn bars(&self) -> String {
        // A set, since the lives of a shared lane mostly coincide.
        let bars = self.columns.lanes.iter().map(|(&index, lane)| {
            let life = &self.history.lives[index];
            let end = life.end.map_or(self.bottom(), |row| self.y(row) - OFFSET);
            (lane.x, self.y(life.start) + OFFSET, end, if lane.is_shared { 9 } else { 3 })
        });
        let bars = bars.collect::<BTreeSet<_>>().into_iter().map(|(x, start, end, width)| {
            format!("<path d=\"M{x} {start}V{end}\" stroke=\"#8a94a0\" stroke-width=\"{width}\"/>\n")
        });
        bars.collect()
    }

    fn marks(&self, index: usize, row: &Row<'_>) -> String {
        let (y, lanes) = (self.y(index), &self.columns.lanes);
        let place = |&Mark { life, arrives, transported }| Some((lanes.get(&life)?.x, arrives, transported));
        let marks: BTreeSet<_> = row.marks.iter().filter_map(place).collect();
        let mut out = String::new();
        if let (Event::Fire(..), Some(first), Some(last)) = (&row.event, marks.first(), marks.last()) {
            out += &format!(
                r#"<path d="M{} {y}H{}" stroke="black" stroke-width="1.5"/>"#,
                first.0 - 6,
                last.0 + 6
            );
        }
        for (x, arrives, transported) in marks {
            let fill = if transported { TRANSPORT } else { "black" };
            out += &if arrives {
                format!(r#"<circle cx="{x}" cy="{}" r="3.5" fill="{fill}"/>"#, y + OFFSET)
            } else {
                format!(r#"<path d="M{x} {y}l-4.5 -8h9z" fill="{fill}"/>"#)
            };
        }
        for (life, count) in &row.counts {
            if let Some(lane) = lanes.get(life).filter(|lane| !lane.is_shared) {
                out += &text(lane.x + OFFSET, y + OFFSET + 2, "", &count.to_string());
            }
        }
        out + "\n"
    }
}

#[cfg(test)]
mod tests {
    use tapn_engine::net::{Interval, PlaceId, TransitionId};
    use tapn_engine::{Ending, Step};

    use super::*;

    /// `move` transports from the first place to the second, and `renew` replaces a token there.
    fn net() -> Net {
        let mut net = Net::builder();
        let a = net.place("a").tokens(3).ages(["0.25".parse().unwrap()]).id();
        let b = net.place("<b>").id();
        net.transition("move").transport(a, Interval::ANY, 1, b);
        net.transition("renew").input(b, Interval::ANY, 1).output(b, 1);
        net.build().unwrap()
    }

    fn fire(node: usize, age: &str) -> Step {
        let tokens = vec![Token { place: PlaceId::new(node), age: age.parse().unwrap() }];
        Step::Fire { transition: TransitionId::new(node), tokens }
    }

    #[test]
    fn a_transported_token_keeps_its_age_and_equal_tokens_share_a_life() {
        let trace = Trace::new(vec![Step::Delay(1.into()), fire(0, "1.25"), fire(0, "1"), fire(1, "1.25")]);
        let history = History::of(&net(), &trace, false).unwrap();
        let lives: Vec<_> =
            history.lives.iter().map(|life| (life.place.index(), life.start, life.end)).collect();
        assert_eq!(lives, [(0, 0, Some(2)), (0, 0, None), (1, 2, Some(4)), (1, 3, None), (1, 4, None)]);
        assert_eq!((history.rows[0].counts[&1], history.rows[3].counts[&1]), (2, 1));
        let lanes = Columns::of(&history, 0).lanes;
        assert!(lanes[&2].x == lanes[&4].x && lanes[&2].x != lanes[&3].x);
    }

    #[test]
    fn each_ending_has_its_last_row() {
        let steps = vec![fire(0, "0"), Step::Delay(1.into()), fire(1, "1")];
        let draw = |ending, is_deadlock| {
            let picture =
                marked_timeline(&net(), &Trace::new(steps.clone()).ending_in(ending), "", is_deadlock)
                    .unwrap();
            [">loop<", ">repeat for ever<", ">delay for ever<", ">deadlock<"]
                .map(|words| picture.contains(words))
        };
        assert_eq!(draw(Ending::Loop(1), false), [true, true, false, false]);
        assert_eq!(draw(Ending::Forever, false), [false, false, true, false]);
        assert_eq!(draw(Ending::Stop, true), [false, false, false, true]);
    }

    #[test]
    fn a_token_that_is_not_there_is_refused() {
        assert_eq!(timeline(&net(), &Trace::new(vec![fire(0, "1")]), ""), Err(UndrawableTrace));
    }

    #[test]
    fn a_long_run_shows_its_ends_in_a_picture_of_bounded_size() {
        let rounds = (0..50_000).flat_map(|_| [Step::Delay(1.into()), fire(1, "1")]);
        let trace = Trace::new([fire(0, "0")].into_iter().chain(rounds).collect());
        let picture = timeline(&net(), &trace, "a & b").unwrap();
        assert!(picture.contains(">99401 steps left out<") && picture.contains(">50000<"));
        assert!(picture.len() < 300_000);
        roxmltree::Document::parse(&picture).unwrap();
    }
}

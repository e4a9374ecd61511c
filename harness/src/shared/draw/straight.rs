//! A route as the few straight lines that the editor draws well.

use super::figure::RADIUS;
use super::layout::Point;

/// The editor snaps bends to a grid, and one that is nearer to its node than this hides the head of the arrow.
const NECK: i64 = 2 * RADIUS;
/// How far a line may stray from a bend that is left out.
const SLACK: i64 = 7;

/// The bends of `route`, which leads from the node at `from` to that at `to`.
pub(super) fn bends(from: Point, route: &[Point], to: Point) -> Vec<Point> {
    let mut points = [&[from], route.get(1..route.len() - 1).unwrap_or_default(), &[to]].concat();
    for _ in 0..2 {
        mend_neck(&mut points);
        points.reverse();
    }
    let mut bends = Vec::new();
    simplify(&points, &mut bends);
    bends
}

/// A steep line leaves the first node without a neck. A flat one needs a longer neck, to pass the node's neighbours.
fn mend_neck(points: &mut Vec<Point>) {
    let [node, neck, next, ..] = points[..] else { return };
    if (neck.y - node.y).abs() >= NECK {
        return;
    }
    if (next.x - node.x).abs() <= 2 * (next.y - node.y).abs() {
        points.remove(1);
    } else {
        points[1].y = node.y + NECK * (neck.y - node.y).signum();
    }
}

/// Appends the inner points that matter, by the method of Douglas and Peucker.
fn simplify(points: &[Point], kept: &mut Vec<Point>) {
    let (first, last) = (points[0], points[points.len() - 1]);
    let (across, down) = (last.x - first.x, last.y - first.y);
    let area = |at: usize| (across * (points[at].y - first.y) - down * (points[at].x - first.x)).abs();
    let farthest = (1..points.len() - 1).max_by_key(|&at| area(at));
    if let Some(at) = farthest.filter(|&at| area(at) > SLACK * (across * across + down * down).isqrt()) {
        simplify(&points[..=at], kept);
        kept.push(points[at]);
        simplify(&points[at..], kept);
    }
}

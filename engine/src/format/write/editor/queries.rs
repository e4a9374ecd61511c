//! The saved queries of an editor file.

use super::WriteError;
use super::engines::Engine;
use crate::format::write::markup::escape;
use crate::format::write::query_text::strict_text;
use crate::query::{Expression, Predicate, Query};

/// Unless told otherwise the editor uses time darts, which it refuses beside urgency, and an
/// over-approximation, which needs a third engine.
const OPTIONS: &str = concat!(
    r#"searchOption="BFS" traceOption="SOME" symmetry="true" discreteInclusion="false" "#,
    r#"inclusionPlaces="*NONE*" extrapolationOption="null" hashTableSize="null" "#,
    r#"timeDarts="false" overApproximation="false""#
);

/// A `query` element. `places` are the names that queries know the places by.
pub(super) fn put_query(
    out: &mut String,
    name: &str,
    query: &Query,
    places: &[String],
    capacity: u32,
    engine: Engine,
) -> Result<(), WriteError> {
    if let Some(number) = large_number(&query.predicate) {
        return Err(WriteError::NumberTooLarge { query: name.to_owned(), number });
    }
    if !query.predicate.transitions().is_empty() {
        return Err(WriteError::Fireable { query: name.to_owned() });
    }
    let (name, text) = (escape(&label(name)), escape(&strict_text(query, places, &[])));
    put!(out, r#"  <query active="true" name="{name}" capacity="{capacity}" query="{text}""#);
    put!(out, " reductionOption=\"{}\" {OPTIONS}/>\n", engine.reduction_option());
    Ok(())
}

/// The editor pastes a query's name into XML unescaped, to run it and to save it. Engines refuse a blank one.
fn label(name: &str) -> String {
    const SPELLINGS: [(&str, &str); 6] =
        [("E<>", "EF"), ("<=", "at most"), ("<", "below"), ("&&", "and"), ("&", "and"), ("]]>", "]] >")];
    let mut label = name.replace(char::is_control, " ");
    for (symbol, words) in SPELLINGS {
        if label.contains(symbol) {
            let parts: Vec<_> = label.split(symbol).map(str::trim).collect();
            label = parts.join(&format!(" {words} ")).trim().to_owned();
        }
    }
    if label.trim().is_empty() { "query".to_owned() } else { label }
}

/// A constant whose digits, without the sign, are beyond the editor's integers.
fn large_number(predicate: &Predicate) -> Option<i64> {
    fn within(expression: &Expression) -> Option<i64> {
        match expression {
            Expression::Constant(number) => i32::try_from(number.unsigned_abs()).is_err().then_some(*number),
            Expression::Tokens(_) => None,
            Expression::Negation(operand) => within(operand),
            Expression::Sum(operands) | Expression::Product(operands) => operands.iter().find_map(within),
        }
    }
    match predicate {
        Predicate::Constant(_) | Predicate::Deadlock | Predicate::Fireable(_) => None,
        Predicate::Compare(left, _, right) => within(left).or_else(|| within(right)),
        Predicate::Not(operand) => large_number(operand),
        Predicate::And(operands) | Predicate::Or(operands) => operands.iter().find_map(large_number),
    }
}

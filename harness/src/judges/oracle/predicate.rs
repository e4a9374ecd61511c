//! Evaluates queries on token counts.

use tapn_engine::query::{Comparison, Expression, Predicate, Quantifier, Query};

/// Whether a marking decides `query`: for `EF p` it satisfies p, for `AG p` it breaks p.
///
/// `None` if the query names a place that `placement` lacks, or its arithmetic leaves 128 bits.
pub(super) fn is_witness(query: &Query, placement: &[u32], deadlock: bool) -> Option<bool> {
    let holds = holds(&query.predicate, placement, deadlock)?;
    match query.quantifier {
        Quantifier::EF => Some(holds),
        Quantifier::AG => Some(!holds),
        _ => None,
    }
}

fn holds(predicate: &Predicate, placement: &[u32], deadlock: bool) -> Option<bool> {
    let holds = |operand| holds(operand, placement, deadlock);
    match predicate {
        Predicate::Constant(truth) => Some(*truth),
        Predicate::Deadlock => Some(deadlock),
        Predicate::Not(operand) => Some(!holds(operand)?),
        Predicate::And(operands) => operands.iter().try_fold(true, |all, next| Some(all & holds(next)?)),
        Predicate::Or(operands) => operands.iter().try_fold(false, |any, next| Some(any | holds(next)?)),
        Predicate::Compare(left, comparison, right) => {
            let order = value(left, placement)?.cmp(&value(right, placement)?);
            Some(match comparison {
                Comparison::Lt => order.is_lt(),
                Comparison::Le => order.is_le(),
                Comparison::Eq => order.is_eq(),
                Comparison::Ne => order.is_ne(),
                Comparison::Ge => order.is_ge(),
                Comparison::Gt => order.is_gt(),
            })
        }
        _ => None,
    }
}

/// The value of `expression` on `placement`.
pub(crate) fn value(expression: &Expression, placement: &[u32]) -> Option<i128> {
    let value = |operand| value(operand, placement);
    match expression {
        Expression::Constant(constant) => Some((*constant).into()),
        Expression::Tokens(place) => placement.get(place.index()).map(|&tokens| tokens.into()),
        Expression::Negation(operand) => value(operand)?.checked_neg(),
        Expression::Sum(terms) => terms.iter().try_fold(0, |sum, term| value(term)?.checked_add(sum)),
        Expression::Product(factors) => {
            factors.iter().try_fold(1, |product, factor| value(factor)?.checked_mul(product))
        }
        _ => None,
    }
}

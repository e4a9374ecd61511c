//! The query as a condition on counters.

use tapn_engine::query::{Expression, Predicate, Quantifier};

use super::Untranslatable;
use crate::Case;
use crate::judges::automata::condition::{Condition, Term};
use crate::judges::automata::network::LocationId;

/// What holds in a marking that decides the query.
pub(super) fn witness(case: &Case) -> Result<Condition, Untranslatable> {
    let holds = condition(&case.query.predicate, case.k)?;
    match case.query.quantifier {
        Quantifier::EF => Ok(holds),
        Quantifier::AG => Ok(Condition::Not(holds.into())),
        _ => Err(Untranslatable::Query),
    }
}

fn condition(predicate: &Predicate, k: u32) -> Result<Condition, Untranslatable> {
    let each = |operands: &[Predicate]| operands.iter().map(|it| condition(it, k)).collect::<Result<_, _>>();
    let narrow = |expression| {
        let term = term(expression)?;
        i32::try_from(term.magnitude(k)).map(|_| term).map_err(|_| Untranslatable::Arithmetic)
    };
    Ok(match predicate {
        Predicate::Constant(true) => Condition::TRUE,
        Predicate::Constant(false) => Condition::Any(Vec::new()),
        Predicate::Compare(left, comparison, right) => {
            Condition::Compare(narrow(left)?, *comparison, narrow(right)?)
        }
        Predicate::Not(operand) => Condition::Not(condition(operand, k)?.into()),
        Predicate::And(operands) => Condition::All(each(operands)?),
        Predicate::Or(operands) => Condition::Any(each(operands)?),
        _ => return Err(Untranslatable::Query),
    })
}

fn term(expression: &Expression) -> Result<Term, Untranslatable> {
    let each = |operands: &[Expression]| operands.iter().map(term).collect::<Result<_, _>>();
    Ok(match expression {
        Expression::Constant(constant) => Term::Constant(*constant),
        Expression::Tokens(place) => Term::Count(LocationId(place.index())),
        Expression::Negation(operand) => Term::Product(vec![Term::Constant(-1), term(operand)?]),
        Expression::Sum(operands) => Term::Sum(each(operands)?),
        Expression::Product(operands) => Term::Product(each(operands)?),
        _ => return Err(Untranslatable::Query),
    })
}

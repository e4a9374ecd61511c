//! Text queries, with ordinary precedence.
//!
//! A parenthesis may open a condition or a number. Each level returns either, so nothing is parsed twice.

use super::lexer::{Kind, Token, hyphenated, token_at};
use super::{Scope, any_of, too_deep, unsupported};
use crate::format::diagnostic::{Position, Quoted, ReadError};
use crate::format::model::QueryProblem;
use crate::limits::MAX_QUERY_DEPTH;
use crate::query::{Expression, Predicate, Query};

const MIXED_CONNECTIVES: &str =
    "`and` binds tighter than `or` here, but TAPAAL's engines read them from left to right; add parentheses";
const FIREABLE: [&str; 3] = ["is-fireable", "is_fireable", "fireable"];
const LEADING_MINUS: &str =
    "this minus covers one term here, but the whole sum in TAPAAL's engines; add parentheses";

pub(super) struct Parsed {
    pub(super) query: Query,
    /// The first offset at which TAPAAL's engines would read the text otherwise, and how.
    pub(super) read_otherwise: Option<(usize, &'static str)>,
}

pub(super) fn parse(
    source: &str,
    scope: &mut Scope<'_>,
    locate: &dyn Fn(usize) -> Position,
) -> Result<Parsed, QueryProblem> {
    let next = token_at(source, 0);
    let mut parser = Parser { source, scope, locate, next, depth: 0, read_otherwise: None };
    let query = parser.query()?;
    Ok(Parsed { query, read_otherwise: parser.read_otherwise })
}

enum Term {
    /// Boxed to keep frames small, so that the deepest query fits a thread's stack in a debug build.
    Condition(Box<Predicate>),
    Number(Expression),
}

impl From<Predicate> for Term {
    fn from(predicate: Predicate) -> Self {
        Self::Condition(Box::new(predicate))
    }
}

type Outcome<T> = Result<T, QueryProblem>;

struct Parser<'a, 'b, 'c> {
    source: &'a str,
    scope: &'b mut Scope<'c>,
    locate: &'b dyn Fn(usize) -> Position,
    next: Token<'a>,
    depth: usize,
    read_otherwise: Option<(usize, &'static str)>,
}

impl<'a> Parser<'a, '_, '_> {
    fn error(&self, at: Token<'_>, message: impl Into<String>) -> QueryProblem {
        ReadError::new((self.locate)(at.offset), message).into()
    }

    fn expected(&self, what: &str) -> QueryProblem {
        self.error(self.next, format!("expected {what}, found {}", self.next.describe()))
    }

    fn advance(&mut self) -> Outcome<Token<'a>> {
        let token = self.next;
        self.scope.add_terms(1).map_err(|cause| self.error(token, cause))?;
        self.next = token_at(self.source, token.end());
        Ok(token)
    }

    fn nested<T>(&mut self, inner: impl FnOnce(&mut Self) -> Outcome<T>) -> Outcome<T> {
        if self.depth == MAX_QUERY_DEPTH {
            return Err(self.error(self.next, too_deep()));
        }
        self.advance()?;
        self.depth += 1;
        let result = inner(self);
        self.depth -= 1;
        result
    }

    fn query(&mut self) -> Outcome<Query> {
        let quantifier = match self.next.kind {
            Kind::Quantifier(quantifier) => quantifier,
            Kind::OtherQuantifier(name) => return Err(unsupported(&format!("{name} queries are"))),
            Kind::Name if matches!(self.next.text, "A" | "E" | "AX" | "EX") && self.operand_follows() => {
                return Err(unsupported("CTL and LTL queries are"));
            }
            _ => {
                self.refuse_function()?;
                return Err(self.expected("EF, AG, EG or AF at the start of the query"));
            }
        };
        self.advance()?;
        let predicate = self.implication().and_then(|term| self.condition(term))?;
        match self.next.kind {
            Kind::End => Ok(Query::new(quantifier, predicate)),
            Kind::Quantifier(_) | Kind::OtherQuantifier(_) => {
                Err(self
                    .error(self.next, "a second query begins here; a text holds one, and an XML file many"))
            }
            _ => Err(self.expected("`and`, `or` or the end of the query")),
        }
    }

    fn operand_follows(&self) -> bool {
        matches!(token_at(self.source, self.next.end()).kind, Kind::Open | Kind::Name | Kind::Not)
    }

    /// The term that was just read, which must be a condition.
    fn condition(&self, term: Term) -> Outcome<Predicate> {
        match term {
            Term::Condition(predicate) => Ok(*predicate),
            Term::Number(_) => Err(self.expected("a comparison such as `>= 1`")),
        }
    }

    fn number(&self, term: Term, operator: Token<'_>) -> Outcome<Expression> {
        match term {
            Term::Number(expression) => Ok(expression),
            Term::Condition(_) => {
                Err(self.error(operator, format!("{} needs numbers, not a condition", operator.describe())))
            }
        }
    }

    /// `a implies b implies c` is `a implies (b implies c)`.
    fn implication(&mut self) -> Outcome<Term> {
        let mut last = self.disjunction()?;
        let mut operands = Vec::new();
        while self.next.kind == Kind::Implies {
            operands.push(!self.condition(last)?);
            self.advance()?;
            last = self.disjunction()?;
        }
        if operands.is_empty() {
            return Ok(last);
        }
        operands.push(self.condition(last)?);
        Ok(Term::from(Predicate::Or(operands)))
    }

    fn disjunction(&mut self) -> Outcome<Term> {
        let first = self.conjunction(false)?;
        if self.next.kind != Kind::Or {
            return Ok(first);
        }
        let mut operands = vec![self.condition(first)?];
        while self.next.kind == Kind::Or {
            self.advance()?;
            operands.push(self.conjunction(true).and_then(|term| self.condition(term))?);
        }
        Ok(Term::from(Predicate::Or(operands)))
    }

    fn conjunction(&mut self, after_or: bool) -> Outcome<Term> {
        let first = self.negation()?;
        if self.next.kind != Kind::And {
            return Ok(first);
        }
        if after_or {
            self.read_otherwise.get_or_insert((self.next.offset, MIXED_CONNECTIVES));
        }
        let mut operands = vec![self.condition(first)?];
        while self.next.kind == Kind::And {
            self.advance()?;
            operands.push(self.negation().and_then(|term| self.condition(term))?);
        }
        Ok(Term::from(Predicate::And(operands)))
    }

    fn negation(&mut self) -> Outcome<Term> {
        if self.next.kind == Kind::Not && !self.keyword_names_a_place() {
            let operand = self.nested(Self::negation)?;
            return Ok(Term::from(!self.condition(operand)?));
        }
        let left = self.sum(false)?;
        let Kind::Compare(comparison) = self.next.kind else { return Ok(left) };
        let operator = self.advance()?;
        let left = self.number(left, operator)?;
        let right = self.sum(true).and_then(|term| self.number(term, operator))?;
        Ok(Term::from(Predicate::Compare(left, comparison, right)))
    }

    /// `numeric` says that an operator has come before, so that only a number can stand here.
    fn sum(&mut self, numeric: bool) -> Outcome<Term> {
        let start = self.next;
        let first = self.product(numeric)?;
        if !matches!(self.next.kind, Kind::Plus | Kind::Minus) {
            return Ok(first);
        }
        if start.kind == Kind::Minus {
            self.read_otherwise.get_or_insert((start.offset, LEADING_MINUS));
        }
        let mut operands = vec![self.number(first, self.next)?];
        while matches!(self.next.kind, Kind::Plus | Kind::Minus) {
            let operator = self.advance()?;
            let operand = self.product(true).and_then(|term| self.number(term, operator))?;
            operands.push(if operator.kind == Kind::Minus {
                Expression::Negation(Box::new(operand))
            } else {
                operand
            });
        }
        Ok(Term::Number(Expression::Sum(operands)))
    }

    fn product(&mut self, numeric: bool) -> Outcome<Term> {
        let first = self.atom(numeric)?;
        if self.next.kind != Kind::Times {
            return Ok(first);
        }
        let mut operands = vec![self.number(first, self.next)?];
        while self.next.kind == Kind::Times {
            let operator = self.advance()?;
            operands.push(self.atom(true).and_then(|term| self.number(term, operator))?);
        }
        Ok(Term::Number(Expression::Product(operands)))
    }

    /// A keyword before an operator on numbers can only be a place, such as `Deadlock = 1`.
    fn keyword_names_a_place(&self) -> bool {
        self.next.is_keyword()
            && match token_at(self.source, self.next.end()).kind {
                Kind::Compare(_) | Kind::Plus | Kind::Times => true,
                Kind::Minus => self.next.kind != Kind::Not,
                _ => false,
            }
    }

    fn atom(&mut self, numeric: bool) -> Outcome<Term> {
        let token = self.next;
        let is_connective = matches!(token.kind, Kind::And | Kind::Or);
        if !numeric && self.call().is_some_and(|word| FIREABLE.iter().any(|it| it.eq_ignore_ascii_case(word)))
        {
            return self.fireable();
        }
        if token.kind == Kind::Name
            || numeric && token.is_keyword() && !is_connective
            || self.keyword_names_a_place()
        {
            return self.place();
        }
        match token.kind {
            Kind::Boolean(value) => self.advance().map(|_| Term::from(Predicate::Constant(value))),
            Kind::Deadlock => self.advance().map(|_| Term::from(Predicate::Deadlock)),
            Kind::Number => self.refuse_hyphens().and_then(|()| self.literal(1)),
            Kind::Minus => self.nested(|parser| {
                if parser.next.kind == Kind::Number {
                    return parser.literal(-1);
                }
                let operand = parser.atom(true)?;
                Ok(Term::Number(Expression::Negation(Box::new(parser.number(operand, token)?))))
            }),
            Kind::Open => {
                let inner = self.nested(Self::implication)?;
                if self.next.kind != Kind::Close {
                    return Err(self.expected("`)`"));
                }
                self.advance().map(|_| inner)
            }
            Kind::Quantifier(_) | Kind::OtherQuantifier(_) => {
                Err(unsupported("nested CTL and LTL queries are"))
            }
            _ => Err(self.expected(if numeric { "a place or a number" } else { "a condition" })),
        }
    }

    fn literal(&mut self, sign: i128) -> Outcome<Term> {
        let token = self.advance()?;
        match token.text.parse::<i128>().ok().and_then(|value| i64::try_from(sign * value).ok()) {
            Some(value) => Ok(Term::Number(Expression::Constant(value))),
            None => {
                Err(self.error(token, format!("{} is not an integer of at most 64 bits", Quoted(token.text))))
            }
        }
    }

    /// The next word, if a parenthesis follows it.
    fn call(&self) -> Option<&'a str> {
        let word = hyphenated(self.source, self.next).last().filter(|_| self.next.kind == Kind::Name)?;
        (token_at(self.source, self.next.offset + word.len()).kind == Kind::Open).then_some(word)
    }

    /// `is-fireable(t, u)`: one of these is enabled.
    fn fireable(&mut self) -> Outcome<Term> {
        while self.advance()?.kind != Kind::Open {}
        let mut operands = Vec::new();
        loop {
            if self.next.kind != Kind::Name && !self.next.is_keyword() {
                return Err(self.expected("a transition"));
            }
            let (first, name) = (self.next, self.name()?);
            operands.push(self.scope.fireable(&name).map_err(|cause| self.error(first, cause))?);
            match self.next.kind {
                Kind::Comma => self.advance()?,
                Kind::Close => return self.advance().map(|_| Term::from(any_of(operands))),
                _ => return Err(self.expected("`)` or `,`")),
            };
        }
    }

    /// Fails at a word before a parenthesis, such as `bounds(p)`, unless it is a place.
    fn refuse_function(&mut self) -> Outcome<()> {
        match self.call().filter(|word| !self.scope.has_place(word)) {
            Some("A" | "E" | "AX" | "EX" | "F" | "G" | "X") => {
                Err(unsupported("nested CTL and LTL queries are"))
            }
            Some(word) => Err(unsupported(&format!("{} is", Quoted(word)))),
            None => Ok(()),
        }
    }

    /// Fails at `a-b` if a place is called so, since it would be read as a difference.
    fn refuse_hyphens(&mut self) -> Outcome<()> {
        match hyphenated(self.source, self.next).skip(1).find(|word| self.scope.has_place(word)) {
            Some(word) => Err(self.error(
                self.next,
                format!("put the place {} in double quotes, or blanks around a minus", Quoted(word)),
            )),
            None => Ok(()),
        }
    }

    /// Words in a row are one name with blanks, as the editor saves it.
    fn place(&mut self) -> Outcome<Term> {
        self.refuse_function()?;
        self.refuse_hyphens()?;
        let (first, name) = (self.next, self.name()?);
        self.scope.number(&name).map(Term::Number).map_err(|cause| self.error(first, cause))
    }

    fn name(&mut self) -> Outcome<String> {
        let mut name = String::new();
        self.advance()?.append_name(&mut name);
        while matches!(self.next.kind, Kind::Name | Kind::Number) {
            name.push(' ');
            self.advance()?.append_name(&mut name);
        }
        Ok(name)
    }
}

//! Reads expressions.

use std::collections::BTreeSet;
use std::rc::Rc;

use super::lexer::{Lexer, Token, unescape};
use super::tree::{Action, Definition, Node, Operator, Statement, Syntax};
use crate::limits::{MAX_NESTING, too_many};
use crate::mistake::{Mistake, Span};

/// Maple's reserved words. They are never names, so that a loop is not read as a misprint.
#[rustfmt::skip]
const RESERVED: &[&str] = &[
    "and", "assuming", "break", "by", "catch", "description", "do", "done", "elif", "else", "end",
    "error", "export", "fi", "finally", "for", "from", "global", "if", "implies", "in", "intersect",
    "local", "minus", "mod", "module", "next", "not", "od", "option", "options", "or", "proc",
    "quit", "read", "restart", "return", "save", "stop", "subset", "then", "to", "try", "union",
    "use", "while", "xor",
];

/// Those of them that have no meaning here.
const UNSUPPORTED: [&str; 10] =
    ["assuming", "catch", "export", "finally", "implies", "module", "save", "try", "use", "xor"];

// Operators bind tighter at each level.
const OR: usize = 0;
const AND: usize = 1;
const REPEAT: usize = 2;
const RELATION: usize = 3;
const RANGE: usize = 4;
const UNION: usize = 5;
const SUM: usize = 6;
const AMPERSAND: usize = 7;
const PRODUCT: usize = 8;
const POWER: usize = 9;

pub fn is_reserved(word: &str) -> bool {
    RESERVED.contains(&word)
}

pub struct Parser<'a> {
    text: &'a str,
    start: usize,
    lexer: Lexer<'a>,
    /// The end of the last token that was taken.
    pub(super) last_end: usize,
    /// The next token, once it has been looked at, and the lexer after it.
    ahead: Option<(Token<'a>, Span, Lexer<'a>)>,
    pub(super) depth: usize,
    /// The names that the innermost procedure has assigned so far.
    pub(super) assigned: BTreeSet<Rc<str>>,
}

pub(super) type Parsed<T = Node> = Result<T, Mistake>;

impl<'a> Parser<'a> {
    /// For text whose first byte has the place `start`.
    pub fn new(text: &'a str, start: usize) -> Self {
        Self {
            text,
            start,
            lexer: Lexer::new(text, start),
            last_end: start,
            ahead: None,
            depth: 0,
            assigned: BTreeSet::new(),
        }
    }

    pub(super) fn peek(&mut self) -> Parsed<(Token<'a>, Span)> {
        if let Some((token, span, _)) = self.ahead {
            return Ok((token, span));
        }
        let mut lexer = self.lexer.clone();
        let (token, span) = lexer.next()?;
        self.ahead = Some((token, span, lexer));
        Ok((token, span))
    }

    pub(super) fn advance(&mut self) -> Parsed<Span> {
        let (_, span) = self.peek()?;
        if let Some((.., lexer)) = self.ahead.take() {
            (self.lexer, self.last_end) = (lexer, span.end);
        }
        Ok(span)
    }

    fn eat_token(&mut self, token: Token<'_>) -> Parsed<bool> {
        if self.peek()?.0 == token { self.advance().map(|_| true) } else { Ok(false) }
    }

    pub(super) fn eat(&mut self, sign: &'static str) -> Parsed<bool> {
        self.eat_token(Token::Sign(sign))
    }

    pub(super) fn eat_word(&mut self, word: &str) -> Parsed<bool> {
        self.eat_token(Token::Word(word))
    }

    pub(super) fn expect(&mut self, sign: &'static str) -> Parsed<()> {
        if self.eat(sign)? { Ok(()) } else { Err(self.expected(&format!("`{sign}`"))) }
    }

    pub(super) fn expected(&mut self, what: &str) -> Mistake {
        match self.peek() {
            Err(mistake) => mistake,
            Ok((Token::End, _)) => {
                let end = Span { start: self.last_end, end: self.last_end };
                Mistake::new(format!("expected {what}, but the input ends")).unfinished().at(end)
            }
            Ok((Token::Word(word), span)) if UNSUPPORTED.contains(&word) => {
                Mistake::unsupported(&format!("`{word}`")).at(span)
            }
            Ok((_, span)) => {
                Mistake::new(format!("expected {what}, but found `{}`", self.text(span))).at(span)
            }
        }
    }

    fn text(&self, span: Span) -> &'a str {
        &self.text[span.start - self.start..span.end - self.start]
    }

    pub(super) fn node(&self, start: usize, kind: Syntax) -> Node {
        Node { kind, span: Span { start, end: self.last_end } }
    }

    pub(super) fn deepen(&mut self) -> Parsed<()> {
        self.depth += 1;
        if self.depth > MAX_NESTING {
            return Err(too_many("levels of nesting", MAX_NESTING).at(self.peek()?.1));
        }
        Ok(())
    }

    pub(super) fn sequence(&mut self) -> Parsed {
        let first = self.expression()?;
        if !self.eat(",")? {
            return Ok(first);
        }
        let start = first.span.start;
        let mut items = vec![first, self.expression()?];
        while self.eat(",")? {
            items.push(self.expression()?);
        }
        Ok(self.node(start, Syntax::Sequence(items)))
    }

    /// The items up to the closing bracket.
    pub(super) fn items(&mut self, close: &'static str) -> Parsed<Vec<Node>> {
        let mut items = Vec::new();
        while !self.eat(close)? {
            if !items.is_empty() && !self.eat(",")? {
                return Err(self.expected(&format!("`,` or `{close}`")));
            }
            items.push(self.expression()?);
        }
        Ok(items)
    }

    pub(super) fn expression(&mut self) -> Parsed {
        self.deepen()?;
        let mut node = self.chain(OR)?;
        if self.eat("->")? {
            let start = node.span.start;
            let head = if let Syntax::Sequence(nodes) = node.kind { nodes } else { vec![node] };
            let body = if self.peek()?.0 == Token::Word("if") {
                self.unterminated()?
            } else {
                let value = self.expression()?;
                let span = value.span;
                Statement {
                    action: Action::Evaluate { targets: Vec::new(), value },
                    span,
                    shown: true,
                }
            };
            node =
                self.function(start, head, Definition { body: vec![body], ..Default::default() })?;
        }
        self.depth -= 1;
        Ok(node)
    }

    /// The tokens in `span`, with one space wherever they had blanks or comments between them.
    pub(super) fn one_line(&self, span: Span) -> String {
        let (mut lexer, mut text) = (Lexer::new(self.text(span), span.start), String::new());
        let mut end = span.start;
        while let Some((_, next)) = lexer.next().ok().filter(|next| next.0 != Token::End) {
            text.extend([
                if next.start > end && !text.is_empty() { " " } else { "" },
                self.text(next),
            ]);
            end = next.end;
        }
        text
    }

    /// The next operator and its level, without taking it.
    fn operator(&mut self) -> Parsed<Option<(usize, Operator)>> {
        Ok(Some(match self.peek()?.0 {
            Token::Word("or") => (OR, Operator::Or),
            Token::Word("and") => (AND, Operator::And),
            Token::Sign("$") => (REPEAT, Operator::Repeat),
            Token::Sign("=") => (RELATION, Operator::Equal),
            Token::Sign("<>") => (RELATION, Operator::Unequal),
            Token::Sign("<") => (RELATION, Operator::Less),
            Token::Sign("<=") => (RELATION, Operator::AtMost),
            Token::Sign(">") => (RELATION, Operator::Greater),
            Token::Sign(">=") => (RELATION, Operator::AtLeast),
            Token::Sign(name @ "::") | Token::Word(name @ ("in" | "subset")) => {
                (RELATION, Operator::Named(name.into()))
            }
            Token::Sign("..") => (RANGE, Operator::Range),
            Token::Word(name @ ("union" | "minus" | "mod")) => {
                (UNION, Operator::Named(name.into()))
            }
            Token::Sign("+") => (SUM, Operator::Add),
            Token::Sign("-") => (SUM, Operator::Subtract),
            Token::Ampersand(name) => (AMPERSAND, Operator::Named(name.into())),
            Token::Sign("*") => (PRODUCT, Operator::Multiply),
            Token::Sign("/") => (PRODUCT, Operator::Divide),
            Token::Sign("@") => (PRODUCT, Operator::Compose),
            Token::Word(name @ "intersect") => (PRODUCT, Operator::Named(name.into())),
            Token::Sign("^") => (POWER, Operator::Power),
            _ => return Ok(None),
        }))
    }

    /// An expression whose operators are of the level `least` or tighter.
    fn chain(&mut self, least: usize) -> Parsed {
        let start = self.peek()?.1.start;
        let mut node = self.prefixed(least)?;
        while let Some((level, _)) = self.operator()?.filter(|next| next.0 >= least) {
            let mut rest = Vec::new();
            while let Some((_, operator)) = self.operator()?.filter(|next| next.0 == level) {
                let span = self.advance()?;
                if !rest.is_empty() && matches!(level, REPEAT | RELATION | RANGE | POWER) {
                    let message = format!("a second `{}` needs parentheses", self.text(span));
                    return Err(Mistake::new(message).at(span));
                }
                rest.push((operator, span, self.chain(level + 1)?));
            }
            node = self.node(start, Syntax::Chain(Box::new(node), rest));
        }
        Ok(node)
    }

    fn prefixed(&mut self, least: usize) -> Parsed {
        let (token, Span { start, .. }) = self.peek()?;
        let level = match token {
            Token::Sign("-" | "+") => least.max(POWER),
            Token::Word("not") if least <= REPEAT => REPEAT,
            _ => return self.postfix(),
        };
        self.advance()?;
        self.deepen()?;
        let operand = self.chain(level)?;
        self.depth -= 1;
        Ok(match token {
            Token::Sign("+") => operand,
            Token::Sign(_) => self.node(start, Syntax::Negate(operand.into())),
            _ => self.node(start, Syntax::Not(operand.into())),
        })
    }

    fn postfix(&mut self) -> Parsed {
        let (depth, mut node) = (self.depth, self.atom()?);
        loop {
            let start = node.span.start;
            let kind = if self.eat("(")? {
                Syntax::Call(Box::new(node), self.items(")")?)
            } else if self.eat("[")? {
                Syntax::Index(Box::new(node), self.items("]")?)
            } else if self.eat("!")? {
                Syntax::Call(
                    self.node(start, Syntax::Unevaluated("factorial".into())).into(),
                    vec![node],
                )
            } else {
                self.depth = depth;
                return Ok(node);
            };
            node = self.node(start, kind);
            self.deepen()?;
        }
    }

    pub(super) fn name(&mut self) -> Parsed<Option<Rc<str>>> {
        match self.peek()?.0 {
            Token::Word(word) if is_reserved(word) => Ok(None),
            Token::Word(name) | Token::Quoted(name) | Token::Ampersand(name) => {
                self.advance().map(|_| Some(name.into()))
            }
            _ => Ok(None),
        }
    }

    fn atom(&mut self) -> Parsed {
        let (token, Span { start, .. }) = self.peek()?;
        let kind = if let Some(name) = self.name()? {
            self.joined(self.node(start, Syntax::Name(name)))?
        } else if let Token::String(text) = token {
            self.advance()?;
            self.joined(self.node(start, Syntax::String(unescape(text).into())))?
        } else if self.eat("{")? {
            Syntax::Set(self.items("}")?)
        } else if let Token::Number(digits) = token {
            self.advance().map(|_| Syntax::Number(digits.into()))?
        } else if let Token::Sign(ditto @ ("%" | "%%" | "%%%")) = token {
            self.advance().map(|_| Syntax::Ditto(ditto.len() - 1))?
        } else if self.eat("[")? {
            Syntax::List(self.items("]")?)
        } else if self.eat("(")? {
            <[Node; 1]>::try_from(self.items(")")?)
                .map_or_else(Syntax::Sequence, |[only]| only.kind)
        } else if self.eat("'")? {
            self.quotation()?
        } else if self.eat_word("proc")? {
            return self.procedure(start);
        } else {
            return Err(self.expected("an expression"));
        };
        Ok(self.node(start, kind))
    }

    /// After the opening quote. A second pair of quotes undoes the first.
    fn quotation(&mut self) -> Parsed<Syntax> {
        let twice = self.eat("'")?;
        let inner = self.sequence()?;
        (0..=usize::from(twice)).try_for_each(|_| self.expect("'"))?;
        Ok(match inner.kind {
            kind if twice => kind,
            Syntax::Name(name) => Syntax::Unevaluated(name),
            _ => {
                let text = self.one_line(inner.span).into();
                Syntax::Quoted(inner.into(), text)
            }
        })
    }

    fn joined(&mut self, first: Node) -> Parsed<Syntax> {
        let mut parts = Vec::new();
        loop {
            if let Some((digits, span)) = self.lexer.joined_digits() {
                (self.ahead, self.last_end) = (None, span.end);
                parts.push(Node { kind: Syntax::Number(digits.into()), span });
            } else if self.eat(".")? || self.eat("||")? {
                let (token, Span { start, .. }) = self.peek()?;
                let kind = match (self.name()?, token) {
                    (Some(part), _) => Syntax::Name(part),
                    (_, Token::Number(digits)) => {
                        self.advance().map(|_| Syntax::Number(digits.into()))?
                    }
                    (_, Token::String(text)) => {
                        self.advance().map(|_| Syntax::String(unescape(text).into()))?
                    }
                    _ if self.eat("(")? => Syntax::Sequence(self.items(")")?),
                    _ => return Err(self.expected("a name or a number to join")),
                };
                parts.push(self.node(start, kind));
            } else {
                return Ok(if parts.is_empty() {
                    first.kind
                } else {
                    Syntax::Join(first.into(), parts)
                });
            }
        }
    }
}

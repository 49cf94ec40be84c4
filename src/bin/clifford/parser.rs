//! Reads one statement at a time.

use std::rc::Rc;

use crate::lexer::{Lexer, Token};
use crate::limits::{MAX_NESTING, too_many};
use crate::mistake::{Mistake, Span};
use crate::syntax::{Definition, Kind, Node, Operator, Statement};

/// Maple's reserved words. They are never names, so that a loop is not read as a misprint.
const RESERVED: &str = "and assuming break by catch description do done elif else end error export \
    fi finally for from global if implies in intersect local minus mod module next not od option \
    options or proc quit read restart return save stop subset then to try union use while xor";

/// Operators bind tighter at each level.
const RELATION: usize = 0;
const SUM: usize = 2;
const POWER: usize = 5;

pub fn is_reserved(word: &str) -> bool {
    RESERVED.split(' ').any(|reserved| reserved == word)
}

pub struct Parser<'a> {
    text: &'a str,
    start: usize,
    lexer: Lexer<'a>,
    /// The end of the last token that was taken.
    last_end: usize,
    /// The next token, once it has been looked at, and the lexer after it.
    ahead: Option<(Token<'a>, Span, Lexer<'a>)>,
    depth: usize,
}

type Parsed<T = Node> = Result<T, Mistake>;

impl<'a> Parser<'a> {
    /// For text whose first byte has the place `start`.
    pub fn new(text: &'a str, start: usize) -> Self {
        Self { text, start, lexer: Lexer::new(text, start), last_end: start, ahead: None, depth: 0 }
    }

    /// Whether `text` stops in the middle of a statement.
    pub fn is_unfinished(text: &'a str) -> bool {
        let mut parser = Self::new(text, 0);
        let mistake = std::iter::from_fn(|| parser.statement().transpose()).find_map(Result::err);
        mistake.is_some_and(|mistake| mistake.is_unfinished())
    }

    /// The next statement, or `None` at the end.
    pub fn statement(&mut self) -> Parsed<Option<Statement>> {
        while self.eat(";")? || self.eat(":")? {}
        let (token, span) = self.peek()?;
        Ok(Some(match token {
            Token::End => return Ok(None),
            Token::Help(topic) => {
                self.advance()?;
                Statement::Help(topic.trim_end_matches([';', ':']).trim_matches('`').into(), span)
            }
            Token::Word("quit" | "done" | "stop") => self.advance().map(|_| Statement::Quit)?,
            Token::Word("restart") => {
                self.advance()?;
                Statement::Restart { shown: self.terminator()? }
            }
            _ => {
                let (mut targets, mut value) = (Vec::new(), self.sequence()?);
                if self.eat(":=")? {
                    targets = match value.kind {
                        Kind::Sequence(nodes) if !nodes.is_empty() => nodes,
                        _ => vec![value],
                    };
                    value = self.sequence()?;
                }
                Statement::Evaluate { targets, value, shown: self.terminator()? }
            }
        }))
    }

    fn terminator(&mut self) -> Parsed<bool> {
        if self.eat(";")? || self.peek()?.0 == Token::End {
            return Ok(true);
        }
        if self.eat(":")? { Ok(false) } else { Err(self.expected("an operator, `;` or `:`")) }
    }

    fn peek(&mut self) -> Parsed<(Token<'a>, Span)> {
        if let Some((token, span, _)) = self.ahead {
            return Ok((token, span));
        }
        let mut lexer = self.lexer.clone();
        let (token, span) = lexer.next()?;
        self.ahead = Some((token, span, lexer));
        Ok((token, span))
    }

    fn advance(&mut self) -> Parsed<Span> {
        let (_, span) = self.peek()?;
        if let Some((.., lexer)) = self.ahead.take() {
            (self.lexer, self.last_end) = (lexer, span.end);
        }
        Ok(span)
    }

    fn eat_token(&mut self, token: Token<'_>) -> Parsed<bool> {
        if self.peek()?.0 == token { self.advance().map(|_| true) } else { Ok(false) }
    }

    fn eat(&mut self, sign: &'static str) -> Parsed<bool> {
        self.eat_token(Token::Sign(sign))
    }

    fn expect(&mut self, sign: &'static str) -> Parsed<()> {
        if self.eat(sign)? { Ok(()) } else { Err(self.expected(&format!("`{sign}`"))) }
    }

    fn expected(&mut self, what: &str) -> Mistake {
        match self.peek() {
            Err(mistake) => mistake,
            Ok((Token::End, _)) => {
                let end = Span { start: self.last_end, end: self.last_end };
                Mistake::new(format!("expected {what}, but the input ends")).unfinished().at(end)
            }
            Ok((Token::Word(word), span)) if is_reserved(word) && word != "end" => {
                Mistake::unsupported(&format!("`{word}`")).at(span)
            }
            Ok((Token::Sign(sign @ ("::" | "<=" | ">=" | "||")), span)) => {
                Mistake::unsupported(&format!("`{sign}`")).at(span)
            }
            Ok((_, span)) => {
                Mistake::new(format!("expected {what}, but found `{}`", self.text(span))).at(span)
            }
        }
    }

    fn text(&self, span: Span) -> &'a str {
        &self.text[span.start - self.start..span.end - self.start]
    }

    fn node(&self, start: usize, kind: Kind) -> Node {
        Node { kind, span: Span { start, end: self.last_end } }
    }

    fn deepen(&mut self) -> Parsed<()> {
        self.depth += 1;
        if self.depth > MAX_NESTING {
            return Err(too_many("levels of nesting", MAX_NESTING).at(self.peek()?.1));
        }
        Ok(())
    }

    fn sequence(&mut self) -> Parsed {
        let first = self.expression()?;
        if !self.eat(",")? {
            return Ok(first);
        }
        let start = first.span.start;
        let mut items = vec![first, self.expression()?];
        while self.eat(",")? {
            items.push(self.expression()?);
        }
        Ok(self.node(start, Kind::Sequence(items)))
    }

    /// The items up to the closing bracket.
    fn items(&mut self, close: &'static str) -> Parsed<Vec<Node>> {
        let mut items = Vec::new();
        while !self.eat(close)? {
            if !items.is_empty() && !self.eat(",")? {
                return Err(self.expected(&format!("`,` or `{close}`")));
            }
            items.push(self.expression()?);
        }
        Ok(items)
    }

    fn expression(&mut self) -> Parsed {
        self.deepen()?;
        let mut node = self.chain(RELATION)?;
        if self.eat("->")? {
            let start = node.span.start;
            let head = if let Kind::Sequence(nodes) = node.kind { nodes } else { vec![node] };
            let body = self.expression()?;
            node = self.function(start, head, body)?;
        }
        self.depth -= 1;
        Ok(node)
    }

    fn function(&self, start: usize, head: Vec<Node>, body: Node) -> Parsed {
        let parameters = head.into_iter().map(|node| match node.kind {
            Kind::Name(name) => Ok(name),
            _ => Err(Mistake::new("a parameter must be a name").at(node.span)),
        });
        let lines = self.text(Span { start, end: self.last_end }).lines();
        let code = lines.filter_map(|line| {
            let mut quoted = false;
            let starts_comment = move |c| {
                quoted ^= c == '`';
                c == '#' && !quoted
            };
            line.trim_start_matches([' ', '>']).split(starts_comment).next()
        });
        let text = code.flat_map(str::split_whitespace).collect::<Vec<_>>().join(" ");
        let definition = Definition { parameters: parameters.collect::<Parsed<_>>()?, body, text };
        Ok(self.node(start, Kind::Function(Rc::new(definition))))
    }

    fn operator(&mut self, level: usize) -> Parsed<Option<(Operator, Span)>> {
        let operator = match (level, self.peek()?.0) {
            (RELATION, Token::Sign("=")) => Operator::Equal,
            (RELATION, Token::Sign("<>")) => Operator::Unequal,
            (1, Token::Sign("..")) => Operator::Range,
            (SUM, Token::Sign("+")) => Operator::Add,
            (SUM, Token::Sign("-")) => Operator::Subtract,
            (3, Token::Ampersand(name)) => Operator::Ampersand(name.into()),
            (4, Token::Sign("*")) => Operator::Multiply,
            (4, Token::Sign("/")) => Operator::Divide,
            (POWER, Token::Sign("^")) => Operator::Power,
            _ => return Ok(None),
        };
        Ok(Some((operator, self.advance()?)))
    }

    fn chain(&mut self, level: usize) -> Parsed {
        let (token, span) = self.peek()?;
        if let (POWER.., Token::Sign(sign @ ("-" | "+"))) = (level, token) {
            self.advance()?;
            self.deepen()?;
            let operand = self.chain(level)?;
            self.depth -= 1;
            let negated = |operand| self.node(span.start, Kind::Negate(Box::new(operand)));
            return Ok(if sign == "-" { negated(operand) } else { operand });
        } else if level > POWER {
            return self.postfix();
        }
        let (first, mut rest) = (self.chain(level + 1)?, Vec::new());
        while let Some((operator, span)) = self.operator(level)? {
            if !rest.is_empty() && !(SUM..POWER).contains(&level) {
                let message = format!("a second `{}` needs parentheses", self.text(span));
                return Err(Mistake::new(message).at(span));
            }
            rest.push((operator, span, self.chain(level + 1)?));
        }
        Ok(if rest.is_empty() {
            first
        } else {
            self.node(span.start, Kind::Chain(Box::new(first), rest))
        })
    }

    fn postfix(&mut self) -> Parsed {
        let (depth, mut node) = (self.depth, self.atom()?);
        loop {
            let start = node.span.start;
            let kind = if self.eat("(")? {
                Kind::Call(Box::new(node), self.items(")")?)
            } else if self.eat("[")? {
                Kind::Index(Box::new(node), self.items("]")?)
            } else {
                self.depth = depth;
                return Ok(node);
            };
            node = self.node(start, kind);
            self.deepen()?;
        }
    }

    fn name(&mut self) -> Parsed<Option<Rc<str>>> {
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
            self.joined(name)?
        } else if let Token::Number(digits) = token {
            self.advance().map(|_| Kind::Number(digits.into()))?
        } else if let Token::Sign(ditto @ ("%" | "%%" | "%%%")) = token {
            self.advance().map(|_| Kind::Ditto(ditto.len() - 1))?
        } else if self.eat("[")? {
            Kind::List(self.items("]")?)
        } else if self.eat("(")? {
            <[Node; 1]>::try_from(self.items(")")?).map_or_else(Kind::Sequence, |[only]| only.kind)
        } else if self.eat("'")? {
            match (self.name()?, self.eat("'")?) {
                (Some(name), true) => Kind::Unevaluated(name),
                _ => {
                    return Err(Mistake::unsupported("quoting more than a name").at(self.peek()?.1));
                }
            }
        } else if self.eat_token(Token::Word("proc"))? {
            return self.procedure(start);
        } else {
            return Err(self.expected("an expression"));
        };
        Ok(self.node(start, kind))
    }

    fn joined(&mut self, name: Rc<str>) -> Parsed<Kind> {
        let mut parts = Vec::new();
        loop {
            if let Some((digits, span)) = self.lexer.joined_digits() {
                (self.ahead, self.last_end) = (None, span.end);
                parts.push(Node { kind: Kind::Number(digits.into()), span });
            } else if self.eat(".")? {
                let start = self.peek()?.1.start;
                let kind = match self.name()? {
                    Some(part) => Kind::Name(part),
                    None if self.eat("(")? => Kind::Sequence(self.items(")")?),
                    None => return Err(self.expected("a name or a number to join")),
                };
                parts.push(self.node(start, kind));
            } else {
                return Ok(if parts.is_empty() {
                    Kind::Name(name)
                } else {
                    Kind::Join(name, parts)
                });
            }
        }
    }

    fn procedure(&mut self, start: usize) -> Parsed {
        self.expect("(")?;
        let head = self.items(")")?;
        self.eat(";")?;
        self.eat_token(Token::Word("return"))?;
        let body = self.sequence()?;
        while self.eat(";")? || self.eat(":")? {}
        if !self.eat_token(Token::Word("end"))? {
            return Err(self.expected("`end`").help("a `proc` holds one expression"));
        }
        self.eat_token(Token::Word("proc"))?;
        self.function(start, head, body)
    }
}

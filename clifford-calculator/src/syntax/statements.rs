//! Reads statements, with their loops, branches and procedures.

use std::rc::Rc;

use super::lexer::Token;
use super::parser::{Parsed, Parser};
use super::tree::{Action, Definition, Loop, Node, Operator, Statement, Syntax};
use crate::mistake::{Mistake, Span};

/// The words that end a run of statements.
const CLOSERS: [&str; 5] = ["end", "od", "fi", "elif", "else"];

/// Whether `text` stops in the middle of a statement, so that more input could mend it.
pub fn is_unfinished(text: &str) -> bool {
    first_mistake(text).is_some_and(|mistake| mistake.is_unfinished())
}

/// Whether `text` has no mistake of syntax.
pub fn is_well_formed(text: &str) -> bool {
    first_mistake(text).is_none()
}

fn first_mistake(text: &str) -> Option<Mistake> {
    let text = super::clean(text);
    let mut parser = Parser::new(&text, 0);
    std::iter::from_fn(|| parser.next_statement().transpose()).find_map(Result::err)
}

/// The bytes of the first statement of `text`, once its `;` or `:` is there.
/// A statement that cannot be read reaches to the end of the line of its mistake.
pub fn statement_len(text: &str) -> Option<usize> {
    let mut parser = Parser::new(text, 0);
    let line_end = |from: usize| Some(from + text.get(from..)?.find('\n')? + 1);
    match parser.next_statement() {
        Ok(Some(Statement { action: Action::Help(_), span, .. })) => line_end(span.end),
        Ok(Some(statement)) => Some(parser.last_end).filter(|&end| end > statement.span.end),
        Err(mistake) if !mistake.is_unfinished() => line_end(mistake.span()?.start),
        _ => None,
    }
}

impl Parser<'_> {
    /// The next statement, or `None` at the end.
    pub fn next_statement(&mut self) -> Parsed<Option<Statement>> {
        while self.eat(";")? || self.eat(":")? {}
        if self.peek()?.0 == Token::End { Ok(None) } else { self.statement().map(Some) }
    }

    fn statement(&mut self) -> Parsed<Statement> {
        let nested = self.depth > 0;
        let mut statement = self.unterminated()?;
        if matches!(statement.action, Action::Help(_)) || self.eat(";")? {
            return Ok(statement);
        } else if self.eat(":")? {
            statement.shown = false;
        } else if self.peek()?.0 != Token::End && !(nested && self.at_closer()?) {
            return Err(self.expected("an operator, `;` or `:`"));
        }
        Ok(statement)
    }

    pub(super) fn unterminated(&mut self) -> Parsed<Statement> {
        let (token, Span { start, .. }) = self.peek()?;
        let action = match token {
            Token::Help(topic) => {
                self.advance()?;
                Action::Help(topic.trim_end_matches([';', ':']).trim_matches('`').into())
            }
            Token::Word("for" | "from" | "by" | "to" | "while" | "do") => self.repetition()?,
            Token::Word("if") => self.branches()?,
            Token::Word("quit" | "done" | "stop") => self.advance().map(|_| Action::Quit)?,
            Token::Word("restart") => self.advance().map(|_| Action::Restart)?,
            Token::Word("break") => self.advance().map(|_| Action::Break)?,
            Token::Word("next") => self.advance().map(|_| Action::Next)?,
            Token::Word("error") => Action::Fail(self.advance().and_then(|_| self.sequence())?),
            Token::Word("read") => Action::Read(self.advance().and_then(|_| self.expression())?),
            Token::Word("return") => {
                self.advance()?;
                let bare = self.at_closer()? || matches!(self.peek()?.0, Token::Sign(";" | ":"));
                Action::Return(if bare { None } else { Some(self.sequence()?) })
            }
            _ => self.assignment()?,
        };
        Ok(Statement { action, span: Span { start, end: self.last_end }, shown: true })
    }

    fn assignment(&mut self) -> Parsed<Action> {
        let first = self.sequence()?;
        if !self.eat(":=")? {
            return Ok(Action::Evaluate { targets: Vec::new(), value: first });
        }
        let targets = match first.kind {
            Syntax::Sequence(nodes) if !nodes.is_empty() => nodes,
            _ => vec![first],
        };
        for target in &targets {
            if let Syntax::Name(name) = &target.kind {
                self.assigned.insert(name.clone());
            }
        }
        Ok(Action::Evaluate { targets, value: self.sequence()? })
    }

    fn at_closer(&mut self) -> Parsed<bool> {
        Ok(matches!(self.peek()?.0, Token::Word(word) if CLOSERS.contains(&word)))
    }

    /// The statements up to a closing word or the end.
    fn block(&mut self) -> Parsed<Vec<Statement>> {
        self.deepen()?;
        let mut statements = Vec::new();
        loop {
            while self.eat(";")? || self.eat(":")? {}
            if self.at_closer()? || self.peek()?.0 == Token::End {
                self.depth -= 1;
                return Ok(statements);
            }
            statements.push(self.statement()?);
        }
    }

    /// Takes `short`, or `end`, or `end` and `opener`.
    fn close(&mut self, opener: &str, short: Option<&str>) -> Parsed<()> {
        if self.eat_word("end")? {
            self.eat_word(opener)?;
        } else if !short.map_or(Ok(false), |short| self.eat_word(short))? {
            return Err(self.expected(&format!("`end {opener}`")));
        }
        Ok(())
    }

    fn expect_word(&mut self, word: &str) -> Parsed<()> {
        if self.eat_word(word)? { Ok(()) } else { Err(self.expected(&format!("`{word}`"))) }
    }

    fn branches(&mut self) -> Parsed<Action> {
        let mut branches = Vec::new();
        while self.eat_word(if branches.is_empty() { "if" } else { "elif" })? {
            let condition = self.expression()?;
            self.expect_word("then")?;
            branches.push((Some(condition), self.block()?));
        }
        if self.eat_word("else")? {
            branches.push((None, self.block()?));
        }
        self.close("if", Some("fi"))?;
        Ok(Action::If(branches))
    }

    fn repetition(&mut self) -> Parsed<Action> {
        let mut parts = Loop::default();
        if self.eat_word("for")? {
            let variable = self.name()?.ok_or_else(|| self.expected("a name"))?;
            self.assigned.insert(variable.clone());
            parts.variable = Some(variable);
        }
        if self.eat_word("in")? {
            parts.items = Some(self.sequence()?);
        }
        loop {
            let counts = parts.items.is_none();
            let clause = match self.peek()?.0 {
                Token::Word("from") if counts && parts.from.is_none() => &mut parts.from,
                Token::Word("by") if counts && parts.by.is_none() => &mut parts.by,
                Token::Word("to") if counts && parts.to.is_none() => &mut parts.to,
                Token::Word("while") if parts.condition.is_none() => &mut parts.condition,
                _ => break,
            };
            self.advance()?;
            *clause = Some(self.expression()?);
        }
        self.expect_word("do")?;
        parts.body = self.block()?;
        self.close("do", Some("od"))?;
        Ok(Action::Loop(parts.into()))
    }

    /// After `proc`.
    pub(super) fn procedure(&mut self, start: usize) -> Parsed {
        self.expect("(")?;
        let (head, mut definition) = (self.items(")")?, Definition::default());
        let mut globals = Vec::new();
        loop {
            while self.eat(";")? || self.eat(":")? {}
            if self.eat_word("local")? {
                definition.locals.extend(self.names()?);
            } else if self.eat_word("global")? {
                globals.extend(self.names()?);
            } else if self.eat_word("option")? || self.eat_word("options")? {
                definition.remembers |= self.names()?.iter().any(|name| &**name == "remember");
            } else if self.eat_word("description")? {
                self.sequence()?;
            } else {
                break;
            }
        }
        let outer = std::mem::take(&mut self.assigned);
        definition.body = self.block()?;
        let assigned = std::mem::replace(&mut self.assigned, outer).into_iter();
        definition.undeclared = assigned.filter(|name| !globals.contains(name)).collect();
        self.close("proc", None)?;
        self.function(start, head, definition)
    }

    /// A list of declared names. Their types are read and not checked.
    fn names(&mut self) -> Parsed<Vec<Rc<str>>> {
        let mut names = Vec::new();
        while names.is_empty() || self.eat(",")? {
            names.push(declared(self.expression()?)?.0);
        }
        Ok(names)
    }

    /// Completes a definition with its parameters and its text.
    pub(super) fn function(&self, start: usize, head: Vec<Node>, rest: Definition) -> Parsed {
        let parameters = head.into_iter().map(declared).collect::<Parsed<_>>()?;
        let text = self.one_line(Span { start, end: self.last_end });
        Ok(self.node(start, Syntax::Function(Rc::new(Definition { parameters, text, ..rest }))))
    }
}

/// `name` or `name::type`.
fn declared(node: Node) -> Parsed<(Rc<str>, Option<Node>)> {
    let (name, kind) = match node.kind {
        Syntax::Chain(name, mut rest) => match (rest.pop(), rest.is_empty()) {
            (Some((Operator::Named(sign), _, kind)), true) if &*sign == "::" => {
                (name.kind, Some(kind))
            }
            _ => (Syntax::Sequence(Vec::new()), None),
        },
        other => (other, None),
    };
    match name {
        Syntax::Name(name) => Ok((name, kind)),
        _ => Err(Mistake::new("a parameter or a local variable must be a name").at(node.span)),
    }
}

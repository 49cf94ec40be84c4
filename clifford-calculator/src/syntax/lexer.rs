//! Splits text into tokens, and forgives what pasting and word processors do to it.

use crate::mistake::{Mistake, Span};

/// What `with` accepts. Their functions are always there.
pub const PACKAGES: [&str; 9] = [
    "Clifford", "Cliff5", "Cliplus", "Cli5plus", "Octonion", "Bigebra", "GTP", "linalg", "CLIFFORD",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Token<'a> {
    Number(&'a str),
    /// A name, or a word such as `proc`.
    Word(&'a str),
    /// The text between backquotes.
    Quoted(&'a str),
    /// The text between double quotes, with its escapes.
    String(&'a str),
    /// An operator such as `&c`.
    Ampersand(&'a str),
    /// The rest of a line that starts with `?`.
    Help(&'a str),
    Sign(&'static str),
    End,
}

/// Longer signs come first.
const SIGNS: [&str; 34] = [
    "%%%", "%%", ":=", "::", "..", "->", "<>", "<=", ">=", "||", "**", "%", ";", ":", ",", ".",
    "=", "+", "-", "*", "/", "^", "(", ")", "[", "]", "'", "{", "}", "<", ">", "$", "@", "!",
];

#[derive(Clone)]
pub struct Lexer<'a> {
    rest: &'a str,
    /// The place of the text's end.
    end: usize,
    at_line_start: bool,
}

pub fn is_name_part(c: char) -> bool {
    c.is_alphabetic() || c.is_ascii_digit() || c == '_'
}

/// Where the name that `text` ends with starts, so that it can be completed.
pub fn completion_start(text: &str) -> usize {
    let before = text.trim_end_matches(is_name_part);
    before.strip_suffix('&').unwrap_or(before).len()
}

fn prefix_len(text: &str, keep: impl Fn(char) -> bool) -> usize {
    text.find(|c| !keep(c)).unwrap_or(text.len())
}

fn line_len(text: &str) -> usize {
    prefix_len(text, |c| c != '\n')
}

impl<'a> Lexer<'a> {
    /// For text whose first byte has the place `start`.
    pub fn new(text: &'a str, start: usize) -> Self {
        Self { rest: text, end: start + text.len(), at_line_start: true }
    }

    fn place(&self) -> usize {
        self.end - self.rest.len()
    }

    fn take(&mut self, len: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(len);
        self.rest = rest;
        taken
    }

    pub fn next(&mut self) -> Result<(Token<'a>, Span), Mistake> {
        self.skip_blanks();
        self.at_line_start = false;
        // `Clifford:-cmul` is `cmul`, and not a statement `Clifford:` and a negative.
        let after = PACKAGES.iter().filter_map(|package| self.rest.strip_prefix(package));
        if let Some(member) = after.filter_map(|rest| rest.strip_prefix(":-")).next() {
            self.rest = member.trim_start_matches(' ');
        }
        let start = self.place();
        let token = self.token();
        let span = Span { start, end: self.place() };
        token.map(|token| (token, span)).map_err(|mistake| mistake.at(span))
    }

    fn skip_blanks(&mut self) {
        while let Some(c) = self.rest.chars().next() {
            match c {
                '#' => {
                    self.take(line_len(self.rest));
                    continue;
                }
                '\n' => self.at_line_start = true,
                '>' if self.at_line_start => {}
                // LaTeX's `\%`, and Maple's mark for a continued line.
                '\\' if self.rest[1..].starts_with(['%', '\n']) => {}
                '\u{feff}' | '\u{1a}' | '\u{200b}'..='\u{200f}' | '\u{2060}' => {}
                _ if c.is_whitespace() => {}
                _ => return,
            }
            self.take(c.len_utf8());
        }
    }

    fn token(&mut self) -> Result<Token<'a>, Mistake> {
        let Some(first) = self.rest.chars().next() else { return Ok(Token::End) };
        let after = &self.rest[first.len_utf8()..];
        let digit_follows = after.starts_with(|c: char| c.is_ascii_digit());
        Ok(match first {
            '0'..='9' => self.number()?,
            '.' if digit_follows => self.number()?,
            '?' => Token::Help(self.take(line_len(self.rest))[1..].trim()),
            '&' if after.starts_with(is_name_part) => {
                Token::Ampersand(self.take(1 + prefix_len(after, is_name_part)))
            }
            '&' if after.starts_with('*') => Token::Ampersand(self.take(2)),
            '"' => self.string()?,
            '`' => {
                let len = prefix_len(after, |c| c != '`' && !c.is_control());
                self.take(1);
                if !after[len..].starts_with('`') {
                    return Err(Mistake::new("this backquote is not closed on its line"));
                }
                Token::Quoted(&self.take(len + 1)[..len])
            }
            _ if is_name_part(first) => Token::Word(self.take(prefix_len(self.rest, is_name_part))),
            _ => Token::Sign(self.sign(first)?),
        })
    }

    fn sign(&mut self, first: char) -> Result<&'static str, Mistake> {
        if let Some(sign) = SIGNS.into_iter().find(|sign| self.rest.starts_with(sign)) {
            self.take(sign.len());
            return Ok(if sign == "**" { "^" } else { sign });
        }
        self.take(first.len_utf8());
        Ok(match first {
            '\u{2212}' | '\u{2010}'..='\u{2014}' => match self.rest.strip_prefix('>') {
                Some(rest) => {
                    self.rest = rest;
                    "->"
                }
                None => "-",
            },
            '\u{2192}' => "->",
            '\u{2026}' => "..",
            '\u{2018}' | '\u{2019}' => "'",
            '\u{fffd}' => return Err(Mistake::new("this is not UTF-8 or UTF-16 text")),
            _ => return Err(Mistake::unsupported(&format!("`{}`", first.escape_debug()))),
        })
    }

    fn string(&mut self) -> Result<Token<'a>, Mistake> {
        self.take(1);
        let mut escaped = false;
        let closes = |c| {
            let closes = !escaped && matches!(c, '"' | '\n');
            escaped = !escaped && c == '\\';
            closes
        };
        match self.rest.find(closes).filter(|&len| self.rest[len..].starts_with('"')) {
            Some(len) => Ok(Token::String(&self.take(len + 1)[..len])),
            None => Err(Mistake::new("this string is not closed on its line")),
        }
    }

    fn number(&mut self) -> Result<Token<'a>, Mistake> {
        let text = self.rest;
        let digits = |from: usize| from + prefix_len(&text[from..], |c| c.is_ascii_digit());
        let mut len = digits(0);
        if text[len..].starts_with('.') && !text[len..].starts_with("..") {
            len = digits(len + 1);
        }
        let marks = ["e-", "e+", "E-", "E+", "E"];
        if let Some(mark) = marks.into_iter().find(|mark| text[len..].starts_with(mark))
            && digits(len + mark.len()) > len + mark.len()
        {
            len = digits(len + mark.len());
        }
        let number = self.take(len);
        let name = self.take(prefix_len(self.rest, is_name_part));
        if name.is_empty() {
            return Ok(Token::Number(number));
        }
        let power = name.strip_prefix('e').filter(|digits| digits.parse::<u32>().is_ok());
        let or = power.map(|power| format!(", or `{number}E{power}` for a power of ten"));
        Err(Mistake::new("a number runs into a name")
            .help(format!("write `{number}*{name}`{}", or.unwrap_or_default())))
    }

    /// Reads the digits of `x.1`, which would otherwise start a decimal.
    pub fn joined_digits(&mut self) -> Option<(&'a str, Span)> {
        let len = prefix_len(self.rest.strip_prefix('.')?, |c| c.is_ascii_digit());
        let start = self.place();
        (len > 0).then(|| (&self.take(1 + len)[1..], Span { start, end: self.place() }))
    }
}

/// The text of a string, with `\n`, `\t`, `\"` and `\\` replaced. Other backslashes stay.
pub fn unescape(text: &str) -> String {
    let (mut out, mut chars) = (String::new(), text.chars());
    while let Some(c) = chars.next() {
        match (c == '\\').then(|| chars.next()).flatten() {
            None => out.push(c),
            Some('n') => out.push('\n'),
            Some('t') => out.push('\t'),
            Some('\n') => {}
            Some(quoted @ ('"' | '\\')) => out.push(quoted),
            Some(other) => out.extend([c, other]),
        }
    }
    out
}

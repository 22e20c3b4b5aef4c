//! Reading a formula.
//!
//! ```text
//! sum     = product {("+" | "-") product}
//! product = signed {("*" | "/") signed}
//! signed  = ("+" | "-") signed | atom [("^" | "**") signed]
//! atom    = number | name | name "(" sum {"," sum} ")" | "(" sum ")"
//! ```

use crate::expression::{CONSTANTS, DELTA, Expression, FUNCTIONS, Operation, power};
use std::borrow::Cow;
use yanglee_ron::{Mistake, suggestion};

/// The longest expression accepted, in bytes.
pub const MAX_EXPRESSION_LENGTH: usize = 4096;
/// The deepest nesting accepted in an expression.
pub const MAX_EXPRESSION_NESTING: usize = 64;

/// The place in the cell, which a formula takes after its spins.
pub(crate) const COORDINATES: [&str; 2] = ["x", "y"];

const MINUS: [&str; 2] = ["-", "\u{2212}"];

/// The names that an expression may use, and the file that it stands in.
#[derive(Clone, Copy)]
pub(crate) struct Scope<'a> {
    pub file: &'a str,
    pub spins: &'a [&'a str],
    pub parameters: &'a [&'a str],
}

impl<'a> Scope<'a> {
    /// Reads `formula`, a slice of the file.
    pub fn parse(self, formula: &'a str) -> Result<Expression, Mistake> {
        let Cow::Owned(text) = yanglee_ron::text_of(formula) else { return self.read(formula) };
        Scope { file: &text, ..self }.read(&text).map_err(|mistake| {
            // A line continuation drops only a backslash and blanks, so count the other characters.
            let lines = text.split('\n').take(mistake.line - 1).flat_map(str::chars);
            let last = text.split('\n').nth(mistake.line - 1).unwrap_or_default();
            let counts = |c: char| !(c.is_whitespace() || "\\\"".contains(c));
            let before = lines.chain(last.chars().take(mistake.column - 1)).filter(|&c| counts(c));
            let place = formula.match_indices(counts).nth(before.count()).map_or(0, |(at, _)| at);
            let mut moved = Mistake::at(self.file, &formula[place..], mistake.message);
            moved.fix = mistake.fix;
            moved
        })
    }

    fn read(self, formula: &'a str) -> Result<Expression, Mistake> {
        let mut parser = Parser { scope: self, rest: formula, depth: 0, operations: Vec::new() };
        if formula.len() > MAX_EXPRESSION_LENGTH {
            let message = format!("the expression is longer than {MAX_EXPRESSION_LENGTH} bytes");
            return Err(parser.mistake(message));
        }
        parser.sum()?;
        if parser.rest.is_empty() { Ok(Expression(parser.operations)) } else { Err(parser.stray()) }
    }
}

pub(crate) fn is_name_part(c: char) -> bool {
    c.is_alphabetic() || c.is_ascii_digit() || c == '_'
}

struct Parser<'a> {
    scope: Scope<'a>,
    rest: &'a str,
    depth: usize,
    operations: Vec<Operation>,
}

impl<'a> Parser<'a> {
    fn sum(&mut self) -> Result<(), Mistake> {
        self.product()?;
        loop {
            let operation = if self.eat(&["+"]) {
                Operation::Binary(|a, b| a + b)
            } else if self.eat(&MINUS) {
                Operation::Binary(|a, b| a - b)
            } else {
                return Ok(());
            };
            self.product()?;
            self.operations.push(operation);
        }
    }

    fn product(&mut self) -> Result<(), Mistake> {
        self.signed()?;
        loop {
            let operation = if self.eat(&["*"]) {
                Operation::Binary(|a, b| a * b)
            } else if self.eat(&["/"]) {
                Operation::Binary(|a, b| a / b)
            } else {
                return Ok(());
            };
            self.signed()?;
            self.operations.push(operation);
        }
    }

    fn signed(&mut self) -> Result<(), Mistake> {
        self.depth += 1;
        if self.depth > MAX_EXPRESSION_NESTING {
            let message = format!("the expression nests more than {MAX_EXPRESSION_NESTING} deep");
            return Err(self.mistake(message));
        }
        if self.eat(&MINUS) {
            self.signed()?;
            self.operations.push(Operation::Unary(|x| -x));
        } else if self.eat(&["+"]) {
            self.signed()?;
        } else {
            self.atom()?;
            if self.eat(&["^", "**"]) {
                self.signed()?;
                self.operations.push(Operation::Binary(power));
            }
        }
        self.depth -= 1;
        Ok(())
    }

    fn atom(&mut self) -> Result<(), Mistake> {
        if self.eat(&["("]) {
            self.sum()?;
            return self.close();
        }
        let operation = match self.rest.chars().next() {
            Some('0'..='9' | '.') => self.number()?,
            Some(first) if is_name_part(first) => {
                let name = self.take(self.rest.find(|c| !is_name_part(c)));
                if self.eat(&["("]) { self.call(name)? } else { self.variable(name)? }
            }
            _ => return Err(self.mistake("expected a number, a name or `(`")),
        };
        self.operations.push(operation);
        Ok(())
    }

    fn number(&mut self) -> Result<Operation, Mistake> {
        let mut previous = ' ';
        let end = self.rest.find(|c: char| {
            let exponent_sign = "+-".contains(c) && "eE".contains(previous);
            previous = c;
            !(is_name_part(c) || c == '.' || exponent_sign)
        });
        let text = self.take(end);
        text.parse().map(Operation::Number).map_err(|error| {
            let mistake = Mistake::at(self.scope.file, text, format!("{error}"));
            if text.parse::<f64>().is_ok() {
                return mistake;
            }
            mistake.with_fix("a product needs its `*`, as in `2*beta`")
        })
    }

    fn variable(&self, name: &str) -> Result<Operation, Mistake> {
        let Scope { file, spins, parameters } = self.scope;
        let among = |names: &[&str]| names.iter().position(|&known| known == name);
        let constant = CONSTANTS.iter().find(|constant| constant.0 == name);
        let operation = (among(spins).map(Operation::Spin))
            .or(among(parameters).map(Operation::Parameter))
            .or(constant.map(|constant| Operation::Number(constant.1)));
        operation.ok_or_else(|| {
            let fix = if function_names().contains(&name) {
                format!("write `{name}(…)`, with round brackets")
            } else if COORDINATES.contains(&name) {
                format!(
                    "make it a parameter or, for a coordinate, give a `cell` that extends in {name}"
                )
            } else {
                suggestion(name, &[spins, parameters, &CONSTANTS.map(|(name, _)| name)].concat())
            };
            Mistake::at(file, name, format!("unknown name `{name}`")).with_fix(fix)
        })
    }

    fn call(&mut self, name: &str) -> Result<Operation, Mistake> {
        let file = self.scope.file;
        let function = FUNCTIONS.iter().find(|function| function.0 == name);
        if function.is_none() && name != DELTA {
            let fix = match self.variable(name) {
                Ok(_) => format!("a product needs its `*`: `{name}*(…)`"),
                Err(_) => suggestion(name, &function_names()),
            };
            return Err(Mistake::at(file, name, format!("unknown function `{name}`")).with_fix(fix));
        }
        let mut arguments = 0;
        while arguments == 0 || self.eat(&[","]) {
            self.sum()?;
            arguments += 1;
        }
        self.close()?;
        match (function, arguments) {
            (Some(function), 1) => Ok(Operation::Unary(function.1)),
            (Some(_), _) => Err(Mistake::at(file, name, format!("`{name}` takes one argument"))),
            (None, 1) => Err(Mistake::at(file, name, "`delta` takes two or more arguments")
                .with_fix("write `delta(x, 0)`")),
            (None, _) => Ok(Operation::Delta(arguments)),
        }
    }

    fn close(&mut self) -> Result<(), Mistake> {
        if self.eat(&[")"]) { Ok(()) } else { Err(self.stray()) }
    }

    /// The mistake where an operator or a closing bracket belongs.
    fn stray(&self) -> Mistake {
        let Some(found) = self.rest.chars().next() else {
            return self.mistake("a `(` is never closed").with_fix("add the closing `)`");
        };
        self.mistake(format!("unexpected `{found}`")).with_fix(match found {
            ')' => "remove it, or add the opening `(`",
            '=' => "`delta(a, b)` is 1 if a = b and 0 otherwise",
            ',' => "write decimals with a point",
            _ if found == '(' || is_name_part(found) => "a product needs its `*`",
            _ => "the operators are + - * / ^",
        })
    }

    fn eat(&mut self, spellings: &[&str]) -> bool {
        self.rest = self.rest.trim_start();
        let after = spellings.iter().find_map(|spelling| self.rest.strip_prefix(spelling));
        self.rest = after.unwrap_or(self.rest);
        after.is_some()
    }

    fn take(&mut self, end: Option<usize>) -> &'a str {
        let (taken, rest) = self.rest.split_at(end.unwrap_or(self.rest.len()));
        self.rest = rest;
        taken
    }

    fn mistake(&self, message: impl Into<String>) -> Mistake {
        Mistake::at(self.scope.file, self.rest, message)
    }
}

fn function_names() -> Vec<&'static str> {
    FUNCTIONS.iter().map(|function| function.0).chain([DELTA]).collect()
}

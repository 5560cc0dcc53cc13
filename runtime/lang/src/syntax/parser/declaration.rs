//! PL/SQL declarations.

use super::{Failed, Parse, Parser};
use crate::diagnostic::{Span, codes};
use crate::syntax::ast::*;
use crate::syntax::lexer::{self, Kind};

impl Parser<'_> {
    /// The declarations up to BEGIN or END. A faulty one is skipped up to its `;`.
    pub(super) fn declarations(&mut self) -> Vec<Declaration> {
        let mut declarations: Vec<Declaration> = Vec::new();
        while !self.at_end() && !self.at("BEGIN") && !self.at("END") {
            let from: usize = self.position;
            match self.nested(Self::declaration) {
                Ok(declaration) => {
                    let is_late: bool = matches!(declarations.last(), Some(Declaration::Routine(last)) if last.body.is_some())
                        && !matches!(
                            declaration,
                            Declaration::Routine(_) | Declaration::Cursor(_) | Declaration::Pragma(..)
                        );
                    if is_late {
                        self.fail(
                            &codes::SYNTAX,
                            self.tokens[from].span,
                            "this must come before the body of any subprogram",
                        );
                    }
                    declarations.push(declaration)
                }
                Err(Failed) => {
                    let keyword =
                        matches!(self.tokens[from].key, "TYPE" | "SUBTYPE" | "CURSOR" | "FUNCTION" | "PROCEDURE");
                    let named = &self.tokens[from + usize::from(keyword)];
                    declarations
                        .push(Declaration::Invalid(Ident { name: lexer::upper_case(named.key), span: named.span }));
                    self.recover(from);
                }
            }
        }
        declarations
    }

    fn declaration(&mut self) -> Parse<Declaration> {
        let defines_type: bool = matches!(self.ahead(2).key, "IS" | "AS");
        let declaration: Declaration = match self.key() {
            "PROCEDURE" | "FUNCTION" => return self.routine().map(Declaration::Routine),
            "TYPE" if defines_type => {
                self.advance();
                let name: Ident = self.name()?;
                self.advance();
                Declaration::Type(name, self.type_definition()?)
            }
            "SUBTYPE" if defines_type => {
                self.advance();
                let name: Ident = self.name()?;
                self.advance();
                Declaration::Subtype(name, self.type_name()?, self.not_null())
            }
            "CURSOR" => Declaration::Cursor(self.cursor()?),
            "PRAGMA" => {
                self.advance();
                let name: Ident = self.word()?;
                let argument = |p: &mut Self| {
                    let start: Span = p.span();
                    if p.eat("DEFAULT") { Ok(p.node(ExprKind::Default, start)) } else { p.expression() }
                };
                let arguments: Vec<Expr> =
                    if self.at("(") { self.parenthesised(|p| p.list(argument))? } else { Vec::new() };
                Declaration::Pragma(name, arguments)
            }
            _ if self.ahead(1).key == "EXCEPTION" => {
                let name: Ident = self.name()?;
                self.advance();
                Declaration::Exception(name)
            }
            _ => Declaration::Variable(self.variable()?),
        };
        self.expect(";").map(|()| declaration)
    }

    fn not_null(&mut self) -> bool {
        !self.eat("NULL") && self.eat_all(&["NOT", "NULL"])
    }

    fn initial_value(&mut self) -> Parse<Option<Expr>> {
        if self.eat_any(&[":=", "DEFAULT"]) || self.eat_all(&[":", "="]) {
            self.expression().map(Some)
        } else {
            Ok(None)
        }
    }

    /// `limit CONSTANT NUMBER NOT NULL := 5`
    pub(super) fn variable(&mut self) -> Parse<Variable> {
        Ok(Variable {
            name: self.name()?,
            constant: self.eat("CONSTANT"),
            ty: self.type_name()?,
            not_null: self.not_null(),
            default: self.initial_value()?,
        })
    }

    /// What follows `TYPE name IS`.
    pub(super) fn type_definition(&mut self) -> Parse<TypeDefinition> {
        if self.eat("RECORD") {
            self.parenthesised(|p| p.list(Self::variable)).map(TypeDefinition::Record)
        } else if self.eat_all(&["REF", "CURSOR"]) {
            self.after("RETURN", Self::type_name).map(TypeDefinition::RefCursor)
        } else if self.eat("TABLE") {
            self.expect("OF")?;
            let (element, not_null): (TypeName, bool) = (self.type_name()?, self.not_null());
            let index_by: Option<TypeName> = self.after("INDEX", |p| p.expect("BY").and_then(|()| p.type_name()))?;
            Ok(TypeDefinition::Table { element, not_null, index_by })
        } else if self.eat_any(&["VARRAY", "ARRAY"]) || self.eat_all(&["VARYING", "ARRAY"]) {
            let limit: Expr = self.parenthesised(Self::expression)?;
            self.expect("OF")?;
            Ok(TypeDefinition::Varray { element: self.type_name()?, not_null: self.not_null(), limit })
        } else {
            Err(self.expected(&codes::SYNTAX, "`RECORD`, `TABLE`, `VARRAY` or `REF CURSOR`"))
        }
    }

    /// `CURSOR due (day DATE) RETURN bills%ROWTYPE IS SELECT ...`
    fn cursor(&mut self) -> Parse<Box<Cursor>> {
        self.advance();
        let cursor = Cursor {
            name: self.name()?,
            parameters: self.parameters()?,
            returns: self.after("RETURN", Self::type_name)?,
            query: self.after("IS", Self::query)?.map(|query: Box<Query>| *query),
        };
        if cursor.returns.is_none() && cursor.query.is_none() {
            self.expect("IS")?;
        }
        Ok(Box::new(cursor))
    }

    pub(super) fn mode(&mut self) -> Mode {
        match (self.eat("IN"), self.eat("OUT")) {
            (true, true) => Mode::InOut,
            (false, true) => Mode::Out,
            _ => Mode::In,
        }
    }

    /// `(id IN NUMBER, name OUT NOCOPY VARCHAR2)`
    fn parameters(&mut self) -> Parse<Vec<Parameter>> {
        let parameter = |p: &mut Self| -> Parse<Parameter> {
            Ok(Parameter {
                name: p.name()?,
                mode: p.mode(),
                no_copy: p.eat("NOCOPY"),
                ty: p.type_name()?,
                default: p.initial_value()?,
            })
        };
        if self.at("(") { self.parenthesised(|p| p.list(parameter)) } else { Ok(Vec::new()) }
    }

    /// `FUNCTION tax (amount NUMBER) RETURN NUMBER IS ... END tax;`
    pub(super) fn routine(&mut self) -> Parse<Box<Routine>> {
        let start: Span = self.span();
        let function: bool = self.at("FUNCTION");
        self.advance();
        let name: Ident = self.name()?;
        self.routine_after_name(start, function, name)
    }

    pub(super) fn routine_after_name(&mut self, start: Span, function: bool, name: Ident) -> Parse<Box<Routine>> {
        let mut routine = Routine { name, parameters: Vec::new(), returns: None, pipelined: false, body: None };
        let heading: Parse<()> = self.heading(function, &mut routine);
        // A faulty heading is skipped, so that the body is not read as more declarations.
        while heading.is_err() && !self.at_end() && !matches!(self.key(), "IS" | "AS" | ";" | "BEGIN") {
            self.advance();
        }
        if !self.at(";") {
            if !self.eat_any(&["IS", "AS"]) && heading.is_ok() {
                self.expected(&codes::SYNTAX, "`IS`, `AS` or `;`");
            }
            let external: bool =
                self.at("EXTERNAL") && matches!(self.ahead(1).key, ";" | "NAME" | "LIBRARY" | "LANGUAGE");
            if external || (self.at("LANGUAGE") && matches!(self.ahead(1).key, "C" | "JAVA")) {
                self.refuse(self.span(), "external routines");
                self.skip_until(&[";"])?;
                routine.body = Some(Block::default());
            } else {
                routine.body = Some(self.block(start, true)?);
            }
        }
        if heading.is_ok() {
            self.expect(";")?;
        }
        heading.map(|()| Box::new(routine))
    }

    fn heading(&mut self, function: bool, routine: &mut Routine) -> Parse<()> {
        routine.parameters = self.parameters()?;
        if function {
            self.expect("RETURN")?;
            routine.returns = Some(self.type_name()?);
        }
        routine.pipelined = self.unit_options()?;
        Ok(())
    }

    /// Options such as `AUTHID DEFINER`, none of which changes a result here. Tells whether PIPELINED is among them.
    pub(super) fn unit_options(&mut self) -> Parse<bool> {
        let mut pipelined: bool = false;
        while self.token().kind == Kind::Word {
            let words: usize = match self.key() {
                "DETERMINISTIC" | "PIPELINED" | "PARALLEL_ENABLE" | "RESULT_CACHE" | "RELIES_ON" | "FORCE" => 1,
                "AUTHID" | "ACCESSIBLE" | "OID" => 2,
                "SHARING" | "DEFAULT" => 3,
                "AGGREGATE" | "USING" => {
                    self.refuse(self.span(), "functions implemented by an object type");
                    self.skip_until(&[";"])?;
                    break;
                }
                _ => break,
            };
            pipelined |= self.at("PIPELINED");
            (0..words).try_for_each(|_| self.skip_group())?;
            if self.at("(") {
                self.skip_group()?;
            }
        }
        Ok(pipelined)
    }
}

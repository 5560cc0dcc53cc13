//! Follows blocks, functions and declarations, one token at a time.
//!
//! Tokens gather in a clause up to `;`, `{` or `}`. A clause that reads as a declaration goes into the scope, and
//! any other is dropped. So nothing recurses, and text that is not understood costs only its own clause.

use std::sync::Arc;

use endexec_lang::Name;
use endexec_lang::diagnostic::Span;

use super::declaration::{self, Declaration, Declarator, Position};
use super::lexer::{self, Lexeme, Token};
use super::origins::Origins;
use super::scopes::{Object, Scope, Scopes, Symbol};
use super::types::{CType, Dimension, External, TypeId};
use super::{Edit, constant};
use crate::source::SourceFile;

pub struct Structure {
    pub scopes: Scopes,
    pub origins: Origins,
    /// The file that tokens come from, and the rewritings of its `VARCHAR`s.
    pub file: Arc<SourceFile>,
    pub edits: Vec<Edit>,
    clause: Vec<Token>,
    /// Parentheses and brackets that are open in the clause.
    parentheses: usize,
    /// Braces of an initializer or an enumeration that are open in the clause.
    braces: usize,
    /// Where in the clause the values of the last initializer start.
    values: Option<usize>,
    frames: Vec<Frame>,
    pub function: Option<Function>,
    follows_label: bool,
    /// Set by a `}` that closes nothing.
    pub is_lost: bool,
}

pub struct Function {
    pub name: Name,
    pub last_label: Option<Name>,
    /// The parameters of a K&R definition, while their declarations are being read.
    undeclared: Option<Vec<Name>>,
}

enum Frame {
    Block,
    Function,
    /// With the clause that its body interrupts.
    Record(TypeId, Vec<Token>),
    /// `extern "C"` or a namespace.
    Transparent,
}

impl Structure {
    pub fn new(file: &Arc<SourceFile>) -> Structure {
        Structure {
            scopes: Scopes::new(&file.at(Span::default())),
            origins: Origins::default(),
            file: Arc::clone(file),
            edits: Vec::new(),
            clause: Vec::new(),
            parentheses: 0,
            braces: 0,
            values: None,
            frames: Vec::new(),
            function: None,
            follows_label: false,
            is_lost: false,
        }
    }

    /// Goes on in another file, and gives back the one that it was in with its edits.
    pub fn switch_file(&mut self, file: Arc<SourceFile>, edits: Vec<Edit>) -> (Arc<SourceFile>, Vec<Edit>) {
        for token in &mut self.clause {
            (token.is_written, token.span) = (false, Span::default());
        }
        (std::mem::replace(&mut self.file, file), std::mem::replace(&mut self.edits, edits))
    }

    /// How many blocks and structs are open.
    pub fn depth(&self) -> usize {
        self.frames.len()
    }

    /// Whether C's grammar needs a statement here, as after `else` or a label.
    pub fn needs_statement(&self) -> bool {
        let is_head = |last: &Token| matches!(&*last.text, ")" | "else" | "do");
        self.function.is_some() && self.clause.last().map_or(self.follows_label, is_head)
    }

    /// Brackets an `EXEC` statement, which may be the body of a `for` that declares variables.
    pub fn begin_statement(&mut self) {
        self.open_scope();
        self.reset();
    }

    pub fn end_statement(&mut self) {
        self.scopes.pop();
    }

    pub fn push(&mut self, token: Token) {
        match token.text.as_bytes() {
            b"(" | b"[" => self.parentheses += 1,
            b")" | b"]" => self.parentheses = self.parentheses.saturating_sub(1),
            b"{" if self.braces > 0 => self.braces += 1,
            b"{" if self.opens_list() => {
                self.values = self.clause.last().filter(|last: &&Token| last.is("=")).map(|_| self.clause.len() + 1);
                self.braces = 1;
            }
            // The values of a table say nothing of its type, and there may be millions.
            b"," if self.braces == 1 && self.parentheses == 0 => {
                self.values.into_iter().for_each(|start: usize| self.clause.truncate(start));
            }
            b"{" => return self.open_brace(),
            b"}" if self.braces > 0 => self.braces -= 1,
            b"}" => return self.close_brace(token),
            b";" if self.parentheses == 0 || self.loop_head().is_none() => return self.end_clause(),
            b":" if self.parentheses + self.braces == 0 && self.ends_label() => return,
            _ => {}
        }
        self.clause.push(token);
    }

    fn reset(&mut self) {
        self.clause.clear();
        (self.parentheses, self.braces, self.follows_label) = (0, 0, false);
    }

    fn in_record(&self) -> bool {
        matches!(self.frames.last(), Some(Frame::Record(..)))
    }

    fn opens_list(&self) -> bool {
        let mut head = self.clause.iter().rev().take_while(|token: &&Token| token.is_word() || token.is(":"));
        self.clause.last().is_some_and(|last: &Token| last.is("=")) || head.any(|token: &Token| token.is("enum"))
    }

    fn ends_label(&mut self) -> bool {
        match self.clause.as_slice() {
            [first, ..] if first.is("case") => {}
            [only] if matches!(&*only.text, "public" | "private" | "protected" | "default") => {}
            [only] if only.is_word() && !self.in_record() => {
                self.function.iter_mut().for_each(|function| function.last_label = Some(only.text.clone()));
            }
            _ => return false,
        }
        self.reset();
        self.follows_label = true;
        true
    }

    /// Where the first part of the clause's last `for (` starts.
    fn loop_head(&self) -> Option<usize> {
        self.clause.windows(2).rposition(|pair: &[Token]| pair[0].is("for") && pair[1].is("(")).map(|at: usize| at + 2)
    }

    fn open_scope(&mut self) {
        self.scopes.push(Scope::default());
        if let Some(start) = self.loop_head() {
            // In C++, a colon ends the variable of a loop over a range.
            let is_counted: bool = self.clause[start..].iter().any(|token: &Token| token.is(";"));
            let end: &str = if is_counted { ";" } else { ":" };
            let head: Vec<Token> = self.clause[start..].iter().take_while(|token| !token.is(end)).cloned().collect();
            self.declare_all(&head, Position::Block, false);
        }
    }

    fn open_brace(&mut self) {
        let frame: Frame = if let Some(function) = self.function.as_mut().filter(|found| found.undeclared.is_some()) {
            function.undeclared = None;
            Frame::Function
        } else if let Some(frame) = self.open_record() {
            frame
        } else if self.function.is_some() {
            let clause: Vec<Token> = self.clause.clone();
            self.origins.observe(&clause, &self.file, &self.scopes);
            // In C++, `int count{0}` declares.
            if clause.last().is_some_and(|last: &Token| !last.is(")")) {
                self.declare_all(&clause, Position::Block, false);
            }
            self.open_scope();
            for parameter in lexer::split_at_commas(lambda_parameters(&clause).unwrap_or_default()) {
                self.declare_all(parameter, Position::Parameter, true);
            }
            Frame::Block
        } else if self.clause.iter().any(|token: &Token| token.is("namespace"))
            || self.clause.last().is_some_and(|last: &Token| last.lexeme == Lexeme::String)
        {
            Frame::Transparent
        } else {
            let clause: Vec<Token> = std::mem::take(&mut self.clause);
            self.open_function(&clause);
            Frame::Function
        };
        self.frames.push(frame);
        self.reset();
    }

    /// `struct row {`, `class Payroll : public Batch {`
    fn open_record(&mut self) -> Option<Frame> {
        let keyword: usize =
            self.clause.iter().rposition(|token| matches!(&*token.text, "struct" | "union" | "class"))?;
        let mut head: &[Token] = &self.clause[keyword + 1..];
        while head.first().is_some_and(|first: &Token| first.text.starts_with("__"))
            && head.get(1).is_some_and(|next| next.is("("))
        {
            head = &head[lexer::closing(head, 1)? + 1..];
        }
        if head.iter().any(|token: &Token| matches!(&*token.text, "(" | ")" | "=")) {
            return None;
        }
        let (names, bases): (&[Token], &[Token]) =
            head.split_at(head.iter().position(|token| token.is(":")).unwrap_or(head.len()));
        let tag: Option<&Name> =
            names.iter().rfind(|token: &&Token| !token.is("final")).map(|token: &Token| &token.text);
        let id: TypeId = self.scopes.tag(tag, self.clause[keyword].is("union"), true);
        self.scopes.push(Scope::of_record());
        for base in bases {
            if let Some(base) = self.scopes.find_tag(&base.text) {
                self.scopes.adopt_members(base);
            }
        }
        self.clause.truncate(keyword);
        Some(Frame::Record(id, std::mem::take(&mut self.clause)))
    }

    fn open_function(&mut self, header: &[Token]) {
        let declaration: Option<Declaration<'_>> = declaration::parse(header, &mut self.scopes, Position::File);
        if let Some(variable) = declaration.as_ref().filter(|_| !header.iter().any(|token: &Token| token.is("("))) {
            self.declare(variable, false);
        }
        let declarator: Option<&Declarator<'_>> = declaration.as_ref().and_then(|found| found.declarators.last());
        self.scopes.push(Scope::default());
        let name: Name = declarator.map(|found: &Declarator<'_>| found.name.text.clone()).unwrap_or_default();
        self.function = Some(Function { name, last_label: None, undeclared: None });
        let around: Option<TypeId> = if let Some(Frame::Record(id, _)) = self.frames.last() { Some(*id) } else { None };
        // The method sees its class as far as that has been read.
        if let Some(class) = around {
            self.scopes.publish_members(class);
        }
        let named: Option<TypeId> =
            declarator.and_then(|found: &Declarator<'_>| self.scopes.find_tag(&found.owner?.text));
        if let Some(class) = named.or(around) {
            self.scopes.adopt_members(class);
            let this: TypeId = self.scopes.types.add(CType::Pointer(class));
            self.scopes.declare("this".into(), Symbol::Variable(Object::new(this, self.file.at(Span::default()))));
        }
        // A macro that we do not know may stand before the name, so the last list is the one that counts.
        let last_list = || {
            let open: usize = header.iter().rposition(|token: &Token| token.is("("))?;
            header.get(open + 1..lexer::closing(header, open)?)
        };
        let is_whole: bool =
            declaration.as_ref().is_some_and(|found| found.rest.first().is_none_or(|next| !next.is_word()));
        let listed: Option<&[Token]> =
            declarator.and_then(|found: &Declarator<'_>| found.parameters).filter(|_| is_whole);
        for parameter in lexer::split_at_commas(listed.or_else(last_list).unwrap_or_default()) {
            self.declare_all(parameter, Position::Parameter, true);
        }
    }

    fn close_brace(&mut self, token: Token) {
        self.reset();
        match self.frames.pop() {
            None => self.is_lost = true,
            Some(Frame::Transparent) => {}
            Some(Frame::Block) => drop(self.scopes.pop()),
            Some(Frame::Function) => self.close_function(),
            Some(Frame::Record(id, clause)) => {
                let body: Option<Scope> = self.scopes.pop();
                if let CType::Record { members, .. } = self.scopes.types.get_mut(id) {
                    *members = body.and_then(|scope: Scope| scope.members);
                }
                self.clause = clause;
                self.clause.push(Token { lexeme: Lexeme::Body(id), text: Name::new(), ..token });
            }
        }
    }

    fn close_function(&mut self) {
        self.scopes.pop();
        self.function = None;
        self.origins.leave_function();
    }

    fn end_clause(&mut self) {
        let mut clause: Vec<Token> = std::mem::take(&mut self.clause);
        alias_as_typedef(&mut clause);
        match &self.function {
            Some(Function { undeclared: Some(names), .. })
                if clause.iter().any(|token| names.contains(&token.text)) =>
            {
                self.declare_all(&clause, Position::Block, true);
            }
            Some(Function { undeclared: None, .. }) => {
                self.origins.observe(&clause, &self.file, &self.scopes);
                self.declare_all(&clause, Position::Block, false);
            }
            abandoned => {
                if abandoned.is_some() {
                    self.close_function();
                }
                self.file_clause(&clause);
            }
        }
        self.clause = clause;
        self.reset();
    }

    fn file_clause(&mut self, clause: &[Token]) {
        let Some(declaration) = declaration::parse(clause, &mut self.scopes, Position::File) else { return };
        let listed: &[Token] = declaration.declarators.last().and_then(|last| last.parameters).unwrap_or_default();
        let names: Vec<Name> = listed.iter().filter(|token| !token.is(",")).map(|token| token.text.clone()).collect();
        let is_old_style: bool = lexer::split_at_commas(listed).all(|parameter: &[Token]| parameter.len() == 1)
            && declaration.rest.iter().any(|token: &Token| names.contains(&token.text));
        if !is_old_style {
            return self.declare(&declaration, false);
        }
        self.open_function(&clause[..clause.len() - declaration.rest.len()]);
        self.declare_all(declaration.rest, Position::Block, true);
        if let Some(function) = &mut self.function {
            function.undeclared = Some(names);
        }
    }

    fn declare_all(&mut self, tokens: &[Token], position: Position, is_parameter: bool) {
        if let Some(declaration) = declaration::parse(tokens, &mut self.scopes, position) {
            self.declare(&declaration, is_parameter);
        }
    }

    fn declare(&mut self, declaration: &Declaration<'_>, is_parameter: bool) {
        let is_unnamed = |ty: &CType| matches!(ty, CType::Record { name, .. } if name.is_empty());
        if declaration.declarators.is_empty()
            && self.in_record()
            && is_unnamed(self.scopes.types.peel(declaration.base).0)
        {
            self.scopes.adopt_members(declaration.base);
        }
        for declarator in &declaration.declarators {
            let (name, value): (&Name, &[Token]) = (&declarator.name.text, declarator.initializer);
            let symbol: Symbol = if declaration.is_typedef {
                Symbol::Typedef(self.scopes.types.add(CType::Alias { target: declarator.ty, external: None }))
            } else if declarator.parameters.is_none() {
                self.origins.initialize(name, value, &self.file, self.function.is_some(), declaration.is_const);
                let ty: TypeId = if is_parameter { self.decay(declarator.ty) } else { declarator.ty };
                let constant = || constant::evaluate(value, &|name: &str| self.scopes.constant(name));
                let value: Option<i64> = declaration.is_const.then(constant).flatten();
                let is_extern: bool = declaration.is_extern;
                Symbol::Variable(Object { is_extern, value, ..Object::new(ty, self.file.at(declarator.name.span)) })
            } else {
                continue;
            };
            self.scopes.declare(name.clone(), symbol);
        }
        self.rewrite_varchars(declaration);
    }

    /// An array parameter is a pointer to the compiler, yet keeps its declared size as a host variable.
    fn decay(&mut self, ty: TypeId) -> TypeId {
        let (CType::Array(element, dimension), external) = self.scopes.types.peel(ty) else { return ty };
        let array: CType = CType::Array(*element, Dimension { is_measurable: false, ..dimension.clone() });
        let external: Option<External> = external.cloned();
        let target: TypeId = self.scopes.types.add(array);
        self.scopes.types.add(CType::Alias { target, external })
    }

    /// `static VARCHAR a[10], b[20];` becomes one declaration of a struct for each name.
    fn rewrite_varchars(&mut self, declaration: &Declaration<'_>) -> Option<()> {
        let (keyword, before) = declaration.varchar?;
        let lengths: Vec<&[Token]> =
            declaration.declarators.iter().filter_map(|declarator| declarator.length).collect();
        let commas = declaration.declarators.iter().filter_map(|declarator: &Declarator<'_>| declarator.comma);
        let brackets = lengths.iter().flat_map(|brackets: &&[Token]| [&brackets[0], &brackets[brackets.len() - 1]]);
        if lengths.is_empty() || !brackets.chain(commas).chain([keyword]).all(|token: &Token| token.is_written) {
            return None;
        }
        let one_line = |start: u32, end: u32| {
            let mut reader: lexer::Reader<'_> = lexer::Reader::new(&self.file, start as usize);
            let mut words: Vec<&[u8]> = Vec::new();
            while reader.advance().is_some() && reader.span().end <= end {
                words.extend(Some(&self.file.bytes()[reader.span().range()]).filter(|word: &&[u8]| *word != b"\n"));
            }
            words.join(&b' ')
        };
        let storage: Vec<u8> = one_line(before.first().unwrap_or(keyword).span.start, keyword.span.start);
        let mut edits: Vec<Edit> = Vec::new();
        for declarator in &declaration.declarators {
            let mut text: Vec<u8> = declarator.comma.map_or(Vec::new(), |_| [b"; ", &storage[..], b" "].concat());
            match declarator.length {
                Some([open, .., close]) => {
                    let length: Vec<u8> = one_line(open.span.end, close.span.start);
                    text.extend([b"struct { unsigned short len; unsigned char arr[", &length[..], b"]; } "].concat());
                    edits.push(Edit::text(open.span.to(close.span), ""));
                }
                _ => text.extend(b"VARCHAR "),
            }
            text.truncate(text.len() - usize::from(declarator.comma.is_none()));
            edits.push(Edit::text(declarator.comma.unwrap_or(keyword).span, text));
        }
        self.edits.append(&mut edits);
        Some(())
    }
}

/// What stands in the parentheses of `[&](long id) -> long` or of `catch (int code)`, if the clause ends so.
fn lambda_parameters(clause: &[Token]) -> Option<&[Token]> {
    let is_start = |pair: &[Token]| (pair[0].is("]") || pair[0].is("catch")) && pair[1].is("(");
    let open: usize = clause.windows(2).rposition(is_start)? + 1;
    let close: usize = lexer::closing(clause, open)?;
    (!clause[close + 1..].iter().any(|token: &Token| token.is(")"))).then(|| &clause[open + 1..close])
}

/// Makes `typedef char name_t[21]` of `using name_t = char[21]`.
fn alias_as_typedef(clause: &mut Vec<Token>) {
    if matches!(&clause[..], [using, name, equals, ..] if using.is("using") && name.is_word() && equals.is("=")) {
        clause[0].text = "typedef".into();
        clause.remove(2);
        let end: usize = clause.iter().position(|token: &Token| token.is("[")).unwrap_or(clause.len());
        clause[1..end].rotate_left(1);
    }
}

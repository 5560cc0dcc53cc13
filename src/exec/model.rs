//! The statements, as data.

use endexec_lang::Name;
use endexec_lang::diagnostic::Span;

pub struct Exec {
    /// `AT name`.
    pub database: Option<Argument>,
    /// `FOR :count`.
    pub count: Option<Argument>,
    pub kind: Kind,
}

pub enum Kind {
    BeginDeclareSection,
    EndDeclareSection,
    Include(Word),
    /// `VAR name IS ...` and `TYPE name IS ...`.
    Equivalence(Equivalence),
    ArrayLen {
        array: HostPath,
        length: HostPath,
    },
    Directive(Directive),
    Whenever(Condition, Action),
    /// `CONTEXT USE`; `None` is DEFAULT.
    UseContext(Option<HostRef>),
    DeclareTable(Sql),
    DeclareCursor {
        name: Word,
        scroll: bool,
        hold: bool,
        query: Query,
    },
    DeclareStatement(Word),
    /// Declares something that endexec has no need to know, such as a database's name.
    Declaration,
    EnableThreads,
    AllocateContext(HostRef),
    FreeContext(HostRef),
    Connect {
        user: Argument,
        password: Option<Argument>,
        alias: Option<Argument>,
    },
    Commit {
        release: bool,
    },
    Rollback {
        release: bool,
    },
    Sql(Sql),
    Open {
        cursor: Word,
        using: List,
    },
    Fetch {
        cursor: CursorRef,
        orientation: Orientation,
        offset: Option<Argument>,
        into: List,
    },
    Close(CursorRef),
    AllocateCursor(HostRef),
    FreeCursor(HostRef),
    Prepare {
        name: Word,
        text: Argument,
    },
    ExecuteImmediate(Argument),
    Execute {
        name: Word,
        using: List,
        into: List,
    },
    Describe {
        name: Word,
        binds: bool,
        into: HostRef,
    },
    /// Valid Pro*C that endexec refuses, with its name and what to do instead.
    Unsupported {
        what: &'static str,
        remedy: &'static str,
    },
}

/// A name with its place. The names of cursors and statements are in upper case.
#[derive(Clone)]
pub struct Word {
    pub text: Name,
    pub span: Span,
}

/// A host expression such as `rows[i].name`.
#[derive(Clone)]
pub struct HostPath {
    pub text: Name,
    pub span: Span,
}

pub enum Step<'a> {
    Member(&'a str),
    Arrow(&'a str),
    Subscript,
}

#[derive(Clone)]
pub struct HostRef {
    pub path: HostPath,
    pub indicator: Option<HostPath>,
    /// From the colon to the end of the indicator.
    pub span: Span,
}

#[derive(Clone)]
pub enum Argument {
    Variable(HostRef),
    Integer(i64, Span),
    /// The bytes of a literal or a name.
    Text(Vec<u8>, Span),
}

/// What follows USING or INTO.
pub enum List {
    Variables(Vec<HostRef>),
    Descriptor(HostRef),
}

pub enum CursorRef {
    Named(Word),
    Variable(HostRef),
}

pub enum Query {
    Static(Sql),
    Prepared(Word),
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Orientation {
    #[default]
    Next,
    Prior,
    First,
    Last,
    Current,
    Relative,
    Absolute,
}

pub struct Equivalence {
    pub is_type: bool,
    pub name: HostPath,
    /// The external type in upper case, as `LONG VARCHAR`.
    pub external: Word,
    /// A constant expression in the host language.
    pub length: Option<Span>,
}

pub enum Directive {
    Define(Name),
    /// IFDEF, or IFNDEF if `defined` is false.
    If {
        name: Name,
        defined: bool,
    },
    Else,
    EndIf,
    Option {
        name: String,
        value: String,
    },
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Condition {
    NotFound,
    Error,
    Warning,
}

#[derive(Clone, PartialEq, Eq)]
pub enum Action {
    Continue,
    Stop,
    Break,
    /// `DO CONTINUE`: on to the next turn of the host's loop.
    NextTurn,
    Goto(Name),
    /// Host code, in the bytes of the source.
    Do(std::rc::Rc<[u8]>),
}

/// SQL or PL/SQL without its comments, with its host references picked out.
pub struct Sql {
    pub kind: SqlKind,
    pub span: Span,
    pub parts: Vec<Part>,
    /// The targets of a query, whose INTO clause is not among the parts.
    pub into: Vec<HostRef>,
    pub for_update: bool,
}

pub enum Part {
    Text(Span),
    Space,
    /// Line breaks are kept in PL/SQL, whose errors name lines.
    Lines(u32),
    Input(HostRef),
    /// A target of `RETURNING ... INTO` or `CALL ... INTO`.
    Output(HostRef),
    CurrentOf(Word),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SqlKind {
    Select,
    Insert,
    Update,
    Delete,
    Merge,
    Block,
    Call,
    /// CREATE, ALTER, DROP and the like, which take no host variables.
    Definition,
    /// SAVEPOINT, LOCK TABLE, SET TRANSACTION, ALTER SESSION and the like.
    Control,
}

impl SqlKind {
    pub fn is_dml(self) -> bool {
        matches!(self, SqlKind::Insert | SqlKind::Update | SqlKind::Delete | SqlKind::Merge)
    }
}

impl Action {
    /// The function that `DO` calls.
    pub fn callee(&self) -> Option<&[u8]> {
        if let Action::Do(code) = self {
            code.split(|byte: &u8| *byte == b'(').next().map(<[u8]>::trim_ascii)
        } else {
            None
        }
    }
}

impl Argument {
    pub fn span(&self) -> Span {
        match self {
            Argument::Variable(reference) => reference.span,
            Argument::Integer(_, span) | Argument::Text(_, span) => *span,
        }
    }
}

impl List {
    pub fn is_empty(&self) -> bool {
        matches!(self, List::Variables(variables) if variables.is_empty())
    }
}

/// Splits a path into the variable that it starts from and the steps after it.
pub fn split_path(path: &str) -> (&str, impl Iterator<Item = Step<'_>>) {
    fn name(text: &str) -> (&str, &str) {
        text.split_at(text.bytes().position(|byte: u8| matches!(byte, b'.' | b'-' | b'[')).unwrap_or(text.len()))
    }
    let (root, mut rest) = name(path);
    let steps = std::iter::from_fn(move || {
        let step: Step<'_>;
        (step, rest) = if let Some((member, after)) = rest.strip_prefix('.').map(name) {
            (Step::Member(member), after)
        } else if let Some((member, after)) = rest.strip_prefix("->").map(name) {
            (Step::Arrow(member), after)
        } else {
            let inside: &str = rest.strip_prefix('[')?;
            (Step::Subscript, &inside[super::lexer::subscript_length(inside.as_bytes())?..])
        };
        Some(step)
    });
    (root, steps)
}

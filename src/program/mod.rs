//! What the statements of a host file ask for, in terms that belong to no host language.
//!
//! A scanner feeds a [`Builder`]. The checks, the survey and both emitters read the [`Program`] that results.

mod builder;
mod cursors;
mod names;
mod operands;
mod owners;
mod screening;
mod text;

use std::path::PathBuf;
use std::rc::Rc;

use endexec_lang::Name;
use endexec_lang::diagnostic::Span;
use endexec_lang::types::Type;

pub use builder::{Builder, Effect};
pub use text::Text;

use crate::exec::{Action, HostRef, SqlKind};
use crate::finding::Finding;
use crate::options::{Behaviour, SqlCheck};
use crate::source::Place;

/// Why a file is read. A check forgives what only stands in the way of generating code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    Generate,
    Check,
}

#[derive(Default)]
pub struct Program {
    pub statements: Vec<Statement>,
    /// The names of cursors and prepared statements. Each has a slot, in which the runtime finds its state.
    pub slots: Vec<Name>,
    pub findings: Vec<Finding>,
    /// Every file that was read, the host file first.
    pub files: Vec<PathBuf>,
}

pub struct Statement {
    pub place: Place,
    pub operation: Operation,
    /// Static SQL, or dynamic SQL whose text is known.
    pub text: Option<Text>,
    pub operands: Vec<(Role, Operand)>,
    pub cursor: Option<usize>,
    pub prepared: Option<usize>,
    /// The statement that declared the cursor.
    pub declaration: Option<usize>,
    pub behaviour: Behaviour,
    pub level: SqlCheck,
    pub handlers: Rc<Handlers>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operation {
    Sql(SqlKind),
    DeclareTable,
    DeclareCursor,
    Connect,
    Commit {
        release: bool,
    },
    Rollback {
        release: bool,
    },
    Open {
        scroll: bool,
        hold: bool,
    },
    Fetch,
    Close,
    Prepare,
    Execute,
    ExecuteImmediate,
    DescribeBinds,
    DescribeColumns,
    AllocateCursor,
    FreeCursor,
    AllocateContext,
    FreeContext,
    /// Legal Pro*C that endexec does not run.
    Refused(&'static str),
}

/// The `WHENEVER` in force for each condition. `None` leaves it to the host language's habit.
#[derive(Clone, Default)]
pub struct Handlers {
    pub not_found: Option<Action>,
    pub warning: Option<Action>,
    pub error: Option<Action>,
}

/// What an operand is to its statement.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Bind,
    Into,
    BindDescriptor,
    IntoDescriptor,
    Context,
    Database,
    Count,
    Text,
    User,
    Password,
    Alias,
    Cursor,
    Absolute,
    Relative,
}

pub enum Operand {
    Variable(Variable),
    Integer(i64),
    /// In the encoding of the file.
    Literal(Vec<u8>),
    /// The cursor in this slot.
    CurrentOf(usize),
}

/// A host variable, or one member of a host struct.
#[derive(Clone)]
pub struct Variable {
    /// As it is written.
    pub name: Name,
    pub place: Place,
    /// The host code that hands it to the runtime.
    pub code: Rc<str>,
    /// Of one element.
    pub ty: Type,
    pub elements: Elements,
    pub capacity: Capacity,
    pub takes_null: bool,
    /// Whether the host language lets a statement change it.
    pub is_mutable: bool,
    pub declared: Option<Place>,
    pub origin: Option<Origin>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Elements {
    One,
    /// With its size, if the precompiler can work that out.
    Array(Option<u64>),
    /// Known only when the program runs.
    Open,
    /// The variable could not be resolved, so it may even be a struct.
    Unknown,
}

/// How much a variable can take.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Capacity {
    Unknown,
    Bytes(u64),
    /// Decimal digits of a whole number.
    Whole(u8),
    /// Significant decimal digits.
    Floating(u8),
}

/// How the text in a variable was last set.
#[derive(Clone)]
pub enum Origin {
    /// `is_certain` if no other code can have changed it since.
    Literal { text: String, place: Place, is_certain: bool },
    /// By pasting strings into a format.
    Formatted(Place),
}

/// Where a host reference stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Usage {
    Value,
    Block,
    Descriptor,
}

pub struct Unresolved {
    pub finding: Finding,
    /// False if a header that was not found could put it right.
    pub is_certain: bool,
}

/// What a [`Builder`] asks of the scanner.
pub trait Host {
    /// The variables that a reference stands for, in the scope that the scanner has reached.
    fn resolve(&self, reference: &HostRef, place: &Place, usage: Usage) -> Result<Vec<Variable>, Box<Unresolved>>;

    /// Whether the scanner is inside the code that `action` leads to.
    fn is_inside(&self, action: &Action) -> bool;
}

impl Variable {
    /// A variable of which only the name is known.
    pub fn unknown(name: Name, place: Place) -> Variable {
        Variable {
            name,
            place,
            code: Rc::default(),
            ty: Type::Unknown,
            elements: Elements::Unknown,
            capacity: Capacity::Unknown,
            takes_null: true,
            is_mutable: true,
            declared: None,
            origin: None,
        }
    }
}

impl Statement {
    pub fn operands(&self, role: Role) -> impl Iterator<Item = &Operand> {
        self.operands.iter().filter(move |(found, _)| *found == role).map(|(_, operand)| operand)
    }

    pub fn variables(&self, role: Role) -> impl Iterator<Item = &Variable> {
        self.operands(role).filter_map(Operand::variable)
    }

    /// The place of a span in the statement's own file.
    pub fn at(&self, span: Span) -> Place {
        self.place.file.at(span)
    }

    /// Whether the statement is dynamic SQL, whose text is an operand.
    pub fn is_dynamic(&self) -> bool {
        matches!(self.operation, Operation::Prepare | Operation::ExecuteImmediate)
    }
}

impl Operand {
    pub fn variable(&self) -> Option<&Variable> {
        if let Operand::Variable(variable) = self { Some(variable) } else { None }
    }
}

impl Operation {
    /// Whether it runs, and does not only declare.
    pub fn is_executable(self) -> bool {
        !matches!(self, Operation::DeclareTable | Operation::DeclareCursor | Operation::Refused(_))
    }

    /// Whether `WHENEVER NOT FOUND` applies to it.
    pub fn can_find_nothing(self) -> bool {
        match self {
            Operation::Sql(kind) => !matches!(kind, SqlKind::Definition | SqlKind::Control),
            other => matches!(other, Operation::Fetch | Operation::Execute | Operation::ExecuteImmediate),
        }
    }
}

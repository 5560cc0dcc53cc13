//! What a host language tells the client of a statement, and what it hears back.

use std::sync::atomic::{AtomicU32, Ordering};

use endexec_lang::context::Context;
use endexec_lang::error::Result;
use endexec_lang::types::Type;
use endexec_lang::value::Value;

use crate::db::Login;

/// The number of a statement, a cursor or a prepared name, the same in all threads of a process.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Slot(u32);

impl Slot {
    pub fn fresh() -> Slot {
        static NEXT: AtomicU32 = AtomicU32::new(1);
        Slot(NEXT.fetch_add(1, Ordering::Relaxed))
    }

    /// The slot that `cell` holds. A cell that is still zero gets a fresh one.
    #[inline]
    pub fn of(cell: &AtomicU32) -> Slot {
        match cell.load(Ordering::Relaxed) {
            0 => {
                let fresh: Slot = Slot::fresh();
                cell.compare_exchange(0, fresh.0, Ordering::Relaxed, Ordering::Relaxed).map_or_else(Slot, |_| fresh)
            }
            number => Slot(number),
        }
    }

    pub(super) fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operation {
    Run,
    Connect,
    Commit,
    Rollback,
    Open,
    Fetch,
    Close,
    Prepare,
    Execute,
    ExecuteImmediate,
}

/// The bits are those of `enum endexec_flag`.
#[derive(Clone, Copy, Debug, Default)]
pub struct Flags(pub u32);

impl Flags {
    pub const ANSI: u32 = 1;
    pub const UNSAFE_NULL: u32 = 2;
    pub const FIRST_ROWS: u32 = 4;
    pub const CLOSE_ON_COMMIT: u32 = 8;
    pub const V6: u32 = 16;
    pub const AUTO_CONNECT: u32 = 32;
    pub const RELEASE: u32 = 64;
    pub const SCROLL: u32 = 128;
    pub const HOLD: u32 = 256;

    #[inline]
    pub fn has(self, flag: u32) -> bool {
        self.0 & flag != 0
    }
}

/// Where a FETCH from a scrolling cursor starts.
#[derive(Clone, Copy, Debug)]
pub enum Position {
    /// From the end if it is negative.
    Absolute(i64),
    Relative(i64),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    One,
    Array(usize),
    /// A pointer: one element, or as many as FOR says.
    Uncounted,
    /// An array with this many elements, which as a target takes as many rows as there are.
    Growing(usize),
}

/// A host variable, or one member of a host struct.
pub trait Variable {
    /// Whether Pro*C's rules hold: a scalar among arrays cuts them to one element, as the shortest array cuts the
    /// others, and a FETCH after the last row is an error. If not, scalars repeat and arrays must be of one length.
    const IS_PRO_C: bool;

    /// Of one element.
    fn ty(&self) -> Type;

    fn shape(&self) -> Shape;

    fn read(&self, element: usize, report: &Report) -> Result<Value>;

    /// It may set [`Report::truncated`].
    /// It may take the value away.
    fn write(&mut self, element: usize, value: &mut Value, context: &Context, report: &mut Report) -> Result<()>;

    /// Empties a variable of the shape [`Shape::Growing`].
    fn clear(&mut self) {}

    /// The cursor of a `CURRENT OF` that stands in the place of a variable.
    fn current_of(&self) -> Option<Slot>;
}

pub struct Request<'a, V> {
    pub operation: Operation,
    pub flags: Flags,
    pub statement: Slot,
    pub cursor: Slot,
    pub prepared: Option<Slot>,
    /// The text of the statement. For static SQL it is asked for only once.
    pub text: &'a dyn Fn() -> Result<ecow::EcoString>,
    pub binds: &'a mut [V],
    pub targets: &'a mut [V],
    /// The name after AT, in upper case. The default connection has none.
    pub database: &'a str,
    pub count: Option<i64>,
    pub position: Option<Position>,
    pub login: Option<&'a Login>,
    /// The value of the cursor variable that is fetched from or closed.
    pub cursor_variable: Option<Value>,
}

/// How a statement ended, apart from its error.
#[derive(Clone, Copy, Debug, Default)]
pub struct Report {
    /// Rows that were changed or selected, or that the cursor has given so far.
    pub rows: u64,
    /// The NOT FOUND condition.
    pub found_nothing: bool,
    /// Set if that leaves a target or a block without the row that it needed.
    pub lacks_row: bool,
    pub truncated: bool,
    pub has_spare_columns: bool,
    pub has_compile_errors: bool,
    /// Whether NULL may go to a variable with no indicator. The host sets it, and a block clears it.
    pub allows_null: bool,
    /// Set while reading a variable that a block also assigns, and that may so hold whatever was in its memory.
    pub may_be_unset: bool,
    /// The character set of the host's text.
    pub charset: endexec_lang::context::Charset,
}

//! The C interface that the headers in `include/` declare. All of the host side's `unsafe` is here.
//!
//! Generated code promises that each operand describes memory that is valid for the call. Nothing is read or written
//! beyond the sizes that it gives.

#![allow(unsafe_code)]

mod contexts;
mod descriptor;
mod helpers;
mod operand;
mod statement;
mod status;
mod store;

use std::ffi::c_int;
use std::panic::{self, AssertUnwindSafe};

use endexec_lang::error::{Error, Result};

use crate::client::Report;
use contexts::State;
use operand::Operand;
use statement::{Call, Statement};
use status::{Ending, Sqlca};

/// Runs one statement, and gives the conditions of WHENEVER that hold.
///
/// # Safety
/// `sqlca` is null or writable. `statement` is the static descriptor of generated code, and `operands` points to
/// `count` operands as that code makes them.
#[unsafe(no_mangle)]
unsafe extern "C" fn endexec_execute(
    sqlca: *mut Sqlca,
    statement: *const Statement,
    operands: *mut Operand,
    count: c_int,
) -> c_int {
    // SAFETY: as the caller promises.
    let (statement, operands): (&Statement, &mut [Operand]) = unsafe {
        (&*statement, if count > 0 { std::slice::from_raw_parts_mut(operands, count as usize) } else { &mut [] })
    };
    let mut report: Report = Report::default();
    if let Err(error) = statement.check_layout() {
        // SAFETY: as the caller promises.
        return Ending::new(Err(error), &report, false).publish(unsafe { sqlca.as_mut() }, &[]);
    }
    let call: Call<'_> = Call::new(statement, operands);
    let (extras, is_ansi): (&[Operand], bool) = (call.extras, statement.is_ansi());
    // SAFETY: as the caller promises. The reference is made only at the end, as a host variable may be a member of it.
    let publish = |ending: &Ending| ending.publish(unsafe { sqlca.as_mut() }, extras);
    let conditions: Result<c_int> = call.context().and_then(|context: usize| {
        contexts::enter(context, |state: &mut State| {
            let result: Result<()> = guarded(state, |state: &mut State| call.run(state, &mut report));
            let ending: Ending = Ending::new(result, &report, is_ansi);
            ending.record(state, statement, extras);
            publish(&ending)
        })
    });
    conditions.unwrap_or_else(|error: Error| publish(&Ending::new(Err(error), &report, is_ansi)))
}

/// `WHENEVER ... STOP`.
#[unsafe(no_mangle)]
extern "C" fn endexec_stop() -> ! {
    std::process::exit(1)
}

/// A panic must not unwind into C. It leaves the connections in doubt, so they are dropped, which rolls them back.
fn guarded(state: &mut State, work: impl FnOnce(&mut State) -> Result<()>) -> Result<()> {
    panic::catch_unwind(AssertUnwindSafe(|| endexec_lang::with_stack(|| work(state)))).unwrap_or_else(|_| {
        let _ = panic::catch_unwind(AssertUnwindSafe(|| drop(std::mem::take(&mut state.client))));
        Err(Error::new(600, "internal error in endexec; the connections were rolled back and closed"))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_becomes_an_error() {
        let result = guarded(&mut State::default(), |_| panic::resume_unwind(Box::new(())));
        assert_eq!(result.unwrap_err().number(), 600);
    }
}

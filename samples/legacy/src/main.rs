//! Calls a function that is written in Pro*C.

use std::ffi::{c_char, c_int};

// The C code calls the runtime, and Rust links only the crates that are named.
use endexec_runtime as _;

unsafe extern "C" {
    fn compound(login: *const c_char, balance: *mut f64, percent: f64, years: c_int) -> c_int;
}

fn main() {
    let mut balance: f64 = 1000.0;
    // SAFETY: the login is terminated, and the balance outlives the call.
    match unsafe { compound(c"saver".as_ptr(), &mut balance, 5.0, 3) } {
        0 => println!("{balance:.2}"),
        code => panic!("the SQL code is {code}"),
    }
}

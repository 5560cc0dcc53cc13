//! Makes two accounts in the database that `ENDEXEC_DB` names, and moves money between them.

#![forbid(unsafe_code)]

use endexec_runtime::{Decimal, Error, Session};

mod ledger {
    include!(concat!(env!("OUT_DIR"), "/ledger.rs"));
}

const SCHEMA: &str = include_str!("../schema.sql");

fn main() -> Result<(), Error> {
    let mut db = Session::from_env()?;
    db.run_script(SCHEMA)?;
    ledger::transfer(&mut db, 1, 2, Decimal::new(30, 2))?;
    db.commit()?;
    println!("{}", ledger::statement(&mut db)?.join("\n"));
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn database() -> Session {
        let mut db = Session::open(":memory:").unwrap();
        db.run_script(SCHEMA).unwrap();
        db
    }

    #[test]
    fn cents_are_exact() {
        assert_eq!(ledger::transfer(&mut database(), 1, 2, Decimal::new(30, 2)), Ok(Decimal::new(9980, 2)));
    }

    #[test]
    fn a_payment_that_fails_changes_nothing() {
        let mut db = database();
        assert_eq!(ledger::transfer(&mut db, 2, 1, Decimal::from(50)).unwrap_err().number(), 20002);
        assert_eq!(ledger::statement(&mut db).unwrap(), ["Bakery 100.10 (no note)", "Garage 20.20 (opened in March)"]);
    }
}

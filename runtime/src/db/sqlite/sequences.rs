//! The positions of sequences. They must not roll back or wait for the writer, so they are kept in a second file.
//!
//! COMMIT copies the positions that its session has reached into the main file. So if the second file loses its last
//! writes in a power cut, or is not copied with the first, no committed value is given again.

use std::collections::HashMap;
use std::sync::Arc;

use endexec_lang::Name;
use endexec_lang::catalog::Sequence;
use endexec_lang::error::Result;
use rusqlite::{Connection, OptionalExtension};

use super::errors::Classify;
use super::ffi::Link;
use super::open::Location;
use crate::db::failure::Failure;

pub struct Sequences {
    location: Location,
    /// Opened when it is first needed.
    link: Option<Arc<Link>>,
    /// The position that this session last saw of each sequence, and whether the main file lacks it.
    seen: HashMap<Name, (Position, bool)>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Position {
    /// Only ever grows, and so tells which of two positions is the later, even for a sequence that cycles.
    draws: i64,
    last: Option<i128>,
}

fn read(connection: &Connection, name: &str) -> Result<Position> {
    let mut statement =
        connection.prepare_cached("SELECT draws, last FROM \"endexec$positions\" WHERE name = ?1").classify()?;
    let position = statement.query_row([name], |row| {
        Ok(Position { draws: row.get(0)?, last: row.get::<_, Option<[u8; 16]>>(1)?.map(i128::from_be_bytes) })
    });
    position.optional().map(Option::unwrap_or_default).classify()
}

fn write(connection: &Connection, name: &str, position: Position) -> Result<()> {
    let text = "INSERT INTO \"endexec$positions\" VALUES (?1, ?2, ?3) ON CONFLICT DO UPDATE SET draws = ?2, last = ?3 WHERE draws < ?2";
    connection
        .prepare_cached(text)
        .and_then(|mut statement| statement.execute((name, position.draws, position.last.map(i128::to_be_bytes))))
        .map(drop)
        .classify()
}

fn successor(sequence: &Sequence, last: Option<i128>) -> Result<i128> {
    let Some(last) = last else { return Ok(sequence.start) };
    match last.checked_add(sequence.increment).filter(|next| (sequence.minimum..=sequence.maximum).contains(next)) {
        Some(next) => Ok(next),
        None if sequence.cycle => Ok(if sequence.increment > 0 { sequence.minimum } else { sequence.maximum }),
        None => Err(Failure::SequenceExhausted.because(&sequence.name)),
    }
}

impl Sequences {
    pub fn new(location: Location) -> Sequences {
        Sequences { location, link: None, seen: HashMap::new() }
    }

    /// Moves a sequence from the later of its two positions, in one transaction of the second file.
    fn advance(
        &mut self,
        main: &Connection,
        name: &Name,
        change: impl FnOnce(Position) -> Result<Position>,
    ) -> Result<Position> {
        let floor: Position = self.seen.get(name).map_or_else(|| read(main, name), |&(position, _)| Ok(position))?;
        let connection: &Connection = match &mut self.link {
            Some(link) => link.connection(),
            none => none.insert(self.location.open_sequences()?).connection(),
        };
        let control =
            |text: &str| connection.prepare_cached(text).and_then(|mut statement| statement.execute([])).classify();
        control("BEGIN IMMEDIATE")?;
        let moved: Result<Position> = read(connection, name).and_then(|position| change(position.max(floor)));
        let position: Position = moved
            .and_then(|position| write(connection, name, position).and_then(|()| control("COMMIT")).map(|_| position))
            .inspect_err(|_| drop(control("ROLLBACK")))?;
        self.seen.insert(name.clone(), (position, true));
        Ok(position)
    }

    pub fn next_values(&mut self, main: &Connection, sequence: &Sequence, count: usize) -> Result<Vec<i128>> {
        let mut values: Vec<i128> = Vec::with_capacity(count);
        self.advance(main, &sequence.name, |Position { draws, mut last }| {
            for _ in 0..count {
                last = Some(successor(sequence, last)?);
                values.extend(last);
            }
            Ok(Position { draws: draws + 1, last })
        })?;
        Ok(values)
    }

    pub fn last_value(&mut self, main: &Connection, sequence: &Sequence) -> Result<Option<i128>> {
        self.advance(main, &sequence.name, Ok).map(|position| position.last)
    }

    /// Makes the sequence give its start value next.
    pub fn restart(&mut self, main: &Connection, name: &Name) -> Result<()> {
        self.advance(main, name, |position| Ok(Position { draws: position.draws + 1, last: None })).map(drop)
    }

    /// Copies new positions into the main file's transaction.
    pub fn record(&mut self, main: &Connection) -> Result<()> {
        for (name, (position, unrecorded)) in self.seen.iter_mut().filter(|(_, (_, unrecorded))| *unrecorded) {
            write(main, name, *position)?;
            *unrecorded = false;
        }
        Ok(())
    }
}

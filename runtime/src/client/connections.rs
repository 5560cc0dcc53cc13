//! CONNECT, AT, and the end of a transaction.

use std::sync::atomic::{AtomicU64, Ordering};

use endexec_lang::Name;
use endexec_lang::error::{Error, Result};

use super::statements::Compiled;
use super::{Client, Flags, Operation, Request, Slots};
use crate::db::Login;
use crate::engine::Engine;

pub(super) struct Connection {
    name: Name,
    /// No other connection of the process has it, so that a cursor never reaches the wrong one.
    pub id: u64,
    pub engine: Engine,
    pub statements: Slots<Compiled>,
}

impl Client {
    /// A client whose default connection, and any later CONNECT without an alias, goes to `target`.
    pub fn connected_to(target: String) -> Result<Client> {
        let mut client: Client = Client { usual_target: Some(target), ..Client::default() };
        client.add_connection("", &Login::default())?;
        Ok(client)
    }

    /// That of the default connection.
    pub fn engine(&mut self) -> Result<&mut Engine> {
        let index: usize = self.connection("", Flags::default())?;
        Ok(&mut self.connections[index].engine)
    }

    #[inline]
    pub(super) fn connection(&mut self, name: &str, flags: Flags) -> Result<usize> {
        match self.connections.iter().position(|connection: &Connection| connection.name == name) {
            Some(index) => Ok(index),
            None if !name.is_empty() => Err(Error::new(1012, format!("there is no connection named {name}"))),
            None if flags.has(Flags::AUTO_CONNECT) => self.add_connection("", &Login::default()),
            None => Err(Error::new(1012, "not connected; CONNECT must come first")),
        }
    }

    pub(super) fn connect<V>(&mut self, request: &Request<'_, V>) -> Result<()> {
        self.add_connection(request.database, request.login.unwrap_or(&Login::default())).map(drop)
    }

    /// An earlier connection of the same name is rolled back, but only if the new one succeeds.
    fn add_connection(&mut self, name: &str, login: &Login) -> Result<usize> {
        static NEXT_ID: AtomicU64 = AtomicU64::new(0);
        let engine: Engine = Engine::open(&login.target(self.usual_target.as_deref())?, login)?;
        if let Some(earlier) = self.connections.iter().position(|connection: &Connection| connection.name == name) {
            self.disconnect(earlier);
        }
        let id: u64 = NEXT_ID.fetch_add(1, Ordering::Relaxed);
        self.connections.push(Connection { name: name.into(), id, engine, statements: Slots::default() });
        Ok(self.connections.len() - 1)
    }

    fn disconnect(&mut self, index: usize) {
        let id: u64 = self.connections[index].id;
        self.cursors.retain(|open| open.connection != id);
        self.prepared.retain(|prepared| prepared.connection != id);
        self.connections.remove(index);
    }

    pub(super) fn end_transaction<V>(&mut self, request: &Request<'_, V>) -> Result<()> {
        let index: usize = self.connection(request.database, request.flags)?;
        let Connection { id, engine, .. } = &mut self.connections[index];
        let commits: bool = request.operation == Operation::Commit;
        let result: Result<()> = if commits { engine.commit() } else { engine.rollback() };
        if request.flags.has(Flags::RELEASE) {
            self.disconnect(index);
        } else if request.flags.has(Flags::CLOSE_ON_COMMIT) {
            self.cursors.retain(|open| open.connection != *id || open.is_held && commits);
        }
        result
    }
}

/// The connection on which something was opened or prepared.
#[inline]
pub(super) fn find(connections: &mut [Connection], id: u64) -> Result<&mut Connection> {
    let found: Option<&mut Connection> = connections.iter_mut().find(|connection| connection.id == id);
    found.ok_or_else(|| Error::new(1001, "the cursor belongs to another connection"))
}

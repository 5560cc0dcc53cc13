//! PostgreSQL, through `tokio-postgres`, which can send several requests in one round trip.

mod alter;
pub mod bulk;
pub mod catalog;
mod codec;
mod connect;
pub mod ddl;
pub mod errors;
mod introspect;
pub mod sequences;
mod settings;
mod tls;
pub mod wire;

use std::pin::Pin;

use endexec_lang::Name;
use endexec_lang::builtins::postgres::quote;
use endexec_lang::error::{Error, Result};
use endexec_lang::syntax::ast::{Isolation, LockMode, Wait};
use endexec_lang::value::Value;
use futures_util::future::OptionFuture;
use futures_util::{Stream, TryStreamExt, future};
use tokio_postgres::types::Type;
use tokio_postgres::{Client, RowStream, SimpleQueryStream, Statement};

use super::cache::Cache;
use super::failure::Failure;
use super::marks::Level;
use super::{Host, Login, Prepared, Sql, SqlKind, physical};
use codec::Param;
use settings::Settings;
use wire::Pump;

/// The schema of what only one session sees.
pub const TEMPORARY: &str = "pg_temp.";

/// The server cannot see that a parent waits for its autonomous transaction, and so would never find their deadlock.
const SIBLING_LOCK_TIMEOUT: &str = "10s";

pub struct Connection {
    client: Client,
    pump: Pump,
    settings: Settings,
    user: Name,
    is_sibling: bool,
    /// Transaction control that goes out with the next request.
    deferred: String,
    /// The answer to a savepoint that followed the last statement, which nobody has waited for.
    unread: Option<Answer>,
    statements: Cache<Slot>,
    /// Whether the loss of the connection has been reported.
    lost: bool,
    schemas: catalog::Schemas,
}

#[derive(Default)]
struct Slot {
    /// A statement is prepared when it runs for the second time, since many run only once.
    has_run: bool,
    single: Option<Statement>,
    batch: Option<Statement>,
}

pub struct Running {
    stream: Pin<Box<RowStream>>,
    ended: bool,
    renewal: Option<Answer>,
}

type Answer = Pin<Box<SimpleQueryStream>>;

impl Connection {
    pub fn open(url: &str, login: &Login) -> Result<Connection> {
        let settings = Settings::new(url, login)?;
        let user: Name = login.name().unwrap_or_else(|| physical::oracle_name(&settings.user));
        Connection::start_session(settings, user, false)
    }

    pub fn sibling(&self) -> Result<Connection> {
        let mut sibling = Connection::start_session(self.settings.clone(), self.user.clone(), true)?;
        sibling.schemas.current.clone_from(&self.schemas.current);
        Ok(sibling)
    }

    fn start_session(settings: Settings, user: Name, is_sibling: bool) -> Result<Connection> {
        let (client, pump) = connect::connect(&settings)?;
        let mut connection = Connection {
            client,
            pump,
            settings,
            user,
            is_sibling,
            deferred: String::new(),
            unread: None,
            statements: Cache::new(),
            lost: false,
            schemas: Default::default(),
        };
        // Lowered SQL relies on these, whatever the role's defaults are. Compiling it costs more than it saves.
        connection.defer("SET TimeZone = 'UTC'; SET standard_conforming_strings = on; SET extra_float_digits = 1; SET DateStyle = ISO");
        connection.defer(
            "SET default_transaction_isolation = 'read committed'; SET client_min_messages = notice; SET jit = off",
        );
        if is_sibling {
            connection.defer(&format!("SET lock_timeout = '{SIBLING_LOCK_TIMEOUT}'"));
        }
        connection.script(&format!("SET \"endexec.user\" = {}", quote(&connection.user)))?;
        Ok(connection)
    }

    pub fn user(&self) -> &Name {
        &self.user
    }

    pub fn take_notices(&mut self) -> Vec<String> {
        std::mem::take(&mut self.pump.notices)
    }

    pub fn forget_catalog(&mut self) {
        self.schemas.forget();
    }

    pub fn is_alive(&self) -> bool {
        !self.lost
    }

    pub fn check_alive(&self) -> Result<()> {
        if self.lost { Err(Failure::NotConnected.error()) } else { Ok(()) }
    }

    pub fn defer(&mut self, statement: &str) {
        self.deferred.push_str(statement);
        self.deferred.push(';');
    }

    /// Sends the deferred statements and a request in one round trip, and waits for both.
    fn request<T>(
        &mut self,
        sql: &Sql,
        request: impl AsyncFnOnce(&Client) -> Result<T, tokio_postgres::Error>,
    ) -> Result<T> {
        self.check_alive()?;
        let (client, deferred, unread) = (&self.client, &self.deferred, self.unread.take());
        let earlier = async {
            match unread {
                Some(answer) => answer.try_for_each(|_| future::ok(())).await,
                None => Ok(()),
            }
        };
        let control = async { if deferred.is_empty() { Ok(()) } else { client.batch_execute(deferred).await } };
        let (earlier, control, outcome) = self.pump.run(future::join3(earlier, control, request(client)));
        self.deferred.clear();
        if let Err(cause) = earlier {
            // Going back to the old savepoint would undo a statement that was reported as done.
            self.lost = true;
            return Err(
                Failure::ConnectionLost.because(self.pump.hang_up().unwrap_or_else(|| errors::describe(&cause)))
            );
        }
        control.and(outcome).map_err(|error| self.classify(&error, sql))
    }

    #[cold]
    fn classify(&mut self, cause: &tokio_postgres::Error, sql: &Sql) -> Error {
        if errors::is_stale_plan(cause) {
            self.statements.clear();
        }
        let error: Error = errors::of_statement(cause, self.pump.last_words.as_deref(), sql);
        self.lost |= Failure::ConnectionLost.is(&error);
        match sql.kind {
            SqlKind::LockingQuery(wait @ (Wait::No | Wait::Seconds(_))) => after_wait(error, wait),
            _ if self.is_sibling && Failure::LockBusy.is(&error) => Failure::Deadlock
                .because(format_args!("an autonomous transaction waited {SIBLING_LOCK_TIMEOUT} for a lock")),
            _ => error,
        }
    }

    pub fn script(&mut self, text: &str) -> Result<()> {
        self.request(&Sql::default(), async |client| client.batch_execute(text).await)
    }

    /// Oracle's SERIALIZABLE is one snapshot with no more checks than PostgreSQL's REPEATABLE READ makes.
    pub fn begin(&mut self, isolation: Isolation) -> Result<()> {
        self.script(if isolation == Isolation::ReadCommitted {
            "BEGIN"
        } else {
            "BEGIN ISOLATION LEVEL REPEATABLE READ; SELECT 1"
        })
    }

    /// The statement on the server, for one row or for a `batch`.
    fn statement(&mut self, prepared: &Prepared, batch: Option<&str>) -> Result<Statement> {
        let slot = |connection: &mut Connection, new: Option<Statement>| {
            let slot: &mut Slot = connection.statements.entry(prepared.id());
            let kept: &mut Option<Statement> = if batch.is_some() { &mut slot.batch } else { &mut slot.single };
            *kept = new.or(kept.take());
            kept.clone()
        };
        if let Some(statement) = slot(self, None) {
            return Ok(statement);
        }
        let sql: &Sql = prepared.sql();
        let types: Vec<Type> = sql.params.iter().map(|&family| codec::wire_type(family, batch.is_some())).collect();
        let statement: Statement =
            self.request(sql, async |client| client.prepare_typed(batch.unwrap_or(&sql.text), &types).await)?;
        slot(self, Some(statement.clone()));
        Ok(statement)
    }

    /// The savepoint at the level `renewed` is set again if the statement succeeds. The server does that while the
    /// program is busy with the answer, so that the next statement need not wait for it.
    pub fn start(&mut self, prepared: &Prepared, params: &[Value], renewed: Option<Level>) -> Result<Running> {
        let sql: &Sql = prepared.sql();
        params.iter().try_for_each(physical::check_storable)?;
        if let SqlKind::LockingQuery(Wait::Seconds(seconds)) = sql.kind {
            self.defer(&lock_timeout(seconds));
        }
        let values = params.iter().take(sql.params.len()).map(Param);
        let (stream, renewal) = if std::mem::replace(&mut self.statements.entry(prepared.id()).has_run, true) {
            let statement: Statement = self.statement(prepared, None)?;
            self.request(sql, async |client| {
                let renewal = renewed
                    .map(async |at: Level| client.simple_query_raw(&format!("RELEASE s{at};SAVEPOINT s{at}")).await);
                let (stream, renewal) =
                    future::join(client.query_raw(&statement, values), OptionFuture::from(renewal)).await;
                Ok((stream?, renewal.transpose()?))
            })?
        } else {
            let types = sql.params.iter().map(|&family| codec::wire_type(family, false));
            (self.request(sql, async |client| client.query_typed_raw(&sql.text, values.zip(types)).await)?, None)
        };
        Ok(Running { stream: Box::pin(stream), ended: false, renewal: renewal.map(Box::pin) })
    }

    /// Passes over the rows that were not fetched, and gives the number of rows changed.
    pub fn finish(&mut self, prepared: &Prepared, mut running: Running) -> Result<u64> {
        while running.next(self, prepared.sql())?.is_some() {}
        if let (SqlKind::LockingQuery(Wait::Seconds(_)), Some(_)) =
            (prepared.sql().kind, running.stream.rows_affected())
        {
            self.defer(&self.usual_lock_timeout());
        }
        self.unread = running.renewal.filter(|_| running.stream.rows_affected().is_some());
        Ok(running.stream.rows_affected().unwrap_or(0))
    }

    fn usual_lock_timeout(&self) -> String {
        if self.is_sibling {
            format!("SET LOCAL lock_timeout = '{SIBLING_LOCK_TIMEOUT}'")
        } else {
            RESET_LOCK_TIMEOUT.into()
        }
    }
}

impl Running {
    pub fn renews_savepoint(&self) -> bool {
        self.renewal.is_some()
    }

    #[inline]
    fn next(&mut self, connection: &mut Connection, sql: &Sql) -> Result<Option<tokio_postgres::Row>> {
        if self.ended {
            return Ok(None);
        }
        let next = connection.pump.run(future::poll_fn(|task| self.stream.as_mut().poll_next(task))).transpose();
        self.ended = !matches!(next, Ok(Some(_)));
        next.map_err(|error| connection.classify(&error, sql))
    }

    pub fn fetch(&mut self, sql: &Sql, host: &mut dyn Host, limit: usize, rows: &mut Vec<Value>) -> Result<usize> {
        let zone = host.context().time_zone;
        let connection: &mut Connection = host.database().postgres()?;
        for fetched in 0..limit {
            let Some(row) = self.next(connection, sql)? else { return Ok(fetched) };
            for (index, &family) in sql.columns.iter().enumerate() {
                rows.push(codec::decode(&row, index, family, zone)?);
            }
        }
        Ok(limit)
    }
}

const RESET_LOCK_TIMEOUT: &str = "SET LOCAL lock_timeout TO DEFAULT";

/// A timeout of zero would mean none.
fn lock_timeout(seconds: u32) -> String {
    format!("SET LOCAL lock_timeout = {}", (u64::from(seconds) * 1000).clamp(1, i32::MAX as u64))
}

pub fn lock_statement(tables: &str, mode: LockMode, wait: Wait) -> String {
    let mode: &str = match mode {
        LockMode::RowShare => "ROW SHARE",
        LockMode::RowExclusive => "ROW EXCLUSIVE",
        LockMode::Share => "SHARE",
        LockMode::ShareRowExclusive => "SHARE ROW EXCLUSIVE",
        LockMode::Exclusive => "EXCLUSIVE",
    };
    let lock: String = format!("LOCK TABLE {tables} IN {mode} MODE");
    match wait {
        Wait::No => lock + " NOWAIT",
        Wait::Seconds(seconds) => format!("{}; {lock}; {RESET_LOCK_TIMEOUT}", lock_timeout(seconds)),
        Wait::Forever | Wait::SkipLocked => lock,
    }
}

/// The server has one error for a lock that was not waited for, and for one that was.
pub fn after_wait(error: Error, wait: Wait) -> Error {
    if matches!(wait, Wait::Seconds(_)) && Failure::LockBusy.is(&error) { Failure::LockTimeout.error() } else { error }
}

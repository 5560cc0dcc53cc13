//! Runs a statement for many rows in few round trips, with the outcome of running it row by row.

use std::pin::pin;

use bytes::Bytes;
use endexec_lang::catalog::{Column, Table};
use endexec_lang::error::{Error, Result};
use endexec_lang::value::Value;
use futures_util::{SinkExt, future};
use tokio_postgres::Statement;

use super::Connection;
use super::codec::Param;
use crate::db::{Database, Dialect, Prepared, Sql, SqlKind, physical};

/// The most rows in one round trip.
const CHUNK: usize = 2000;

/// The row that failed, if that is known, and its error.
type Stop = (Option<usize>, Error);

/// After a failure the server has undone the whole chunk, so the rows before the one that failed are sent again.
pub fn execute_many(
    database: &mut Database,
    prepared: &Prepared,
    params: &[Value],
    count: usize,
    counts: &mut Vec<u64>,
) -> Result<()> {
    let width: usize = prepared.sql().params.len();
    let (mut end, mut failure): (usize, Option<Error>) = (count, None);
    if let Some((index, error)) =
        params.iter().enumerate().find_map(|(index, value)| Some((index, physical::check_storable(value).err()?)))
    {
        (end, failure) = (count.min(index / width), Some(error));
    }
    let mut batch: Option<&str> = prepared.sql().batch.as_deref().filter(|_| width > 0);
    while counts.len() < end {
        let (start, rows): (usize, usize) = (counts.len(), CHUNK.min(end - counts.len()));
        database.make_ready(prepared, true)?;
        match database.postgres()?.send_rows(prepared, batch, &params[start * width..][..rows * width], rows) {
            Ok(changed) => counts.extend(changed),
            Err((row, error)) => {
                let error: Error = database.recover(error);
                match row {
                    _ if !database.postgres()?.is_alive() => return Err(error),
                    Some(row) => (end, failure) = (start + row, Some(error)),
                    None => batch = None,
                }
            }
        }
    }
    failure.map_or(Ok(()), Err)
}

pub fn copy_in(database: &mut Database, table: &Table, columns: &[&Column], rows: &[Value]) -> Result<()> {
    let names: Vec<String> = columns.iter().map(|column| physical::column_name(Dialect::Postgres, column)).collect();
    let text: String = format!(
        "COPY {} ({}) FROM STDIN (FORMAT csv)",
        physical::table_name(Dialect::Postgres, table),
        names.join(", ")
    );
    let mut data = String::new();
    for (index, value) in rows.iter().enumerate() {
        physical::check_storable(value)?;
        if !value.is_null() {
            data += &physical::quoted(&physical::postgres_text(value)?);
        }
        data.push(if (index + 1) % columns.len() == 0 { '\n' } else { ',' });
    }
    let prepared = Prepared::new(Sql { text, kind: SqlKind::Insert, ..Sql::default() });
    database.make_ready(&prepared, true)?;
    let copied: Result<u64> = database.postgres()?.request(prepared.sql(), async |client| {
        let mut sink = pin!(client.copy_in(prepared.sql().text.as_str()).await?);
        sink.send(Bytes::from(data)).await?;
        sink.finish().await
    });
    copied.map(drop).map_err(|error| database.recover(error))
}

impl Connection {
    fn send_rows(
        &mut self,
        prepared: &Prepared,
        batch: Option<&str>,
        params: &[Value],
        rows: usize,
    ) -> Result<Vec<u64>, Stop> {
        let (sql, width) = (prepared.sql(), prepared.sql().params.len());
        let first = |error: Error| (batch.is_none().then_some(0), error);
        let statement: Statement = self.statement(prepared, batch).map_err(first)?;
        if batch.is_some() {
            let columns =
                (0..width).map(|column| params[column..].iter().step_by(width).map(Param).collect::<Vec<Param>>());
            return match self
                .request(sql, async |client| client.execute_raw(&statement, columns).await)
                .map_err(first)?
            {
                changed if changed == rows as u64 => Ok(vec![1; rows]),
                _ => Err((None, Error::unsupported("counting the rows of a batch that a trigger has cut short"))),
            };
        }
        let outcomes = self.request(sql, async |client| {
            let each =
                (0..rows).map(|row| client.execute_raw(&statement, params[row * width..][..width].iter().map(Param)));
            Ok(in_order(each.collect()).await)
        });
        let numbered = outcomes.map_err(first)?.into_iter().enumerate();
        numbered.map(|(row, outcome)| outcome.map_err(|error| (Some(row), self.classify(&error, sql)))).collect()
    }
}

/// Starts every request, which sends it, and then waits for each in turn.
async fn in_order<F: Future>(requests: Vec<F>) -> Vec<F::Output> {
    let mut started: Vec<_> = requests.into_iter().map(|request| Box::pin(future::maybe_done(request))).collect();
    future::lazy(|task| started.iter_mut().for_each(|request| _ = request.as_mut().poll(task))).await;
    let mut outputs: Vec<F::Output> = Vec::with_capacity(started.len());
    for mut request in started {
        request.as_mut().await;
        outputs.extend(request.as_mut().take_output());
    }
    outputs
}

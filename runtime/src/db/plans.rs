//! Records what the database is sent and how it means to run it, for SET AUTOTRACE.

use std::sync::Arc;

use endexec_lang::context::Context;
use endexec_lang::error::Result;
use endexec_lang::types::Family;
use endexec_lang::value::Value;

use super::{Database, Dialect, Prepared, Sql, SqlKind, Standalone};

/// A statement in the database's own SQL, and the lines of its plan.
pub struct QueryPlan {
    pub sql: String,
    pub steps: Vec<String>,
}

impl Database {
    pub fn record_plans(&mut self, on: bool) {
        self.plans = on.then(Vec::new);
    }

    /// Those of the statements since the last call, each once.
    pub fn take_plans(&mut self) -> Vec<QueryPlan> {
        self.plans.as_mut().map(std::mem::take).unwrap_or_default()
    }

    #[cold]
    pub(super) fn record_plan(&mut self, statement: &Prepared, params: &[Value]) {
        let Some(mut plans) = self.plans.take() else { return };
        let sql: &Sql = statement.sql();
        if plans.iter().all(|known: &QueryPlan| known.sql != sql.text) {
            let guarded: bool = std::mem::take(&mut self.marks.guarded);
            let steps: Vec<String> = self.explain(sql, params).unwrap_or_else(|error| vec![error.headline()]);
            self.marks.guarded = guarded;
            plans.push(QueryPlan { sql: sql.text.clone(), steps });
        }
        self.plans = Some(plans);
    }

    fn explain(&mut self, sql: &Sql, params: &[Value]) -> Result<Vec<String>> {
        let (verb, columns): (&str, Vec<Family>) = match self.dialect() {
            Dialect::Sqlite => ("EXPLAIN QUERY PLAN", vec![Family::Any; 4]),
            Dialect::Postgres => ("EXPLAIN", vec![Family::Text]),
        };
        let text: String = format!("{verb} {}", sql.text);
        let explain: Prepared = Prepared::new(Sql { text, kind: SqlKind::Query, columns, ..sql.clone() });
        let (context, mut rows): (Arc<Context>, Vec<Value>) = (Arc::clone(&self.context), Vec::new());
        explain.first_rows(&mut Standalone(self, &context), params, usize::MAX, &mut rows)?;
        Ok(rows.iter().filter_map(Value::as_text).map(str::to_owned).collect())
    }
}

//! Answers what a query on PostgreSQL [asks](crate::sql::asking).

use endexec_lang::error::{Error, Result};
use endexec_lang::value::Value;

use crate::db::Rows;
use crate::engine::Engine;
use crate::sql::Lowered;
use crate::sql::asking::{Answers, QUESTION, Question};

/// How often a query is run for its questions. Each call that depends on the result of another takes one more run.
const MAX_ROUNDS: usize = 1000;

impl Engine {
    /// Fills in `parameters[position]`.
    pub(super) fn answer(&mut self, statement: &Lowered, parameters: &mut [Value], position: usize) -> Result<()> {
        let mut answers: Answers = Answers::default();
        for _ in 0..MAX_ROUNDS {
            self.collect_output();
            // An answer that is missing counts as NULL, so a failure here may be none.
            let outcome: Result<()> = self.run_through(statement, parameters);
            let notices: Vec<String> = self.connection.database.take_notices();
            let questions: Vec<&str> = notices.iter().filter_map(|notice| notice.strip_prefix(QUESTION)).collect();
            for text in &questions {
                if !answers.has(text) {
                    let asked: Result<Question> = Question::read(text, &self.context);
                    answers.add(text, asked.and_then(|asked| self.call_for_database(asked.routine, asked.arguments)));
                }
            }
            if questions.is_empty() {
                answers.close();
            }
            parameters[position] = answers.to_value()?;
            if questions.is_empty() {
                return outcome;
            }
        }
        Err(Error::unsupported(format_args!(
            "a query on PostgreSQL with a chain of over {MAX_ROUNDS} calls of this function"
        )))
    }

    fn run_through(&mut self, statement: &Lowered, parameters: &[Value]) -> Result<()> {
        let (mut rows, mut row): (Rows, Vec<Value>) = (statement.prepared.open(self, parameters)?, Vec::new());
        while rows.next(self, &mut row)? {
            row.clear();
        }
        Ok(())
    }
}

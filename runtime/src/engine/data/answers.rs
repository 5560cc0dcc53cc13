//! Answers what a query on PostgreSQL [asks](crate::sql::asking).

use endexec_lang::error::{Error, Result};
use endexec_lang::tree::Expr;
use endexec_lang::value::Value;

use crate::db::Rows;
use crate::engine::Engine;
use crate::sql::Lowered;
use crate::sql::asking::{Answers, QUESTION, Questions};
use crate::sql::plan::ROW;

/// How often a query is run for its questions. Each call that depends on the result of another takes one more run.
const MAX_ROUNDS: usize = 1000;

impl Engine {
    /// Fills in the parameter that holds the answers.
    pub(super) fn answer(
        &mut self,
        statement: &Lowered,
        questions: &Questions,
        parameters: &mut [Value],
    ) -> Result<()> {
        let mut answers: Answers = Answers::default();
        for _ in 0..MAX_ROUNDS {
            self.collect_output();
            // An answer that is missing counts as NULL, so a failure here may be none.
            let outcome: Result<()> = self.run_through(statement, parameters);
            let notices: Vec<String> = self.connection.database.take_notices();
            let asked: Vec<&str> = notices.iter().filter_map(|notice| notice.strip_prefix(QUESTION)).collect();
            for question in &asked {
                if !answers.has(question) {
                    answers.add(question, self.answer_one(questions, question));
                }
            }
            if asked.is_empty() {
                answers.close();
            }
            parameters[questions.parameter] = answers.to_value()?;
            if asked.is_empty() {
                return outcome;
            }
        }
        Err(Error::unsupported(format_args!(
            "a query on PostgreSQL with a chain of over {MAX_ROUNDS} results that only endexec can compute"
        )))
    }

    fn answer_one(&mut self, questions: &Questions, question: &str) -> Result<Value> {
        let (formula, values): (&Expr, Vec<Value>) = questions.read(question, &self.context)?;
        self.with_frame(ROW, &values, |engine: &mut Engine| engine.eval(formula))
            .and_then(|value| self.for_database(value))
    }

    fn run_through(&mut self, statement: &Lowered, parameters: &[Value]) -> Result<()> {
        let (mut rows, mut row): (Rows, Vec<Value>) = (statement.prepared.open(self, parameters)?, Vec::new());
        while rows.next(self, &mut row)? {
            row.clear();
        }
        Ok(())
    }
}

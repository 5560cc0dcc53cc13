//! NEXTVAL and CURRVAL.

use std::sync::Arc;

use endexec_lang::catalog::Sequence;
use endexec_lang::error::{Error, Result};
use endexec_lang::types::Family;
use endexec_lang::value::{Number, Value};

use crate::db::{Dialect, Host, Prepared, Sql, physical};
use crate::engine::Engine;

impl Engine {
    /// Starts a row, in which each of these sequences has one new value however often it is named.
    #[inline]
    pub(super) fn advance(&mut self, sequences: &[Arc<Sequence>]) -> Result<()> {
        self.data.row_values.clear();
        for sequence in sequences {
            let value: Value = self.next_value(sequence)?;
            self.data.row_values.push((sequence.clone(), value));
        }
        Ok(())
    }

    pub(in crate::engine) fn sequence_value(&mut self, sequence: &Arc<Sequence>, next: bool) -> Result<Value> {
        match self.data.row_values.iter().find(|(known, _)| known == sequence) {
            Some((_, value)) => Ok(value.clone()),
            None if next => self.next_value(sequence),
            None => self.current_value(sequence),
        }
    }

    fn next_value(&mut self, sequence: &Sequence) -> Result<Value> {
        let next: i128 = Host::database(self).next_values(sequence, 1)?.pop().unwrap_or_default();
        let value: Value = Number::from_parts(next, 0)?.into();
        self.data.last_values.insert(sequence.name.clone(), value.clone());
        Ok(value)
    }

    /// Only PostgreSQL knows what its triggers and its own statements have taken.
    fn current_value(&mut self, sequence: &Sequence) -> Result<Value> {
        let unset = || Error::new(8002, format!("{} has given this session no value yet", sequence.name));
        if self.dialect() == Dialect::Sqlite {
            return self.data.last_values.get(&sequence.name).cloned().ok_or_else(unset);
        }
        let query = || {
            let text: String = "SELECT currval($1::regclass)".into();
            Prepared::new(Sql { text, params: vec![Family::Text], columns: vec![Family::Number], ..Sql::default() })
        };
        let (query, mut row): (Prepared, Vec<Value>) =
            (self.data.last_value_query.get_or_insert_with(query).clone(), Vec::new());
        query.first_rows(self, &[Value::text(physical::sequence_name(sequence))], 1, &mut row)?;
        row.pop().ok_or_else(unset)
    }
}

//! EXECUTE IMMEDIATE and OPEN FOR.

use endexec_lang::error::{Error, Result};
use endexec_lang::syntax::Numbering;
use endexec_lang::tree::{Execute, Expr, Into, Mode, Target, Using};
use endexec_lang::types::{Field, Type};
use endexec_lang::value::Value;

use crate::engine::{Cursor, Engine, Found, Outcome, Statement, StatementKind, is_unassigned, unassigned};

/// The type of each column that the targets take.
fn column_types(into: &Into) -> Vec<Type> {
    let types = into.targets.iter().flat_map(|target: &Target| match &target.place.ty {
        Type::Collection(ty) if into.bulk => ty.columns().into_iter().map(|field: Field| field.ty).collect(),
        Type::Record(record) if !record.object => record.fields.iter().map(|field: &Field| field.ty.clone()).collect(),
        other => vec![other.clone()],
    });
    types.collect()
}

impl Engine {
    /// The statement, with the values of its binds. RETURNING fills arrays, which come after those of USING.
    fn dynamic(&mut self, text: &Expr, using: &[Using], returning: Option<&Into>) -> Result<(Statement, Vec<Value>)> {
        let text: Value = self.eval(text)?;
        let text: &str = text.as_text().ok_or_else(|| Error::new(6535, "the text of the statement is NULL"))?;
        let mut types: Vec<Type> = using.iter().map(|one: &Using| one.value.place.ty.unconstrained()).collect();
        let value = |one: &Using| match (one.mode, &one.value.place.ty) {
            (Mode::Out, ty) => self.initial(ty),
            _ => self.eval(&one.value.place),
        };
        let mut values: Vec<Value> = using.iter().map(value).collect::<Result<_>>()?;
        types.extend(returning.into_iter().flat_map(column_types).map(|ty: Type| Type::host_array(ty.unconstrained())));
        values.resize(types.len(), unassigned());
        let statement: Statement = self.prepare_as(text, Numbering::Dynamic, &types)?;
        if statement.kind() == StatementKind::Definition && values.is_empty() {
            values.resize(statement.binds().len(), Value::Null);
        }
        if using.iter().zip(statement.binds()).any(|(one, usage)| usage.writes && one.mode == Mode::In) {
            return Err(Error::new(6536, "the statement assigns to a bind that USING gives as IN"));
        }
        Ok((statement, values))
    }

    pub(super) fn open_dynamic(&mut self, text: &Expr, using: &[Using]) -> Result<Value> {
        let (statement, values): (Statement, Vec<Value>) = self.dynamic(text, using, None)?;
        self.open_cursor(&statement, &values).map(Cursor::into_value)
    }

    /// With `returned`, the values of RETURNING go there, and not to their targets.
    pub(super) fn execute_immediate(&mut self, execute: &Execute, returned: Option<&mut Vec<Value>>) -> Result<()> {
        let (statement, mut values) = self.dynamic(&execute.text, &execute.using, execute.returning.as_ref())?;
        let rows: u64 = match (&execute.into, statement.kind()) {
            (Some(into), StatementKind::Query) if into.bulk => {
                let cursor: Cursor = self.open_cursor(&statement, &values)?;
                self.fetch_bulk(&cursor, into, usize::MAX)?
            }
            (Some(into), StatementKind::Query) => {
                let mut row: Vec<Value> = Vec::new();
                let found: Found = self.select_into(&statement, &values, &mut row)?;
                if statement.columns().len() != super::cursors::width(into) {
                    return Err(Error::new(1007, "INTO does not have one target for each column"));
                }
                return self.store_only_row(into, found, &mut row);
            }
            (Some(_), _) => return Err(Error::new(1007, "the statement has no columns for INTO")),
            (None, _) => match &execute.returning {
                Some(into) => {
                    self.atomically(|engine| engine.run_returning(&statement, &mut values, execute, into, returned))?
                }
                None => self.run_dynamic(&statement, &mut values)?,
            },
        };
        for (one, value) in
            execute.using.iter().zip(values).filter(|(one, value)| one.mode != Mode::In && !is_unassigned(value))
        {
            let value: Value = self.fit_scalar(value, &one.value.place.ty)?;
            self.store(&one.value, value)?;
        }
        self.machine.implicit.rows = Some(rows);
        Ok(())
    }

    pub(in crate::engine) fn run_dynamic(&mut self, statement: &Statement, values: &mut [Value]) -> Result<u64> {
        let Outcome { rows, compile_errors } = self.execute(statement, values)?;
        match compile_errors.first() {
            Some(first) => Err(Error::new(24344, format!("the code was stored, and has errors: {}", first.text))),
            None => Ok(if statement.kind() == StatementKind::Block { 1 } else { rows }),
        }
    }

    fn run_returning(
        &mut self,
        statement: &Statement,
        values: &mut [Value],
        execute: &Execute,
        into: &Into,
        returned: Option<&mut Vec<Value>>,
    ) -> Result<u64> {
        let rows: u64 = self.run_dynamic(statement, values)?;
        let column = |array: &Value| {
            if let Value::Collection(all) = array { all.values().cloned().collect() } else { Vec::new() }
        };
        let columns: Vec<Vec<Value>> = values[execute.using.len()..].iter().map(column).collect();
        let flat =
            (0..rows as usize).flat_map(|row: usize| columns.iter().filter_map(move |column| column.get(row).cloned()));
        match returned {
            Some(returned) => returned.extend(flat),
            None => self.store_returned(into, flat.collect())?,
        }
        Ok(rows)
    }
}

//! Bind variables: VARIABLE and PRINT.

use endexec_lang::Name;
use endexec_lang::error::Error;
use endexec_lang::syntax::{Numbering, Placeholder, parse_statement};
use endexec_lang::types::{Field, Length, Type};
use endexec_lang::value::Value;
use endexec_runtime::engine::Cursor;

use super::Shell;
use super::fault::{Fault, Outcome, Place};

struct Variable {
    field: Field,
    value: Value,
}

/// In the order of their declaration.
#[derive(Default)]
pub struct Binds(Vec<Variable>);

impl Binds {
    fn find(&self, name: &str) -> Outcome<&Variable> {
        let found = self.0.iter().find(|variable: &&Variable| variable.field.name.eq_ignore_ascii_case(name));
        found.ok_or_else(|| Fault::Command(552, format!("the bind variable {name} is not declared; use VARIABLE")))
    }

    pub fn value(&self, name: &str) -> Option<&Value> {
        self.find(name).ok().map(|variable: &Variable| &variable.value)
    }

    pub fn types_for(&self, statement: &str) -> Outcome<Vec<Type>> {
        if self.0.is_empty() || !statement.contains(':') {
            return Ok(Vec::new());
        }
        let binds: Vec<Placeholder> = parse_statement(statement, Numbering::ByName).binds;
        binds.iter().map(|bind: &Placeholder| Ok(self.find(&bind.name)?.field.ty.clone())).collect()
    }

    pub fn values(&self, names: &[Name]) -> Outcome<Vec<Value>> {
        names.iter().map(|name: &Name| Ok(self.find(name)?.value.clone())).collect()
    }

    pub fn store(&mut self, names: &[Name], values: Vec<Value>) {
        for (name, value) in names.iter().zip(values) {
            if let Some(variable) = self.0.iter_mut().find(|variable| variable.field.name.eq_ignore_ascii_case(name)) {
                variable.value = value;
            }
        }
    }
}

/// `VARCHAR2(30 CHAR)`
fn parse_type(text: &str) -> Option<Type> {
    let text: String = text.to_uppercase().replace(['(', ')'], " ");
    let words: Vec<&str> = text.split_whitespace().collect();
    let count: u32 = words.get(1).map_or(Some(1), |digits: &&str| digits.parse().ok())?;
    let in_characters: bool = words.get(2) == Some(&"CHAR") || words.first()?.starts_with('N');
    let length: Option<Length> = Some(if in_characters { Length::Chars(count) } else { Length::Bytes(count) });
    Some(match words[0] {
        "NUMBER" if words.len() == 1 => Type::NUMBER,
        "CHAR" | "NCHAR" if (1..=2000).contains(&count) => Type::Char(length),
        "VARCHAR2" | "VARCHAR" | "NVARCHAR2" if (1..=32767).contains(&count) => Type::Varchar(length),
        "CLOB" | "NCLOB" => Type::Clob,
        "BLOB" => Type::Blob,
        "BINARY_FLOAT" => Type::Float,
        "BINARY_DOUBLE" => Type::Double,
        "REFCURSOR" => Type::Cursor(None),
        _ => return None,
    })
}

impl Shell {
    /// `VARIABLE [name [type [= value]]]`
    pub(super) fn variable(&mut self, text: &str) -> Outcome {
        let (text, value) = text.split_once('=').map_or((text, None), |(text, value)| (text, Some(value)));
        let (name, ty): (&str, &str) = text.trim().split_once(char::is_whitespace).unwrap_or((text.trim(), ""));
        if !ty.is_empty() {
            let usage = || Fault::usage("VARIABLE name NUMBER | CHAR(n) | VARCHAR2(n) | CLOB | BLOB | REFCURSOR");
            let ty: Type = parse_type(ty).ok_or_else(usage)?;
            let field: Field = Field { name: name.to_uppercase().into(), ty, not_null: false };
            self.binds.0.retain(|variable: &Variable| variable.field.name != field.name);
            self.binds.0.push(Variable { field, value: Value::Null });
        } else if value.is_none() {
            let shown: Vec<&Variable> =
                if name.is_empty() { self.binds.0.iter().collect() } else { vec![self.binds.find(name)?] };
            for Variable { field, .. } in shown {
                self.screen.message(&format!("variable   {}\ndatatype   {}", field.name.to_lowercase(), field.ty));
            }
        }
        let Some(value) = value else { return Ok(()) };
        let feedback: usize = std::mem::take(&mut self.settings.feedback);
        let assigned: Outcome = self.execute(&format!(":{name} := {value}"), &Place::default());
        self.settings.feedback = feedback;
        assigned.map_err(|fault: Fault| if let Fault::Sql(error, _) = fault { error.into() } else { fault })
    }

    /// With no names, prints every variable.
    pub(super) fn print(&mut self, mut names: Vec<String>) -> Outcome {
        if names.is_empty() {
            names.extend(self.binds.0.iter().map(|variable: &Variable| variable.field.name.to_string()));
        }
        for name in &names {
            let Variable { field, value } = self.binds.find(name.trim_start_matches(':'))?;
            let (field, value): (Field, Value) = (field.clone(), value.clone());
            if field.ty.is_scalar() {
                self.show_list(&[field], vec![vec![value]])?;
                continue;
            }
            let closed = || Error::new(24338, format!("the cursor variable {} is not open", field.name));
            let cursor: Cursor = Cursor::from_value(&value).filter(Cursor::is_open).ok_or_else(closed)?;
            self.binds.store(&[field.name], vec![Value::Null]);
            let summary: String = self.show_cursor(&cursor)?;
            self.feedback(&summary);
        }
        Ok(())
    }
}

//! DESCRIBE: the columns of a table or a view, or the parameters of stored code.

use std::sync::Arc;

use endexec_lang::catalog::{Catalog, Namespace, Object, StoredUnit};
use endexec_lang::error::{Error, Result};
use endexec_lang::syntax::ast::{self, DdlKind, Declaration, Mode, Routine, TypeName, Unit};
use endexec_lang::syntax::lexer::{self, Kind, Token};
use endexec_lang::syntax::{Numbering, parse_statement};
use endexec_lang::types::{Field, Type};
use endexec_lang::value::Value;
use endexec_lang::{Name, supplied};
use endexec_runtime::engine::{Engine, Statement};

use super::Shell;
use super::fault::{Fault, Outcome};

/// The parts of `owner.name`.
pub fn split_name(text: &str) -> Vec<Name> {
    let part = |token: Token| match token.kind {
        Kind::Word => Some(token.key),
        Kind::Quoted => Some(text[token.span.range()].trim_matches('"').into()),
        _ => None,
    };
    lexer::tokens(text).filter_map(part).collect()
}

/// Finds the object of this name, through any synonyms.
pub fn resolve(catalog: &mut dyn Catalog, text: &str) -> Result<Option<Object>> {
    const LONGEST_CHAIN: usize = 32;
    let mut parts: Vec<Name> = split_name(text);
    let (mut name, mut owner): (Name, Option<Name>) = (parts.pop().unwrap_or_default(), parts.pop());
    for _ in 0..LONGEST_CHAIN {
        let found: Option<Object> = match catalog.find(Namespace::Main, owner.as_deref(), &name)? {
            None if owner.is_none() => catalog.find(Namespace::PublicSynonyms, None, &name)?,
            found => found,
        };
        let Some(Object::Synonym(synonym)) = found else {
            return Ok(found.or_else(|| supplied::specification(&name).map(Object::Unit)));
        };
        (name, owner) = (synonym.target.clone(), synonym.target_owner.clone());
    }
    Err(Error::new(1775, format!("the synonym {text} leads back to itself")))
}

fn text_fields(names: &[&str]) -> Vec<Field> {
    names.iter().map(|name: &&str| Field { name: (*name).into(), ty: Type::VARCHAR, not_null: false }).collect()
}

impl Shell {
    pub(super) fn describe(&mut self, name: &str) -> Outcome {
        if split_name(name).is_empty() {
            return Err(Fault::usage("DESCRIBE [owner.]name"));
        }
        let engine: &mut Engine = self.connection.engine(&self.settings)?;
        if let Some(Object::Unit(unit)) = resolve(engine.database(), name)? {
            let fields: Vec<Field> = text_fields(&["Routine", "Argument Name", "Type", "In/Out", "Default?"]);
            return self.show_list(&fields, parameters(&unit));
        }
        let statement: Statement =
            engine.prepare(&format!("SELECT * FROM {name}"), &[]).map_err(|error: Error| match error.number() {
                942 => Error::new(4043, format!("there is no object {name}")),
                _ => error,
            })?;
        let row = |field: &Field| {
            [&*field.name, if field.not_null { "NOT NULL" } else { "" }, &field.ty.to_string()].map(Value::text).into()
        };
        self.show_list(&text_fields(&["Name", "Null?", "Type"]), statement.columns().iter().map(row).collect())
    }
}

/// A row for each parameter of each routine, after one for the routine itself.
fn parameters(unit: &Arc<StoredUnit>) -> Vec<Vec<Value>> {
    let source: String = unit.statement();
    let ast::Statement::Ddl(ddl) = parse_statement(&source, Numbering::ByName).statement else { return Vec::new() };
    let routines: Vec<&Routine> = match &ddl.kind {
        DdlKind::CreateUnit(Unit::Routine(routine), _) => vec![routine],
        DdlKind::CreateUnit(Unit::Package(package), _) => (package.declarations.iter())
            .filter_map(
                |item: &Declaration| if let Declaration::Routine(routine) = item { Some(&**routine) } else { None },
            )
            .collect(),
        _ => Vec::new(),
    };
    let spelling = |ty: &TypeName| source[ty.span.range()].to_uppercase();
    let mut rows: Vec<Vec<Value>> = Vec::new();
    for routine in routines {
        let kind: &str = if routine.returns.is_some() { "FUNCTION" } else { "PROCEDURE" };
        let returns: String = routine.returns.as_ref().map(spelling).unwrap_or_default();
        rows.push([&format!("{kind} {}", routine.name.name), "", &returns, "", ""].map(Value::text).into());
        for parameter in &routine.parameters {
            let mode: &str = match parameter.mode {
                Mode::In => "IN",
                Mode::Out => "OUT",
                Mode::InOut => "IN/OUT",
            };
            let default: &str = if parameter.default.is_some() { "DEFAULT" } else { "" };
            rows.push(["", &parameter.name.name, &spelling(&parameter.ty), mode, default].map(Value::text).into());
        }
    }
    rows
}

//! What PL/SQL adds to expressions: variables, attributes, and calls of stored and supplied routines.

use std::collections::HashMap;
use std::sync::Arc;

use endexec_lang::builtins::postgres::quote;
use endexec_lang::error::{Error, Result};
use endexec_lang::tree::{Argument, Attribute, Call, Expr, ExprKind, Mode, Routine, Signature, Slot, Target};
use endexec_lang::types::{Family, Type};

use super::assignment::{converted, scalars};
use super::routine::Writer;
use super::sql::not_open;
use super::{ROW_COUNT, member, refusal};
use crate::db::OUTPUT_PREFIX;
use crate::sql::Lowerer;
use crate::sql::library::Compiled;

impl Lowerer<'_, '_> {
    /// An expression that only code has.
    pub(in crate::sql) fn procedural(&mut self, expr: &Expr) -> Result<String> {
        match &expr.kind {
            ExprKind::Variable(slot @ Slot::Package { unit, .. }) if !self.scope().names.contains_key(slot) => {
                let package: Arc<Compiled> = self.linker.unit(*unit)?;
                match package.code.constants.iter().find(|(constant, _)| constant == slot && expr.ty.is_scalar()) {
                    Some((_, value)) => self.expr(value),
                    None => Err(refusal("the variables of a package")),
                }
            }
            ExprKind::Variable(slot) => {
                self.scope().names.get(slot).cloned().ok_or_else(|| refusal("the variables of an enclosing routine"))
            }
            ExprKind::Field(record, index) if record.root_slot().is_some() => {
                Ok(format!("{}_{index}", self.procedural(record)?))
            }
            ExprKind::Attribute(attribute, None) => match attribute {
                Attribute::Found => Ok(format!("({ROW_COUNT} > 0)")),
                Attribute::NotFound => Ok(format!("({ROW_COUNT} = 0)")),
                Attribute::RowCount => Ok(format!("{ROW_COUNT}::numeric")),
                Attribute::IsOpen => Ok("false".into()),
                Attribute::BulkRowCount | Attribute::BulkExceptions => Err(refusal("FORALL")),
            },
            ExprKind::Attribute(attribute, Some(cursor)) => {
                let cursor: String = self.procedural(cursor)?;
                let (value, family): (String, Family) = match attribute {
                    Attribute::IsOpen => return Ok(format!("{cursor}_open")),
                    Attribute::Found => (format!("{cursor}_found"), Family::Boolean),
                    Attribute::NotFound => (format!("NOT {cursor}_found"), Family::Boolean),
                    _ => (format!("{cursor}_count"), Family::Number),
                };
                Ok(format!("(CASE WHEN {cursor}_open THEN {value} ELSE {} END)", self.raise(&not_open(), family)))
            }
            ExprKind::CurrentRow(cursor, table, part) => {
                let locked = cursor.root_slot().and_then(|slot: Slot| self.scope().locators.get(&slot).cloned());
                let start: Option<usize> =
                    locked.into_iter().flatten().find(|(name, _)| *name == table.name).map(|(_, start)| start);
                Ok(format!(
                    "{}_row.c{}",
                    self.procedural(cursor)?,
                    start.ok_or_else(|| refusal("CURRENT OF this cursor"))? + part
                ))
            }
            _ => Err(refusal("collections, and records that a function gives,")),
        }
    }

    /// The value of each parameter, with the defaults filled in.
    pub(super) fn arguments(&mut self, call: &Call) -> Result<Vec<Expr>> {
        let unit: Arc<Compiled> =
            self.linker.unit(call.signature.unit.ok_or_else(|| refusal("the routines of a block"))?)?;
        let defaults: &[Option<Expr>] = &unit.code.routines[call.signature.index].defaults;
        let value = |(at, argument): (usize, &Argument)| {
            let ty = &call.signature.parameters[at].ty;
            let initial = || Expr::new(ExprKind::Initial, ty.clone(), Default::default());
            match argument {
                Argument::In(value) | Argument::InOut(Target { place: value, .. }) => converted(value.clone(), ty),
                Argument::Default => defaults.get(at).cloned().flatten().unwrap_or_else(initial),
                Argument::Out(_) => initial(),
            }
        };
        Ok(call.arguments.iter().enumerate().map(value).collect())
    }

    /// A call of another function of the set.
    pub(in crate::sql) fn member_call(&mut self, call: &Call) -> Result<String> {
        let arguments: Vec<Expr> = self.arguments(call)?;
        let handling: Option<String> = self.scope().handling.clone();
        let in_trigger: bool = self.scope().in_trigger_body;
        match (call.signature.supplied.as_deref(), &arguments[..], handling) {
            (Some("DBMS_STANDARD.SQLCODE"), [], Some(caught)) => {
                return Ok(format!(
                    "(CASE {caught}_number WHEN 6510 THEN 1 WHEN 1403 THEN 100 ELSE -{caught}_number END)::numeric"
                ));
            }
            (Some("DBMS_STANDARD.SQLERRM"), [], Some(caught)) => {
                return Ok(format!(
                    "(CASE {caught}_number WHEN 6510 THEN 'User-Defined Exception' ELSE {caught}_text END)"
                ));
            }
            (Some("DBMS_UTILITY.FORMAT_ERROR_STACK"), [], Some(caught)) => {
                return Ok(format!("({caught}_text || chr(10))"));
            }
            (Some("DBMS_UTILITY.FORMAT_ERROR_BACKTRACE"), [], _) => return Ok(self.null(Family::Text)),
            (Some("DBMS_STANDARD.INSERTING"), [], _) if in_trigger => return Ok("(TG_OP = 'INSERT')".into()),
            (Some("DBMS_STANDARD.UPDATING"), [], _) if in_trigger => return Ok("(TG_OP = 'UPDATE')".into()),
            (Some("DBMS_STANDARD.DELETING"), [], _) if in_trigger => return Ok("(TG_OP = 'DELETE')".into()),
            (Some("DBMS_STANDARD.UPDATING"), [column], _) if in_trigger => {
                if let Some(column) = column.as_constant().and_then(|name| name.as_text()) {
                    return Ok(self.scope().is_updating(column));
                }
            }
            (Some("DBMS_RANDOM.VALUE"), [], _) => return Ok("random()::numeric".into()),
            _ => {}
        }
        let unit: Arc<Compiled> = self.linker.unit(call.signature.unit.unwrap_or_default())?;
        if let (Some(name), None) = (&call.signature.supplied, &unit.code.routines[call.signature.index].body) {
            return Err(refusal(format_args!("this use of {}", name.trim_start_matches("DBMS_STANDARD."))));
        }
        let members = &mut self.scope().members;
        let same = |known: &Arc<Signature>| (known.unit, known.index) == (call.signature.unit, call.signature.index);
        let position: usize = members.iter().position(same).unwrap_or_else(|| {
            members.push(call.signature.clone());
            members.len() - 1
        });
        let values: Vec<Expr> = arguments.iter().map(scalars).collect::<Result<Vec<Vec<Expr>>>>()?.concat();
        Ok(format!("{}({})", member(position), self.exprs(&values)?.join(", ")))
    }
}

impl Writer<'_, '_, '_> {
    pub fn call(&mut self, call: &Call) -> Result<()> {
        if let Some(name) = call.signature.supplied.as_deref()
            && self.supplied_procedure(name, call)?
        {
            return Ok(());
        }
        let unit: Arc<Compiled> = self.lowerer.linker.unit(call.signature.unit.unwrap_or_default())?;
        let routine: &Routine = &unit.code.routines[call.signature.index];
        if routine.level > 1 && !self.inlined.contains(&call.signature.index) {
            return self.inline(call, routine);
        }
        let sql: String =
            self.expr(&Expr::new(ExprKind::Call(Box::new(call.clone())), Type::Null, Default::default()))?;
        let (mut targets, mut types): (Vec<Target>, Vec<Expr>) = Default::default();
        for (argument, parameter) in call.arguments.iter().zip(&call.signature.parameters) {
            if let Argument::Out(target) | Argument::InOut(target) = argument {
                let not_null: bool = target.not_null;
                targets.extend(scalars(&target.place)?.into_iter().map(|place: Expr| Target { place, not_null }));
                types.extend(scalars(&Expr::new(ExprKind::Initial, parameter.ty.clone(), Default::default()))?);
            }
        }
        if targets.is_empty() {
            self.line(format!("PERFORM {sql};"));
            return Ok(());
        }
        let names: Vec<String> = (0..targets.len()).map(|at: usize| format!("c{at}")).collect();
        self.declare("fetched", "record");
        self.line(format!("SELECT * INTO fetched FROM {sql} AS outputs({});", names.join(", ")));
        for ((target, name), given) in targets.iter().zip(names).zip(types) {
            let value: Expr = self.named(format!("fetched.{name}"), &given.ty.unconstrained());
            self.assign(target, &value)?;
        }
        Ok(())
    }

    /// A nested procedure is written out where it is called, so that it sees the variables around it.
    fn inline(&mut self, call: &Call, routine: &Routine) -> Result<()> {
        let returns: Option<Type> = self.returns.take();
        self.inlined.push(call.signature.index);
        let parameters: Vec<Expr> = self.in_frame_of(call, routine, |this: &mut Self| this.routine_body(routine))?;
        self.inlined.pop();
        self.returns = returns;
        call.arguments.iter().zip(&parameters).try_for_each(|(argument, parameter)| match argument {
            Argument::Out(target) | Argument::InOut(target) => self.assign(target, parameter),
            Argument::In(_) | Argument::Default => Ok(()),
        })
    }

    /// Gives a routine's slots variables of this function, with the arguments in them, while `write` runs. Returns
    /// the parameters.
    pub fn in_frame_of(
        &mut self,
        call: &Call,
        routine: &Routine,
        write: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<Vec<Expr>> {
        let (prefix, mut parameters): (String, Vec<Expr>) = (self.new_name("frame") + "v", Vec::new());
        for (at, (value, parameter)) in self.lowerer.arguments(call)?.iter().zip(&call.signature.parameters).enumerate()
        {
            let place: Expr = self.named(format!("{prefix}{at}"), &routine.slots[at]);
            let not_null: bool = parameter.not_null && parameter.mode != Mode::Out;
            self.assign(&Target { place: place.clone(), not_null }, value)?;
            parameters.push(place);
        }
        let outer: HashMap<Slot, String> = self.scope().names.clone();
        self.enter(routine, &prefix, 0)?;
        write(self)?;
        self.scope().names.extend(outer);
        Ok(parameters)
    }

    /// Says whether the server has a statement of its own for it.
    fn supplied_procedure(&mut self, name: &str, call: &Call) -> Result<bool> {
        let arguments: Vec<Expr> = self.lowerer.arguments(call)?;
        let line: String = match (name, &arguments[..]) {
            ("DBMS_OUTPUT.PUT" | "DBMS_OUTPUT.PUT_LINE" | "DBMS_OUTPUT.NEW_LINE", _) => {
                let text: String = arguments.first().map_or(Ok("''".into()), |text: &Expr| self.expr(text))?;
                let end: &str = if name == "DBMS_OUTPUT.PUT" { "" } else { ", chr(10)" };
                format!("RAISE NOTICE USING MESSAGE = concat({}, {text}{end});", quote(OUTPUT_PREFIX))
            }
            ("DBMS_STANDARD.RAISE_APPLICATION_ERROR", [number, message, _]) => {
                let (number, message): (String, String) = (self.expr(number)?, self.expr(message)?);
                let outside: Error =
                    Error::new(21000, "an application's error must have a number from -20999 to -20000");
                self.fail_if(&format!("(round({number}) BETWEEN -20999 AND -20000) IS NOT TRUE"), &outside);
                format!("RAISE EXCEPTION USING MESSAGE = concat('ORA', round({number}), ': ', left({message}, 2048));")
            }
            _ => return Ok(false),
        };
        self.line(line);
        Ok(true)
    }
}

//! The entry points of a set: a function that a statement calls, and a trigger.

use std::sync::Arc;

use endexec_lang::Name;
use endexec_lang::builtins::postgres::{quote, type_name};
use endexec_lang::catalog::{Namespace, Object, StoredUnit, Table, digest};
use endexec_lang::context::Context;
use endexec_lang::error::{Error, Result};
use endexec_lang::tree::{Argument, Call, ColumnRef, Expr, ExprKind, Firing, Routine};
use endexec_lang::types::Type;

use super::routine::Writer;
use super::{CLEAR_ROW_COUNT, Caller, GENERIC_PLANS, Scope, function, member, raise, refusal, seal};
use crate::db::{Dialect, physical};
use crate::sql::column::assignable;
use crate::sql::library::{Compiled, Linker};
use crate::sql::{Binding, Destination, Lowerer};

/// The quoted names of the tables that are half changed.
pub(super) const MUTATING: &str = "coalesce(current_setting('endexec.mutating', true), '')";

/// Drops the sets of the user's own that no trigger uses.
pub const DROP_UNUSED: &str = "DO $$ DECLARE unused regprocedure; BEGIN
  FOR unused IN SELECT p.oid FROM pg_proc p JOIN pg_namespace n ON n.oid = p.pronamespace
    WHERE starts_with(p.proname, 'endexec$code') AND NOT starts_with(n.nspname, 'pg_') AND pg_has_role(p.proowner, 'USAGE')
      AND NOT EXISTS (SELECT FROM pg_trigger t JOIN pg_proc f ON f.oid = t.tgfoid
        WHERE split_part(f.proname, '_', 1) = split_part(p.proname, '_', 1) AND f.pronamespace = p.pronamespace)
  LOOP EXECUTE 'DROP FUNCTION ' || unused; END LOOP;
END $$";

pub struct ServerTrigger {
    pub table: String,
    pub name: String,
    pub function: String,
    pub script: String,
    /// What it raises, because it does not compile or cannot be lowered.
    pub fault: Option<Error>,
}

fn procedural(context: &Context) -> Context {
    Context { in_sql: false, ..context.clone() }
}

/// The statements before and after code that runs while a table is half changed. `when` is a condition.
fn while_mutating(table: &str, when: &str) -> [String; 2] {
    let more: String = format!("mutating || CASE WHEN {when} THEN {} ELSE '' END", quote(&format!("\"{table}\"")));
    let set = |value: &str| format!("PERFORM set_config('endexec.mutating', {value}, true);");
    [format!("mutating := {MUTATING}; {}", set(&more)), set("mutating")]
}

/// Names the table and the running statement, so that it need not be taken back.
fn many_mark(table: &str) -> String {
    format!("{} || extract(epoch FROM statement_timestamp())::text", quote(table))
}

/// A condition that holds, and tells the table's triggers that this INSERT is of a query's rows.
pub fn mark_many_rows(table: &str) -> String {
    format!("(SELECT set_config('endexec.many', {}, true)) IS NOT NULL", many_mark(table))
}

impl Scope {
    /// A statement trigger on the column notes in a setting that the running UPDATE names it.
    pub(super) fn is_updating(&mut self, column: &str) -> String {
        let column: Name = column.to_uppercase().into();
        let test: String =
            format!("current_setting({} || TG_RELID, true) IS NOT DISTINCT FROM 'on'", updating_setting(&column));
        self.watched.extend((!self.watched.contains(&column)).then_some(column));
        format!("(TG_OP = 'UPDATE' AND {test})")
    }
}

fn updating_setting(column: &str) -> String {
    format!("'endexec.updating_{}_'", digest(column))
}

impl Lowerer<'_, '_> {
    /// A call from a statement. Its functions are temporary, so they need no right to create anything that lasts.
    pub(in crate::sql) fn server_call(&mut self, call: &Call, given: &[String]) -> Result<String> {
        let (context, changing): (Context, Option<Name>) = (procedural(self.to.context), self.changing.clone());
        let mut inner: Lowerer = Lowerer::new(self.to, self.linker, Binding::Inline);
        inner.scope().caller = if changing.is_some() { Caller::Change } else { Caller::Query };
        let (mut writer, mut call, mut list): (Writer, Call, Vec<String>) =
            (Writer::new(&mut inner, &context), call.clone(), Vec::new());
        for argument in &mut call.arguments {
            if let Argument::In(value) = argument {
                *value = writer.named(format!("v{}", list.len()), &value.ty);
                list.push(format!("v{} {}", list.len(), type_name(value.ty.family())));
            }
        }
        let returns: &str = type_name(call.signature.returns.as_ref().unwrap_or(&Type::Unknown).family());
        let result: String = inner.member_call(&call)?;
        inner.scope().names.clear();
        let members: String = inner.members(&context)?;
        let [before, after] = changing
            .filter(|_| inner.scope().uses_tables)
            .map_or_else(Default::default, |table| while_mutating(&table, "true"));
        // To SQL, a function that finds no data gives NULL.
        let handler: &str = match inner.scope().can_find_nothing {
            true => {
                "EXCEPTION WHEN no_data_found OR raise_exception THEN\n  IF SQLSTATE = 'P0002' OR starts_with(SQLERRM, 'ORA-01403') THEN RETURN NULL; END IF;\n  RAISE;\n"
            }
            false => "",
        };
        let body: String = format!(
            "DECLARE\n  mutating text;\n  result {returns};\nBEGIN{CLEAR_ROW_COUNT}\n  {before}result := {result}; {after}\n  RETURN result;\n{handler}END\n"
        );
        let [members, body]: [String; 2] = inner.scope().settle_row_count([members, body]);
        let options: &str = if inner.scope().uses_tables { GENERIC_PLANS } else { "" };
        let heading: String = format!("{}({}) RETURNS {returns}", member("call"), list.join(", "));
        let (script, stem) = seal(
            &(members + &function(&format!("{} for SQL", call.signature.name), &heading, options, &body)),
            "pg_temp",
        );
        let name: String = format!("pg_temp.{stem}call");
        self.routines.extend(self.routines.iter().all(|(known, _)| *known != name).then(|| (name.clone(), script)));
        Ok(format!("{name}({})", given.join(", ")))
    }
}

/// The functions that a trigger calls, the body of its own, and the columns that it asks UPDATING about.
fn trigger_code(
    to: Destination,
    linker: &mut Linker,
    unit: &Arc<StoredUnit>,
    table: &Arc<Table>,
    firing: Firing,
) -> Result<(String, String, Vec<Name>)> {
    let (id, context) = (linker.checker.unit_id(unit), procedural(to.context));
    let compiled: Arc<Compiled> = linker.unit(id)?;
    let routine: &Routine = &compiled.code.routines[0];
    let mut lowerer: Lowerer = Lowerer::new(to, linker, Binding::Inline);
    (lowerer.scope().caller, lowerer.scope().in_trigger_body) = (Caller::Trigger, true);
    let mut writer: Writer = Writer::new(&mut lowerer, &context);
    writer.enter(routine, "v", 0)?;
    let stored = || table.columns.iter().enumerate().filter(|(_, column)| firing.each_row && column.computed.is_none());
    for (row, (name, absent)) in
        [("OLD", "INSERT"), ("NEW", "DELETE")].into_iter().enumerate().filter(|_| firing.each_row)
    {
        writer.lowerer.sources.insert(0, (table.clone(), format!("{name}.")));
        let copy = |(index, _)| {
            format!(" v{row}_{index} := {};", writer.lowerer.column(&ColumnRef { source: 0, index, not_null: false }))
        };
        let copies: String = stored().map(copy).collect();
        // A row has no ROWID before it is inserted.
        let has_rowid: bool =
            compiled.code.trigger.as_ref().is_some_and(|own| own.reads_rowid) && (row == 0 || !firing.before);
        let rowid: String = if has_rowid { format!(" v2 := {};", writer.lowerer.rowid(0)?) } else { String::new() };
        writer.line(format!("IF TG_OP <> '{absent}' THEN{copies}{rowid} END IF;"));
    }
    // The BEFORE triggers of an INSERT of one row may read its table.
    let is_many: String =
        format!("TG_OP <> 'INSERT' OR current_setting('endexec.many', true) = {}", many_mark(&table.name));
    let [before, after] = while_mutating(&table.name, if firing.before { &is_many } else { "true" });
    let marks: bool = firing.each_row
        && writer.lowerer.linker.effects(&routine.signature).is_ok_and(|does| does.reads_tables || does.writes_tables);
    writer.declare("mutating", "text");
    writer.line(format!("row_count := NULL;{CLEAR_ROW_COUNT}"));
    marks.then(|| writer.line(before));
    writer.routine_body(routine)?;
    marks.then(|| writer.line(after));
    if firing.before && firing.each_row {
        writer.line("IF TG_OP = 'DELETE' THEN RETURN OLD; END IF;");
        for (index, column) in stored().filter(|(index, _)| assigns(routine, *index)) {
            writer.line(format!(
                "NEW.{} := {};",
                physical::column_name(Dialect::Postgres, column),
                assignable(format!("v1_{index}"), column)
            ));
        }
    }
    writer.line(if firing.before && firing.each_row { "RETURN NEW;" } else { "RETURN NULL;" });
    let texts: [String; 2] = [writer.finish(), lowerer.members(&context)?];
    let [body, members]: [String; 2] = lowerer.scope().settle_row_count(texts);
    Ok((members, body, std::mem::take(&mut lowerer.scope().watched)))
}

/// Whether the trigger names a column of its new row, and so may have changed it.
fn assigns(routine: &Routine, column: usize) -> bool {
    let mut named: bool = false;
    let mut note = |part: &Expr| {
        named |= matches!(&part.kind, ExprKind::Field(_, index) if *index == column);
        true
    };
    routine
        .body
        .iter()
        .for_each(|block| block.walk(&mut |statement| statement.each_expr(&mut |expr: &Expr| expr.walk(&mut note))));
    named
}

pub fn drop_trigger(table: &str, name: &str) -> String {
    let names: String = format!(
        "tgname = {0} OR starts_with(tgname, 'endexec!' || {1})",
        quote(name),
        quote(&digest(name).to_string())
    );
    let found: String =
        format!("SELECT tgname FROM pg_trigger WHERE tgrelid = {}::regclass AND ({names})", quote(table));
    let drop: String = format!("EXECUTE format('DROP TRIGGER %I ON %s', each, {})", quote(table));
    format!("DO {}", quote(&format!("DECLARE each name; BEGIN FOR each IN {found} LOOP {drop}; END LOOP; END")))
}

/// Nothing if its table or its heading is gone.
pub fn trigger(to: Destination, linker: &mut Linker, unit: &Arc<StoredUnit>) -> Result<Option<ServerTrigger>> {
    let found: Option<Object> =
        linker.catalog.find(Namespace::Main, Some(&unit.owner), unit.table.as_deref().unwrap_or_default())?;
    let (Some(Object::Table(table)), Some((firing, watched))) = (found, unit.trigger_heading()) else {
        return Ok(None);
    };
    if table.temporary.is_some() {
        return Err(refusal("triggers on temporary tables"));
    }
    let ((members, body, asked), fault): ((String, String, Vec<Name>), Option<Error>) =
        match trigger_code(to, linker, unit, &table, firing) {
            Ok(code) => (code, None),
            Err(error) => ((String::new(), format!("BEGIN\n  {}\nEND\n", raise(&error)), Vec::new()), Some(error)),
        };
    let column = |name: &Name| table.column(name).map(|column| physical::column_name(Dialect::Postgres, column));
    let watched: Vec<String> = watched.iter().filter_map(column).collect();
    let update: String = if watched.is_empty() { "UPDATE".into() } else { format!("UPDATE OF {}", watched.join(", ")) };
    let events = [(firing.insert, "INSERT"), (firing.update, &update), (firing.delete, "DELETE")];
    let events: Vec<&str> = events.into_iter().filter_map(|(fires, name)| fires.then_some(name)).collect();
    let (name, target): (String, String) =
        (physical::trigger_name(&unit.name), physical::table_name(Dialect::Postgres, &table));
    let options: &str =
        &format!(" SECURITY DEFINER SET search_path = pg_catalog, pg_temp SET TimeZone = 'UTC'{GENERIC_PLANS}");
    let mut script: String =
        members + &function(&unit.name, &format!("{}() RETURNS trigger", member("fire")), options, &body);
    let (timing, each) =
        (if firing.before { "BEFORE" } else { "AFTER" }, if firing.each_row { "ROW" } else { "STATEMENT" });
    let mut create = |name: &str, when: &str, each: &str, call: &str| {
        script += &format!(
            "CREATE TRIGGER {} {when} ON {target} FOR EACH {each} EXECUTE FUNCTION {};\n",
            physical::quoted(name),
            member(call)
        );
    };
    create(&name, &format!("{timing} {}", events.join(" OR ")), each, "fire()");
    let asked: Vec<(String, String)> =
        asked.iter().filter_map(|name| Some((updating_setting(name), column(name)?))).collect();
    for (at, (setting, column)) in asked.iter().enumerate() {
        // Triggers fire in the order of their names, and these come before all others.
        for (state, of) in [("off", String::new()), ("on", format!(" OF {column}"))] {
            create(
                &format!("endexec!{}_{at}_{state}", digest(&name)),
                &format!("BEFORE UPDATE{of}"),
                "STATEMENT",
                &format!("note({setting}, '{state}')"),
            );
        }
    }
    let note: &str = "BEGIN\n  PERFORM set_config(TG_ARGV[0] || TG_RELID, TG_ARGV[1], true);\n  RETURN NULL;\nEND\n";
    let noting: String = if asked.is_empty() {
        String::new()
    } else {
        function("UPDATING", &format!("{}() RETURNS trigger", member("note")), "", note)
    };
    let (script, stem): (String, String) = seal(&(noting + &script), &physical::schema_name(&table));
    Ok(Some(ServerTrigger { table: target, name, function: format!("{stem}fire"), script, fault }))
}

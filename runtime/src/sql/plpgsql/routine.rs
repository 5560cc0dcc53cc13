//! One routine: its heading, its variables and the lines of its body.

use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

use endexec_lang::builtins::postgres::type_name;
use endexec_lang::context::Context;
use endexec_lang::error::{Error, Result};
use endexec_lang::tree::{
    Block, Expr, ExprKind, LabelId, LoopHead, Mode, Parameter, Routine, Signature, Slot, Stmt, StmtKind, Target,
};
use endexec_lang::types::{Field, Type};
use endexec_lang::with_stack;

use super::handlers::number_function;
use super::{Scope, function, member, raise, refusal};
use crate::sql::library::Compiled;
use crate::sql::{Destination, Lowerer};

/// The level of the slots that stand for the writer's own variables.
const OWN: u32 = u32::MAX;

pub(super) struct Writer<'w, 'a, 'l> {
    pub lowerer: &'w mut Lowerer<'a, 'l>,
    /// The settings under the rules of PL/SQL, and not of SQL.
    procedural: &'a Context,
    declarations: BTreeMap<String, &'static str>,
    text: String,
    depth: usize,
    labels: usize,
    /// The block whose handlers must see a failure here, if its statements are guarded one by one.
    pub guard: Option<String>,
    /// Whether all those handlers end by raising, so that it does not matter what a failure undoes.
    pub doomed: bool,
    /// The nested procedures that are being written out.
    pub inlined: Vec<usize>,
    /// The columns of each cursor that has been opened.
    pub columns: HashMap<Slot, Vec<Field>>,
    pub returns: Option<Type>,
    /// The loops around the current place, each with its cursor if it has one.
    pub loops: Vec<(LabelId, Option<String>)>,
    /// All the loops over cursors that have been written.
    pub cursor_loops: Vec<(LabelId, String)>,
}

/// The names and types of the variables that hold a value of this type.
pub(super) fn flattened(name: &str, ty: &Type) -> Result<Vec<(String, &'static str)>> {
    match ty {
        Type::Record(record) if record.object => Err(refusal("objects")),
        Type::Record(record) => {
            let each =
                record.fields.iter().enumerate().map(|(at, field)| flattened(&format!("{name}_{at}"), &field.ty));
            Ok(each.collect::<Result<Vec<_>>>()?.concat())
        }
        Type::Collection(_) => Err(refusal("collections")),
        Type::Cursor(_) => {
            let parts: [(&str, &str); 5] = [
                ("", "refcursor"),
                ("_open", "boolean"),
                ("_found", "boolean"),
                ("_count", "numeric"),
                ("_row", "record"),
            ];
            Ok(parts.map(|(suffix, ty)| (format!("{name}{suffix}"), ty)).into())
        }
        scalar => Ok(vec![(name.to_owned(), type_name(scalar.family()))]),
    }
}

/// The cursors of packages that a routine opens and closes again, and so can have of its own.
fn borrowed_cursors(block: &Block) -> Vec<Slot> {
    let mut found: Vec<Slot> = Vec::new();
    block.walk(&mut |statement: &Stmt| {
        if let StmtKind::Loop(_, head, _) = &statement.kind
            && let LoopHead::Cursor { cursor, .. } = &**head
        {
            found.extend(cursor.root_slot());
        }
    });
    let statements = || block.body.statements.iter().map(|statement: &Stmt| &statement.kind);
    for kind in statements() {
        if let StmtKind::Open { cursor, .. } = kind
            && statements().any(|other| matches!(other, StmtKind::Close(closed) if closed == cursor))
        {
            found.extend(cursor.root_slot());
        }
    }
    found.retain(|slot: &Slot| matches!(slot, Slot::Package { .. }));
    found
}

impl<'w, 'a, 'l> Writer<'w, 'a, 'l> {
    pub fn new(lowerer: &'w mut Lowerer<'a, 'l>, procedural: &'a Context) -> Self {
        let (declarations, text, columns) = ([("row_count".into(), "bigint")].into(), String::new(), HashMap::new());
        Writer {
            lowerer,
            procedural,
            declarations,
            text,
            depth: 1,
            labels: 0,
            guard: None,
            doomed: false,
            inlined: Vec::new(),
            columns,
            returns: None,
            loops: Vec::new(),
            cursor_loops: Vec::new(),
        }
    }

    pub fn scope(&mut self) -> &mut Scope {
        self.lowerer.scope()
    }

    pub fn line(&mut self, line: impl AsRef<str>) {
        self.text += &format!("{}{}\n", "  ".repeat(self.depth), line.as_ref());
    }

    pub fn indented(&mut self, write: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        self.depth += 1;
        let written: Result<()> = with_stack(|| write(self));
        self.depth -= 1;
        written
    }

    pub fn fail_if(&mut self, condition: &str, error: &Error) {
        self.line(format!("IF {condition} THEN {} END IF;", raise(error)));
    }

    pub fn new_name(&mut self, prefix: &str) -> String {
        self.labels += 1;
        format!("{prefix}{}", self.labels)
    }

    pub fn declare(&mut self, name: &str, ty: &'static str) {
        self.declarations.insert(name.to_owned(), ty);
    }

    /// An expression that stands for this text.
    pub fn named(&mut self, sql: String, ty: &Type) -> Expr {
        let names: &mut HashMap<Slot, String> = &mut self.scope().names;
        let slot = Slot::Local { level: OWN, index: names.len() as u32 };
        names.insert(slot, sql);
        Expr::new(ExprKind::Variable(slot), ty.clone(), Default::default())
    }

    pub fn expr(&mut self, expr: &Expr) -> Result<String> {
        let in_sql: Destination = self.lowerer.to;
        self.lowerer.to.context = self.procedural;
        let sql: Result<String> = self.lowerer.expr(expr);
        self.lowerer.to = in_sql;
        sql
    }

    /// Names the slots of a routine's frame, and declares those from `first` on.
    pub fn enter(&mut self, routine: &Routine, prefix: &str, first: usize) -> Result<()> {
        for (index, ty) in routine.slots.iter().enumerate() {
            let name: String = format!("{prefix}{index}");
            self.declarations.extend(flattened(&name, ty)?.into_iter().filter(|_| index >= first));
            self.scope().names.insert(Slot::Local { level: routine.level, index: index as u32 }, name);
        }
        Ok(())
    }

    pub fn slot(routine: &Routine, index: usize) -> Target {
        let slot = Slot::Local { level: routine.level, index: index as u32 };
        let not_null: bool = routine.signature.parameters.get(index).is_some_and(|parameter| parameter.not_null);
        Target {
            place: Expr::new(ExprKind::Variable(slot), routine.slots[index].clone(), Default::default()),
            not_null,
        }
    }

    /// The body of the routine, which RETURN leaves through the label `done`.
    pub fn routine_body(&mut self, routine: &Routine) -> Result<()> {
        let Some(block) = &routine.body else {
            self.line(raise(&Error::new(4067, format!("the package of {} has no body", routine.signature.name))));
            return Ok(());
        };
        if routine.autonomous {
            return Err(refusal("autonomous transactions"));
        }
        for cursor in borrowed_cursors(block) {
            let name: String = self.new_name("cursor");
            self.declarations.extend(flattened(&name, &Type::Cursor(None))?);
            self.line(format!("{name}_open := false;"));
            self.scope().names.insert(cursor, name);
        }
        self.line("<<done>> BEGIN");
        let outer: Vec<(LabelId, Option<String>)> = std::mem::take(&mut self.loops);
        self.indented(|this: &mut Self| this.block(block))?;
        self.loops = outer;
        self.line("END;");
        Ok(())
    }

    pub fn finish(self) -> String {
        let declarations: String = self.declarations.iter().map(|(name, ty)| format!("  {name} {ty};\n")).collect();
        self.lowerer.scope().names.clear();
        format!("DECLARE\n{declarations}BEGIN\n{}END\n", self.text)
    }

    fn routine(mut self, position: usize, unit: &Compiled, routine: &Routine) -> Result<String> {
        let Signature { name, parameters, returns, .. } = &*routine.signature;
        let mut list: Vec<String> = Vec::new();
        self.enter(routine, "v", parameters.len())?;
        for (index, Parameter { mode, ty, not_null, .. }) in parameters.iter().enumerate() {
            if matches!(ty, Type::Cursor(_)) {
                return Err(refusal("cursors as parameters"));
            }
            let prefix: &str = if *mode == Mode::In { "" } else { "INOUT " };
            list.extend(flattened(&format!("v{index}"), ty)?.iter().map(|(name, ty)| format!("{prefix}{name} {ty}")));
            if *mode != Mode::Out && ty.is_scalar() && (*not_null || *ty != Type::of_family(ty.family())) {
                let parameter: Target = Writer::slot(routine, index);
                self.assign(&parameter, &Expr { ty: Type::of_family(ty.family()), ..parameter.place.clone() })?;
            }
        }
        let outputs: bool = parameters.iter().any(|parameter: &Parameter| parameter.mode != Mode::In);
        let result: String = match returns {
            Some(ty) if !ty.is_scalar() || outputs => {
                return Err(refusal(format_args!("the function {name}, which gives more than a scalar,")));
            }
            Some(ty) => format!(" RETURNS {}", type_name(ty.family())),
            None if outputs => String::new(),
            None => " RETURNS void".into(),
        };
        self.returns = returns.clone();
        self.routine_body(routine)?;
        if returns.is_some() {
            self.line(raise(&Error::new(6503, "the function has ended without RETURN")));
        }
        let title: String =
            if unit.source.name == *name { name.to_string() } else { format!("{}.{name}", unit.source.name) };
        Ok(function(&title, &format!("{}({}){result}", member(position), list.join(", ")), "", &self.finish()))
    }
}

impl<'a> Lowerer<'a, '_> {
    pub(super) fn scope(&mut self) -> &mut Scope {
        self.scope.get_or_insert_with(|| Box::new(Scope::new(super::Caller::Query)))
    }

    /// The functions for all the routines that have been called so far, and for those that they call.
    pub(super) fn members(&mut self, procedural: &'a Context) -> Result<String> {
        let (mut script, mut position): (String, usize) = Default::default();
        self.scope().in_trigger_body = false;
        while let Some(signature) = self.scope().members.get(position).cloned() {
            let unit: Arc<Compiled> =
                self.linker.unit(signature.unit.ok_or_else(|| refusal("the routines of a block"))?)?;
            script += &Writer::new(self, procedural).routine(position, &unit, &unit.code.routines[signature.index])?;
            position += 1;
        }
        Ok(if self.scope().handles { number_function() + &script } else { script })
    }
}

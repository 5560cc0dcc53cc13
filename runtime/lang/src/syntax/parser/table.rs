//! CREATE TABLE and ALTER TABLE.

use super::ddl::ddl;
use super::{Parse, Parser};
use crate::diagnostic::{Span, codes};
use crate::syntax::ast::*;
use crate::syntax::lexer::Kind;

/// Words that start a clause about physical storage, which changes no result.
#[rustfmt::skip]
fn is_storage_word(word: &str) -> bool {
    matches!(word, "PCTFREE" | "PCTUSED" | "INITRANS" | "MAXTRANS" | "STORAGE" | "TABLESPACE" | "LOGGING"
        | "NOLOGGING" | "COMPRESS" | "NOCOMPRESS" | "PARALLEL" | "NOPARALLEL" | "CACHE" | "NOCACHE" | "SEGMENT"
        | "ORGANIZATION" | "PARTITION" | "LOB" | "MONITORING" | "NOMONITORING" | "ENABLE" | "DISABLE" | "CLUSTER"
        | "ROWDEPENDENCIES" | "NOROWDEPENDENCIES" | "RESULT_CACHE" | "INMEMORY" | "NO" | "ROW" | "COLUMN" | "MOVE"
        | "SHRINK" | "DEALLOCATE" | "ALLOCATE" | "COALESCE" | "SPLIT" | "MERGE" | "NESTED" | "VARRAY" | "FLASHBACK"
        | "UNRECOVERABLE" | "RECOVERABLE" | "PCTTHRESHOLD" | "OVERFLOW" | "ILM" | "MINIMIZE" | "NOMINIMIZE")
}

impl Parser<'_> {
    /// `GLOBAL TEMPORARY TABLE t (id NUMBER PRIMARY KEY) ON COMMIT PRESERVE ROWS`
    pub(super) fn create_table(&mut self) -> Parse<(ObjectName, DdlKind)> {
        let temporary: bool = self.eat_all(&["GLOBAL", "TEMPORARY"]);
        self.expect("TABLE")?;
        let name: ObjectName = self.object_name()?;
        let mut table = CreateTable { temporary: temporary.then_some(OnCommit::DeleteRows), ..CreateTable::default() };
        if self.at("OF") {
            self.refuse(self.span(), "object tables");
            self.skip_to_end();
            return Ok((name, DdlKind::CreateTable(table)));
        }
        if self.at("(") {
            self.parenthesised(|p| p.list(|p| p.table_element(&mut table)))?;
        }
        let mut in_storage: bool = false;
        while !self.at_end() && !self.at(";") {
            let query_follows: bool = matches!(self.ahead(1).key, "SELECT" | "WITH")
                || (self.ahead(1).key == "(" && matches!(self.ahead(2).key, "SELECT" | "WITH" | "("));
            if query_follows && self.eat("AS") {
                table.query = Some(self.query()?);
                break;
            } else if temporary && self.eat_all(&["ON", "COMMIT"]) {
                if self.eat("PRESERVE") {
                    table.temporary = Some(OnCommit::PreserveRows);
                } else {
                    self.expect("DELETE")?;
                }
                self.expect("ROWS")?;
            } else if self.at_all(&["ORGANIZATION", "EXTERNAL"]) || self.at_all(&["READ", "ONLY"]) {
                self.refuse(self.span(), if self.at("READ") { "read-only tables" } else { "external tables" });
                self.skip_to_end();
            } else if self.eat_all(&["DEFAULT", "COLLATION"]) {
                self.collation()?;
            } else if (in_storage && !matches!(self.key(), "CREATE" | "INSERT" | "ALTER" | "DROP"))
                || is_storage_word(self.key())
            {
                in_storage = true;
                self.skip_group()?;
            } else {
                break;
            }
        }
        if table.columns.is_empty() && table.query.is_none() {
            return Err(self.expected(&codes::MISSING_LEFT_PARENTHESIS, "a list of columns or `AS SELECT`"));
        }
        Ok((name, DdlKind::CreateTable(table)))
    }

    fn collation(&mut self) -> Parse<()> {
        let name: Ident = self.word()?;
        if name.name != "USING_NLS_COMP" && name.name != "BINARY" {
            self.refuse(name.span, "collations other than BINARY");
        }
        Ok(())
    }

    pub(super) fn at_constraint(&self) -> bool {
        match self.key() {
            "CONSTRAINT" | "UNIQUE" | "CHECK" => true,
            "PRIMARY" | "FOREIGN" => self.ahead(1).key == "KEY",
            _ => false,
        }
    }

    /// A column or a constraint.
    fn table_element(&mut self, table: &mut CreateTable) -> Parse<()> {
        if self.at_all(&["SUPPLEMENTAL", "LOG"]) {
            self.skip_until(&[","])?;
        } else if self.at_constraint() {
            while self.at_constraint() {
                let start: Span = self.span();
                let name: Option<Ident> = self.after("CONSTRAINT", Self::name)?;
                table.constraints.push(self.constraint(start, name, None)?);
            }
        } else {
            let column: ColumnDefinition = self.column(&mut table.constraints)?;
            table.columns.push(column);
        }
        Ok(())
    }

    /// `pay NUMBER(9, 2) DEFAULT 0 NOT NULL CHECK (pay >= 0)`
    fn column(&mut self, constraints: &mut Vec<ConstraintDefinition>) -> Parse<ColumnDefinition> {
        let name: Ident = self.name()?;
        #[rustfmt::skip]
        let typed: bool = matches!(self.token().kind, Kind::Word | Kind::Quoted) && !self.at_constraint()
            && !matches!(self.key(), "DEFAULT" | "NOT" | "NULL" | "REFERENCES" | "GENERATED" | "AS" | "VISIBLE" | "INVISIBLE");
        let ty: Option<TypeName> = if typed { Some(self.type_name()?) } else { None };
        let mut column = ColumnDefinition {
            name,
            ty,
            default: None,
            on_null: false,
            identity: None,
            computed: None,
            not_null: None,
            not_null_name: None,
        };
        loop {
            let start: Span = self.span();
            let name: Option<Ident> = self.after("CONSTRAINT", Self::name)?;
            if self.eat("NULL") {
                column.not_null = Some(false);
            } else if self.eat_all(&["NOT", "NULL"]) {
                (column.not_null, column.not_null_name) = (Some(self.constraint_state()?.0), name);
            } else if name.is_some() || self.at_constraint() || self.at("REFERENCES") {
                constraints.push(self.constraint(start, name, Some(&column.name))?);
            } else if self.eat("DEFAULT") {
                column.on_null = self.eat_all(&["ON", "NULL"]);
                column.default = Some(self.snippet()?);
            } else if self.eat("GENERATED") || self.at("AS") {
                self.generated(&mut column)?;
            } else if self.eat("COLLATE") {
                self.collation()?;
            } else if self.at("INVISIBLE") || self.at("ENCRYPT") {
                self.refuse(start, format!("{} columns", if self.at("ENCRYPT") { "encrypted" } else { "invisible" }));
                self.skip_until(&[","])?;
            } else if !self.eat_any(&["VISIBLE", "SORT", "VIRTUAL"]) {
                return Ok(column);
            }
        }
    }

    /// `BY DEFAULT ON NULL AS IDENTITY (START WITH 5)` or `ALWAYS AS (a + b)`
    fn generated(&mut self, column: &mut ColumnDefinition) -> Parse<()> {
        let always: bool = self.eat("ALWAYS") || !self.eat_all(&["BY", "DEFAULT"]);
        column.on_null = self.eat_all(&["ON", "NULL"]);
        self.expect("AS")?;
        if self.eat("IDENTITY") {
            let options =
                if self.at("(") { self.parenthesised(Self::sequence_options)? } else { self.sequence_options()? };
            column.identity = Some((always, options));
        } else {
            column.computed = Some(self.parenthesised(Self::snippet)?);
        }
        Ok(())
    }

    /// `FOREIGN KEY (team) REFERENCES teams ON DELETE CASCADE`; `column` is the one that it is written on.
    fn constraint(&mut self, start: Span, name: Option<Ident>, column: Option<&Ident>) -> Parse<ConstraintDefinition> {
        let columns = |p: &mut Self| match column {
            Some(column) if !p.at("(") => Ok(vec![column.clone()]),
            _ => p.names(),
        };
        let rule: Rule = if self.eat_all(&["PRIMARY", "KEY"]) {
            Rule::PrimaryKey(columns(self)?)
        } else if self.eat("UNIQUE") {
            Rule::Unique(columns(self)?)
        } else if self.eat("CHECK") {
            Rule::Check(self.parenthesised(Self::snippet)?)
        } else if self.eat_all(&["FOREIGN", "KEY"]) || self.at("REFERENCES") {
            let columns: Vec<Ident> = columns(self)?;
            self.expect("REFERENCES")?;
            let parent: ObjectName = self.object_name()?;
            let parent_columns: Vec<Ident> = if self.at("(") { self.names()? } else { Vec::new() };
            let on_delete: OnDelete = if !self.eat_all(&["ON", "DELETE"]) {
                OnDelete::Refuse
            } else if self.eat("CASCADE") {
                OnDelete::Cascade
            } else {
                self.expect_all(&["SET", "NULL"]).map(|()| OnDelete::SetNull)?
            };
            Rule::ForeignKey { columns, parent, parent_columns, on_delete }
        } else {
            return Err(self.expected(&codes::MISSING_KEYWORD, "a constraint"));
        };
        let span: Span = self.since(start);
        let (enabled, validate, deferred): (bool, bool, bool) = self.constraint_state()?;
        if deferred && !matches!(rule, Rule::ForeignKey { .. }) {
            self.refuse(span, "INITIALLY DEFERRED on constraints other than foreign keys");
        }
        Ok(ConstraintDefinition { name, rule, enabled, validate, deferred, span })
    }

    /// Whether a constraint is enabled, validated and deferred.
    fn constraint_state(&mut self) -> Parse<(bool, bool, bool)> {
        let (mut enabled, mut validate, mut deferred): (bool, bool, bool) = (true, true, false);
        loop {
            if self.eat("DISABLE") {
                enabled = false;
            } else if self.eat("NOVALIDATE") {
                validate = false;
            } else if self.eat_all(&["INITIALLY", "DEFERRED"]) {
                deferred = true;
            } else if self.eat_all(&["USING", "INDEX"]) {
                self.skip_until(&[
                    ",",
                    ";",
                    "ENABLE",
                    "DISABLE",
                    "CONSTRAINT",
                    "NOT",
                    "INITIALLY",
                    "ADD",
                    "REFERENCES",
                    "CHECK",
                ])?;
            } else if self.eat_all(&["EXCEPTIONS", "INTO"]) {
                self.object_name()?;
            } else if !self.eat_any(&["ENABLE", "VALIDATE", "RELY", "NORELY", "DEFERRABLE"])
                && !self.eat_all(&["NOT", "DEFERRABLE"])
                && !self.eat_all(&["INITIALLY", "IMMEDIATE"])
            {
                return Ok((enabled, validate, deferred));
            }
        }
    }

    pub(super) fn alter_table(&mut self, name: ObjectName) -> Parse<Statement> {
        if self.eat_all(&["RENAME", "TO"]) {
            return Ok(ddl(name, DdlKind::Rename(self.name()?)));
        }
        let mut changes: Vec<TableChange> = Vec::new();
        loop {
            let verb: Span = self.span();
            let on_storage: bool =
                matches!(self.ahead(1).key, "PARTITION" | "SUBPARTITION" | "LOB" | "SUPPLEMENTAL" | "ROW" | "UNUSED");
            match self.key() {
                "DROP" | "TRUNCATE" | "EXCHANGE" if matches!(self.ahead(1).key, "PARTITION" | "SUBPARTITION") => {
                    return Ok(self.refuse_statement(verb, format!("{} PARTITION", self.key())));
                }
                "READ" if self.ahead(1).key == "ONLY" => return Ok(self.refuse_statement(verb, "read-only tables")),
                "SET" if self.ahead(1).key == "UNUSED" => self.drop_from_table(&mut changes)?,
                "ADD" | "MODIFY" | "DROP" | "RENAME" | "ENABLE" | "DISABLE" if on_storage => self.skip_to_end(),
                "ADD" | "MODIFY" => self.add_or_modify(&mut changes)?,
                "DROP" => self.drop_from_table(&mut changes)?,
                "RENAME" => {
                    self.advance();
                    let column: bool = self.eat("COLUMN") || self.expect("CONSTRAINT").map(|()| false)?;
                    let (old, new): (Ident, Ident) = (self.name()?, self.expect("TO").and_then(|()| self.name())?);
                    changes.push(if column {
                        TableChange::RenameColumn(old, new)
                    } else {
                        TableChange::RenameConstraint(old, new)
                    });
                }
                "ENABLE" | "DISABLE" => {
                    let (enabled, validate, _) = self.constraint_state()?;
                    changes.push(if self.eat_all(&["ALL", "TRIGGERS"]) {
                        TableChange::EnableTriggers(enabled)
                    } else {
                        let which: ConstraintRef = self.constraint_ref()?;
                        if !matches!(self.key(), "ENABLE" | "DISABLE") {
                            self.constraint_state()?;
                        }
                        TableChange::EnableConstraint { which, enabled, validate, cascade: self.cascade() }
                    });
                }
                word if is_storage_word(word) || word == "READ" => self.skip_to_end(),
                _ if changes.is_empty() && !self.at_end() => {
                    return Err(self.expected(&codes::MISSING_KEYWORD, "a change to the table"));
                }
                _ => return Ok(ddl(name, DdlKind::AlterTable(changes))),
            }
        }
    }

    /// `ADD (note VARCHAR2(20), CONSTRAINT ...)`, `MODIFY pay NOT NULL`, `MODIFY CONSTRAINT c DISABLE`
    fn add_or_modify(&mut self, changes: &mut Vec<TableChange>) -> Parse<()> {
        let add: bool = self.word()?.name == "ADD";
        if !add && self.at_constraint() {
            let which: ConstraintRef = self.constraint_ref()?;
            let (enabled, validate, _) = self.constraint_state()?;
            changes.push(TableChange::EnableConstraint { which, enabled, validate, cascade: self.cascade() });
            return Ok(());
        }
        let mut parts: CreateTable = CreateTable::default();
        if self.at("(") {
            self.parenthesised(|p| p.list(|p| p.table_element(&mut parts)))?;
        } else {
            self.table_element(&mut parts)?;
        }
        changes.extend(parts.columns.into_iter().map(if add {
            TableChange::AddColumn
        } else {
            TableChange::ModifyColumn
        }));
        changes.extend(parts.constraints.into_iter().map(TableChange::AddConstraint));
        Ok(())
    }

    /// `DROP COLUMN a`, `SET UNUSED (a, b)`, `DROP PRIMARY KEY CASCADE`
    fn drop_from_table(&mut self, changes: &mut Vec<TableChange>) -> Parse<()> {
        self.advance();
        self.eat("UNUSED");
        if self.at_constraint() {
            changes.push(TableChange::DropConstraint { which: self.constraint_ref()?, cascade: self.cascade() });
            return Ok(());
        }
        let columns: Vec<Ident> = if self.eat("COLUMN") { vec![self.name()?] } else { self.names()? };
        changes.push(TableChange::DropColumns { columns, cascade: self.cascade() });
        Ok(())
    }

    fn constraint_ref(&mut self) -> Parse<ConstraintRef> {
        if self.eat_all(&["PRIMARY", "KEY"]) {
            Ok(ConstraintRef::PrimaryKey)
        } else if self.eat("UNIQUE") {
            self.names().map(ConstraintRef::Unique)
        } else {
            self.expect("CONSTRAINT").and_then(|()| self.name()).map(ConstraintRef::Named)
        }
    }

    fn cascade(&mut self) -> bool {
        let cascade: bool = self.eat("CASCADE");
        self.eat("CONSTRAINTS");
        let _ = self.eat_all(&["KEEP", "INDEX"]) || self.eat_all(&["DROP", "INDEX"]);
        cascade
    }
}

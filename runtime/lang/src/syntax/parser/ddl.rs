//! CREATE, ALTER and DROP of everything but tables and stored units.

use super::{Parse, Parser};
use crate::diagnostic::{Span, codes};
use crate::syntax::ast::*;

/// Objects that administer an Oracle server. Statements on them are accepted and change nothing.
#[rustfmt::skip]
fn is_administrative(word: &str) -> bool {
    matches!(word, "USER" | "ROLE" | "TABLESPACE" | "PROFILE" | "SYSTEM" | "DIRECTORY" | "ROLLBACK" | "BIGFILE"
        | "SMALLFILE" | "TEMPORARY" | "UNDO" | "DIMENSION" | "OUTLINE" | "AUDIT" | "RESOURCE" | "CLUSTER")
}

pub(super) fn ddl(name: ObjectName, kind: DdlKind) -> Statement {
    Statement::Ddl(Box::new(Ddl { name, or_replace: false, kind }))
}

impl Parser<'_> {
    pub(super) fn ddl(&mut self) -> Parse<Statement> {
        let verb: Ident = self.word()?;
        match &*verb.name {
            "CREATE" => self.create(&verb),
            "ALTER" => self.alter(&verb),
            "DROP" => self.drop_object(&verb),
            "COMMENT" => self.comment(),
            "RENAME" => {
                let name: ObjectName = self.object_name()?;
                self.expect("TO")?;
                Ok(ddl(name, DdlKind::Rename(self.name()?)))
            }
            _ => {
                self.expect("TABLE")?;
                let name: ObjectName = self.object_name()?;
                while self.eat_any(&[
                    "DROP",
                    "REUSE",
                    "ALL",
                    "STORAGE",
                    "PRESERVE",
                    "PURGE",
                    "MATERIALIZED",
                    "VIEW",
                    "LOG",
                ]) {}
                Ok(ddl(name, DdlKind::Truncate))
            }
        }
    }

    /// A statement on a kind of object that endexec does not have.
    fn other_object(&mut self, verb: &Ident) -> Parse<Statement> {
        let word: Ident = self.word()?;
        let second: &str = if matches!(self.key(), "VIEW" | "LINK") { self.key() } else { "" };
        let what: String = format!("{} {} {second}", verb.name, word.name).trim_end().to_owned();
        #[rustfmt::skip]
        let known: bool = matches!(&*word.name, "MATERIALIZED" | "DATABASE" | "SNAPSHOT" | "CONTEXT" | "JAVA" | "AND"
            | "LIBRARY" | "OPERATOR" | "INDEXTYPE" | "SCHEMA" | "EDITION" | "PLUGGABLE" | "ANALYTIC" | "ATTRIBUTE"
            | "HIERARCHY" | "FLASHBACK" | "RESTORE" | "DISKGROUP" | "CONTROLFILE" | "PFILE" | "SPFILE" | "SHARED"
            | "LOCKDOWN" | "INMEMORY" | "PRIVATE");
        if is_administrative(&word.name) {
            Ok(self.no_effect(what))
        } else if known {
            Ok(self.refuse_statement(self.since(verb.span), what))
        } else {
            self.position -= 1;
            Err(self.expected(&codes::UNKNOWN_STATEMENT, "a kind of object"))
        }
    }

    fn create(&mut self, verb: &Ident) -> Parse<Statement> {
        let or_replace: bool = self.eat_all(&["OR", "REPLACE"]);
        let force: bool = !self.eat_all(&["NO", "FORCE"]) && !self.eat("NOFORCE") && self.eat("FORCE");
        while self.eat_any(&["EDITIONABLE", "NONEDITIONABLE", "EDITIONING"]) {}
        let public: bool = self.eat("PUBLIC");
        let (name, kind): (ObjectName, DdlKind) = match self.key() {
            "PROCEDURE" | "FUNCTION" | "PACKAGE" | "TYPE" | "TRIGGER" => return self.unit(or_replace),
            "TABLE" | "GLOBAL" => self.create_table()?,
            "UNIQUE" | "BITMAP" | "INDEX" => self.create_index()?,
            "VIEW" => self.create_view(force)?,
            "SEQUENCE" => (self.object_after_keyword()?, DdlKind::CreateSequence(self.sequence_options()?)),
            "SYNONYM" => {
                let name: ObjectName = self.object_after_keyword()?;
                self.expect("FOR")?;
                (name, DdlKind::CreateSynonym { target: self.object_name()?, public })
            }
            _ => return self.other_object(verb),
        };
        Ok(Statement::Ddl(Box::new(Ddl { name, or_replace, kind })))
    }

    pub(super) fn object_after_keyword(&mut self) -> Parse<ObjectName> {
        self.advance();
        self.object_name()
    }

    pub(super) fn snippet(&mut self) -> Parse<Snippet> {
        let start: Span = self.span();
        let expr: Expr = self.expression()?;
        Ok(Snippet { expr, text: self.slice(self.since(start)).to_owned() })
    }

    /// `UNIQUE INDEX by_name ON staff (UPPER(name), hired DESC)`
    fn create_index(&mut self) -> Parse<(ObjectName, DdlKind)> {
        let unique: bool = !self.eat("BITMAP") && self.eat("UNIQUE");
        self.expect("INDEX")?;
        let name: ObjectName = self.object_name()?;
        self.expect("ON")?;
        let table: ObjectName = self.object_name()?;
        if self.at_name() {
            self.name()?;
        }
        let keys = self.parenthesised(|p| p.list(|p| Ok((p.snippet()?, !p.eat("ASC") && p.eat("DESC")))))?;
        self.skip_until(&[";"])?;
        Ok((name, DdlKind::CreateIndex { table, unique, keys }))
    }

    /// `VIEW rich (name) AS SELECT ... WITH READ ONLY`
    fn create_view(&mut self, force: bool) -> Parse<(ObjectName, DdlKind)> {
        let name: ObjectName = self.object_after_keyword()?;
        // Constraints on a view are never enforced.
        let column = |p: &mut Self| -> Parse<Option<Ident>> {
            let name: Option<Ident> = if p.at_constraint() { None } else { Some(p.name()?) };
            p.skip_until(&[","]).map(|()| name)
        };
        let columns: Vec<Option<Ident>> =
            if self.at("(") { self.parenthesised(|p| p.list(column))? } else { Vec::new() };
        if self.at("OF") {
            self.refuse(self.span(), "object views");
        }
        self.skip_until(&["AS"])?;
        self.expect("AS")?;
        let query: Box<Query> = self.query()?;
        let text: String = self.slice(query.span).to_owned();
        let option: Option<ViewOption> = self.view_option()?;
        let (read_only, check_option) = (option == Some(ViewOption::ReadOnly), option == Some(ViewOption::Check));
        let columns: Vec<Ident> = columns.into_iter().flatten().collect();
        Ok((name, DdlKind::CreateView(CreateView { columns, query, text, force, read_only, check_option })))
    }

    /// `START WITH 100 INCREMENT BY 10 NOCACHE`
    pub(super) fn sequence_options(&mut self) -> Parse<SequenceOptions> {
        let mut options: SequenceOptions = SequenceOptions::default();
        loop {
            if self.eat_all(&["START", "WITH", "LIMIT", "VALUE"]) {
                self.refuse(self.span(), "START WITH LIMIT VALUE");
            } else if self.eat_all(&["START", "WITH"]) {
                options.start = Some(self.integer()?);
            } else if self.eat_all(&["INCREMENT", "BY"]) {
                options.increment = Some(self.integer()?);
            } else if self.at("MINVALUE") || self.eat("NOMINVALUE") {
                options.minimum = Some(self.after("MINVALUE", Self::integer)?);
            } else if self.at("MAXVALUE") || self.eat("NOMAXVALUE") {
                options.maximum = Some(self.after("MAXVALUE", Self::integer)?);
            } else if self.at("CACHE") || self.eat("NOCACHE") {
                options.cache = Some(self.after("CACHE", Self::integer)?.unwrap_or(0));
            } else if self.at("CYCLE") || self.eat("NOCYCLE") {
                options.cycle = Some(self.eat("CYCLE"));
            } else if self.eat("RESTART") {
                options.restart = true;
            } else if self.at("SCALE") || self.at("SESSION") {
                self.refuse(self.span(), format!("{} sequences", self.key()));
                self.skip_until(&[";"])?;
            } else if !self.eat_any(&[
                "ORDER",
                "NOORDER",
                "KEEP",
                "NOKEEP",
                "NOSCALE",
                "NOPARTITION",
                "NOSHARD",
                "GLOBAL",
            ]) {
                return Ok(options);
            }
        }
    }

    fn alter(&mut self, verb: &Ident) -> Parse<Statement> {
        self.eat("PUBLIC");
        let Some(kind) = ObjectKind::from_name(self.key()) else { return self.other_object(verb) };
        let name: ObjectName = self.object_after_keyword()?;
        let change: DdlKind = match (kind, self.key()) {
            (ObjectKind::Table, _) => return self.alter_table(name),
            (ObjectKind::Sequence, _) => DdlKind::AlterSequence(self.sequence_options()?),
            (ObjectKind::Trigger, "ENABLE" | "DISABLE") => DdlKind::EnableTrigger(self.word()?.name == "ENABLE"),
            (ObjectKind::View | ObjectKind::Synonym, _) => return Ok(self.no_effect(format!("ALTER {}", kind.name()))),
            (ObjectKind::Index, key) if key != "RENAME" => return Ok(self.no_effect("ALTER INDEX".into())),
            (_, "COMPILE") => {
                self.skip_to_end();
                DdlKind::Compile(kind)
            }
            _ => return Ok(self.refuse_statement(self.span(), format!("ALTER {} ... {}", kind.name(), self.key()))),
        };
        Ok(ddl(name, change))
    }

    /// `DROP TABLE t CASCADE CONSTRAINTS PURGE`
    fn drop_object(&mut self, verb: &Ident) -> Parse<Statement> {
        let public: bool = self.eat("PUBLIC");
        let Some(mut kind) = ObjectKind::from_name(self.key()) else { return self.other_object(verb) };
        self.advance();
        if kind == ObjectKind::Package && self.eat("BODY") {
            kind = ObjectKind::PackageBody;
        } else if kind == ObjectKind::Type && self.key() == "BODY" {
            return Ok(self.refuse_statement(self.since(verb.span), "object types with methods"));
        }
        let mut name: ObjectName = self.object_name()?;
        if public {
            name.owner = Some(crate::catalog::PUBLIC.into());
        }
        let cascade: bool = self.eat("CASCADE");
        while self.eat_any(&["CONSTRAINTS", "CONSTRAINT", "PURGE", "FORCE", "ONLINE", "VALIDATE"]) {}
        Ok(ddl(name, DdlKind::Drop { kind, cascade }))
    }

    /// `COMMENT ON COLUMN staff.pay IS 'monthly'`
    fn comment(&mut self) -> Parse<Statement> {
        self.expect("ON")?;
        let on_column: bool = self.eat("COLUMN");
        if !on_column && !self.eat("TABLE") {
            return Ok(self.no_effect("this COMMENT".into()));
        }
        let start: Span = self.span();
        let mut path: Vec<Ident> = self.dotted_name()?;
        let column: Option<Ident> = if on_column { path.pop() } else { None };
        let Some(table) = path.pop() else { return Err(self.expected(&codes::UNKNOWN_COLUMN, "`.` and a column")) };
        let name = ObjectName {
            owner: path.pop().map(|owner: Ident| owner.name),
            name: table.name,
            span: start.to(table.span),
        };
        self.expect("IS")?;
        Ok(ddl(name, DdlKind::Comment { column, text: self.string()? }))
    }
}

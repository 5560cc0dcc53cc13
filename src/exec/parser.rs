//! The grammar of the statements that the precompiler reads itself.

use endexec_lang::Name;
use endexec_lang::diagnostic::{Diagnostic, Span};

use super::lexer::Lexeme;
use super::sql::{classify, sql};
use super::tokens::{Parse, Tokens};
use super::*;
use crate::finding::codes;

const LOB: Kind = Kind::Unsupported {
    what: "LOB statements",
    remedy: "read and write the column whole, as VARCHAR, LONG VARCHAR or LONG VARRAW, or use DBMS_LOB in a block",
};
const ANSI_DESCRIPTORS: Kind = Kind::Unsupported { what: "ANSI descriptors", remedy: "use an SQLDA" };
const OBJECTS: Kind =
    Kind::Unsupported { what: "object and collection navigation", remedy: "use SQL on relational tables, or a block" };

pub fn statement(mut tokens: Tokens<'_>) -> Parse<Exec> {
    let t: &mut Tokens<'_> = &mut tokens;
    let (mut database, mut count): (Option<Argument>, Option<Argument>) = (None, None);
    let kind: Kind = if t.eat("SQL") {
        loop {
            if database.is_none() && t.eat("AT") {
                database = Some(database_name(t)?);
            } else if count.is_none() && t.eat("FOR") {
                count = Some(t.number()?);
            } else {
                break embedded(t, &mut database)?;
            }
        }
    } else if t.eat("ORACLE") {
        Kind::Directive(directive(t)?)
    } else {
        Kind::Unsupported { what: "Oracle Forms user exits", remedy: "pass the values as arguments" }
    };
    if t.peek(0).is_some() && !matches!(kind, Kind::Unsupported { .. }) {
        return Err(t.expected("the end of the statement"));
    }
    Ok(Exec { database, count, kind })
}

fn embedded(t: &mut Tokens<'_>, database: &mut Option<Argument>) -> Parse<Kind> {
    let verb: Name = match t.peek(0) {
        Some(Lexeme::Word) => Name::from(t.file.text(t.span())).to_ascii_uppercase(),
        Some(Lexeme::Mark(b'(')) => Name::new(),
        _ => return Err(t.expected("a statement")),
    };
    let rule: fn(&mut Tokens<'_>) -> Parse<Kind> = match verb.as_str() {
        "CONNECT" => return connect(t, database),
        "BEGIN" => |t| t.expect("DECLARE SECTION").map(|()| Kind::BeginDeclareSection),
        "END" => |t| t.expect("DECLARE SECTION").map(|()| Kind::EndDeclareSection),
        "INCLUDE" => include,
        "VAR" => |t| equivalence(t, false),
        "TYPE" => |t| equivalence(t, true),
        "ARRAYLEN" => array_length,
        "WHENEVER" => whenever,
        "DECLARE" => declare,
        "CONTEXT" => context,
        "ENABLE" => |t| t.expect("THREADS").map(|()| Kind::EnableThreads),
        "COMMIT" => |t| transaction_end(t, |release: bool| Kind::Commit { release }),
        "ROLLBACK" if !t.is_at(1, "TO") && !t.is_at(2, "TO") => {
            |t| transaction_end(t, |release: bool| Kind::Rollback { release })
        }
        "OPEN" => open,
        "FETCH" => fetch,
        "CLOSE" => |t| cursor(t).map(Kind::Close),
        "PREPARE" => prepare,
        "EXECUTE" => execute,
        "DESCRIBE" => describe,
        "ALLOCATE" | "DEALLOCATE" | "GET" | "SET" if t.is_at(1, "DESCRIPTOR") => |_| Ok(ANSI_DESCRIPTORS),
        "ALLOCATE" => |t| t.reference().map(Kind::AllocateCursor),
        "FREE" => |t| t.reference().map(Kind::FreeCursor),
        "LOB" => |_| Ok(LOB),
        "OBJECT" | "COLLECTION" | "CACHE" => |_| Ok(OBJECTS),
        "REGISTER" => |_| Ok(Kind::Unsupported { what: "REGISTER CONNECT", remedy: "connect with CONNECT" }),
        _ => return sql(t, classify(t)).map(Kind::Sql),
    };
    t.take();
    rule(t)
}

/// `AT payroll`, `AT :name`
fn database_name(t: &mut Tokens<'_>) -> Parse<Argument> {
    if t.peek(0) == Some(Lexeme::Word) {
        return t.word("a database").map(|name: Word| Argument::Text(name.text.as_bytes().to_vec(), name.span));
    }
    t.text()
}

/// The text that the lexer left whole, without comments at its end.
fn raw<'a>(t: &mut Tokens<'a>, what: &str) -> Parse<(&'a [u8], Span)> {
    let whole: &[u8] = t.bytes(t.span());
    let mut text: &[u8] = whole.trim_ascii();
    while let Some(opening) = text.strip_suffix(b"*/").and_then(|text: &[u8]| memchr::memmem::rfind(text, b"/*")) {
        text = text[..opening].trim_ascii_end();
    }
    if t.peek(0) != Some(Lexeme::Raw) || text.is_empty() {
        t.skip_rest();
        return Err(t.expected(what));
    }
    let start: usize = t.take().range().end - whole.trim_ascii_start().len();
    Ok((text, Span::new(start..start + text.len())))
}

/// `INCLUDE sqlca`, `INCLUDE "defs.h"`
fn include(t: &mut Tokens<'_>) -> Parse<Kind> {
    let (_, span) = raw(t, "the name of a file")?;
    Ok(Kind::Include(Word { text: t.file.text(span).trim_matches(['"', '\'', '<', '>']).into(), span }))
}

/// `VAR name IS STRING(NAME_LEN + 1)`, `TYPE blob IS LONG VARRAW(4000) REFERENCE`
fn equivalence(t: &mut Tokens<'_>, is_type: bool) -> Parse<Kind> {
    let name: HostPath = t.variable()?.path;
    let conversion: Kind = Kind::Unsupported { what: "CONVBUFSZ", remedy: "leave the clause out" };
    if t.is("CONVBUFSZ") {
        return Ok(conversion);
    }
    t.expect("IS")?;
    let mut external: Word = t.word("an external type")?;
    if external.text == "LONG" && (t.is("VARCHAR") || t.is("RAW") || t.is("VARRAW")) {
        let second: Word = t.word("an external type")?;
        external = Word { text: format!("LONG {}", second.text).into(), span: external.span.to(second.span) };
    }
    let mut length: Option<Span> = None;
    if t.eat_mark(b'(') {
        let (first, mut depth): (Span, usize) = (t.span(), 0);
        while t.peek(0).is_some() && (depth > 0 || !t.is(")")) {
            depth = depth + usize::from(t.is("(")) - usize::from(t.is(")"));
            length = Some(first.to(t.take()));
        }
        t.expect(")")?;
    }
    t.eat("REFERENCE");
    Ok(if t.is("CONVBUFSZ") { conversion } else { Kind::Equivalence(Equivalence { is_type, name, external, length }) })
}

/// `ARRAYLEN pay (used)`
fn array_length(t: &mut Tokens<'_>) -> Parse<Kind> {
    let array: HostPath = t.variable()?.path;
    t.expect("(")?;
    let length: HostPath = t.variable()?.path;
    t.expect(")")?;
    // It asks that a dynamic block take the array as a table. The block's own use of the array tells that.
    t.eat("EXECUTE");
    Ok(Kind::ArrayLen { array, length })
}

/// `WHENEVER NOT FOUND GOTO done`
fn whenever(t: &mut Tokens<'_>) -> Parse<Kind> {
    let condition: Condition = if t.eat("SQLERROR") {
        Condition::Error
    } else if t.eat("NOT FOUND") || t.eat("NOTFOUND") {
        Condition::NotFound
    } else if t.eat("SQLWARNING") {
        Condition::Warning
    } else {
        return Err(t.expected("SQLERROR, SQLWARNING or NOT FOUND"));
    };
    let action: Action = if t.eat("CONTINUE") {
        Action::Continue
    } else if t.eat("STOP") {
        Action::Stop
    } else if t.eat("GOTO") || t.eat("GO TO") {
        let (label, span) = raw(t, "a label")?;
        let label: Name = t.file.decode(label).trim_start_matches([':', '\'', ' ']).into();
        if label.is_empty() || !label.chars().all(|c: char| c.is_alphanumeric() || c == '_') {
            return Err(Box::new(Diagnostic::error(&codes::SYNTAX, span, "expected a label and then `;`")));
        }
        Action::Goto(label)
    } else if t.eat("DO") {
        match raw(t, "a call, BREAK or CONTINUE")?.0 {
            code if code.eq_ignore_ascii_case(b"BREAK") => Action::Break,
            code if code.eq_ignore_ascii_case(b"CONTINUE") => Action::NextTurn,
            code if code.eq_ignore_ascii_case(b"RETURN") => Action::Do(b"return"[..].into()),
            code => Action::Do(code.into()),
        }
    } else {
        return Err(t.expected("CONTINUE, DO, GOTO or STOP"));
    };
    Ok(Kind::Whenever(condition, action))
}

/// `DECLARE c SCROLL CURSOR WITH HOLD FOR ...`, `DECLARE t TABLE (...)`, `DECLARE s STATEMENT`, `DECLARE d DATABASE`
fn declare(t: &mut Tokens<'_>) -> Parse<Kind> {
    if t.is_at(1, "TABLE") || t.is_at(1, ".") && t.is_at(3, "TABLE") {
        return sql(t, SqlKind::Definition).map(Kind::DeclareTable);
    }
    let name: Word = t.word("a name")?;
    if t.eat("STATEMENT") {
        return Ok(Kind::DeclareStatement(name));
    }
    if t.eat("DATABASE") || t.eat("TYPE") {
        t.skip_rest();
        return Ok(Kind::Declaration);
    }
    let scroll: bool = t.eat("SCROLL");
    if !t.eat("CURSOR") {
        return Err(t.expected("CURSOR, STATEMENT, TABLE or DATABASE"));
    }
    let hold: bool = t.eat("WITH HOLD");
    t.expect("FOR")?;
    let query: Query = match classify(t) {
        SqlKind::Select => Query::Static(sql(t, SqlKind::Select)?),
        _ if t.rest.len() == 1 => Query::Prepared(t.word("a query or the name of a statement")?),
        _ => return Err(t.expected("a query or the name of a statement")),
    };
    Ok(Kind::DeclareCursor { name, scroll, hold, query })
}

/// `CONTEXT ALLOCATE :c`, `CONTEXT USE DEFAULT`
fn context(t: &mut Tokens<'_>) -> Parse<Kind> {
    if t.eat("USE DEFAULT") {
        Ok(Kind::UseContext(None))
    } else if t.eat("USE") {
        Ok(Kind::UseContext(Some(t.variable()?)))
    } else if t.eat("ALLOCATE") {
        t.variable().map(Kind::AllocateContext)
    } else if t.eat("FREE") {
        t.variable().map(Kind::FreeContext)
    } else if t.is("OBJECT") {
        Ok(OBJECTS)
    } else {
        Err(t.expected("ALLOCATE, USE or FREE"))
    }
}

/// `CONNECT :user IDENTIFIED BY :password AT payroll USING :alias`
fn connect(t: &mut Tokens<'_>, database: &mut Option<Argument>) -> Parse<Kind> {
    t.take();
    let user: Argument = t.text()?;
    let password: Option<Argument> = t.eat("IDENTIFIED BY").then(|| t.text()).transpose()?;
    let mut alias: Option<Argument> = None;
    loop {
        if t.eat("AT") {
            *database = Some(database_name(t)?);
        } else if t.eat("USING") {
            alias = Some(t.text()?);
        } else if t.is("ALTER AUTHORIZATION") {
            let remedy: &str = "change the password with the database's own tools";
            return Ok(Kind::Unsupported { what: "CONNECT with ALTER AUTHORIZATION", remedy });
        } else if !t.eat("IN SYSDBA MODE") && !t.eat("IN SYSOPER MODE") {
            return Ok(Kind::Connect { user, password, alias });
        }
    }
}

/// `COMMIT WORK COMMENT 'month end' RELEASE`. The WRITE options only permit a weaker commit.
fn transaction_end(t: &mut Tokens<'_>, kind: fn(bool) -> Kind) -> Parse<Kind> {
    let mut release: bool = false;
    loop {
        if t.eat("RELEASE") {
            release = true;
        } else if t.eat("COMMENT") {
            t.text()?;
        } else if t.is("FORCE") {
            return Ok(Kind::Unsupported { what: "distributed transactions", remedy: "commit on each connection" });
        } else if !["WORK", "WRITE", "WAIT", "NOWAIT", "IMMEDIATE", "BATCH"].iter().any(|word: &&str| t.eat(word)) {
            return Ok(kind(release));
        }
    }
}

/// What follows `keyword`, if it is there. `None` stands for an ANSI descriptor, which a string names.
fn list(t: &mut Tokens<'_>, keyword: &str) -> Parse<Option<List>> {
    if !t.eat(keyword) {
        return Ok(Some(List::Variables(Vec::new())));
    }
    if t.eat("SQL DESCRIPTOR") {
        return Ok(None);
    }
    if !t.eat("DESCRIPTOR") {
        return t.references().map(List::Variables).map(Some);
    }
    if keyword == "INTO" || t.is("GLOBAL") || t.is("LOCAL") || t.peek(0) == Some(Lexeme::String) {
        return Ok(None);
    }
    t.variable().map(List::Descriptor).map(Some)
}

/// `OPEN c USING :a, :b`
fn open(t: &mut Tokens<'_>) -> Parse<Kind> {
    let cursor: Word = t.word("a cursor")?;
    Ok(match list(t, "USING")? {
        Some(using) if !t.is("INTO") => Kind::Open { cursor, using },
        _ => ANSI_DESCRIPTORS,
    })
}

fn cursor(t: &mut Tokens<'_>) -> Parse<CursorRef> {
    if t.is_variable() { t.variable().map(CursorRef::Variable) } else { t.word("a cursor").map(CursorRef::Named) }
}

/// `FETCH RELATIVE -2 c INTO :a, :b`, `FETCH c USING DESCRIPTOR columns`
fn fetch(t: &mut Tokens<'_>) -> Parse<Kind> {
    use Orientation::{Absolute, Current, First, Last, Next, Prior, Relative};
    let words: [&str; 7] = ["NEXT", "PRIOR", "FIRST", "LAST", "CURRENT", "RELATIVE", "ABSOLUTE"];
    // A cursor may itself be called FIRST.
    let is_name: bool = t.rest.len() == 1 || t.is_at(1, "INTO") || t.is_at(1, "USING");
    let chosen: Option<usize> = words.iter().position(|word: &&str| !is_name && t.eat(word));
    let orientation: Orientation = [Next, Prior, First, Last, Current, Relative, Absolute][chosen.unwrap_or(0)];
    let offset: Option<Argument> = matches!(orientation, Relative | Absolute).then(|| t.number()).transpose()?;
    t.eat("FROM");
    let cursor: CursorRef = cursor(t)?;
    let into: Option<List> = list(t, if t.is("USING") { "USING" } else { "INTO" })?;
    Ok(into.map_or(ANSI_DESCRIPTORS, |into: List| Kind::Fetch { cursor, orientation, offset, into }))
}

/// `PREPARE s FROM :text`, `PREPARE s FROM SELECT ...`
fn prepare(t: &mut Tokens<'_>) -> Parse<Kind> {
    let name: Word = t.word("the name of a statement")?;
    t.expect("FROM")?;
    if !t.is("SELECT") {
        return Ok(Kind::Prepare { name, text: t.text()? });
    }
    // The colons here are placeholders, not host variables.
    let query: Sql = sql(t, SqlKind::Definition)?;
    let bytes = |part: &Part| if let Part::Text(span) = part { t.bytes(*span) } else { b"\n" };
    Ok(Kind::Prepare { name, text: Argument::Text(query.parts.iter().flat_map(bytes).copied().collect(), query.span) })
}

/// `EXECUTE BEGIN ... END; END-EXEC`, `EXECUTE IMMEDIATE :text`, `EXECUTE s USING :a`
fn execute(t: &mut Tokens<'_>) -> Parse<Kind> {
    if t.is("BEGIN") || t.is("DECLARE") || t.is("<") {
        return sql(t, SqlKind::Block).map(Kind::Sql);
    }
    if t.eat("IMMEDIATE") {
        return t.text().map(Kind::ExecuteImmediate);
    }
    let name: Word = t.word("a block, IMMEDIATE or the name of a statement")?;
    let Some(early) = list(t, "INTO")? else { return Ok(ANSI_DESCRIPTORS) };
    let Some(using) = list(t, "USING")? else { return Ok(ANSI_DESCRIPTORS) };
    let into: Option<List> = if early.is_empty() { list(t, "INTO")? } else { Some(early) };
    Ok(into.map_or(ANSI_DESCRIPTORS, |into: List| Kind::Execute { name, using, into }))
}

/// `DESCRIBE SELECT LIST FOR s INTO columns`
fn describe(t: &mut Tokens<'_>) -> Parse<Kind> {
    let binds: bool = t.eat("BIND VARIABLES FOR");
    if !binds && !t.eat("SELECT LIST FOR") && !t.is_at(1, "INTO") {
        return Ok(ANSI_DESCRIPTORS);
    }
    let name: Word = t.word("the name of a statement")?;
    t.expect("INTO")?;
    Ok(Kind::Describe { name, binds, into: t.variable()? })
}

/// `IFDEF name`, `OPTION (char_map=string)`
fn directive(t: &mut Tokens<'_>) -> Parse<Directive> {
    if t.eat("DEFINE") {
        Ok(Directive::Define(t.word("a name")?.text))
    } else if t.is("IFDEF") || t.is("IFNDEF") {
        let defined: bool = t.is("IFDEF");
        t.take();
        Ok(Directive::If { name: t.word("a name")?.text, defined })
    } else if t.eat("ELSE") {
        Ok(Directive::Else)
    } else if t.eat("ENDIF") {
        Ok(Directive::EndIf)
    } else if t.eat("OPTION") {
        let (_, span) = raw(t, "`(name=value)`")?;
        let text = t.file.text(span);
        match text.strip_prefix('(').and_then(|rest: &str| rest.strip_suffix(')')?.split_once('=')) {
            Some((name, value)) => Ok(Directive::Option { name: name.trim().into(), value: value.trim().into() }),
            None => Err(Box::new(Diagnostic::error(&codes::SYNTAX, span, "expected `(name=value)`"))),
        }
    } else {
        Err(t.expected("DEFINE, IFDEF, IFNDEF, ELSE, ENDIF or OPTION"))
    }
}

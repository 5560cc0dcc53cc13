//! The precompiler's own codes. Those for SQL and PL/SQL are in `endexec-lang`.

use endexec_lang::diagnostic::Code;

endexec_lang::codes! {
    /// The file that `EXEC SQL INCLUDE` names is not beside the source file, in the current folder or on the
    /// include path. Add its folder with `-I` or `include=`.
    INCLUDE_NOT_FOUND = "PCC-02015";

    /// `EXEC ORACLE OPTION` names an option that does not exist, or one that cannot change within a file.
    UNKNOWN_OPTION = "PCC-02041";

    /// `EXEC ORACLE OPTION` gives an option a value that it does not take.
    BAD_OPTION_VALUE = "PCC-02044";

    /// `EXEC ORACLE IFDEF`, `ELSE` and `ENDIF` do not pair up.
    UNBALANCED_DIRECTIVE = "PCC-02102";

    /// An `EXEC` statement is malformed, is not ended by `;` or `END-EXEC;`, or stands where no code can run.
    SYNTAX = "PCC-02201";

    /// A cursor is used before `DECLARE ... CURSOR`. The declaration must come earlier in the text of the same file.
    /// In Rust, a name that several functions declare or prepare can be used only in those.
    UNDECLARED_CURSOR = "PCC-02014";

    /// No variable of this name is in scope, or a struct has no such member. Host names are case-sensitive.
    UNDECLARED_VARIABLE = "PCC-02322";

    /// The type of a host variable or indicator cannot be used here. Host variables are numbers, strings,
    /// `VARCHAR`s, pointers to these, and arrays or structs of them. Indicators are `short`.
    UNUSABLE_TYPE = "PCC-02320";

    /// The host arrays of one statement differ in size, or are mixed with scalars. The smallest size is used.
    ARRAY_SIZES_DIFFER = "PCC-02344";

    /// Host arrays and `FOR` cannot be used in the `WHERE` clause of a query or with `CURRENT OF`.
    MISPLACED_ARRAY = "PCC-02330";

    /// The input passes one of endexec's limits on size, include depth, macro expansion or nesting.
    LIMIT = "limit";

    /// The statement is valid Pro*C, but endexec cannot run it exactly and generates no code for it. A syntax check
    /// accepts it, a semantic check warns, and precompiling fails.
    UNSUPPORTED = "unsupported";

    /// A header named by `#include` was not found, so its types and variables are unknown. Add its folder with `-I`
    /// or `include=`. System headers are never looked for.
    MISSING_HEADER = "missing-header";

    /// A column that can be NULL is fetched into a C variable that has no indicator, which fails with ORA-01405 on
    /// the first NULL. Add an indicator (`:comm:comm_ind`), or use `NVL`.
    NULL_WITHOUT_INDICATOR = "null-without-indicator";

    /// A column is fetched into a buffer that cannot hold its longest value, which is then cut short with only a
    /// warning flag. A `char` array needs one more byte than the column, for the terminator.
    SHORT_BUFFER = "short-buffer";

    /// A `NUMBER` column is fetched into a C type with fewer digits. Large values fail with ORA-01455, and fractions
    /// or final digits are lost silently.
    NARROW_NUMBER = "narrow-number";

    /// A `FETCH` has fewer targets than its cursor has columns. The spare columns are dropped, and `sqlwarn[3]` is
    /// set.
    SPARE_COLUMNS = "spare-columns";

    /// A statement inside an error handler is itself covered by the `WHENEVER` that calls the handler, so a second
    /// failure loops for ever. Start the handler with `EXEC SQL WHENEVER SQLERROR CONTINUE;`.
    HANDLER_LOOP = "handler-loop";

    /// A cursor is fetched from, but no statement in the file opens it. The fetch fails with ORA-01002.
    CURSOR_NOT_OPENED = "cursor-not-opened";

    /// The text of a dynamic statement is built by `sprintf` with `%s`, so a quote in the data changes the
    /// statement. Write a placeholder and pass the value with `USING`.
    SQL_INJECTION = "sql-injection";

    /// The password of `CONNECT` is a literal in the source. Read it from the environment or from a file.
    PASSWORD_IN_SOURCE = "password-in-source";
}

/// Every code that a check can report, in order.
pub fn all() -> Vec<&'static Code> {
    let mut codes: Vec<&'static Code> = ALL.iter().chain(endexec_lang::diagnostic::codes::ALL).copied().collect();
    codes.sort_by_key(|code: &&Code| code.id);
    codes
}

/// Whether the code is a named warning, whose level can be set, and not one of Oracle's numbers.
pub fn is_lint(code: &Code) -> bool {
    code.id.starts_with(|first: char| first.is_ascii_lowercase()) && code != &LIMIT
}

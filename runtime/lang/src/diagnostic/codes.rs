//! The findings of the parser and the checker. The reference page is generated from these definitions.

crate::codes! {
    /// The text does not start as any statement does.
    UNKNOWN_STATEMENT = "ORA-00900";
    /// A column's type is missing, unknown, or has a length or precision that is out of range.
    BAD_TYPE = "ORA-00902", 910, 1727, 1728;
    /// The name of a table or another object is expected here. A reserved word needs double quotes.
    BAD_TABLE_NAME = "ORA-00903";
    /// The name is not a column of any table in the statement, nor a variable or function.
    UNKNOWN_COLUMN = "ORA-00904", 984, 1446;
    /// A keyword or symbol that the statement needs is missing.
    MISSING_KEYWORD = "ORA-00905";
    /// An opening parenthesis is missing.
    MISSING_LEFT_PARENTHESIS = "ORA-00906";
    /// A parenthesis is not closed, or something inside it is out of place.
    MISSING_RIGHT_PARENTHESIS = "ORA-00907";
    /// A built-in function has too many or too few arguments.
    ARGUMENT_COUNT = "ORA-00909";
    /// A character has no meaning here, as the `%` of a cursor attribute in SQL. The text of a dynamic SQL
    /// statement must not end in `;`.
    STRAY_CHARACTER = "ORA-00911";
    /// There are more values than columns. In PL/SQL, INTO has more targets than its query has columns.
    TOO_MANY_VALUES = "ORA-00913";
    /// Several tables of the statement have a column of this name. Qualify it.
    AMBIGUOUS_COLUMN = "ORA-00918", 960;
    /// SQL needs a condition here and has a plain value, or the reverse.
    NOT_A_CONDITION = "ORA-00920";
    /// The select list is not followed by FROM. A comma may be missing.
    MISSING_FROM = "ORA-00923";
    /// The types of these values do not go together, and neither converts to the other.
    INCONSISTENT_TYPES = "ORA-00932", 975, 1790, 22905;
    /// More text follows the end of the statement.
    TRAILING_TEXT = "ORA-00933";
    /// An aggregate function stands where there are no groups, as in WHERE. Use HAVING.
    MISPLACED_AGGREGATE = "ORA-00934";
    /// An expression is missing.
    MISSING_EXPRESSION = "ORA-00936", 1767;
    /// A query without GROUP BY selects both an aggregate and a plain column, or nests aggregates.
    NOT_SINGLE_GROUP = "ORA-00937", 978;
    /// The schema has no table or view of this name.
    UNKNOWN_TABLE = "ORA-00942", 980;
    /// There are fewer values than columns. In PL/SQL, INTO has fewer targets than its query has columns.
    NOT_ENOUGH_VALUES = "ORA-00947", 1730;
    /// Another object already has this name.
    NAME_TAKEN = "ORA-00955", 4081;
    /// A column is named twice.
    DUPLICATE_COLUMN = "ORA-00957", 1430;
    /// A name is longer than 128 bytes.
    NAME_TOO_LONG = "ORA-00972";
    /// A column is selected, tested or sorted, but is neither in GROUP BY nor inside an aggregate.
    NOT_GROUPED = "ORA-00979", 56902;
    /// A column of a view or of CREATE TABLE AS is an expression, and needs an alias.
    NEEDS_ALIAS = "ORA-00998";
    /// `(+)` is used in a way that defines no outer join: under OR, on two tables of one condition, in a circle, or
    /// beside JOIN.
    BAD_OUTER_JOIN = "ORA-01719", 1416, 1468, 25156;
    /// The view cannot be changed through: it is read-only, or is more than a selection from one table.
    NOT_UPDATABLE = "ORA-01732", 1733, 1776, 42399;
    /// A literal, a quoted name or a comment is never closed.
    UNTERMINATED = "ORA-01756";
    /// ORDER BY names a position or an expression that the select list does not have.
    BAD_ORDER_ITEM = "ORA-01785";
    /// FOR UPDATE stands on a query whose rows are not rows of tables, such as one with DISTINCT or GROUP BY.
    BAD_FOR_UPDATE = "ORA-01786", 2014;
    /// LEVEL, PRIOR or the like stands in a query that has no CONNECT BY.
    NEEDS_CONNECT_BY = "ORA-01788";
    /// The queries of UNION, INTERSECT or MINUS have different numbers of columns.
    SET_COLUMN_COUNT = "ORA-01789";
    /// With DISTINCT, ORDER BY can only use what is selected.
    NOT_SELECTED = "ORA-01791";
    /// A literal does not spell a value of its type.
    BAD_LITERAL = "ORA-01861";
    /// A definition does not fit the schema: a second primary key, a foreign key with no matching key, an unknown
    /// constraint and the like.
    BAD_DEFINITION = "ORA-02260", 1418, 1432, 1434, 1439, 1440, 1441, 1723, 1743, 1758, 2256, 2261, 2264, 2266,
        2267, 2268, 2270, 2273, 2283, 2297, 2436, 2443, 2449, 4002, 4004, 4006, 4008, 4043, 4080, 12983, 12991, 12992,
        22818, 25001, 25002, 30082, 30675, 54031;
    /// NEXTVAL or CURRVAL stands where sequences are not allowed, as in WHERE or in a subquery.
    MISPLACED_SEQUENCE = "ORA-02287";
    /// The schema has no sequence of this name.
    UNKNOWN_SEQUENCE = "ORA-02289";
    /// The construct is legal in Oracle, but endexec cannot run it with exactly Oracle's results.
    UNSUPPORTED = "ORA-03001";
    /// A view cannot be used, because its own query is faulty.
    INVALID_VIEW = "ORA-04063";
    /// A trigger uses its rows as it must not: in a statement trigger, with a colon in WHEN, or assigning to `:old`, or
    /// to `:new` after the row has been written.
    BAD_CORRELATION = "ORA-04084", 4077, 4082, 4085, 25000;
    /// An analytic function stands outside the select list and ORDER BY, or lacks a clause that it needs.
    MISPLACED_ANALYTIC = "ORA-30483", 30484, 30485;
    /// A statement gives a value to a GENERATED ALWAYS or virtual column.
    GENERATED_COLUMN = "ORA-32795";
    /// MERGE updates a column that its ON clause reads.
    MERGE_KEY = "ORA-38104";
    /// Stored code has a placeholder. Only `:new` and `:old` of a trigger are written with a colon.
    BAD_BIND = "PLS-00049";
    /// The PL/SQL text breaks the grammar, or has a statement that cannot stand there.
    SYNTAX = "PLS-00103", 629;
    /// The name after END is not that of the unit or label that it closes.
    END_NAME = "PLS-00113";
    /// The text nests deeper than endexec's limit of 500 levels.
    TOO_DEEP = "PLS-00123";
    /// A `$ERROR` directive was reached.
    ERROR_DIRECTIVE = "PLS-00179";
    /// The name is not declared.
    UNDECLARED = "PLS-00201";
    /// The function exists only inside SQL statements, as DECODE and the aggregates do.
    SQL_ONLY = "PLS-00204";
    /// `%TYPE` is applied to something other than a variable, field or column.
    BAD_TYPE_ATTRIBUTE = "PLS-00206";
    /// A declaration's length, precision or range is missing, out of bounds, or on a type that takes none.
    BAD_CONSTRAINT = "PLS-00215", 566;
    /// A variable that is NOT NULL has no initial value.
    NOT_NULL_WITHOUT_VALUE = "PLS-00218";
    /// A statement calls something that is not a procedure.
    NOT_A_PROCEDURE = "PLS-00221";
    /// An expression calls or indexes something that is neither a function nor a collection.
    NOT_A_FUNCTION = "PLS-00222";
    /// SQL calls a function that it cannot: a local or private one, or one with OUT or BOOLEAN parameters.
    NOT_CALLABLE_IN_SQL = "PLS-00231";
    /// The record, package or table has no member of this name.
    UNKNOWN_MEMBER = "PLS-00302";
    /// A package body has no specification.
    BODY_WITHOUT_SPECIFICATION = "PLS-00304";
    /// The arguments fit no declaration of the routine or operator, in number, name or type; or an OUT
    /// parameter has a default, or is a cursor's.
    WRONG_ARGUMENTS = "PLS-00306", 230, 254;
    /// The arguments fit several overloads equally well.
    AMBIGUOUS_CALL = "PLS-00307";
    /// `%ROWTYPE` is applied to something other than a table, view or cursor.
    BAD_ROWTYPE = "PLS-00310";
    /// A positional argument follows a named one.
    POSITIONAL_AFTER_NAMED = "PLS-00312";
    /// A constant has no value.
    CONSTANT_WITHOUT_VALUE = "PLS-00322";
    /// A routine or cursor is specified, or declared forward, and never gets a body.
    MISSING_BODY = "PLS-00323";
    /// A cursor statement or attribute is applied to something that is not a cursor of the right kind.
    NOT_A_CURSOR = "PLS-00324";
    /// A name that is not a value, such as that of a type, stands in an expression.
    NOT_A_VALUE = "PLS-00330";
    /// The target cannot be assigned to: it is a constant, an IN parameter, a loop counter or not a variable.
    NOT_ASSIGNABLE = "PLS-00363", 361;
    /// RAISE without a name stands outside an exception handler.
    BARE_RAISE = "PLS-00367";
    /// The OTHERS handler is not the last one, or shares its WHEN with a name.
    OTHERS_NOT_LAST = "PLS-00370";
    /// A name is declared twice in one scope, parameter list or record, or is that of two columns of a cursor.
    DECLARED_TWICE = "PLS-00371", 402;
    /// RETURN has a value in a procedure, a block or a pipelined function.
    RETURN_WITH_VALUE = "PLS-00372", 633;
    /// EXIT or CONTINUE names a label that is not on an enclosing loop.
    NOT_A_LOOP_LABEL = "PLS-00373";
    /// GOTO cannot reach the label: it is inside a branch, loop, inner block or handler.
    BAD_GOTO = "PLS-00375";
    /// EXIT or CONTINUE stands outside any loop.
    EXIT_OUTSIDE_LOOP = "PLS-00376";
    /// The value's type does not convert to the one needed here.
    WRONG_TYPE = "PLS-00382", 362, 386, 455, 457, 497, 630;
    /// FETCH has a different number of targets than its cursor has columns.
    FETCH_COUNT = "PLS-00394";
    /// A target of INTO is not a variable that can be assigned to.
    BAD_INTO_TARGET = "PLS-00403";
    /// CURRENT OF names a cursor that is not declared FOR UPDATE of this table.
    NOT_FOR_UPDATE = "PLS-00404";
    /// A subquery stands in a PL/SQL expression. Use SELECT INTO.
    MISPLACED_SUBQUERY = "PLS-00405";
    /// A SELECT in a block has no INTO clause.
    MISSING_INTO = "PLS-00428";
    /// A function breaks its RESTRICT_REFERENCES pragma.
    BROKEN_PRAGMA = "PLS-00452";
    /// Two handlers of one block name the same exception.
    HANDLED_TWICE = "PLS-00483";
    /// RAISE, WHEN or EXCEPTION_INIT names something that is not an exception.
    NOT_AN_EXCEPTION = "PLS-00485";
    /// A declaration's type is not a type, or is that of a cursor variable at the top of a package.
    NOT_A_TYPE = "PLS-00488", 994;
    /// RETURN has no value in a function.
    RETURN_WITHOUT_VALUE = "PLS-00503";
    /// A pragma is unknown, misplaced or has faulty arguments.
    BAD_PRAGMA = "PLS-00701";
    /// The code uses a stored unit that does not compile.
    INVALID_UNIT = "PLS-00905";
    /// A comparison with NULL or `''` is never true. Write `IS NULL` or `IS NOT NULL`.
    NULL_COMPARISON = "null-comparison";
    /// In SQL, a column wins over a variable of the same name, so `WHERE id = id` holds for every row. Rename the
    /// variable, or qualify it with its block's label or its routine's name.
    HIDDEN_VARIABLE = "hidden-variable";
}

CREATE PACKAGE dbms_sql AS
  v6 CONSTANT INTEGER := 0;
  native CONSTANT INTEGER := 1;
  v7 CONSTANT INTEGER := 2;
  varchar2_type CONSTANT PLS_INTEGER := 1;
  number_type CONSTANT PLS_INTEGER := 2;
  date_type CONSTANT PLS_INTEGER := 12;
  char_type CONSTANT PLS_INTEGER := 96;

  TYPE number_table IS TABLE OF NUMBER INDEX BY PLS_INTEGER;
  TYPE varchar2_table IS TABLE OF VARCHAR2(4000) INDEX BY PLS_INTEGER;
  TYPE date_table IS TABLE OF DATE INDEX BY PLS_INTEGER;
  TYPE varchar2a IS TABLE OF VARCHAR2(32767) INDEX BY PLS_INTEGER;
  TYPE varchar2s IS TABLE OF VARCHAR2(256) INDEX BY PLS_INTEGER;
  TYPE desc_rec IS RECORD (
    col_type PLS_INTEGER, col_max_len PLS_INTEGER, col_name VARCHAR2(32767), col_name_len PLS_INTEGER,
    col_schema_name VARCHAR2(128), col_schema_name_len PLS_INTEGER, col_precision PLS_INTEGER, col_scale PLS_INTEGER,
    col_charsetid PLS_INTEGER, col_charsetform PLS_INTEGER, col_null_ok BOOLEAN);
  TYPE desc_tab IS TABLE OF desc_rec INDEX BY PLS_INTEGER;
  SUBTYPE desc_rec2 IS desc_rec;
  SUBTYPE desc_tab2 IS desc_tab;

  FUNCTION open_cursor(security_level INTEGER := NULL) RETURN INTEGER;
  FUNCTION is_open(c INTEGER) RETURN BOOLEAN;
  PROCEDURE close_cursor(c IN OUT INTEGER);
  PROCEDURE parse(c INTEGER, statement VARCHAR2, language_flag INTEGER);
  PROCEDURE parse(c INTEGER, statement varchar2a, lb INTEGER, ub INTEGER, lfflg BOOLEAN, language_flag INTEGER);
  FUNCTION execute(c INTEGER) RETURN INTEGER;
  FUNCTION fetch_rows(c INTEGER) RETURN INTEGER;
  FUNCTION execute_and_fetch(c INTEGER, exact BOOLEAN := FALSE) RETURN INTEGER;
  FUNCTION last_row_count RETURN INTEGER;
  PROCEDURE describe_columns(c INTEGER, col_cnt OUT INTEGER, desc_t OUT desc_tab);
  PROCEDURE describe_columns2(c INTEGER, col_cnt OUT INTEGER, desc_t OUT desc_tab);
  FUNCTION to_refcursor(cursor_number IN OUT INTEGER) RETURN SYS_REFCURSOR;
  FUNCTION to_cursor_number(rc IN OUT SYS_REFCURSOR) RETURN INTEGER;

  PROCEDURE bind_variable(c INTEGER, name VARCHAR2, value VARCHAR2, out_value_size INTEGER := NULL);
  PROCEDURE bind_variable(c INTEGER, name VARCHAR2, value NUMBER);
  PROCEDURE bind_variable(c INTEGER, name VARCHAR2, value DATE);
  PROCEDURE bind_variable(c INTEGER, name VARCHAR2, value TIMESTAMP);
  PROCEDURE bind_variable_char(c INTEGER, name VARCHAR2, value CHAR, out_value_size INTEGER := NULL);
  PROCEDURE bind_array(c INTEGER, name VARCHAR2, tab number_table, index1 INTEGER := NULL, index2 INTEGER := NULL);
  PROCEDURE bind_array(c INTEGER, name VARCHAR2, tab varchar2_table, index1 INTEGER := NULL, index2 INTEGER := NULL);
  PROCEDURE bind_array(c INTEGER, name VARCHAR2, tab date_table, index1 INTEGER := NULL, index2 INTEGER := NULL);
  PROCEDURE variable_value(c INTEGER, name VARCHAR2, value OUT VARCHAR2);
  PROCEDURE variable_value(c INTEGER, name VARCHAR2, value OUT NUMBER);
  PROCEDURE variable_value(c INTEGER, name VARCHAR2, value OUT DATE);
  PROCEDURE variable_value(c INTEGER, name VARCHAR2, value OUT TIMESTAMP);

  PROCEDURE define_column(c INTEGER, position INTEGER, column VARCHAR2, column_size INTEGER);
  PROCEDURE define_column(c INTEGER, position INTEGER, column NUMBER);
  PROCEDURE define_column(c INTEGER, position INTEGER, column DATE);
  PROCEDURE define_column(c INTEGER, position INTEGER, column TIMESTAMP);
  PROCEDURE define_column(c INTEGER, position INTEGER, column CLOB);
  PROCEDURE define_column_char(c INTEGER, position INTEGER, column CHAR, column_size INTEGER);
  PROCEDURE define_array(c INTEGER, position INTEGER, n_tab number_table, cnt INTEGER, lower_bound INTEGER);
  PROCEDURE define_array(c INTEGER, position INTEGER, c_tab varchar2_table, cnt INTEGER, lower_bound INTEGER);
  PROCEDURE define_array(c INTEGER, position INTEGER, d_tab date_table, cnt INTEGER, lower_bound INTEGER);
  PROCEDURE column_value(c INTEGER, position INTEGER, n_tab IN OUT NOCOPY number_table);
  PROCEDURE column_value(c INTEGER, position INTEGER, c_tab IN OUT NOCOPY varchar2_table);
  PROCEDURE column_value(c INTEGER, position INTEGER, d_tab IN OUT NOCOPY date_table);
  PROCEDURE column_value_char(c INTEGER, position INTEGER, value OUT CHAR);
  PROCEDURE column_value(c INTEGER, position INTEGER, value OUT VARCHAR2);
  PROCEDURE column_value(c INTEGER, position INTEGER, value OUT NUMBER);
  PROCEDURE column_value(c INTEGER, position INTEGER, value OUT DATE);
  PROCEDURE column_value(c INTEGER, position INTEGER, value OUT TIMESTAMP);
END;
/
CREATE PACKAGE BODY dbms_sql AS
  PROCEDURE parse(c INTEGER, statement varchar2a, lb INTEGER, ub INTEGER, lfflg BOOLEAN, language_flag INTEGER) IS
    text CLOB;
  BEGIN
    FOR i IN lb .. ub LOOP
      text := text || statement(i) || CASE WHEN lfflg THEN CHR(10) END;
    END LOOP;
    parse(c, text, language_flag);
  END;

  FUNCTION execute_and_fetch(c INTEGER, exact BOOLEAN := FALSE) RETURN INTEGER IS
    found INTEGER := dbms_sql.execute(c);
  BEGIN
    found := fetch_rows(c);
    IF exact AND found = 0 THEN
      RAISE NO_DATA_FOUND;
    ELSIF exact AND fetch_rows(c) > 0 THEN
      RAISE TOO_MANY_ROWS;
    END IF;
    RETURN found;
  END;

  PROCEDURE describe_columns2(c INTEGER, col_cnt OUT INTEGER, desc_t OUT desc_tab) IS
  BEGIN
    describe_columns(c, col_cnt, desc_t);
  END;
END;
/

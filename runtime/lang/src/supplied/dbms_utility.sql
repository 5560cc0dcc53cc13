CREATE PACKAGE dbms_utility AS
  TYPE uncl_array IS TABLE OF VARCHAR2(227) INDEX BY PLS_INTEGER;
  TYPE lname_array IS TABLE OF VARCHAR2(4000) INDEX BY PLS_INTEGER;
  TYPE name_array IS TABLE OF VARCHAR2(128) INDEX BY PLS_INTEGER;
  TYPE number_array IS TABLE OF NUMBER INDEX BY PLS_INTEGER;

  FUNCTION get_time RETURN NUMBER;
  FUNCTION get_cpu_time RETURN NUMBER;
  FUNCTION format_error_stack RETURN VARCHAR2;
  FUNCTION format_error_backtrace RETURN VARCHAR2;
  FUNCTION format_call_stack RETURN VARCHAR2;
  PROCEDURE exec_ddl_statement(parse_string VARCHAR2);
  PROCEDURE db_version(version OUT VARCHAR2, compatibility OUT VARCHAR2);
  PROCEDURE compile_schema(schema VARCHAR2, compile_all BOOLEAN := TRUE, reuse_settings BOOLEAN := FALSE);
  PROCEDURE comma_to_table(list VARCHAR2, tablen OUT PLS_INTEGER, tab OUT uncl_array);
  PROCEDURE comma_to_table(list VARCHAR2, tablen OUT PLS_INTEGER, tab OUT lname_array);
  PROCEDURE table_to_comma(tab uncl_array, tablen OUT PLS_INTEGER, list OUT VARCHAR2);
  PROCEDURE table_to_comma(tab lname_array, tablen OUT PLS_INTEGER, list OUT VARCHAR2);
END;
/
CREATE PACKAGE BODY dbms_utility AS
  PROCEDURE exec_ddl_statement(parse_string VARCHAR2) IS
  BEGIN
    EXECUTE IMMEDIATE parse_string;
  END;

  PROCEDURE db_version(version OUT VARCHAR2, compatibility OUT VARCHAR2) IS
  BEGIN
    compatibility := dbms_db_version.version || '.' || dbms_db_version.release || '.0';
    version := compatibility || '.0.0';
  END;

  -- Each unit is compiled when it is used, so all that is left of this is the commit of DDL.
  PROCEDURE compile_schema(schema VARCHAR2, compile_all BOOLEAN := TRUE, reuse_settings BOOLEAN := FALSE) IS
  BEGIN
    COMMIT;
  END;

  -- The element after the last name is NULL.
  PROCEDURE comma_to_table(list VARCHAR2, tablen OUT PLS_INTEGER, tab OUT lname_array) IS
    one_item CONSTANT VARCHAR2(20) := '("[^"]*"|[^,"])+';
  BEGIN
    tablen := NVL(REGEXP_COUNT(list, one_item), 0);
    FOR i IN 1 .. tablen LOOP
      tab(i) := dbms_assert.qualified_sql_name(REGEXP_SUBSTR(list, one_item, 1, i));
    END LOOP;
    tab(tablen + 1) := NULL;
  EXCEPTION
    WHEN dbms_assert.invalid_qualified_sql_name THEN
      raise_application_error(-20001, 'the list holds something that is not a name');
  END;

  PROCEDURE comma_to_table(list VARCHAR2, tablen OUT PLS_INTEGER, tab OUT uncl_array) IS
    names lname_array;
  BEGIN
    comma_to_table(list, tablen, names);
    FOR i IN 1 .. tablen + 1 LOOP
      tab(i) := names(i);
    END LOOP;
  END;

  PROCEDURE table_to_comma(tab lname_array, tablen OUT PLS_INTEGER, list OUT VARCHAR2) IS
  BEGIN
    tablen := 0;
    WHILE tab.EXISTS(tablen + 1) AND tab(tablen + 1) IS NOT NULL LOOP
      tablen := tablen + 1;
      list := list || CASE WHEN tablen > 1 THEN ',' END || tab(tablen);
    END LOOP;
  END;

  PROCEDURE table_to_comma(tab uncl_array, tablen OUT PLS_INTEGER, list OUT VARCHAR2) IS
    names lname_array;
  BEGIN
    WHILE tab.EXISTS(names.COUNT + 1) LOOP
      names(names.COUNT + 1) := tab(names.COUNT + 1);
    END LOOP;
    table_to_comma(names, tablen, list);
  END;
END;
/

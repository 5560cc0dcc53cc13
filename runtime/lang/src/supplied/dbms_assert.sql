CREATE PACKAGE dbms_assert AS
  invalid_sql_name EXCEPTION; PRAGMA EXCEPTION_INIT(invalid_sql_name, -44003);
  invalid_qualified_sql_name EXCEPTION; PRAGMA EXCEPTION_INIT(invalid_qualified_sql_name, -44004);

  FUNCTION noop(str VARCHAR2) RETURN VARCHAR2;
  FUNCTION simple_sql_name(str VARCHAR2) RETURN VARCHAR2;
  FUNCTION qualified_sql_name(str VARCHAR2) RETURN VARCHAR2;
  FUNCTION enquote_name(str VARCHAR2, capitalize BOOLEAN := TRUE) RETURN VARCHAR2;
  FUNCTION enquote_literal(str VARCHAR2) RETURN VARCHAR2;
END;
/
CREATE PACKAGE BODY dbms_assert AS
  one_name CONSTANT VARCHAR2(60) := '([[:alpha:]][[:alnum:]_$#]*|"[^"]+")';

  FUNCTION noop(str VARCHAR2) RETURN VARCHAR2 IS
  BEGIN
    RETURN str;
  END;

  FUNCTION simple_sql_name(str VARCHAR2) RETURN VARCHAR2 IS
  BEGIN
    IF REGEXP_LIKE(str, '\A *' || one_name || ' *\z') THEN
      RETURN str;
    END IF;
    RAISE invalid_sql_name;
  END;

  FUNCTION qualified_sql_name(str VARCHAR2) RETURN VARCHAR2 IS
  BEGIN
    IF REGEXP_LIKE(str, '\A *' || one_name || '([.@]' || one_name || ')* *\z') THEN
      RETURN str;
    END IF;
    RAISE invalid_qualified_sql_name;
  END;

  FUNCTION enquote_name(str VARCHAR2, capitalize BOOLEAN := TRUE) RETURN VARCHAR2 IS
  BEGIN
    IF str LIKE '"%"' THEN
      RETURN simple_sql_name(str);
    END IF;
    RETURN simple_sql_name('"' || CASE WHEN capitalize THEN UPPER(str) ELSE str END || '"');
  END;

  FUNCTION enquote_literal(str VARCHAR2) RETURN VARCHAR2 IS
    inside CONSTANT VARCHAR2(32767) := CASE WHEN str LIKE '''%''' THEN SUBSTR(str, 2, LENGTH(str) - 2) ELSE str END;
  BEGIN
    IF INSTR(REPLACE(inside, ''''''), '''') > 0 THEN
      RAISE VALUE_ERROR;
    END IF;
    RETURN '''' || inside || '''';
  END;
END;
/

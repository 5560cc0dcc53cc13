-- source: PL/SQL Packages and Types Reference, DBMS_SQL
CREATE TABLE staff (id NUMBER(4) PRIMARY KEY, name VARCHAR2(10), pay NUMBER(7, 2));
INSERT INTO staff VALUES (1, 'Ada', 100);
INSERT INTO staff VALUES (2, 'Bo', 200);
INSERT INTO staff VALUES (3, 'Cy', 300);
DECLARE
  c INTEGER := DBMS_SQL.OPEN_CURSOR;
  n NUMBER;
  name VARCHAR2(10);
  described DBMS_SQL.DESC_TAB;
  ids DBMS_SQL.NUMBER_TABLE;
BEGIN
  DBMS_SQL.PARSE(c, 'INSERT INTO staff VALUES (:id, :name, :id)', DBMS_SQL.NATIVE);
  ids(1) := 4;
  ids(2) := 5;
  DBMS_SQL.BIND_ARRAY(c, 'id', ids);
  DBMS_SQL.BIND_VARIABLE(c, ':name', 'Edna');
  DBMS_OUTPUT.PUT_LINE(DBMS_SQL.EXECUTE(c));
  DBMS_SQL.PARSE(c, 'SELECT name, pay FROM staff WHERE id > :low ORDER BY id', DBMS_SQL.NATIVE);
  DBMS_SQL.DESCRIBE_COLUMNS(c, n, described);
  DBMS_OUTPUT.PUT_LINE(n || described(2).col_name || described(2).col_type || ' ' || described(1).col_max_len);
  DBMS_SQL.BIND_VARIABLE(c, 'low', 3);
  DBMS_SQL.DEFINE_COLUMN(c, 1, name, 2);
  DBMS_SQL.DEFINE_COLUMN(c, 2, n);
  n := DBMS_SQL.EXECUTE(c);
  WHILE DBMS_SQL.FETCH_ROWS(c) > 0 LOOP
    DBMS_SQL.COLUMN_VALUE(c, 1, name);
    DBMS_SQL.COLUMN_VALUE(c, 2, n);
    DBMS_OUTPUT.PUT_LINE(name || n);
  END LOOP;
  DBMS_SQL.PARSE(c, 'SELECT id FROM staff ORDER BY id DESC', DBMS_SQL.NATIVE);
  DBMS_SQL.DEFINE_ARRAY(c, 1, ids, 3, 10);
  n := DBMS_SQL.EXECUTE(c);
  WHILE DBMS_SQL.FETCH_ROWS(c) > 0 LOOP DBMS_SQL.COLUMN_VALUE(c, 1, ids); END LOOP;
  DBMS_OUTPUT.PUT_LINE(ids(10) || ids(14) || ids.LAST);
  DBMS_SQL.PARSE(c, 'BEGIN :x := :x + 1; END;', DBMS_SQL.NATIVE);
  DBMS_SQL.BIND_VARIABLE(c, 'x', 41);
  n := DBMS_SQL.EXECUTE(c);
  DBMS_SQL.VARIABLE_VALUE(c, 'x', n);
  DBMS_SQL.CLOSE_CURSOR(c);
  DBMS_OUTPUT.PUT_LINE(n || NVL(c, 0));
END;
/
--> 2
--> 2PAY2 10
--> Ed4
--> Ed5
--> 5114
--> 420

-- source: SQL Language Reference 18c, MEMBER Condition, VALUE; PL/SQL Language Reference 18c, Qualified Expressions
CREATE TABLE t AS SELECT LEVEL id FROM dual CONNECT BY LEVEL <= 4;
CREATE TYPE numbers AS TABLE OF NUMBER;
/
CREATE TYPE pair AS OBJECT (id NUMBER, name VARCHAR2(5));
/
CREATE TYPE pairs AS TABLE OF pair;
/
DECLARE
  PROCEDURE count_members(list numbers) IS
    inside NUMBER;
    outside NUMBER;
  BEGIN
    SELECT COUNT(*) INTO inside FROM t WHERE id MEMBER OF list;
    SELECT COUNT(*) INTO outside FROM t WHERE id NOT MEMBER OF list;
    DBMS_OUTPUT.PUT_LINE(inside || ' ' || outside);
  END;
BEGIN
  count_members(numbers(2, 9));
  count_members(numbers());
  count_members(NULL);
END;
/
--> 1 3
--> 0 4
--> 0 0
DECLARE
  list pairs := pairs(pair(2, 'b'), pair(1, 'a'));
BEGIN
  SELECT VALUE(p) BULK COLLECT INTO list FROM TABLE(list) p ORDER BY id;
  DBMS_OUTPUT.PUT_LINE(list(1).name || list(2).name);
END;
/
--> ab
DECLARE
  TYPE by_number IS TABLE OF VARCHAR2(3) INDEX BY PLS_INTEGER;
  TYPE by_name IS TABLE OF NUMBER(3,1) INDEX BY VARCHAR2(3);
  step CONSTANT PLS_INTEGER := 7;
  names by_number := by_number(-1 => 'a', step => 'b', step + 1 => 'c');
  rates by_name := by_name('GBP' => 1.25, 'EUR' => 1);
BEGIN
  DBMS_OUTPUT.PUT_LINE(names.FIRST || names(7) || names.LAST || ' ' || rates.FIRST || rates('GBP'));
  names := by_number();
  DBMS_OUTPUT.PUT_LINE(names.COUNT);
END;
/
--> -1b8 EUR1.3
--> 0

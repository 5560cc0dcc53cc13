-- source: Object-Relational Developer's Guide, null objects and constructors; methods are a documented refusal
CREATE TYPE point AS OBJECT (x NUMBER(3, 1), label VARCHAR2(5));
/
CREATE TYPE points AS TABLE OF point;
/
CREATE FUNCTION line_to(last NUMBER) RETURN points PIPELINED IS
BEGIN
  FOR i IN 1 .. last LOOP PIPE ROW (point(i / 4, 'p' || i)); END LOOP;
END;
/
DECLARE
  one point;
  many points;
BEGIN
  IF one IS NULL AND one.x IS NULL THEN DBMS_OUTPUT.PUT_LINE('null'); END IF;
  BEGIN one.x := 1; EXCEPTION WHEN ACCESS_INTO_NULL THEN DBMS_OUTPUT.PUT_LINE('no object'); END;
  SELECT point(x * 2, label) BULK COLLECT INTO many FROM TABLE(line_to(2)) ORDER BY x DESC;
  one := many(1);
  one.x := 9;
  DBMS_OUTPUT.PUT_LINE(one.label || ' ' || many(1).x || ' ' || many(2).x);
END;
/
--> null
--> no object
--> p2 1 .6
SELECT point(1, 'a') FROM dual;
--! ORA-03001 POINT
CREATE TYPE BODY point AS MEMBER FUNCTION size_of RETURN NUMBER IS BEGIN RETURN x; END; END;
/
--! ORA-03001 object types with methods

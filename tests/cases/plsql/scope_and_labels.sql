-- source: PL/SQL User's Guide 2.2, scope and visibility
<<outer>>
DECLARE
  x NUMBER := 1;
  PROCEDURE show(x NUMBER) IS BEGIN DBMS_OUTPUT.PUT_LINE(show.x || ' ' || outer.x); END;
BEGIN
  DECLARE x NUMBER := outer.x + 1; BEGIN show(x); END;
  <<rows>> FOR i IN 1 .. 2 LOOP
    FOR i IN 5 .. 5 LOOP DBMS_OUTPUT.PUT_LINE(rows.i || i); END LOOP;
    DECLARE fresh NUMBER; BEGIN DBMS_OUTPUT.PUT_LINE(NVL(fresh, 0)); fresh := 9; END;
  END LOOP;
END;
/
--> 2 1
--> 15
--> 0
--> 25
--> 0

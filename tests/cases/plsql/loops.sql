-- source: PL/SQL Language Reference, control statements
DECLARE
  t VARCHAR2(100);
  n NUMBER := 3;
BEGIN
  FOR i IN REVERSE 1 .. n LOOP t := t || i; n := 10; END LOOP;
  FOR i IN 1.5 .. 2.5 LOOP t := t || i; END LOOP;
  FOR i IN 2 .. 1 LOOP t := 'never'; END LOOP;
  <<outer>> FOR i IN 1 .. 3 LOOP
    FOR j IN 1 .. 3 LOOP
      CONTINUE outer WHEN j > i;
      EXIT outer WHEN i = 3;
      t := t || ' ' || i || j;
    END LOOP;
  END LOOP;
  WHILE n > NULL + 1 LOOP t := 'never'; END LOOP;
  LOOP n := n - 4; EXIT WHEN n < 0; END LOOP;
  DBMS_OUTPUT.PUT_LINE(t || ' ' || n);
  n := NULL;
  FOR i IN 1 .. n LOOP NULL; END LOOP;
END;
/
--> 32123 11 21 22 -2
--! ORA-06502

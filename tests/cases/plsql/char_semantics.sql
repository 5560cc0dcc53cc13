-- source: PL/SQL User's Guide 2.2, appendix C
CREATE TABLE names (fixed CHAR(6), free VARCHAR2(6));
DECLARE
  a CHAR(5) := 'Bell';
  b CHAR(10) := 'Bell   ';
  v VARCHAR2(10) := 'Bell';
  n NUMBER;
  PROCEDURE show(x CHAR) IS BEGIN DBMS_OUTPUT.PUT_LINE('[' || x || ']'); END;
BEGIN
  IF a = b AND a = 'Bell' THEN DBMS_OUTPUT.PUT_LINE('padded'); END IF;
  IF a <> v AND RTRIM(a) = v THEN DBMS_OUTPUT.PUT_LINE('not padded'); END IF;
  show(a);
  show(v);
  INSERT INTO names VALUES (v, a);
  SELECT fixed, free INTO v, b FROM names;
  DBMS_OUTPUT.PUT_LINE(LENGTH(v) || ' ' || LENGTH(b));
  SELECT COUNT(*) INTO n FROM names WHERE fixed = a;
  DBMS_OUTPUT.PUT_LINE(n);
  v := 'Bell';
  SELECT COUNT(*) INTO n FROM names WHERE fixed = v;
  DBMS_OUTPUT.PUT_LINE(n);
  a := 'Bell  ';
END;
/
--> padded
--> not padded
--> [Bell ]
--> [Bell]
--> 6 10
--> 1
--> 0
--! ORA-06502

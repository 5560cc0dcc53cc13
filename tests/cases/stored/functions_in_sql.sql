-- source: PL/SQL User's Guide 2.2, calling stored functions from SQL
CREATE TABLE staff (id NUMBER(4) PRIMARY KEY, name VARCHAR2(10), pay NUMBER(7, 2));
INSERT INTO staff VALUES (1, 'Ada', 100);
INSERT INTO staff VALUES (2, 'Bo', 200);
INSERT INTO staff VALUES (3, 'Cy', 300);
CREATE PACKAGE pay AS
  rate CONSTANT NUMBER := 0.1;
  FUNCTION tax(amount NUMBER, free NUMBER := 100) RETURN NUMBER;
  FUNCTION name_of(who NUMBER) RETURN VARCHAR2;
  FUNCTION factorial(n PLS_INTEGER) RETURN NUMBER;
  PRAGMA RESTRICT_REFERENCES(tax, WNDS, RNDS);
END;
/
CREATE PACKAGE BODY pay AS
  PROCEDURE clamp(x IN OUT NUMBER) IS BEGIN IF x < 0 THEN x := 0; END IF; END;
  FUNCTION tax(amount NUMBER, free NUMBER := 100) RETURN NUMBER IS
    due NUMBER(5, 1) := (amount - free) * rate / 3;
  BEGIN
    clamp(due);
    RETURN due;
  END;
  FUNCTION name_of(who NUMBER) RETURN VARCHAR2 IS
    r staff%ROWTYPE;
  BEGIN
    SELECT * INTO r FROM staff WHERE id = who;
    RETURN r.name;
  END;
  FUNCTION factorial(n PLS_INTEGER) RETURN NUMBER IS
  BEGIN
    RETURN CASE WHEN n <= 1 THEN 1 ELSE n * factorial(n - 1) END;
  END;
END;
/
SELECT id, pay.tax(s.pay) AS tax, pay.name_of(id + 1) AS next FROM staff s ORDER BY pay.tax(free => 250, amount => s.pay) DESC, id;
--> ID,TAX,NEXT
--> 3,6.7,
--> 1,0,Bo
--> 2,3.3,Cy
SELECT SUM(pay.tax(s.pay)) AS total, MAX(pay.factorial(id + 0.5)) AS most FROM staff s WHERE pay.name_of(id + 1) IS NOT NULL;
--> TOTAL,MOST
--> 3.3,6
SELECT COUNT(*) AS n FROM staff s WHERE pay.tax(s.pay * 10000) > 0;
--! ORA-06502
UPDATE staff s SET s.pay = pay.tax(s.pay) WHERE pay.factorial(id) = 2;
SELECT s.pay FROM staff s WHERE id = 2;
--> PAY
--> 3.3
DELETE FROM staff WHERE pay.name_of(id) = 'Bo';
--! ORA-04091
UPDATE staff SET name = pay.name_of(id);
--! ORA-04091

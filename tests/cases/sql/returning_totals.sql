-- source: SQL Language Reference 18c, UPDATE, returning_clause; answers by reasoning
CREATE TABLE staff AS SELECT LEVEL id, NULLIF(LEVEL, 3) * 10.5 pay FROM dual CONNECT BY LEVEL <= 3;
DECLARE
  total NUMBER;
  mean NUMBER;
  counted VARCHAR2(20);
BEGIN
  UPDATE staff SET pay = pay * 2 RETURNING SUM(pay), AVG(pay), COUNT(*) || '/' || COUNT(pay) || '/' || MAX(id)
    INTO total, mean, counted;
  DBMS_OUTPUT.PUT_LINE(total || ' ' || mean || ' ' || counted || ' ' || SQL%ROWCOUNT);
  DELETE staff WHERE id > 3 RETURNING MIN(pay), COUNT(*) INTO total, counted;
  DBMS_OUTPUT.PUT_LINE(NVL(total, -1) || ' ' || counted);
END;
/
--> 63 31.5 3/2/3 3
--> -1 0

-- source: PL/SQL Language Reference, datetime, interval and LOB types
DECLARE
  start_time TIMESTAMP(3) := TIMESTAMP '2024-01-31 23:59:59.9996';
  span INTERVAL DAY(3) TO SECOND(0) := INTERVAL '36:30' HOUR TO MINUTE;
  long_text CLOB;
BEGIN
  DBMS_OUTPUT.PUT_LINE(TO_CHAR(start_time + span, 'YYYY-MM-DD HH24:MI:SS.FF3') || ' ' || EXTRACT(HOUR FROM span));
  FOR i IN 1 .. 5 LOOP long_text := long_text || RPAD('x', 10000, 'y'); END LOOP;
  DBMS_OUTPUT.PUT_LINE(LENGTH(long_text) || ' ' || REGEXP_COUNT(long_text, 'xy') || ' ' || REGEXP_SUBSTR('a12b', '[0-9]+'));
END;
/
--> 2024-02-02 12:30:00.000 12
--> 50000 5 12

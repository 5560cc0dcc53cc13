-- source: PL/SQL User's Guide 2.2, handling nulls
DECLARE
  unknown BOOLEAN;
  n NUMBER;
  FUNCTION said(b BOOLEAN) RETURN VARCHAR2 IS
  BEGIN RETURN CASE WHEN b THEN 'T' WHEN NOT b THEN 'F' ELSE '-' END; END;
BEGIN
  DBMS_OUTPUT.PUT_LINE(said(unknown AND FALSE) || said(unknown AND TRUE) || said(unknown OR TRUE) || said(unknown OR FALSE));
  DBMS_OUTPUT.PUT_LINE(said(n = n) || said('' IS NULL) || said(1 IN (1, n)) || said(2 IN (1, n)) || said(2 NOT IN (1, n)));
  DBMS_OUTPUT.PUT_LINE('a' || n || 'b' || NVL(n + 1, 7) || NVL(LENGTH(''), -1) || REPLACE('a-b', '-', NULL));
  IF n > 0 THEN DBMS_OUTPUT.PUT_LINE('then'); ELSE DBMS_OUTPUT.PUT_LINE('else'); END IF;
  IF NOT n > 0 THEN DBMS_OUTPUT.PUT_LINE('then'); ELSE DBMS_OUTPUT.PUT_LINE('else'); END IF;
  n := 0;
  IF n = 0 OR 1 / n > 1 THEN DBMS_OUTPUT.PUT_LINE('OR stops early'); END IF;
END;
/
--> F-T-
--> -TT--
--> ab7-1ab
--> else
--> else
--> OR stops early

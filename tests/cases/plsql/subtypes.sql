-- source: PL/SQL Language Reference, user-defined subtypes
DECLARE
  SUBTYPE digit IS PLS_INTEGER RANGE 0 .. 9;
  SUBTYPE price IS NUMBER(4, 1);
  d digit := 9;
  x price := 1.25;
  n NATURAL := 0;
  q POSITIVE := 1;
  needed NUMBER NOT NULL := 1;
  nothing NUMBER;
BEGIN
  DBMS_OUTPUT.PUT_LINE(x);
  BEGIN d := d + 1; EXCEPTION WHEN VALUE_ERROR THEN DBMS_OUTPUT.PUT_LINE('digit stays ' || d); END;
  BEGIN n := n - 1; EXCEPTION WHEN VALUE_ERROR THEN DBMS_OUTPUT.PUT_LINE('natural'); END;
  BEGIN q := q - 1; EXCEPTION WHEN VALUE_ERROR THEN DBMS_OUTPUT.PUT_LINE('positive'); END;
  BEGIN needed := nothing; EXCEPTION WHEN VALUE_ERROR THEN DBMS_OUTPUT.PUT_LINE('not null'); END;
END;
/
--> 1.3
--> digit stays 9
--> natural
--> positive
--> not null

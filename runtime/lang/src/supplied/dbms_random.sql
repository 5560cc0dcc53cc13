CREATE PACKAGE dbms_random AS
  PROCEDURE seed(val VARCHAR2);
  PROCEDURE initialize(val PLS_INTEGER);
  PROCEDURE terminate;
  FUNCTION value RETURN NUMBER;
  FUNCTION value(low NUMBER, high NUMBER) RETURN NUMBER;
  FUNCTION random RETURN PLS_INTEGER;
  FUNCTION normal RETURN NUMBER;
  FUNCTION string(opt VARCHAR2, len NUMBER) RETURN VARCHAR2;
END;
/
CREATE PACKAGE BODY dbms_random AS
  PROCEDURE initialize(val PLS_INTEGER) IS
  BEGIN
    seed(val);
  END;

  PROCEDURE terminate IS
  BEGIN
    NULL;
  END;

  FUNCTION value(low NUMBER, high NUMBER) RETURN NUMBER IS
  BEGIN
    RETURN low + dbms_random.value * (high - low);
  END;

  FUNCTION random RETURN PLS_INTEGER IS
  BEGIN
    RETURN FLOOR(value(-2147483648, 2147483648));
  END;

  -- The Box-Muller transform.
  FUNCTION normal RETURN NUMBER IS
  BEGIN
    RETURN SQRT(-2 * LN(1 - dbms_random.value)) * COS(6.28318530717958647692 * dbms_random.value);
  END;

  FUNCTION string(opt VARCHAR2, len NUMBER) RETURN VARCHAR2 IS
    capitals CONSTANT VARCHAR2(26) := 'ABCDEFGHIJKLMNOPQRSTUVWXYZ';
    choices CONSTANT VARCHAR2(62) := CASE UPPER(opt)
      WHEN 'L' THEN LOWER(capitals)
      WHEN 'A' THEN capitals || LOWER(capitals)
      WHEN 'X' THEN capitals || '0123456789'
      ELSE capitals END;
    result VARCHAR2(4000);
  BEGIN
    FOR i IN 1 .. LEAST(TRUNC(NVL(len, 0)), 4000) LOOP
      result := result || CASE UPPER(opt)
        WHEN 'P' THEN CHR(FLOOR(value(32, 127)))
        ELSE SUBSTR(choices, 1 + FLOOR(value(0, LENGTH(choices))), 1) END;
    END LOOP;
    RETURN result;
  END;
END;
/

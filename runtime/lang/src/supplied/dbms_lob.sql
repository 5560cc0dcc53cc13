-- A LOB is a value here, not a locator: writing to a variable changes no row.
CREATE PACKAGE dbms_lob AS
  lobmaxsize CONSTANT INTEGER := 18446744073709551615;
  session CONSTANT PLS_INTEGER := 10;
  call CONSTANT PLS_INTEGER := 12;
  lob_readonly CONSTANT PLS_INTEGER := 0;
  lob_readwrite CONSTANT PLS_INTEGER := 1;
  invalid_argval EXCEPTION; PRAGMA EXCEPTION_INIT(invalid_argval, -21560);

  FUNCTION getlength(lob_loc CLOB) RETURN INTEGER;
  FUNCTION getlength(lob_loc BLOB) RETURN INTEGER;
  FUNCTION substr(lob_loc CLOB, amount INTEGER := 32767, offset INTEGER := 1) RETURN VARCHAR2;
  FUNCTION substr(lob_loc BLOB, amount INTEGER := 32767, offset INTEGER := 1) RETURN RAW;
  FUNCTION instr(lob_loc CLOB, pattern VARCHAR2, offset INTEGER := 1, nth INTEGER := 1) RETURN INTEGER;
  FUNCTION compare(lob_1 CLOB, lob_2 CLOB, amount INTEGER := lobmaxsize, offset_1 INTEGER := 1, offset_2 INTEGER := 1)
    RETURN INTEGER;
  PROCEDURE read(lob_loc CLOB, amount IN OUT INTEGER, offset INTEGER, buffer OUT VARCHAR2);
  PROCEDURE read(lob_loc BLOB, amount IN OUT INTEGER, offset INTEGER, buffer OUT RAW);
  PROCEDURE createtemporary(lob_loc IN OUT NOCOPY CLOB, cache BOOLEAN, dur PLS_INTEGER := 10);
  PROCEDURE createtemporary(lob_loc IN OUT NOCOPY BLOB, cache BOOLEAN, dur PLS_INTEGER := 10);
  FUNCTION istemporary(lob_loc CLOB) RETURN INTEGER;
  FUNCTION istemporary(lob_loc BLOB) RETURN INTEGER;
  PROCEDURE freetemporary(lob_loc IN OUT NOCOPY CLOB);
  PROCEDURE freetemporary(lob_loc IN OUT NOCOPY BLOB);
  PROCEDURE open(lob_loc IN OUT NOCOPY CLOB, open_mode PLS_INTEGER);
  PROCEDURE open(lob_loc IN OUT NOCOPY BLOB, open_mode PLS_INTEGER);
  PROCEDURE close(lob_loc IN OUT NOCOPY CLOB);
  PROCEDURE close(lob_loc IN OUT NOCOPY BLOB);
  PROCEDURE append(dest_lob IN OUT NOCOPY CLOB, src_lob CLOB);
  PROCEDURE append(dest_lob IN OUT NOCOPY BLOB, src_lob BLOB);
  PROCEDURE writeappend(lob_loc IN OUT NOCOPY CLOB, amount INTEGER, buffer VARCHAR2);
  PROCEDURE writeappend(lob_loc IN OUT NOCOPY BLOB, amount INTEGER, buffer RAW);
  PROCEDURE write(lob_loc IN OUT NOCOPY CLOB, amount INTEGER, offset INTEGER, buffer VARCHAR2);
  PROCEDURE copy(dest_lob IN OUT NOCOPY CLOB, src_lob CLOB, amount INTEGER, dest_offset INTEGER := 1,
    src_offset INTEGER := 1);
  PROCEDURE trim(lob_loc IN OUT NOCOPY CLOB, newlen INTEGER);
  PROCEDURE erase(lob_loc IN OUT NOCOPY CLOB, amount IN OUT INTEGER, offset INTEGER := 1);
END;
/
CREATE PACKAGE BODY dbms_lob AS
  -- Raises an error unless the LOB can be written to as a plain value.
  PROCEDURE require_temporary(lob_loc CLOB);
  PROCEDURE require_temporary(lob_loc BLOB);

  FUNCTION getlength(lob_loc CLOB) RETURN INTEGER IS
  BEGIN
    RETURN CASE WHEN lob_loc IS NOT NULL THEN NVL(LENGTH(lob_loc), 0) END;
  END;

  FUNCTION getlength(lob_loc BLOB) RETURN INTEGER IS
  BEGIN
    RETURN CASE WHEN lob_loc IS NOT NULL THEN NVL(utl_raw.length(lob_loc), 0) END;
  END;

  FUNCTION substr(lob_loc CLOB, amount INTEGER := 32767, offset INTEGER := 1) RETURN VARCHAR2 IS
  BEGIN
    RETURN CASE WHEN amount BETWEEN 1 AND 32767 AND offset >= 1 THEN STANDARD.SUBSTR(lob_loc, offset, amount) END;
  END;

  FUNCTION substr(lob_loc BLOB, amount INTEGER := 32767, offset INTEGER := 1) RETURN RAW IS
  BEGIN
    RETURN CASE WHEN amount BETWEEN 1 AND 32767 AND offset >= 1
      THEN HEXTORAW(STANDARD.SUBSTR(RAWTOHEX(lob_loc), 2 * offset - 1, 2 * amount)) END;
  END;

  FUNCTION instr(lob_loc CLOB, pattern VARCHAR2, offset INTEGER := 1, nth INTEGER := 1) RETURN INTEGER IS
  BEGIN
    RETURN CASE WHEN offset >= 1 AND nth >= 1 THEN STANDARD.INSTR(lob_loc, pattern, offset, nth) END;
  END;

  FUNCTION compare(lob_1 CLOB, lob_2 CLOB, amount INTEGER := lobmaxsize, offset_1 INTEGER := 1, offset_2 INTEGER := 1)
    RETURN INTEGER IS
    most CONSTANT INTEGER := LEAST(amount, 2147483647);
    one CONSTANT CLOB := '>' || STANDARD.SUBSTR(lob_1, offset_1, most);
    other CONSTANT CLOB := '>' || STANDARD.SUBSTR(lob_2, offset_2, most);
  BEGIN
    IF lob_1 IS NULL OR lob_2 IS NULL OR amount < 1 OR offset_1 < 1 OR offset_2 < 1 THEN
      RETURN NULL;
    END IF;
    RETURN CASE WHEN one < other THEN -1 WHEN one > other THEN 1 ELSE 0 END;
  END;

  PROCEDURE read(lob_loc CLOB, amount IN OUT INTEGER, offset INTEGER, buffer OUT VARCHAR2) IS
  BEGIN
    buffer := substr(lob_loc, amount, offset);
    amount := NVL(LENGTH(buffer), 0);
    IF amount = 0 THEN
      RAISE NO_DATA_FOUND;
    END IF;
  END;

  PROCEDURE read(lob_loc BLOB, amount IN OUT INTEGER, offset INTEGER, buffer OUT RAW) IS
  BEGIN
    buffer := substr(lob_loc, amount, offset);
    amount := NVL(utl_raw.length(buffer), 0);
    IF amount = 0 THEN
      RAISE NO_DATA_FOUND;
    END IF;
  END;

  PROCEDURE createtemporary(lob_loc IN OUT NOCOPY CLOB, cache BOOLEAN, dur PLS_INTEGER := 10) IS
  BEGIN
    lob_loc := EMPTY_CLOB();
  END;

  PROCEDURE createtemporary(lob_loc IN OUT NOCOPY BLOB, cache BOOLEAN, dur PLS_INTEGER := 10) IS
  BEGIN
    lob_loc := EMPTY_BLOB();
  END;

  FUNCTION istemporary(lob_loc CLOB) RETURN INTEGER IS
  BEGIN
    RETURN CASE WHEN lob_loc IS NOT NULL THEN 1 END;
  END;

  FUNCTION istemporary(lob_loc BLOB) RETURN INTEGER IS
  BEGIN
    RETURN CASE WHEN lob_loc IS NOT NULL THEN 1 END;
  END;

  PROCEDURE freetemporary(lob_loc IN OUT NOCOPY CLOB) IS
  BEGIN
    lob_loc := NULL;
  END;

  PROCEDURE freetemporary(lob_loc IN OUT NOCOPY BLOB) IS
  BEGIN
    lob_loc := NULL;
  END;

  PROCEDURE open(lob_loc IN OUT NOCOPY CLOB, open_mode PLS_INTEGER) IS BEGIN NULL; END;
  PROCEDURE open(lob_loc IN OUT NOCOPY BLOB, open_mode PLS_INTEGER) IS BEGIN NULL; END;
  PROCEDURE close(lob_loc IN OUT NOCOPY CLOB) IS BEGIN NULL; END;
  PROCEDURE close(lob_loc IN OUT NOCOPY BLOB) IS BEGIN NULL; END;

  PROCEDURE append(dest_lob IN OUT NOCOPY CLOB, src_lob CLOB) IS
  BEGIN
    require_temporary(dest_lob);
    IF LENGTH(src_lob) > 0 THEN
      dest_lob := dest_lob || src_lob;
    END IF;
  END;

  PROCEDURE append(dest_lob IN OUT NOCOPY BLOB, src_lob BLOB) IS
  BEGIN
    require_temporary(dest_lob);
    dest_lob := NVL(utl_raw.concat(dest_lob, src_lob), dest_lob);
  END;

  PROCEDURE writeappend(lob_loc IN OUT NOCOPY CLOB, amount INTEGER, buffer VARCHAR2) IS
  BEGIN
    IF NOT NVL(amount BETWEEN 1 AND LENGTH(buffer), FALSE) THEN
      RAISE invalid_argval;
    END IF;
    append(lob_loc, STANDARD.SUBSTR(buffer, 1, amount));
  END;

  PROCEDURE writeappend(lob_loc IN OUT NOCOPY BLOB, amount INTEGER, buffer RAW) IS
  BEGIN
    append(lob_loc, utl_raw.substr(buffer, 1, amount));
  END;

  -- A gap before the offset is filled with blanks.
  PROCEDURE copy(dest_lob IN OUT NOCOPY CLOB, src_lob CLOB, amount INTEGER, dest_offset INTEGER := 1,
    src_offset INTEGER := 1) IS
    part CONSTANT CLOB := STANDARD.SUBSTR(src_lob, src_offset, LEAST(amount, 2147483647));
  BEGIN
    require_temporary(dest_lob);
    IF NOT NVL(LEAST(amount, dest_offset, src_offset) >= 1, FALSE) THEN
      RAISE invalid_argval;
    ELSIF part IS NOT NULL THEN
      dest_lob := STANDARD.SUBSTR(dest_lob, 1, dest_offset - 1) || RPAD(' ', dest_offset - 1 - getlength(dest_lob))
        || part || STANDARD.SUBSTR(dest_lob, dest_offset + LENGTH(part));
    END IF;
  END;

  PROCEDURE write(lob_loc IN OUT NOCOPY CLOB, amount INTEGER, offset INTEGER, buffer VARCHAR2) IS
  BEGIN
    IF NOT NVL(amount <= LENGTH(buffer), FALSE) THEN
      RAISE invalid_argval;
    END IF;
    copy(lob_loc, buffer, amount, offset);
  END;

  PROCEDURE erase(lob_loc IN OUT NOCOPY CLOB, amount IN OUT INTEGER, offset INTEGER := 1) IS
  BEGIN
    amount := LEAST(amount, getlength(lob_loc) - offset + 1);
    copy(lob_loc, RPAD(TO_CLOB(' '), amount), amount, offset);
  END;

  PROCEDURE trim(lob_loc IN OUT NOCOPY CLOB, newlen INTEGER) IS
  BEGIN
    require_temporary(lob_loc);
    IF NOT NVL(newlen BETWEEN 0 AND getlength(lob_loc), FALSE) THEN
      RAISE invalid_argval;
    END IF;
    lob_loc := NVL(STANDARD.SUBSTR(lob_loc, 1, newlen), EMPTY_CLOB());
  END;
END;
/

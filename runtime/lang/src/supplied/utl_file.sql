CREATE PACKAGE utl_file AS
  TYPE file_type IS RECORD (id PLS_INTEGER, datatype PLS_INTEGER, byte_mode BOOLEAN);

  invalid_path EXCEPTION; PRAGMA EXCEPTION_INIT(invalid_path, -29280);
  invalid_mode EXCEPTION; PRAGMA EXCEPTION_INIT(invalid_mode, -29281);
  invalid_filehandle EXCEPTION; PRAGMA EXCEPTION_INIT(invalid_filehandle, -29282);
  invalid_operation EXCEPTION; PRAGMA EXCEPTION_INIT(invalid_operation, -29283);
  read_error EXCEPTION; PRAGMA EXCEPTION_INIT(read_error, -29284);
  write_error EXCEPTION; PRAGMA EXCEPTION_INIT(write_error, -29285);
  internal_error EXCEPTION; PRAGMA EXCEPTION_INIT(internal_error, -29286);
  invalid_maxlinesize EXCEPTION; PRAGMA EXCEPTION_INIT(invalid_maxlinesize, -29287);
  invalid_filename EXCEPTION; PRAGMA EXCEPTION_INIT(invalid_filename, -29288);
  access_denied EXCEPTION; PRAGMA EXCEPTION_INIT(access_denied, -29289);
  invalid_offset EXCEPTION; PRAGMA EXCEPTION_INIT(invalid_offset, -29290);
  delete_failed EXCEPTION; PRAGMA EXCEPTION_INIT(delete_failed, -29291);
  rename_failed EXCEPTION; PRAGMA EXCEPTION_INIT(rename_failed, -29292);

  FUNCTION fopen(location VARCHAR2, filename VARCHAR2, open_mode VARCHAR2, max_linesize PLS_INTEGER := NULL)
    RETURN file_type;
  FUNCTION is_open(file file_type) RETURN BOOLEAN;
  PROCEDURE fclose(file IN OUT file_type);
  PROCEDURE fclose_all;
  PROCEDURE fflush(file file_type);
  PROCEDURE get_line(file file_type, buffer OUT VARCHAR2, len PLS_INTEGER := NULL);
  PROCEDURE put(file file_type, buffer VARCHAR2);
  PROCEDURE put_line(file file_type, buffer VARCHAR2, autoflush BOOLEAN := FALSE);
  PROCEDURE new_line(file file_type, lines NATURAL := 1);
  PROCEDURE putf(file file_type, format VARCHAR2, arg1 VARCHAR2 := NULL, arg2 VARCHAR2 := NULL, arg3 VARCHAR2 := NULL,
    arg4 VARCHAR2 := NULL, arg5 VARCHAR2 := NULL);
  PROCEDURE fremove(location VARCHAR2, filename VARCHAR2);
  PROCEDURE frename(src_location VARCHAR2, src_filename VARCHAR2, dest_location VARCHAR2, dest_filename VARCHAR2,
    overwrite BOOLEAN := FALSE);
  PROCEDURE fgetattr(location VARCHAR2, filename VARCHAR2, fexists OUT BOOLEAN, file_length OUT NUMBER,
    block_size OUT PLS_INTEGER);
END;
/
CREATE PACKAGE BODY utl_file AS
  PROCEDURE put_line(file file_type, buffer VARCHAR2, autoflush BOOLEAN := FALSE) IS
  BEGIN
    put(file, buffer || CHR(10));
    IF autoflush THEN
      fflush(file);
    END IF;
  END;

  PROCEDURE new_line(file file_type, lines NATURAL := 1) IS
  BEGIN
    put(file, RPAD(CHR(10), lines, CHR(10)));
  END;

  PROCEDURE putf(file file_type, format VARCHAR2, arg1 VARCHAR2 := NULL, arg2 VARCHAR2 := NULL, arg3 VARCHAR2 := NULL,
    arg4 VARCHAR2 := NULL, arg5 VARCHAR2 := NULL) IS
    rest VARCHAR2(32767) := REPLACE(format, '\n', CHR(10));
    used PLS_INTEGER := 0;
  BEGIN
    WHILE INSTR(rest, '%s') > 0 LOOP
      used := used + 1;
      put(file, SUBSTR(rest, 1, INSTR(rest, '%s') - 1)
        || CASE used WHEN 1 THEN arg1 WHEN 2 THEN arg2 WHEN 3 THEN arg3 WHEN 4 THEN arg4 WHEN 5 THEN arg5 END);
      rest := SUBSTR(rest, INSTR(rest, '%s') + 2);
    END LOOP;
    put(file, rest);
  END;
END;
/

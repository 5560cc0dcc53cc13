CREATE PACKAGE dbms_output AS
  TYPE chararr IS TABLE OF VARCHAR2(32767) INDEX BY PLS_INTEGER;

  PROCEDURE enable(buffer_size INTEGER := 20000);
  PROCEDURE disable;
  PROCEDURE put(a VARCHAR2);
  PROCEDURE put_line(a VARCHAR2);
  PROCEDURE new_line;
  PROCEDURE get_line(line OUT VARCHAR2, status OUT INTEGER);
  PROCEDURE get_lines(lines OUT chararr, numlines IN OUT INTEGER);
END;
/
CREATE PACKAGE BODY dbms_output AS
  PROCEDURE get_lines(lines OUT chararr, numlines IN OUT INTEGER) IS
    wanted CONSTANT INTEGER := numlines;
    text VARCHAR2(32767);
    missing INTEGER;
  BEGIN
    numlines := 0;
    WHILE numlines < wanted LOOP
      get_line(text, missing);
      EXIT WHEN missing = 1;
      numlines := numlines + 1;
      lines(numlines) := text;
    END LOOP;
  END;
END;
/

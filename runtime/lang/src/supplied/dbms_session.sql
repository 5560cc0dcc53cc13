CREATE PACKAGE dbms_session AS
  PROCEDURE sleep(seconds NUMBER);
  PROCEDURE set_nls(param VARCHAR2, value VARCHAR2);
  PROCEDURE set_identifier(client_id VARCHAR2);
  PROCEDURE clear_identifier;
END;
/
CREATE PACKAGE BODY dbms_session AS
  PROCEDURE sleep(seconds NUMBER) IS
  BEGIN
    dbms_lock.sleep(seconds);
  END;

  PROCEDURE clear_identifier IS
  BEGIN
    set_identifier(NULL);
  END;

  PROCEDURE set_nls(param VARCHAR2, value VARCHAR2) IS
  BEGIN
    EXECUTE IMMEDIATE 'ALTER SESSION SET ' || dbms_assert.simple_sql_name(param) || ' = ' || value;
  END;
END;
/

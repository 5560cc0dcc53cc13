CREATE PACKAGE dbms_application_info AS
  PROCEDURE set_module(module_name VARCHAR2, action_name VARCHAR2);
  PROCEDURE set_action(action_name VARCHAR2);
  PROCEDURE set_client_info(client_info VARCHAR2);
  PROCEDURE read_module(module_name OUT VARCHAR2, action_name OUT VARCHAR2);
  PROCEDURE read_client_info(client_info OUT VARCHAR2);
END;
/
CREATE PACKAGE BODY dbms_application_info AS
  PROCEDURE read_module(module_name OUT VARCHAR2, action_name OUT VARCHAR2) IS
  BEGIN
    module_name := SYS_CONTEXT('USERENV', 'MODULE');
    action_name := SYS_CONTEXT('USERENV', 'ACTION');
  END;

  PROCEDURE read_client_info(client_info OUT VARCHAR2) IS
  BEGIN
    client_info := SYS_CONTEXT('USERENV', 'CLIENT_INFO');
  END;
END;
/

CREATE PACKAGE dbms_application_info AS
  PROCEDURE set_module(module_name VARCHAR2, action_name VARCHAR2);
  PROCEDURE set_action(action_name VARCHAR2);
  PROCEDURE set_client_info(client_info VARCHAR2);
  PROCEDURE read_module(module_name OUT VARCHAR2, action_name OUT VARCHAR2);
  PROCEDURE read_client_info(client_info OUT VARCHAR2);
END;
/
CREATE PACKAGE BODY dbms_application_info AS
  module VARCHAR2(64);
  action VARCHAR2(64);
  client VARCHAR2(64);

  PROCEDURE set_module(module_name VARCHAR2, action_name VARCHAR2) IS
  BEGIN
    module := SUBSTRB(module_name, 1, 64);
    set_action(action_name);
  END;

  PROCEDURE set_action(action_name VARCHAR2) IS
  BEGIN
    action := SUBSTRB(action_name, 1, 64);
  END;

  PROCEDURE set_client_info(client_info VARCHAR2) IS
  BEGIN
    client := SUBSTRB(client_info, 1, 64);
  END;

  PROCEDURE read_module(module_name OUT VARCHAR2, action_name OUT VARCHAR2) IS
  BEGIN
    module_name := module;
    action_name := action;
  END;

  PROCEDURE read_client_info(client_info OUT VARCHAR2) IS
  BEGIN
    client_info := client;
  END;
END;
/

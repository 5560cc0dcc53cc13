-- The names that every block sees without a prefix.
CREATE PACKAGE dbms_standard AS
  SUBTYPE natural IS PLS_INTEGER RANGE 0 .. 2147483647;
  SUBTYPE naturaln IS natural NOT NULL;
  SUBTYPE positive IS PLS_INTEGER RANGE 1 .. 2147483647;
  SUBTYPE positiven IS positive NOT NULL;
  SUBTYPE signtype IS PLS_INTEGER RANGE -1 .. 1;
  SUBTYPE simple_integer IS PLS_INTEGER NOT NULL;
  SUBTYPE simple_float IS BINARY_FLOAT NOT NULL;
  SUBTYPE simple_double IS BINARY_DOUBLE NOT NULL;
  SUBTYPE timestamp_unconstrained IS TIMESTAMP(9);
  SUBTYPE timestamp_tz_unconstrained IS TIMESTAMP(9) WITH TIME ZONE;
  SUBTYPE yminterval_unconstrained IS INTERVAL YEAR(9) TO MONTH;
  SUBTYPE dsinterval_unconstrained IS INTERVAL DAY(9) TO SECOND(9);

  access_into_null EXCEPTION; PRAGMA EXCEPTION_INIT(access_into_null, -6530);
  case_not_found EXCEPTION; PRAGMA EXCEPTION_INIT(case_not_found, -6592);
  collection_is_null EXCEPTION; PRAGMA EXCEPTION_INIT(collection_is_null, -6531);
  cursor_already_open EXCEPTION; PRAGMA EXCEPTION_INIT(cursor_already_open, -6511);
  dup_val_on_index EXCEPTION; PRAGMA EXCEPTION_INIT(dup_val_on_index, -1);
  invalid_cursor EXCEPTION; PRAGMA EXCEPTION_INIT(invalid_cursor, -1001);
  invalid_number EXCEPTION; PRAGMA EXCEPTION_INIT(invalid_number, -1722);
  login_denied EXCEPTION; PRAGMA EXCEPTION_INIT(login_denied, -1017);
  no_data_found EXCEPTION; PRAGMA EXCEPTION_INIT(no_data_found, 100);
  no_data_needed EXCEPTION; PRAGMA EXCEPTION_INIT(no_data_needed, -6548);
  not_logged_on EXCEPTION; PRAGMA EXCEPTION_INIT(not_logged_on, -1012);
  program_error EXCEPTION; PRAGMA EXCEPTION_INIT(program_error, -6501);
  rowtype_mismatch EXCEPTION; PRAGMA EXCEPTION_INIT(rowtype_mismatch, -6504);
  self_is_null EXCEPTION; PRAGMA EXCEPTION_INIT(self_is_null, -30625);
  storage_error EXCEPTION; PRAGMA EXCEPTION_INIT(storage_error, -6500);
  subscript_beyond_count EXCEPTION; PRAGMA EXCEPTION_INIT(subscript_beyond_count, -6533);
  subscript_outside_limit EXCEPTION; PRAGMA EXCEPTION_INIT(subscript_outside_limit, -6532);
  sys_invalid_rowid EXCEPTION; PRAGMA EXCEPTION_INIT(sys_invalid_rowid, -1410);
  timeout_on_resource EXCEPTION; PRAGMA EXCEPTION_INIT(timeout_on_resource, -51);
  too_many_rows EXCEPTION; PRAGMA EXCEPTION_INIT(too_many_rows, -1422);
  transaction_backed_out EXCEPTION; PRAGMA EXCEPTION_INIT(transaction_backed_out, -61);
  value_error EXCEPTION; PRAGMA EXCEPTION_INIT(value_error, -6502);
  zero_divide EXCEPTION; PRAGMA EXCEPTION_INIT(zero_divide, -1476);

  FUNCTION sqlcode RETURN PLS_INTEGER;
  FUNCTION sqlerrm RETURN VARCHAR2;
  FUNCTION sqlerrm(code_in NUMBER) RETURN VARCHAR2;
  PROCEDURE raise_application_error(num NUMBER, msg VARCHAR2, keeperrorstack BOOLEAN := FALSE);

  FUNCTION inserting RETURN BOOLEAN;
  FUNCTION deleting RETURN BOOLEAN;
  FUNCTION updating RETURN BOOLEAN;
  FUNCTION updating(colnam VARCHAR2) RETURN BOOLEAN;
END;
/

-- Statistics change no result, and the databases plan without these calls. They are accepted, and do nothing.
CREATE PACKAGE dbms_stats AS
  auto_sample_size CONSTANT NUMBER := 0;
  auto_degree CONSTANT NUMBER := 32768;
  auto_cascade CONSTANT BOOLEAN := NULL;
  PROCEDURE gather_schema_stats(ownname VARCHAR2,
    estimate_percent NUMBER := NULL, block_sample BOOLEAN := NULL,
    method_opt VARCHAR2 := NULL, degree NUMBER := NULL, granularity VARCHAR2 := NULL, cascade BOOLEAN := NULL,
    options VARCHAR2 := NULL, no_invalidate BOOLEAN := NULL, force BOOLEAN := NULL);
  PROCEDURE gather_table_stats(ownname VARCHAR2, tabname VARCHAR2, partname VARCHAR2 := NULL,
    estimate_percent NUMBER := NULL, block_sample BOOLEAN := NULL,
    method_opt VARCHAR2 := NULL, degree NUMBER := NULL, granularity VARCHAR2 := NULL, cascade BOOLEAN := NULL,
    options VARCHAR2 := NULL, no_invalidate BOOLEAN := NULL, force BOOLEAN := NULL);
END;
/
CREATE PACKAGE BODY dbms_stats AS
  PROCEDURE gather_schema_stats(ownname VARCHAR2,
    estimate_percent NUMBER := NULL, block_sample BOOLEAN := NULL,
    method_opt VARCHAR2 := NULL, degree NUMBER := NULL, granularity VARCHAR2 := NULL, cascade BOOLEAN := NULL,
    options VARCHAR2 := NULL, no_invalidate BOOLEAN := NULL, force BOOLEAN := NULL) IS
  BEGIN
    NULL;
  END;

  PROCEDURE gather_table_stats(ownname VARCHAR2, tabname VARCHAR2, partname VARCHAR2 := NULL,
    estimate_percent NUMBER := NULL, block_sample BOOLEAN := NULL,
    method_opt VARCHAR2 := NULL, degree NUMBER := NULL, granularity VARCHAR2 := NULL, cascade BOOLEAN := NULL,
    options VARCHAR2 := NULL, no_invalidate BOOLEAN := NULL, force BOOLEAN := NULL) IS
  BEGIN
    NULL;
  END;
END;
/

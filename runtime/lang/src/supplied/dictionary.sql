-- The views of the data dictionary. The runtime makes the rows of each, with its columns in this order.
CREATE PACKAGE sys$dictionary AS
  SUBTYPE word IS VARCHAR2(128);
  SUBTYPE prose IS VARCHAR2(4000);

  TYPE tables_row IS RECORD (owner word, table_name word, status word, temporary word, duration word,
    tablespace_name word, num_rows NUMBER, partitioned word);
  TYPE tables_rows IS TABLE OF tables_row;
  FUNCTION view_tables RETURN tables_rows;

  TYPE tab_columns_row IS RECORD (owner word, table_name word, column_name word, data_type word, data_length NUMBER,
    data_precision NUMBER, data_scale NUMBER, nullable word, column_id NUMBER, data_default prose, char_length NUMBER,
    char_used word, identity_column word, virtual_column word, hidden_column word);
  TYPE tab_columns_rows IS TABLE OF tab_columns_row;
  FUNCTION view_tab_columns RETURN tab_columns_rows;

  TYPE objects_row IS RECORD (owner word, object_name word, object_type word, status word, temporary word);
  TYPE objects_rows IS TABLE OF objects_row;
  FUNCTION view_objects RETURN objects_rows;

  TYPE sequences_row IS RECORD (sequence_owner word, sequence_name word, min_value NUMBER, max_value NUMBER,
    increment_by NUMBER, cycle_flag word, order_flag word, cache_size NUMBER, last_number NUMBER);
  TYPE sequences_rows IS TABLE OF sequences_row;
  FUNCTION view_sequences RETURN sequences_rows;

  TYPE constraints_row IS RECORD (owner word, constraint_name word, constraint_type word, table_name word,
    search_condition prose, search_condition_vc prose, r_owner word, r_constraint_name word, delete_rule word,
    status word, deferred word, validated word, generated word, index_name word);
  TYPE constraints_rows IS TABLE OF constraints_row;
  FUNCTION view_constraints RETURN constraints_rows;

  TYPE cons_columns_row IS RECORD (owner word, constraint_name word, table_name word, column_name word,
    position NUMBER);
  TYPE cons_columns_rows IS TABLE OF cons_columns_row;
  FUNCTION view_cons_columns RETURN cons_columns_rows;

  TYPE indexes_row IS RECORD (owner word, index_name word, index_type word, table_owner word, table_name word,
    uniqueness word, status word);
  TYPE indexes_rows IS TABLE OF indexes_row;
  FUNCTION view_indexes RETURN indexes_rows;

  TYPE ind_columns_row IS RECORD (index_owner word, index_name word, table_owner word, table_name word,
    column_name word, column_position NUMBER, descend word);
  TYPE ind_columns_rows IS TABLE OF ind_columns_row;
  FUNCTION view_ind_columns RETURN ind_columns_rows;

  TYPE source_row IS RECORD (owner word, name word, type word, line NUMBER, text prose);
  TYPE source_rows IS TABLE OF source_row;
  FUNCTION view_source RETURN source_rows;

  TYPE errors_row IS RECORD (owner word, name word, type word, sequence NUMBER, line NUMBER, position NUMBER,
    text prose, attribute word, message_number NUMBER);
  TYPE errors_rows IS TABLE OF errors_row;
  FUNCTION view_errors RETURN errors_rows;

  TYPE views_row IS RECORD (owner word, view_name word, text_length NUMBER, text prose, read_only word);
  TYPE views_rows IS TABLE OF views_row;
  FUNCTION view_views RETURN views_rows;

  TYPE synonyms_row IS RECORD (owner word, synonym_name word, table_owner word, table_name word);
  TYPE synonyms_rows IS TABLE OF synonyms_row;
  FUNCTION view_synonyms RETURN synonyms_rows;

  TYPE triggers_row IS RECORD (owner word, trigger_name word, trigger_type word, triggering_event word,
    table_owner word, table_name word, status word);
  TYPE triggers_rows IS TABLE OF triggers_row;
  FUNCTION view_triggers RETURN triggers_rows;

  TYPE tab_comments_row IS RECORD (owner word, table_name word, table_type word, comments prose);
  TYPE tab_comments_rows IS TABLE OF tab_comments_row;
  FUNCTION view_tab_comments RETURN tab_comments_rows;

  TYPE col_comments_row IS RECORD (owner word, table_name word, column_name word, comments prose);
  TYPE col_comments_rows IS TABLE OF col_comments_row;
  FUNCTION view_col_comments RETURN col_comments_rows;

  TYPE users_row IS RECORD (username word);
  TYPE users_rows IS TABLE OF users_row;
  FUNCTION view_users RETURN users_rows;

  TYPE tab_row IS RECORD (tname word, tabtype word, clusterid NUMBER);
  TYPE tab_rows IS TABLE OF tab_row;
  FUNCTION view_tab RETURN tab_rows;

  TYPE nls_session_parameters_row IS RECORD (parameter word, value word);
  TYPE nls_session_parameters_rows IS TABLE OF nls_session_parameters_row;
  FUNCTION view_nls_session_parameters RETURN nls_session_parameters_rows;
END;
/

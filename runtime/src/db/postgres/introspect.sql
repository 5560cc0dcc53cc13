-- Describes the tables, views and sequences of the schema $1 as JSON: all of them, or those named $2 or $3.
SELECT json_build_object(
    'name', c.relname,
    'kind', c.relkind,
    'comment', obj_description(c.oid, 'pg_class'),
    'columns', ARRAY(
        SELECT json_build_object(
            'name', a.attname,
            'base', coalesce(b.typname, t.typname),
            'modifier', CASE WHEN b.oid IS NULL THEN a.atttypmod ELSE t.typtypmod END,
            'declared', format_type(a.atttypid, a.atttypmod),
            'not_null', a.attnotnull,
            'default', CASE WHEN a.attidentity <> ''
                            THEN format('nextval(%L)', pg_get_serial_sequence(c.oid::regclass::text, a.attname))
                            ELSE pg_get_expr(d.adbin, d.adrelid) END,
            -- The database's own collation counts only where it comes from the C library.
            'binary_order', CASE WHEN l.collname = 'default'
                                 THEN (SELECT datcollate IN ('C', 'POSIX') AND coalesce(to_jsonb(db) ->> 'datlocprovider', 'c') = 'c'
                                         FROM pg_database db WHERE datname = current_database())
                                 ELSE coalesce(l.collname IN ('C', 'POSIX', 'ucs_basic'), true) END,
            'comment', col_description(c.oid, a.attnum))
          FROM pg_attribute a
          JOIN pg_type t ON t.oid = a.atttypid
          LEFT JOIN pg_type b ON b.oid = t.typbasetype
          LEFT JOIN pg_attrdef d ON d.adrelid = a.attrelid AND d.adnum = a.attnum
          LEFT JOIN pg_collation l ON l.oid = a.attcollation
         WHERE a.attrelid = c.oid AND a.attnum > 0 AND NOT a.attisdropped
         ORDER BY a.attnum),
    'keys', ARRAY(
        SELECT json_build_object(
            'name', k.conname,
            'kind', k.contype,
            'columns', ARRAY(SELECT attname FROM pg_attribute WHERE attrelid = k.conrelid AND attnum = ANY (k.conkey)
                              ORDER BY array_position(k.conkey, attnum)),
            'parent', (SELECT ARRAY[pn.nspname, p.relname] FROM pg_class p JOIN pg_namespace pn ON pn.oid = p.relnamespace
                        WHERE p.oid = k.confrelid),
            'parent_columns', ARRAY(SELECT attname FROM pg_attribute WHERE attrelid = k.confrelid AND attnum = ANY (k.confkey)
                                     ORDER BY array_position(k.confkey, attnum)),
            'on_delete', k.confdeltype,
            'deferred', k.condeferred,
            'validated', k.convalidated)
          FROM pg_constraint k
         WHERE k.conrelid = c.oid AND k.contype IN ('p', 'u', 'f')),
    'indexes', ARRAY(
        SELECT json_build_object(
            'name', (SELECT relname FROM pg_class WHERE oid = i.indexrelid),
            'unique', i.indisunique,
            'columns', ARRAY(SELECT attname FROM pg_attribute WHERE attrelid = i.indrelid AND attnum = ANY (i.indkey)
                              ORDER BY array_position(i.indkey::smallint[], attnum)))
          FROM pg_index i
         WHERE i.indrelid = c.oid AND i.indexprs IS NULL AND i.indpred IS NULL
           AND NOT EXISTS (SELECT FROM pg_constraint WHERE conrelid = c.oid AND conindid = i.indexrelid AND contype <> 'f')),
    'sequence', (SELECT json_build_array(seqstart, seqincrement, seqmin, seqmax, seqcache, seqcycle)
                   FROM pg_sequence WHERE seqrelid = c.oid))::text
  FROM pg_class c
 WHERE c.relnamespace = (SELECT oid FROM pg_namespace WHERE nspname = $1::name)
   AND c.relkind IN ('r', 'p', 'v', 'm', 'f', 'S')
   AND strpos(c.relname, 'endexec$') = 0

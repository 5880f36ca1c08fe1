-- A row for each named table: its figures, and what it takes to find their values in the samples.
-- Sizes and definitions wait for a table's lock, so they aren't asked of one that is locked.
WITH locked AS MATERIALIZED (
  SELECT relation FROM pg_locks WHERE mode = 'AccessExclusiveLock' AND relation IS NOT NULL
    AND database = (SELECT oid FROM pg_database WHERE datname = current_database())),
relations AS NOT MATERIALIZED (
  SELECT c.*, nspname, c.oid NOT IN (SELECT relation FROM locked) AS free,
    json_build_object(
      'pages', coalesce(CASE WHEN c.oid NOT IN (SELECT relation FROM locked)
        THEN pg_relation_size(c.oid) / current_setting('block_size')::int END, greatest(relpages, 0)),
      'relpages', relpages, 'reltuples', reltuples, 'relallvisible', relallvisible) AS size
  FROM pg_class c JOIN pg_namespace n ON n.oid = relnamespace),
columns AS NOT MATERIALIZED (
  SELECT schemaname, tablename, attname, inherited, %1$s AS figures FROM pg_stats s)
SELECT
  json_build_object(
    'schema', t.nspname, 'name', t.relname, 'size', t.size,
    'partition', (
      SELECT json_build_object(
        'parentSchema', p.nspname, 'parentName', p.relname,
        'bounds', pg_get_expr(t.relpartbound, 0),
        'key', coalesce(CASE WHEN t.free THEN pg_get_partkeydef(t.oid) END, ''))
      FROM pg_inherits JOIN relations p ON p.oid = inhparent
      WHERE inhrelid = t.oid AND t.relispartition),
    'columns', ARRAY(
      SELECT figures FROM columns WHERE schemaname = t.nspname AND tablename = t.relname
      ORDER BY attname, inherited),
    'indexes', ARRAY(
      SELECT json_build_object(
        'name', i.relname, 'size', i.size,
        'definition', CASE WHEN t.free AND i.free THEN %2$s ELSE '' END,
        'columns', ARRAY(
          SELECT figures || jsonb_build_object('name', attnum::text)
          FROM columns JOIN pg_attribute USING (attname)
          WHERE attrelid = i.oid AND schemaname = i.nspname AND tablename = i.relname
          ORDER BY attnum))
      FROM pg_index JOIN relations i ON i.oid = indexrelid
      WHERE indrelid = t.oid AND indisvalid AND i.relkind = 'i' ORDER BY i.relname),
    'extended', '[]'::json) AS figures,
  has_any_column_privilege(t.oid, 'SELECT') AS visible,
  CASE WHEN t.free AND t.relispartition AND NOT has_any_column_privilege(t.oid, 'SELECT')
    THEN pg_get_partition_constraintdef(t.oid) END AS bounds,
  (SELECT coalesce(array_agg(ARRAY[i.relname || ' ' || k, pg_get_indexdef(i.oid, k, false)]), '{{"",""}}')
   FROM pg_index JOIN relations i ON i.oid = indexrelid, generate_series(1, indnkeyatts) k
   WHERE indrelid = t.oid AND indkey[k - 1] = 0 AND t.free AND i.free) AS expressions,
  (SELECT count(*) FROM pg_statistic_ext WHERE stxrelid = t.oid) AS extended,
  t.free AND pg_has_role(t.relowner, 'USAGE') AS owned
FROM unnest(?::text[], ?::text[]) WITH ORDINALITY AS named (schema, name, place)
JOIN relations t ON t.nspname = named.schema::name AND t.relname = named.name::name
ORDER BY place

-- The copy's tables, and then their indexes.
SELECT i.oid, nspname, i.relname, i.relkind IN ('i', 'I') AS is_index, coalesce(indrelid, 0) AS parent,
  pg_relation_filepath(i.oid) AS file,
  CASE WHEN i.relkind = 'i' THEN %s END AS definition,
  (SELECT count(*) FROM pg_statistic WHERE starelid = i.oid) AS analyzed
FROM pg_class i JOIN pg_namespace n ON n.oid = relnamespace
LEFT JOIN pg_index ON indexrelid = i.oid
WHERE i.oid >= 16384 AND i.relkind IN ('r', 'p', 'm', 'i') AND i.relpersistence <> 't'
  AND nspname NOT IN ('pg_toast', 'plancast')
  AND NOT EXISTS (SELECT FROM pg_depend
    WHERE classid = 'pg_class'::regclass AND objid = coalesce(indrelid, i.oid) AND deptype = 'e')
ORDER BY is_index, nspname, i.relname

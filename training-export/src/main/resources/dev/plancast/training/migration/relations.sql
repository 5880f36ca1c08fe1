-- The user's tables, views and indexes. It locks none of them, and so can't be taken for the statement.
SELECT c.oid, nspname, c.relname, coalesce(indrelid, c.oid) AS owner, c.relfilenode,
  pg_stat_get_xact_numscans(c.oid) AS scans,
  CASE WHEN indrelid IS NULL THEN '' ELSE amname END AS method,
  EXISTS (SELECT FROM pg_attribute JOIN pg_collation o ON o.oid = attcollation, pg_database d
    WHERE attrelid = indexrelid AND datname = current_database()
      AND CASE collname WHEN 'default' THEN datcollate ELSE collname END NOT IN ('C', 'POSIX')) AS collated,
  indexprs IS NOT NULL OR EXISTS (SELECT FROM pg_attribute WHERE attrelid = indexrelid AND NOT attbyval) AS computed,
  ARRAY(
    SELECT format('%s SELECT count(*) FROM ONLY %s f WHERE NOT EXISTS (SELECT FROM %s p WHERE %s)',
      k.oid, conrelid::regclass, confrelid::regclass,
      (SELECT string_agg(format('f.%I = p.%I', f.attname, p.attname), ' AND ')
       FROM unnest(conkey, confkey) pair (own, other)
       JOIN pg_attribute f ON f.attrelid = conrelid AND f.attnum = own
       JOIN pg_attribute p ON p.attrelid = confrelid AND p.attnum = other))
    FROM pg_constraint k WHERE conrelid = c.oid AND contype = 'f' AND convalidated) AS foreign_keys
FROM pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace
LEFT JOIN pg_index ON indexrelid = c.oid LEFT JOIN pg_am am ON am.oid = c.relam
WHERE c.oid >= 16384 AND c.relkind IN ('r', 'p', 'm', 'v', 'f', 'i') AND c.relpersistence <> 't'
  AND nspname NOT IN ('pg_toast', 'plancast')
ORDER BY c.oid

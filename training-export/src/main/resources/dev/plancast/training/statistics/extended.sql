-- The extended statistics of one table. Expressions came with PostgreSQL 14, and inherited with 15.
SELECT
  json_build_object(
    'columns', ARRAY(
      SELECT attname FROM pg_attribute WHERE attrelid = stxrelid AND attnum = ANY (stxkeys)
      ORDER BY attnum),
    'numbers', ARRAY(SELECT unnest(stxkeys::int2[]) ORDER BY 1),
    'definition', md5(array_to_string(expressions, ',')),
    'inherited', inh,
    'distinct', coalesce(encode(e.n_distinct::bytea, 'hex'), ''),
    'dependencies', coalesce(encode(e.dependencies::bytea, 'hex'), ''),
    'combinations', ARRAY(
      SELECT json_build_object(
        'texts', ARRAY(SELECT unnest(e.most_common_vals[i:i])),
        'share', e.most_common_freqs[i], 'baseShare', e.most_common_base_freqs[i])
      FROM generate_subscripts(e.most_common_freqs, 1) i ORDER BY i),
    'expressions', ARRAY(%1$s)) AS figures,
  expressions
FROM (SELECT v.*, coalesce((to_jsonb(v) ->> 'inherited')::boolean, false) AS inh,
        ARRAY(SELECT jsonb_array_elements_text(nullif(to_jsonb(v) -> 'exprs', 'null'))) AS expressions
      FROM pg_stats_ext v WHERE schemaname = ?::name AND tablename = ?::name) e
JOIN pg_namespace n ON nspname = statistics_schemaname
JOIN pg_statistic_ext ON stxnamespace = n.oid AND stxname = statistics_name
ORDER BY stxname, inh

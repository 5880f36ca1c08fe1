-- reset_val is what a setting was before this transaction changed it.
SELECT json_build_object(
  'majorVersion', current_setting('server_version_num')::int / 10000,
  'takenAt', to_char(now() AT TIME ZONE 'UTC', 'YYYY-MM-DD HH24:MI:SS+00'),
  'encoding', pg_encoding_to_char(encoding),
  'collate', datcollate,
  'ctype', datctype,
  'provider', coalesce(to_jsonb(d) ->> 'datlocprovider', 'c'),
  'locale', coalesce(to_jsonb(d) ->> 'datlocale', to_jsonb(d) ->> 'daticulocale', ''),
  'compiles', CASE WHEN set_config('jit', 'on', true) = 'on' THEN pg_jit_available() END,
  'settings', (
    SELECT json_object_agg(
      name, regexp_replace(reset_val, '"?\$user"?', quote_ident(current_user)) ORDER BY name)
    FROM pg_settings
    WHERE category LIKE 'Query Tuning%' OR name IN (
      'work_mem', 'hash_mem_multiplier', 'max_parallel_workers_per_gather',
      'parallel_leader_participation', 'search_path', 'TimeZone', 'default_text_search_config')))
FROM pg_database d WHERE datname = current_database()

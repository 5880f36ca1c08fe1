-- The DDL of all that a plan can depend on, in an order that mostly works. With only pg_catalog on
-- the search path, every name comes out qualified.
WITH schemas AS (
  SELECT oid, nspname FROM pg_namespace WHERE nspname !~ '^pg_' AND nspname <> 'information_schema'),
-- What an extension or another object brings with it, such as the constructors of a range.
implied AS (
  SELECT classid, objid FROM pg_depend WHERE deptype IN ('e', 'i') AND objsubid = 0),
relations AS (
  SELECT * FROM pg_class WHERE relnamespace IN (SELECT oid FROM schemas)
    AND oid NOT IN (SELECT objid FROM implied WHERE classid = 'pg_class'::regclass)),
types AS (
  SELECT * FROM pg_type WHERE typnamespace IN (SELECT oid FROM schemas)
    AND oid NOT IN (SELECT objid FROM implied WHERE classid = 'pg_type'::regclass)),
routines AS (
  SELECT * FROM pg_proc WHERE pronamespace IN (SELECT oid FROM schemas)
    AND oid NOT IN (SELECT objid FROM implied WHERE classid = 'pg_proc'::regclass)),
columns AS NOT MATERIALIZED (
  SELECT attrelid, attnum, attname, attislocal, attnotnull, attidentity, attgenerated,
    pg_get_expr(adbin, adrelid) AS expression,
    format('%I %s', attname, format_type(atttypid, atttypmod))
      || CASE WHEN attcollation <> typcollation THEN ' COLLATE ' || attcollation::regcollation
         ELSE '' END AS declaration
  FROM pg_attribute JOIN pg_type t ON t.oid = atttypid
  LEFT JOIN pg_attrdef ON adrelid = attrelid AND adnum = attnum
  WHERE attnum > 0 AND NOT attisdropped),
definitions (step, oid, sql) AS (
  SELECT 1, oid, format('CREATE SCHEMA IF NOT EXISTS %I', nspname) FROM schemas
  UNION ALL
  SELECT 2, oid, format('CREATE EXTENSION IF NOT EXISTS %I SCHEMA %s', extname, extnamespace::regnamespace)
  FROM pg_extension
  UNION ALL
  SELECT 3, oid, format('CREATE COLLATION %s (provider = %s, deterministic = %s, locale = %L)',
    oid::regcollation, CASE collprovider WHEN 'i' THEN 'icu' WHEN 'b' THEN 'builtin' ELSE 'libc' END,
    collisdeterministic::text,
    coalesce(to_jsonb(c) ->> 'colllocale', to_jsonb(c) ->> 'colliculocale', collcollate::text))
  FROM pg_collation c WHERE collnamespace IN (SELECT oid FROM schemas)
  UNION ALL
  -- How words are stemmed changes no plan.
  SELECT 3, oid, format('CREATE TEXT SEARCH CONFIGURATION %s (COPY = simple)', oid::regconfig)
  FROM pg_ts_config WHERE cfgnamespace IN (SELECT oid FROM schemas)
    AND oid NOT IN (SELECT objid FROM implied WHERE classid = 'pg_ts_config'::regclass)
  UNION ALL
  SELECT 4, oid, CASE typtype
    WHEN 'e' THEN format('CREATE TYPE %s AS ENUM (%s)', oid::regtype,
      (SELECT string_agg(quote_literal(enumlabel), ', ' ORDER BY enumsortorder)
       FROM pg_enum WHERE enumtypid = types.oid))
    WHEN 'd' THEN format('CREATE DOMAIN %s AS %s', oid::regtype, format_type(typbasetype, typtypmod))
      || coalesce(' COLLATE ' || nullif(typcollation, 0)::regcollation, '')
    WHEN 'r' THEN format('CREATE TYPE %s AS RANGE (subtype = %s)', oid::regtype,
      (SELECT rngsubtype::regtype FROM pg_range WHERE rngtypid = types.oid))
    ELSE format('CREATE TYPE %s AS (%s)', oid::regtype,
      (SELECT string_agg(declaration, ', ' ORDER BY attnum) FROM columns WHERE attrelid = typrelid))
    END
  FROM types WHERE typtype IN ('e', 'd', 'r', 'c')
  UNION ALL
  SELECT 4, oid, format('CREATE SEQUENCE %s', oid::regclass) FROM relations WHERE relkind = 'S'
  UNION ALL
  SELECT 5, oid, pg_get_functiondef(oid) FROM routines WHERE prokind <> 'a'
  UNION ALL
  SELECT 6, oid, format('CREATE AGGREGATE %s.%I (%s) (%s)', pronamespace::regnamespace, proname,
    coalesce(nullif(pg_get_function_arguments(oid), ''), '*'),
    concat_ws(', ', 'sfunc = ' || aggtransfn, 'stype = ' || aggtranstype::regtype,
      'finalfunc = ' || nullif(aggfinalfn, 0)::regproc, 'combinefunc = ' || nullif(aggcombinefn, 0)::regproc,
      'initcond = ' || quote_literal(agginitval), CASE WHEN aggfinalextra THEN 'finalfunc_extra' END,
      CASE WHEN proparallel = 's' THEN 'parallel = safe' END))
  FROM routines JOIN pg_aggregate ON aggfnoid = oid
  UNION ALL
  SELECT 6, oid, format('CREATE OPERATOR %s.%s (%s)', oprnamespace::regnamespace, oprname,
    concat_ws(', ', 'function = ' || oprcode, 'leftarg = ' || nullif(oprleft, 0)::regtype,
      'rightarg = ' || oprright::regtype, 'restrict = ' || nullif(oprrest, 0)::regproc))
  FROM pg_operator WHERE oprnamespace IN (SELECT oid FROM schemas)
    AND oid NOT IN (SELECT objid FROM implied WHERE classid = 'pg_operator'::regclass)
  UNION ALL
  -- 16384 is the first OID after the built-in ones.
  SELECT 6, oid, format('CREATE CAST (%s AS %s) %s %s', castsource::regtype, casttarget::regtype,
    CASE castmethod WHEN 'f' THEN 'WITH FUNCTION ' || castfunc::regprocedure
      WHEN 'i' THEN 'WITH INOUT' ELSE 'WITHOUT FUNCTION' END,
    CASE castcontext WHEN 'i' THEN 'AS IMPLICIT' WHEN 'a' THEN 'AS ASSIGNMENT' END)
  FROM pg_cast WHERE oid >= 16384
    AND oid NOT IN (SELECT objid FROM implied WHERE classid = 'pg_cast'::regclass)
  UNION ALL
  -- A foreign table becomes a plain one, which reaches no other server.
  SELECT 7, oid, 'CREATE TABLE ' || oid::regclass
    || CASE WHEN relispartition
       THEN format(' PARTITION OF %s %s',
         (SELECT inhparent::regclass FROM pg_inherits WHERE inhrelid = oid), pg_get_expr(relpartbound, oid))
       ELSE format(' (%s)',
         (SELECT string_agg(declaration
            || CASE WHEN attnotnull THEN ' NOT NULL' ELSE '' END
            || CASE WHEN attidentity <> '' THEN ' GENERATED BY DEFAULT AS IDENTITY'
                 WHEN attgenerated <> '' THEN format(' GENERATED ALWAYS AS (%s) %s', expression,
                   CASE attgenerated WHEN 's' THEN 'STORED' END)
                 ELSE coalesce(' DEFAULT ' || expression, '') END, ', ' ORDER BY attnum)
          FROM columns WHERE attrelid = oid AND attislocal))
         || coalesce(' INHERITS (' || (SELECT string_agg(inhparent::regclass::text, ', ' ORDER BY inhseqno)
              FROM pg_inherits WHERE inhrelid = oid) || ')', '') END
    || coalesce(' PARTITION BY ' || pg_get_partkeydef(oid), '')
    || coalesce(' WITH (' || CASE WHEN relkind = 'r' THEN array_to_string(reloptions, ', ') END || ')', '')
  FROM relations WHERE relkind IN ('r', 'p', 'f')
  UNION ALL
  SELECT CASE contype WHEN 'f' THEN 11 ELSE 8 END, oid,
    format('ALTER TABLE %s ADD CONSTRAINT %I %s', conrelid::regclass, conname, pg_get_constraintdef(oid))
  FROM pg_constraint WHERE conrelid IN (SELECT oid FROM relations)
    AND contype IN ('p', 'u', 'x', 'c', 'f') AND conislocal AND conparentid = 0
  UNION ALL
  SELECT 9, oid, format('CREATE %sVIEW %s %s AS %s', CASE relkind WHEN 'm' THEN 'MATERIALIZED ' END,
    oid::regclass, 'WITH (' || array_to_string(reloptions, ', ') || ')', rtrim(pg_get_viewdef(oid), ';'))
  FROM relations WHERE relkind IN ('v', 'm')
  UNION ALL
  -- The index of a partitioned table makes those of its partitions.
  SELECT 10, indexrelid, replace(pg_get_indexdef(indexrelid), ' ON ONLY ', ' ON ')
  FROM pg_index JOIN relations ON oid = indexrelid
  WHERE indrelid IN (SELECT oid FROM relations) AND NOT relispartition AND (indisvalid OR relkind = 'I')
  UNION ALL
  SELECT 12, oid, pg_get_statisticsobjdef(oid) FROM pg_statistic_ext
  UNION ALL
  SELECT 12, oid, pg_get_triggerdef(oid) FROM pg_trigger
  WHERE tgrelid IN (SELECT oid FROM relations) AND NOT tgisinternal AND tgparentid = 0
  UNION ALL
  SELECT 12, oid, rtrim(pg_get_ruledef(oid), ';') FROM pg_rewrite
  WHERE ev_class IN (SELECT oid FROM relations) AND rulename <> '_RETURN')
SELECT sql FROM definitions ORDER BY step, oid

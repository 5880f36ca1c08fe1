package dev.plancast.differential;

import java.util.List;

/** The schema and the statements that random scripts are made of. A # stands for a small number. */
final class Texts {

  static final String SCHEMA =
      """
      SET client_min_messages = warning;
      DROP SCHEMA IF EXISTS public, other CASCADE;
      CREATE SCHEMA public;
      CREATE SCHEMA other;
      SELECT lo_unlink(oid) FROM pg_largeobject_metadata;
      CREATE TABLE t (id int PRIMARY KEY, name text, n int CHECK (n < 90), tags int[], at timestamp);
      INSERT INTO t SELECT i, 'name' || i, i FROM generate_series(1, 10) i;
      CREATE TABLE other.t (LIKE t);
      CREATE TABLE log (id serial PRIMARY KEY, body text, data bytea, doc jsonb, big oid);
      CREATE SEQUENCE counter;
      CREATE FUNCTION noisy(x int) RETURNS int IMMUTABLE LANGUAGE plpgsql
        AS 'BEGIN RAISE NOTICE ''saw %'', x; RETURN 10 / x; END';
      CREATE FUNCTION audit() RETURNS int LANGUAGE sql
        AS 'INSERT INTO public.t VALUES (99, ''audit'', 1)
            ON CONFLICT (id) DO UPDATE SET name = t.name || ''+'' RETURNING 3';
      CREATE FUNCTION sly() RETURNS int STABLE LANGUAGE plpgsql
        AS 'BEGIN RETURN public.audit(); END';
      CREATE PROCEDURE bump(x int) LANGUAGE sql AS 'UPDATE t SET n = n + 1 WHERE id = x'""";

  /** The last is limited to what pgjdbc caches: it drops the rest whenever they are collected. */
  static final List<String> AFTERMATH =
      List.of(
          "SELECT * FROM public.t ORDER BY id",
          "SELECT * FROM other.t ORDER BY id",
          "SELECT id, body, data, doc, lo_get(big) FROM public.log ORDER BY id",
          "SELECT last_value, is_called FROM public.counter",
          "SELECT count(*) FROM pg_largeobject_metadata",
          "SELECT DISTINCT statement FROM pg_prepared_statements"
              + " WHERE statement ~ '[$]2|FORMAT JSON' ORDER BY 1");

  static final List<String> WORK =
      List.of(
          "SELECT * FROM t WHERE id = #",
          "SELECT * FROM t WHERE n > # ORDER BY id LIMIT #",
          "(SELECT id FROM t WHERE id < #) UNION (SELECT #) ORDER BY 1",
          "SELECT nextval('public.counter')",
          "SELECT noisy(#)",
          "SELECT id FROM t WHERE id = sly()",
          "SELECT 1 / (# - 3)",
          "SELECT * FROM missing",
          "SELECT * FROM t WHERE id = # FOR UPDATE",
          "SELECT ';' AS \";\", $q$; DELETE FROM t; $q$, E'\\'; --' /* ; /* ; */ ; */ -- ; x",
          "SELECT {fn ucase('a;b')}, {d '2020-02-03'}, '{\"a\": 1}'::jsonb ?? 'a'",
          "SELECT current_setting('transaction_read_only'), current_setting('transaction_isolation')",
          "SELECT set_config('app.x', '#', false)",
          "SELECT (1",
          "SELEKT 1",
          "INSERT INTO t (id, name, n) VALUES (1#, 'new', #)",
          "INSERT INTO t (id, n) VALUES (#, 1) ON CONFLICT (id) DO UPDATE SET n = t.n + 1",
          "INSERT INTO log (body) SELECT name FROM t WHERE id < # ORDER BY id RETURNING id",
          "UPDATE t SET n = n + #0 WHERE id = #",
          "UPDATE t SET n = n - 1 WHERE n > #",
          "DELETE FROM t WHERE id = 1#",
          "WITH gone AS (DELETE FROM t WHERE id = 1# RETURNING id) SELECT count(*) FROM gone",
          "CALL bump(#)",
          "DO $$ BEGIN UPDATE t SET n = 0 WHERE id = #; RAISE NOTICE 'done'; END $$",
          "CREATE TEMP TABLE copied AS SELECT id, nextval('public.counter') FROM t",
          "SELECT count(*) FROM copied",
          "SELECT # AS x INTO TEMP copied",
          "DECLARE c CURSOR WITH HOLD FOR SELECT id FROM t ORDER BY id",
          "EXECUTE p(#)",
          "EXECUTE p(nextval('public.counter'))",
          "EXPLAIN (ANALYZE, COSTS OFF, TIMING OFF, SUMMARY OFF, BUFFERS OFF)"
              + " INSERT INTO log (body) VALUES ('#')");

  static final List<String> CONTROL =
      List.of(
          "BEGIN",
          "BEGIN ISOLATION LEVEL REPEATABLE READ",
          "COMMIT",
          "ROLLBACK",
          "SAVEPOINT plancast",
          "ROLLBACK TO SAVEPOINT plancast",
          "RELEASE SAVEPOINT plancast",
          "SET TRANSACTION ISOLATION LEVEL SERIALIZABLE",
          "SET TRANSACTION READ ONLY",
          "SET search_path = other, public",
          "SET LOCAL work_mem = '#MB'",
          "RESET search_path",
          "SHOW search_path",
          "LOCK t",
          "DROP TABLE IF EXISTS copied",
          "PREPARE p(int) AS SELECT $1 + 1",
          "FETCH 2 FROM c",
          "CLOSE ALL",
          "CREATE OR REPLACE FUNCTION f() RETURNS int BEGIN ATOMIC SELECT 1; SELECT #; END",
          "",
          "-- nothing");

  /** Each takes two integers. */
  static final List<String> PREPARED =
      List.of(
          "SELECT * FROM t WHERE id = ? AND n <> ?",
          "SELECT id FROM t WHERE ? = 0 OR id = ? ORDER BY id",
          "SELECT id, noisy(?) FROM t ORDER BY id LIMIT ?",
          "SELECT ?::int + nextval('public.counter'), ?::text, '?', '[]'::jsonb ?? 'a'",
          "UPDATE t SET n = ? * 11 WHERE id = ?",
          "UPDATE t SET n = n + 1 WHERE id = ?; SELECT n FROM t WHERE id = ?",
          "DELETE FROM t WHERE id = 10 + ? OR n = 50 + ?",
          "INSERT INTO t (id, n) VALUES (10 + ?, ?)",
          "INSERT INTO log (body, doc) VALUES (?::text, to_jsonb(?::text))");

  private Texts() {}
}

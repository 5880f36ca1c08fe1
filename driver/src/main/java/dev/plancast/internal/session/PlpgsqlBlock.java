package dev.plancast.internal.session;

/**
 * The PL/pgSQL that a {@link Probe} runs. A DO block takes no parameters and returns no rows, so
 * both pass through a setting, which the probe's rollback clears. The text sent is thus always the
 * same, and makes one entry in pg_stat_statements.
 */
public enum PlpgsqlBlock {
  /**
   * Runs each EXPLAIN of the input, and gives the plans. pg_stat_statements ignores nested
   * statements unless it tracks all, which a superuser can switch off. FOR opens a cursor, and so
   * refuses a text of several statements.
   */
  EXPLAIN_EACH(
      """
      IF pg_catalog.current_setting('is_superuser') = 'on' THEN
        PERFORM pg_catalog.set_config('pg_stat_statements.track_utility', 'off', true);
      END IF;
      FOR i IN 1 .. pg_catalog.cardinality(input) LOOP
        FOR plan IN EXECUTE input[i] LOOP
          output := output || plan;
        END LOOP;
      END LOOP;"""),

  /**
   * Takes the part of a PREPARE that follows its name, the words of an EXPLAIN, and the values. It
   * gives the generic plan, and then the type of each parameter. It prepares a statement of its
   * own, since explaining the application's would count towards the server's choice of plan. No
   * rollback undoes a PREPARE, so the block removes it whatever happens.
   */
  GENERIC_PLAN(
      """
      PERFORM pg_catalog.set_config('plan_cache_mode', 'force_generic_plan', true);
      BEGIN
        EXECUTE 'PREPARE plancast_generic' || input[1];
        EXECUTE input[2] || 'EXECUTE plancast_generic('
          || (SELECT pg_catalog.string_agg(pg_catalog.quote_nullable(v), ',' ORDER BY n)
              FROM pg_catalog.unnest(input[3:]) WITH ORDINALITY u (v, n)) || ')' INTO plan;
        output := plan || ARRAY(
          SELECT pg_catalog.format_type(t, -1)
          FROM pg_catalog.pg_prepared_statements,
            pg_catalog.unnest(parameter_types) WITH ORDINALITY u (t, n)
          WHERE name = 'plancast_generic' ORDER BY n);
        DEALLOCATE plancast_generic;
      EXCEPTION WHEN OTHERS OR query_canceled THEN
        IF EXISTS (SELECT FROM pg_catalog.pg_prepared_statements WHERE name = 'plancast_generic')
        THEN
          DEALLOCATE plancast_generic;
        END IF;
        RAISE;
      END;""");

  private final String sql;

  PlpgsqlBlock(String body) {
    this.sql =
        """
        SELECT WHERE pg_catalog.set_config('plancast.texts', (?::text[])::text, true) IS NULL;
        DO $plancast$
        DECLARE
          input text[] := pg_catalog.current_setting('plancast.texts');
          output text[] := '{}';
          plan text;
        BEGIN
        """
            + body
            + """

              PERFORM pg_catalog.set_config('plancast.texts', output::text, true);
            END $plancast$;
            SELECT pg_catalog.unnest(pg_catalog.current_setting('plancast.texts')::text[])""";
  }

  /** Returns statements whose one placeholder takes the input, and whose rows are the output. */
  String sql() {
    return sql;
  }
}

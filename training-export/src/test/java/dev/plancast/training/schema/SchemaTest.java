package dev.plancast.training.schema;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.plancast.training.TestPostgres;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SchemaTest {
  private static final String RELATIONS =
      """
      SELECT string_agg(relname, ' ' ORDER BY relname) FROM pg_class
      WHERE relnamespace = 'public'::regnamespace""";

  private final List<String> notices = new ArrayList<>();

  @TempDir Path folder;

  @Test
  void dumpLoadsWithoutItsRolesTablespacesDataOrOtherServers() throws Exception {
    String url =
        load(
            write(
                "dump.sql",
                """
                \\restrict aBc123
                SET default_with_oids = true; SET no_such_timeout = 0;
                SELECT pg_catalog.set_config('search_path', '', false);
                ALTER TABLE ONLY public.t DROP CONSTRAINT t_pkey;
                DROP TABLE public.t;
                CREATE DATABASE shop WITH LOCALE = 'xx_XX';
                \\connect shop
                CREATE SCHEMA public;
                CREATE EXTENSION IF NOT EXISTS postgis_absent WITH SCHEMA public;
                COMMENT ON EXTENSION postgis_absent IS 'it''s; absent';
                SET default_tablespace = fast;
                CREATE TABLE public.t (id int, tablespace text) TABLESPACE "Fast";
                ALTER TABLE public.t OWNER TO "App Owner";
                COPY public.t (id) FROM stdin;
                1'; not SQL
                \\.
                CREATE FUNCTION public.f(x int) RETURNS int LANGUAGE sql
                BEGIN ATOMIC SELECT CASE WHEN x > 0 THEN 1 END; END;
                CREATE RULE r AS ON DELETE TO public.t DO INSTEAD (NOTIFY a; NOTIFY b);
                ALTER TABLE ONLY public.t ADD CONSTRAINT t_pkey PRIMARY KEY (id) USING INDEX TABLESPACE fast;
                CREATE INDEX CONCURRENTLY t_f ON public.t (public.f(id)) WHERE '{}'::jsonb ? 'a';
                CREATE POLICY p ON public.t TO dump_reader USING (true);
                GRANT ALL ON TABLE public.t TO nobody_at_all;
                CREATE SUBSCRIPTION s CONNECTION 'host=127.0.0.1 port=1' PUBLICATION p;
                SELECT format('CREATE TABLE public.g%s ()', i) FROM generate_series(1, 2) i \\gexec
                \\ir parts/more.sql
                \\unrestrict aBc123
                """,
                "parts/more.sql",
                "CREATE\u00a0TABLE more ()"));
    assertThat(TestPostgres.value(url, RELATIONS)).isEqualTo("g1 g2 more t t_f t_pkey");
    assertThat(notices)
        .satisfiesExactly(
            roles -> assertThat(roles).endsWith(": dump_reader"),
            extensions -> assertThat(extensions).contains("postgis_absent", "PLANCAST_POSTGRES"));
  }

  @Test
  void failureNamesItsPlaceAndTheMissingExtension() {
    assertThatThrownBy(
            () ->
                load(
                    write(
                        "s.sql",
                        "CREATE EXTENSION absent;\n-- Places\n\nCREATE TABLE t (\n  at geometry)")))
        .hasMessageContainingAll(
            "s.sql:4: CREATE TABLE t", "\"geometry\" does not exist", "lacks absent");
    assertThatThrownBy(() -> load(write("s.sql", "CREATE TABLE t (); DROP INDEX mistyped")))
        .hasMessageContaining("\"mistyped\" does not exist");
    assertThatThrownBy(() -> load(write("s.sql", "CREATE TABLE ${schema}.t ()")))
        .hasMessageContaining("Placeholders");
    assertThatThrownBy(() -> load(write("s.dump", "PGDMP\0\0"))).hasMessageContaining("pg_restore");
  }

  @Test
  void flywaysVersionsComeInOrderAfterTheBaselineAndBeforeTheRepeatable() throws IOException {
    for (String name :
        "V1__a B2__base V2__b V10__e sub/V2_1__c V2.10__d U10__e R__b_view R__a_view afterMigrate"
            .split(" ")) {
      write(name + ".sql", "");
    }
    assertThat(names()).isEqualTo("B2__base V2_1__c V2.10__d V10__e R__a_view R__b_view");
    assertThat(notices).singleElement().asString().contains("afterMigrate.sql");
    write("V10.0__again.sql", "");
    assertThatThrownBy(this::names).hasMessageContaining("same version");
  }

  @Test
  void otherMigrationsComeByNumberWithoutTheirUndoing() throws Exception {
    write(
        "10_c.up.sql", "ALTER TABLE b RENAME TO c",
        "10_c.down.sql", "DROP TABLE c",
        "9_b.sql",
            "-- migrate:up\nBEGIN; LOCK a; ALTER TABLE a RENAME TO b; COMMIT;\n-- migrate:down\nDROP TABLE b;",
        "001_a/migration.sql", "CREATE TABLE a (); SET search_path = nowhere");
    assertThat(TestPostgres.value(load(folder), RELATIONS)).isEqualTo("c");
  }

  @Test
  void schemaThatIsReadFromADatabaseReadsTheSameFromItsCopy() throws SQLException {
    SchemaDdl original =
        read(
            TestPostgres.newDatabase(
                """
                CREATE SCHEMA "Odd One"; CREATE EXTENSION citext SCHEMA "Odd One"; CREATE EXTENSION btree_gist;
                CREATE TYPE mood AS ENUM ('it''s', 'b'); CREATE TYPE pair AS (a mood, b text COLLATE "C");
                CREATE TYPE span AS RANGE (subtype = float8); CREATE DOMAIN code AS varchar(3);
                CREATE TABLE "Odd One".p (id serial PRIMARY KEY, n "Odd One".citext UNIQUE, c code, s span, v pair,
                  twice int GENERATED ALWAYS AS (id * 2) STORED, CHECK (id > 0), EXCLUDE USING gist (id WITH =, s WITH &&));
                CREATE TABLE heir (extra int GENERATED ALWAYS AS IDENTITY) INHERITS ("Odd One".p);
                CREATE FUNCTION rows_of_p() RETURNS SETOF "Odd One".p LANGUAGE sql AS 'SELECT * FROM "Odd One".p';
                CREATE VIEW v WITH (security_barrier) AS SELECT * FROM rows_of_p();
                CREATE MATERIALIZED VIEW m AS SELECT id FROM v; CREATE UNIQUE INDEX ON m (id);
                CREATE TABLE e (p int REFERENCES "Odd One".p ON DELETE CASCADE, y int, PRIMARY KEY (y, p)) PARTITION BY RANGE (y);
                CREATE TABLE e1 PARTITION OF e FOR VALUES FROM (1) TO (9) PARTITION BY HASH (p);
                CREATE TABLE e11 PARTITION OF e1 FOR VALUES WITH (MODULUS 1, REMAINDER 0);
                CREATE INDEX ON e (p); CREATE INDEX own ON e11 ((p + y)) WHERE p > 0; CREATE STATISTICS st ON p, y FROM e11;
                CREATE AGGREGATE total(int) (sfunc = int4pl, stype = int, initcond = '0');
                CREATE OPERATOR === (function = int4eq, leftarg = int, rightarg = int);
                CREATE CAST (varchar AS mood) WITH INOUT AS IMPLICIT;
                CREATE FUNCTION t() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RETURN NEW; END';
                CREATE TRIGGER t AFTER INSERT ON e FOR EACH ROW EXECUTE FUNCTION t()"""));
    String url = load(List.of(original));
    assertThat(notices).isEmpty();
    assertThat(read(url).statements()).containsExactlyInAnyOrderElementsOf(original.statements());
    assertThat(TestPostgres.value(url, RELATIONS))
        .isEqualTo(
            "e e1 e11 e11_p_idx e11_pkey e1_p_idx e1_pkey e_p_idx e_pkey heir heir_extra_seq m m_id_idx own pair v");
    assertThat(TestPostgres.value(url, "SELECT total(id) FROM v WHERE id === 1")).isEqualTo("0");
  }

  private String names() {
    return String.join(
        " ",
        MigrationFolder.scripts(folder, notices::add).stream()
            .map(file -> file.getFileName().toString().replace(".sql", ""))
            .toList());
  }

  /** Takes names and texts in turn, and returns the first file. */
  private Path write(String... files) throws IOException {
    for (int i = 0; i < files.length; i += 2) {
      Files.createDirectories(folder.resolve(files[i]).getParent());
      Files.writeString(folder.resolve(files[i]), files[i + 1]);
    }
    return folder.resolve(files[0]);
  }

  private static SchemaDdl read(String url) throws SQLException {
    try (Connection connection = DriverManager.getConnection(url)) {
      return SchemaDdl.of(connection, "test");
    }
  }

  private String load(Path source) throws SQLException {
    return load(SchemaDdl.of(source, notices::add));
  }

  private String load(List<SchemaDdl> schema) throws SQLException {
    String url = TestPostgres.newDatabase();
    try (Connection connection = DriverManager.getConnection(url)) {
      SchemaLoader.load(schema, connection, UnaryOperator.identity(), notices::add);
    }
    return url;
  }
}

package dev.plancast.training.sample;

import dev.plancast.training.TestPostgres;

/** A database with everything that makes a real one awkward, which tests share and never change. */
public final class AwkwardDatabase {

  /** Every value of the columns named "secret" starts with this. */
  public static final String SECRET = "Zq9hush";

  public static final String OWNER_URL =
      TestPostgres.newDatabase(
          """
          CREATE ROLE clerk LOGIN;
          CREATE SCHEMA "Vertrieb Süd";
          CREATE SCHEMA vault;
          CREATE TYPE "Vertrieb Süd".state AS ENUM ('new', 'it''s done');
          CREATE DOMAIN code AS varchar(8);
          CREATE DOMAIN region AS code NOT NULL;
          CREATE COLLATION loose (provider = icu, locale = 'und-u-ks-level1', deterministic = false);

          CREATE TABLE people (id int PRIMARY KEY, dropped int, name text, secret text UNIQUE,
            region region, token uuid, tags text[], profile jsonb, nick text COLLATE loose,
            state "Vertrieb Süd".state, salary numeric);
          ALTER TABLE people DROP dropped;
          INSERT INTO people
          SELECT i, 'Person ' || i % 70, 'Zq9hush' || i, 'R' || i % 5, md5(i::text)::uuid, '{a}', '{}',
            'nick', (enum_range(NULL::"Vertrieb Süd".state))[1 + i % 2], i
          FROM generate_series(1, 300) i;
          CREATE UNIQUE INDEX people_some ON people (region) WHERE id < 3;
          CREATE UNIQUE INDEX people_mixed ON people (name, lower(secret), id);
          CREATE UNIQUE INDEX people_covering ON people (token) INCLUDE (name);

          CREATE TABLE "Vertrieb Süd".people ("select" int PRIMARY KEY, "名前" text);
          INSERT INTO "Vertrieb Süd".people SELECT i, '山田' || i % 9 FROM generate_series(1, 40) i;
          CREATE TABLE "a.b""; DROP TABLE people; --?" ("x?"" %s $1" int REFERENCES people, sample text);
          INSERT INTO "a.b""; DROP TABLE people; --?" SELECT i, 'a''b\\' FROM generate_series(1, 20) i;

          CREATE TABLE visits (person int REFERENCES people, secret text REFERENCES people (secret),
            day date) PARTITION BY RANGE (day);
          CREATE TABLE vault.visits_2023 PARTITION OF visits FOR VALUES FROM (MINVALUE) TO ('2024-01-01');
          CREATE TABLE visits_later PARTITION OF visits DEFAULT PARTITION BY HASH (person);
          CREATE TABLE visits_even PARTITION OF visits_later FOR VALUES WITH (MODULUS 2, REMAINDER 0);
          CREATE TABLE visits_odd PARTITION OF visits_later FOR VALUES WITH (MODULUS 2, REMAINDER 1);
          INSERT INTO visits
          SELECT 1 + i % 300, 'Zq9hush' || 1 + i % 300, DATE '2023-12-31' + i % 4 FROM generate_series(1, 1000) i;
          CREATE TABLE no_partitions (n int) PARTITION BY LIST (n);

          CREATE TABLE animals (legs int, secret text);
          CREATE TABLE birds (wings int) INHERITS (animals);
          INSERT INTO animals VALUES (4, 'Zq9hush cat');
          INSERT INTO birds VALUES (2, 'Zq9hush hen', 2), (2, 'Zq9hush owl', 2);

          CREATE VIEW recent AS SELECT person, day FROM visits WHERE day > '2024-01-01';
          CREATE MATERIALIZED VIEW totals AS SELECT person, count(*) FROM visits GROUP BY 1;
          CREATE MATERIALIZED VIEW unfilled AS SELECT 1 AS n WITH NO DATA;
          CREATE TABLE empty (id int PRIMARY KEY, note text);
          CREATE TABLE no_columns ();
          CREATE TABLE tenants (tenant int, plan text);
          INSERT INTO tenants SELECT i % 3, 'gold' FROM generate_series(1, 90) i;
          ALTER TABLE tenants ENABLE ROW LEVEL SECURITY;
          CREATE POLICY own ON tenants USING (tenant = 1);
          CREATE TABLE forbidden (person int REFERENCES people);
          CREATE TABLE vault.keys (n int);
          ANALYZE;
          CREATE TABLE fresh WITH (autovacuum_enabled = off) AS SELECT generate_series(1, 500) AS n;

          GRANT USAGE ON SCHEMA "Vertrieb Süd" TO clerk;
          GRANT SELECT ON "Vertrieb Süd".people, "a.b""; DROP TABLE people; --?", visits, no_partitions,
            animals, birds, recent, totals, unfilled, empty, no_columns, tenants, fresh, vault.keys TO clerk;
          GRANT SELECT (id, name, secret, region, token, tags, profile, nick, state) ON people TO clerk;
          """);

  /** A role that can't read everything. */
  public static final String CLERK_URL = OWNER_URL.replace("user=postgres", "user=clerk");

  static final String ODD_NAME = "a.b\"; DROP TABLE people; --?";

  private AwkwardDatabase() {}
}

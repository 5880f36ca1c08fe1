package dev.plancast.training.copy;

import dev.plancast.internal.file.ModelContents;
import dev.plancast.internal.file.ModelFile;
import dev.plancast.internal.sample.Snapshot;
import dev.plancast.training.Library;
import dev.plancast.training.TestPostgres;
import dev.plancast.training.fit.Shop;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** A multi-tenant database with one large tenant, and a model of it. Tests never change them. */
public final class Production {
  public static final String SCHEMA =
      """
      CREATE EXTENSION pg_trgm;
      CREATE TYPE state AS ENUM ('open', 'closed');
      CREATE DOMAIN quantity AS integer CHECK (VALUE >= 0);
      CREATE TABLE tenant (id int PRIMARY KEY, key uuid UNIQUE, email text);
      CREATE TABLE task (id bigint PRIMARY KEY, tenant int REFERENCES tenant,
        tenant_key uuid REFERENCES tenant (key), state state, city varchar(20), country text,
        amount quantity, tags text[], secret_token text, created timestamptz);
      CREATE INDEX task_tenant ON task (tenant);
      CREATE INDEX task_tenant_key ON task (tenant_key);
      CREATE INDEX task_created ON task (created);
      CREATE INDEX task_city ON task (lower(city));
      CREATE INDEX task_open ON task (id) WHERE state = 'open';
      CREATE STATISTICS task_place ON city, country FROM task;
      CREATE VIEW recent AS SELECT * FROM task WHERE created > now() - interval '2 days';
      CREATE TABLE event (task bigint, year int, kind int) PARTITION BY LIST (year);
      CREATE INDEX ON event (task);
      """;

  /** A dropped column gives the others numbers that no copy has. */
  static final String ROWS =
      """
      CREATE TABLE event_2024 PARTITION OF event FOR VALUES IN (2024);
      CREATE TABLE event_2025 PARTITION OF event FOR VALUES IN (2025);
      INSERT INTO tenant SELECT i, md5(i::text)::uuid, 'owner' || i || '@canary.example'
      FROM generate_series(1, 200) i;
      INSERT INTO task SELECT i, t, md5(t::text)::uuid,
        CASE WHEN i % 50 = 0 THEN 'open' ELSE 'closed' END::state, 'City' || i % 41,
        'country' || i % 41 / 8, i % 1000, ARRAY['tag' || i % 7], 'canary' || i % 3,
        now() - (28000 - i) * interval '10 minutes'
      FROM generate_series(1, 28000) i,
        LATERAL (SELECT CASE WHEN i % 5 < 3 THEN 77 ELSE 1 + i / 5 % 200 END) tenant (t);
      INSERT INTO event SELECT i, CASE WHEN i <= 1000 THEN 2024 ELSE 2025 END, i % 9
      FROM generate_series(1, 9000) i;
      """;

  public static final String URL = TestPostgres.newDatabase(scripts());
  public static final Path MODEL = model(URL);

  private Production() {}

  static String[] scripts() {
    return new String[] {
      SCHEMA
          .replace("tenant int REFERENCES", "gone int, tenant int REFERENCES")
          .replace("CREATE VIEW", "ALTER TABLE task DROP gone; CREATE VIEW"),
      ROWS,
      // The model must stay true, and VACUUM marks a page all-visible only once its WAL is flushed.
      "ALTER TABLE task SET (autovacuum_enabled = off)",
      "CHECKPOINT",
      "VACUUM ANALYZE"
    };
  }

  /** Writes a model with a database's samples and statistics, and another's network. */
  public static Path model(String url) {
    return model(Library.survey(url, List.of()).stored());
  }

  public static Path model(Snapshot snapshot) {
    ModelContents other = Shop.model().contents();
    try {
      Path file = Files.createTempFile("production", ".plancast");
      file.toFile().deleteOnExit();
      ModelFile.write(
          new ModelContents(
              other.manifest(), other.graph(), other.vocabulary(), snapshot, other.strings()),
          file);
      return file;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}

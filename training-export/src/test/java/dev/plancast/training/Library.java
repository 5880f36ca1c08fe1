package dev.plancast.training;

import dev.plancast.training.catalog.Selection;
import dev.plancast.training.database.Server;
import dev.plancast.training.label.Collector;
import dev.plancast.training.label.LabelLimits;
import dev.plancast.training.label.Survey;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;

/** A small database with awkward names and types, which tests share and never change. */
public final class Library {

  public static final String SCHEMA =
      """
      CREATE TYPE mood AS ENUM ('calm', 'grim');
      CREATE DOMAIN pages AS integer CHECK (VALUE > 0);
      CREATE TABLE authors (id int PRIMARY KEY, "Full ""Name\""" text, born date, token uuid,
        mood mood, alive boolean, notes json, tags text[], fee money, code char(3));
      INSERT INTO authors
      SELECT i, (ARRAY['O''Hara', 'back\\slash', '100% Zoë', 'a_b?', '$1 {x}'])[1 + i % 5] || i % 40,
        DATE '1900-01-01' + i * 90, md5(i::text)::uuid, (ARRAY['calm', 'grim'])[1 + i % 2]::mood,
        nullif(i % 3, 0) = 1, '{}', ARRAY['x'], i, 'c' || i % 7
      FROM generate_series(1, 200) i;
      CREATE TABLE books (id bigint PRIMARY KEY, author int REFERENCES authors, title varchar(40),
        length pages, rating real, price numeric(6, 2), added timestamptz, shelf point);
      INSERT INTO books
      SELECT i, 1 + i * i % 200, 'Title ' || i % 300, 1 + i % 900,
        CASE WHEN i = 7 THEN 'NaN' ELSE i % 50 / 10.0 END, i % 70 - 5.5,
        TIMESTAMPTZ '2020-01-01' + i * INTERVAL '1 hour', point(1, 1)
      FROM generate_series(1, 2000) i;
      CREATE TABLE loans (book bigint, year int, days int, span interval) PARTITION BY LIST (year);
      CREATE TABLE loans_old PARTITION OF loans FOR VALUES IN (2020);
      CREATE TABLE loans_new PARTITION OF loans DEFAULT;
      INSERT INTO loans SELECT 1 + i % 1500, 2020 + i % 3, i % 30, '1 day' FROM generate_series(1, 3000) i;
      CREATE SCHEMA "Archive";
      CREATE TABLE "Archive".books (id int, lost boolean);
      CREATE TABLE blobs (content json);
      INSERT INTO blobs VALUES ('1');
      ANALYZE;
      """;

  public static final String URL = TestPostgres.newDatabase(SCHEMA);

  /** Only this joins loans to books: there is no foreign key. */
  public static final List<String> LOG =
      List.of(
          "SELECT b.title FROM books b JOIN loans l ON l.book = b.id WHERE l.days > 20 AND b.title LIKE 'Title 1%'",
          "SELECT * FROM books b, authors a WHERE a.id = b.author AND a.born BETWEEN DATE '1910-01-01' AND '1930-01-01' LIMIT 5",
          "SELECT count(*) FROM authors WHERE mood = 'calm' AND (alive = true OR code IN ('c1', 'c2'))");

  private Library() {}

  public static Server server(String url) {
    return new Server(url, Map.of());
  }

  public static void collect(Path folder, int labels) throws InterruptedException {
    collect(URL, LOG, folder, labels);
  }

  public static void collect(String url, List<String> log, Path folder, int labels)
      throws InterruptedException {
    collect(url, log, Selection.ALL, folder, labels);
  }

  public static void collect(
      String url, List<String> log, Selection selection, Path folder, int labels)
      throws InterruptedException {
    new Collector(List.of(server(url)), survey(url, log, selection))
        .collect(
            folder, new LabelLimits(Instant.now().plusSeconds(120), labels, 1), 0, warning -> {});
  }

  public static Survey survey(String url, List<String> log) {
    return survey(url, log, Selection.ALL);
  }

  private static Survey survey(String url, List<String> log, Selection selection) {
    return Survey.take(List.of(server(url)), log, selection, 0, Instant.now().plusSeconds(600), 1);
  }
}

package dev.plancast.training.privacy;

import static org.assertj.core.api.Assertions.assertThat;

import dev.plancast.internal.cardinality.Reach;
import dev.plancast.internal.catalog.TableName;
import dev.plancast.internal.plan.Plan;
import dev.plancast.internal.plan.PlanParser;
import dev.plancast.internal.predicate.Operator;
import dev.plancast.internal.predicate.Predicate;
import dev.plancast.internal.privacy.Sensitive;
import dev.plancast.internal.sample.Digests;
import dev.plancast.internal.sample.Snapshot;
import dev.plancast.internal.sample.SnapshotCodec;
import dev.plancast.internal.text.StringDictionary;
import dev.plancast.internal.walk.PlanWalker;
import dev.plancast.training.Library;
import dev.plancast.training.TestPostgres;
import dev.plancast.training.cli.Run;
import dev.plancast.training.fit.Example;
import dev.plancast.training.fit.StringOperands;
import dev.plancast.training.label.Label;
import dev.plancast.training.label.LabelStore;
import dev.plancast.training.label.Survey;
import dev.plancast.training.text.StringEmbedding;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PrivacyTest {

  private static final String URL =
      TestPostgres.newDatabase(
          """
          CREATE TABLE users (login text PRIMARY KEY, email varchar(80) UNIQUE, "passwordHash" text,
            pin int, token_count int, public_id uuid, nickname text, role text, profile jsonb, aliases text[]);
          INSERT INTO users
          SELECT 'zqlogin' || i, 'zqmail' || i || '@example.org', 'zqhash' || i % 3, 777000 + i % 5, i % 5,
            md5(i::text)::uuid, 'nick' || i, 'role' || i % 4,
            jsonb_build_object('theme', 'dark' || i % 2, 'name', 'zqname' || i, 'city', 'city' || i,
              'auth', jsonb_build_object('api_key', 'zqkey')),
            ARRAY['zqalias' || i]
          FROM generate_series(1, 300) i;
          CREATE TABLE posts (id int PRIMARY KEY, login text REFERENCES users, reply_to text, title text, body text, words tsvector);
          INSERT INTO posts
          SELECT i, 'zqlogin' || 1 + i % 40, 'zqmail' || i % 9 || '@example.org',
            (ARRAY['Running dogs', 'The cat runs', 'Sleeping cats', NULL])[1 + i % 4] || ' zqword' || i,
            repeat('filler ', 200) || (ARRAY['otters', 'badgers', 'badger'])[1 + i % 3],
            to_tsvector('simple', 'kind' || i % 5)
          FROM generate_series(1, 900) i;
          CREATE INDEX ON users (email text_pattern_ops);
          ALTER TABLE posts ENABLE ROW LEVEL SECURITY;
          ANALYZE;
          """);

  private static final List<String> LOG =
      List.of(
          "SELECT role FROM users WHERE email = 'zqmail7@example.org'",
          "SELECT role AS \"it's\" FROM users /* zq's */ WHERE email IN ('zqmail9@example.org', 'zq''s')",
          "WITH u AS MATERIALIZED (SELECT email AS mail FROM users) SELECT * FROM u WHERE mail = 'zqmail5@example.org'",
          "SELECT role FROM users WHERE lower(email) = 'zqmail8@example.org' OR nickname LIKE 'nick1%'",
          "SELECT role FROM users WHERE \"passwordHash\" LIKE 'zqhash1%' AND pin = 777001",
          "SELECT role FROM users WHERE profile @> '{\"name\": \"zqname4\"}' OR profile ->> 'city' LIKE 'city2%'",
          "SELECT id FROM posts WHERE login IN ('zqlogin3', 'zqlogin4')",
          "SELECT id FROM posts WHERE to_tsvector('english', title) @@ to_tsquery('english', 'zqword5')",
          "SELECT id FROM posts WHERE to_tsvector('english', body) @@ to_tsquery('english', 'otter')",
          "SELECT id FROM posts WHERE words @@ to_tsquery('simple', 'kind1')");

  private static final Survey SURVEY = Library.survey(URL, LOG);
  private static final Snapshot STORED =
      SnapshotCodec.decode(SnapshotCodec.encode(SURVEY.stored()));

  @Test
  void privateTextIsInNoSampleDictionaryOrLabel(@TempDir Path folder) throws Exception {
    Library.collect(URL, LOG, folder, 250);
    LabelStore store = LabelStore.read(folder);
    String labels = Files.readString(folder.resolve("labels.jsonl"));
    String uuid = TestPostgres.value(URL, "SELECT public_id FROM users LIMIT 1");
    assertThat(labels)
        .contains("email = ", "role")
        .doesNotContainIgnoringCase("zq")
        .doesNotContain("77700", uuid);
    assertThat(text(store.snapshot()))
        .contains("nick1", "role1", "dark1", "city2")
        .doesNotContain("zq", uuid);
    StringDictionary dictionary =
        StringEmbedding.train(
            store.snapshot(),
            StringOperands.of(store.examples(), store.snapshot().catalog()),
            true,
            0);
    assertThat(knows(dictionary, "nickname", "nick1")).isTrue();
    assertThat(knows(dictionary, "email", "zqmail7@example.org")).isFalse();
    assertThat(knows(dictionary, "login", Digests.standIn("zqlogin3").replaceAll("\\D", "")))
        .isFalse();

    List<Label> all = new ArrayList<>();
    LabelStore.forEach(folder, all::add);
    Example listed =
        all.stream()
            .filter(it -> it.query().sql().contains("FROM posts WHERE login IN"))
            .findFirst()
            .orElseThrow()
            .example();
    assertThat(rows("posts", listed.plan().root().conditions().filter()))
        .contains((int) listed.plan().root().actual().orElseThrow().rows());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      quoteCharacter = '`',
      textBlock =
          """
          users # login = 'zqlogin7' OR login IN ('zqlogin8', 'nobody')
          users # public_id = 'c4ca4238-a0b9-2382-0dcc-509a6f75849b'
          users # email IS NOT NULL AND "passwordHash" IS NOT NULL AND token_count > 2
          users # nickname LIKE '%ck1%'
          users # profile @> '{"theme": "dark1"}' AND profile ? 'name' AND profile ->> 'city' LIKE 'city1%'
          posts # login <> 'zqlogin3'
          posts # to_tsvector('english', title) @@ plainto_tsquery('english', 'cats running')
          posts # to_tsvector('english', title) @@ to_tsquery('english', '(dog | sleep:*) & !cat')
          posts # NOT to_tsvector('english', coalesce(title, '') || ' ') @@ websearch_to_tsquery('english', 'run -dogs')
          posts # to_tsvector('english', body) @@ to_tsquery('english', 'badger')
          posts # words @@ to_tsquery('simple', 'kind1 | absent')
          """)
  void whatIsKeptStillFindsAsManyRowsAsPostgres(String table, String condition) {
    String count = TestPostgres.value(URL, "SELECT count(*) FROM " + table + " WHERE " + condition);
    assertThat(rows(table, planned(table, condition))).contains(Integer.valueOf(count));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      quoteCharacter = '`',
      textBlock =
          """
          users # email = 'zqmail7@example.org'
          users # "passwordHash" = 'zqhash1'
          users # pin = 777001
          users # login LIKE 'zq%'
          users # login > 'a'
          users # profile ->> 'name' = 'zqname4'
          users # profile @> '{"auth": {"api_key": "zqkey"}}'
          users # aliases @> '{zqalias1}'
          posts # reply_to = 'zqmail1@example.org'
          posts # to_tsvector('english', title) @@ to_tsquery('english', 'zqword5')
          posts # to_tsvector('english', title) @@ phraseto_tsquery('english', 'cat runs')
          """)
  void aConditionOnWhatIsLeftOutIsLeftToThePlanner(String table, String condition) {
    assertThat(rows(table, planned(table, condition))).isEmpty();
  }

  @Test
  void stringsInEveryKindOfQuotesAreTakenOut() {
    String sql =
        "SELECT role FROM users WHERE role = 'role1' AND email IN ($a$zq'1$a$, E'zq\\'2', 'zq3') -- zq";
    assertThat(
            new Redaction(
                    new KeptValues(STORED), TestPostgres.value(URL, "EXPLAIN (FORMAT JSON) " + sql))
                .sql(sql))
        .contains("role = 'role1' AND email IN (")
        .doesNotContain("zq");
  }

  @Test
  void joinKeysKeepTheirIdentity() {
    assertThat(
            estimate("users u JOIN posts p USING (login) WHERE u.role = 'role1' AND p.id <= 400"))
        .isEqualTo(100);
  }

  @Test
  void aJoinOfKeptTextWithHiddenTextIsNotCountedAsEmpty() {
    assertThat(estimate("users u JOIN posts p ON p.reply_to = u.nickname")).isGreaterThan(1);
  }

  @Test
  void trainingSaysWhatItLeftOutAndThatItSawPastRowSecurity() {
    assertThat(String.join("\n", SURVEY.notices()))
        .contains(
            "--keep-column", "row-level security of public.posts", "users.profile.auth.api_key")
        .containsPattern("contact details: .*users.email")
        .containsPattern("named like secrets: users.passwordHash, users.pin\\b")
        .contains("joined to such columns: posts.login")
        .doesNotContain("nickname", "token_count");
  }

  @Test
  void theFlagBringsAColumnBackAndAMistypedOneIsAnError(@TempDir Path folder) {
    Run run =
        Run.plancast(
            "collect",
            "--url",
            URL,
            "--keep-column",
            "users.email",
            "--minutes",
            0.01,
            "--out",
            folder);
    assertThat(text(LabelStore.read(folder).snapshot()))
        .as(run.err())
        .contains("zqmail77@")
        .doesNotContain("zqhash");
    assertThat(
            Run.plancast("collect", "--url", URL, "--keep-column", "emial", "--out", folder).err())
        .contains("no column", "emial");
  }

  @ParameterizedTest
  @CsvSource({
    "password_digest, true",
    "APIKey, true",
    "resetToken, true",
    "encryptedpassword, true",
    "card_number, true",
    "secretary, false",
    "passenger, false",
    "shipping, false",
    "hashtag, false",
    "key, false"
  })
  void secretsAreKnownByTheirNames(String name, boolean secret) {
    assertThat(Sensitive.namesSecret(name)).isEqualTo(secret);
  }

  private static boolean knows(StringDictionary dictionary, String column, String value) {
    float[] vector = new float[dictionary.width()];
    dictionary.encode("users." + column, Operator.EQUAL, value, vector, 0);
    return vector[vector.length - 1] > 0;
  }

  private static double estimate(String from) {
    return new PlanWalker(STORED, Reach.JOINS).rows(plan("SELECT 1 FROM " + from)).rows();
  }

  private static Plan plan(String sql) {
    return PlanParser.parse(
        TestPostgres.value(
            URL + "&options=-c%20enable_indexscan=off%20-c%20enable_bitmapscan=off",
            "EXPLAIN (FORMAT JSON) " + sql));
  }

  private static Predicate planned(String table, String condition) {
    return plan("SELECT * FROM " + table + " WHERE " + condition).root().conditions().filter();
  }

  private static Optional<Integer> rows(String table, Predicate condition) {
    return STORED
        .sample(new TableName("public", table))
        .orElseThrow()
        .matches(condition)
        .map(bits -> BitSet.valueOf(bits).cardinality());
  }

  private static String text(Snapshot snapshot) {
    return SnapshotCodec.encode(snapshot).values().stream()
        .map(bytes -> new String(bytes, StandardCharsets.UTF_8))
        .collect(Collectors.joining());
  }
}

package dev.plancast.training.privacy;

import static dev.plancast.training.cli.Run.plancast;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.plancast.StatementTable;
import dev.plancast.internal.catalog.TableName;
import dev.plancast.internal.file.ModelFile;
import dev.plancast.internal.observe.record.Recorder;
import dev.plancast.internal.predicate.PredicateParser;
import dev.plancast.internal.sample.TableSample;
import dev.plancast.internal.text.StringDictionary;
import dev.plancast.training.Library;
import dev.plancast.training.TestPostgres;
import dev.plancast.training.cli.Run;
import dev.plancast.training.copy.PlanningCopy;
import dev.plancast.training.workload.WorkloadFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;
import java.util.logging.Handler;
import java.util.logging.Level;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import java.util.logging.SimpleFormatter;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Plants strings in private columns and in every clause of a log, runs every command, and searches
 * all that comes out. Each canary has {@code leak} in it, and each secret number {@code 4242424}.
 * None is compared with a column such as {@code status}, whose words a recording keeps.
 */
class CanaryTest {

  private static final Pattern CANARY = Pattern.compile("(?i).{0,60}(leak|4242424).{0,30}");

  private static final String SCHEMA =
      """
      CREATE TABLE users (id int PRIMARY KEY, email text UNIQUE, password_hash text, login varchar(30) UNIQUE,
        card_pin int, country text, note text, remark text, profile jsonb, tags text[], settings text);
      INSERT INTO users SELECT i, 'leak' || i || '@example.com', 'leakhash' || i % 3, 'leaklogin' || i,
        42424240 + i % 5, 'c' || i % 4,
        CASE WHEN i % 100 = 0 THEN 'write to leak.' || i || '@leak.org soon' ELSE 'note ' || i % 50 END,
        CASE WHEN i % 4 = 0 THEN 'see ?to=leak' || i || '%40example.com' ELSE 'remark ' || i END,
        jsonb_build_object('name', 'leakname' || i, 'api_key', 'leakkey', 'theme', 'dark',
          'about', CASE WHEN i = 7 THEN E'mail\\nleak@example.com' ELSE 'about ' || i % 30 END),
        ARRAY['tag' || i % 30, CASE WHEN i = 9 THEN 'leaktag@example.com' ELSE 'x' END], 'on'
      FROM generate_series(1, 400) i;
      CREATE TABLE orders (id int PRIMARY KEY, user_id int REFERENCES users, status text, voucher text);
      INSERT INTO orders SELECT i, 1 + i % 400, 's' || i % 3, 'leakvoucher' || i FROM generate_series(1, 900) i;
      CREATE INDEX ON users (email text_pattern_ops);
      CREATE VIEW staff AS SELECT * FROM users WHERE login IN ('leakview', 'leaklogin2');
      ANALYZE;
      """;

  private static final List<String> LOG =
      List.of(
          "SELECT 'leakoutput', id FROM users WHERE note = 'leakabsent' /* leakcomment */",
          "SELECT id FROM users WHERE note IN ('note 1', 'leaklist') AND note > 'note leakrange'",
          "SELECT id FROM users WHERE note LIKE '%soon%' OR note ILIKE '%leak.100@leak.org%' OR remark LIKE 'leak%'",
          "SELECT id FROM users WHERE note ~ '^(note|leakregex)\\d' OR note SIMILAR TO '%(leak|leaks)%'",
          "SELECT id FROM users WHERE coalesce(note, 'leakdefault') = 'leakdefault' OR $a$leakdollar$a$ = login",
          "SELECT id FROM users WHERE profile @> '{\"leakfield\": [\"leakvalue\"], \"pin\": 42424241}' OR profile ->> 'name' = E'leak\\'s'",
          "SELECT id FROM users WHERE tags && '{leakelement,x}' OR to_tsvector('english', note) @@ plainto_tsquery('english', 'leakword')",
          "SELECT CASE WHEN card_pin = 42424242 THEN 'leakthen' ELSE 'leakelse' END FROM users WHERE card_pin IN (42424243, 42424244) GROUP BY 1",
          "SELECT 1 FROM users u JOIN orders o ON o.id + 0 = u.card_pin WHERE u.card_pin = 42424241",
          "SELECT country FROM users GROUP BY country HAVING max(login) <> 'leakhaving'",
          "SELECT rank() OVER (PARTITION BY login = 'leakwindow' ORDER BY id) FROM users",
          "WITH u AS MATERIALIZED (SELECT login AS who FROM users) SELECT * FROM u WHERE who = 'leakcte' UNION SELECT 'leakunion'",
          "SELECT * FROM staff WHERE login = ANY ('{leaklogin2,leakany}') OR email BETWEEN 'leak1' AND 'leak2'",
          "SELECT * FROM orders WHERE voucher = 'leakvoucher7' AND id IN (SELECT length(U&'leak\\0041'))",
          "SELECT settings FROM users u WHERE u.settings = 'leakunparsed'",
          "UPDATE users SET password_hash = 'leakset', card_pin = 42424245 WHERE login = 'leakwhere' RETURNING 'leakreturned'",
          "INSERT INTO orders VALUES (42424246, 1, 'leakstatus', 'leakinserted') ON CONFLICT (id) DO UPDATE SET voucher = 'leakconflict'",
          "INSERT INTO orders SELECT 42424247, id, 'leakselected', login FROM users WHERE id = 1",
          "DELETE FROM orders WHERE voucher = 'leakdeleted'");

  private static final List<String> FAILING =
      List.of(
          "SELECT * FROM users WHERE id = 'leakinteger'",
          "SELECT * FROM users WHERE login 'leaksyntax' 'leaksyntax'",
          "SELECT login::int FROM users",
          "SELECT random(), 'leakvolatile' FROM users",
          "SELECT id FROM users WHERE email = $1 AND login = $2 AND card_pin = $3");

  private final String url = TestPostgres.newDatabase(SCHEMA);
  private final StringBuffer messages = new StringBuffer();

  @TempDir Path inputs;
  @TempDir Path outputs;

  @Test
  void noCommandFileOrLogLineHoldsACanary() throws Exception {
    List<String> log = new ArrayList<>(LOG);
    WorkloadFile.read(
        Path.of("src/test/resources/cases/workload-private-literals.sql"), log::add, notice -> {});
    Path workload =
        Files.writeString(
            inputs.resolve("log.sql"),
            String.join(";\n", log) + ";\n" + String.join(";\n", FAILING));
    Path labels = outputs.resolve("labels");
    Path model = outputs.resolve("shop.plancast");

    // This labels every statement however busy the machine is, which a few seconds might not.
    Library.collect(url, log, labels, 300);
    messages.append(
        plancast(
            "collect", "--url", url, "--workload", workload, "--minutes", 0.03, "--out", labels));
    run("train", "--from", labels, "--set", "strings=rules", "--minutes", 0.03, "--out", model);
    run("inspect", model);
    run(
        "evaluate",
        "--model",
        model,
        "--url",
        url,
        "--workload",
        workload,
        "--report",
        outputs.resolve("report.html"));
    runThroughTheDriver(log, model);
    // Its answers name each statement as it was given, so only the values that it fills in are new.
    Run estimate =
        plancast(
            "estimate",
            "--model",
            model,
            "--url",
            url,
            "--workload",
            workload,
            "--max-millis",
            0,
            "--tree");
    messages.append(estimate.err());
    run("estimate", "--model", model, "--url", url, "--format", "jsonl", FAILING.get(4));
    if (PlanningCopy.isSupported()) {
      Run check =
          plancast(
              "check",
              "--model=" + model,
              "--schema=" + url,
              "--workload=" + workload,
              "--max-millis=0",
              "--report=" + outputs.resolve("check.md"),
              "--report=" + outputs.resolve("check.sarif"));
      assertThat(check.out()).contains("Too slow");
      messages.append(check);
      Run advise =
          plancast("advise", "--model=" + model, "--schema=" + url, "--workload=" + workload);
      assertThat(advise.err()).contains("can't be estimated");
      messages.append(advise);
    }
    Files.copy(model, outputs.resolve("before-refresh.plancast"));
    TestPostgres.execute(
        url,
        "UPDATE orders SET voucher = 'leakshared'",
        "UPDATE users SET profile = profile || '{\"name\": \"leakshared\"}'");
    run("refresh", model, "--url", url);

    assertThat(canaries(messages.toString())).isEmpty();
    assertThat(messages).contains("would take", "Skipped (", "E-mail addresses are taken out");
    Map<String, String> files = contents(outputs);
    files.forEach((name, text) -> assertThat(canaries(text)).as(name).isEmpty());
    assertThat(files.get("labels.jsonl"))
        .contains("FILTER (WHERE email = ", "'c1'", "%soon%", "FROM staff");
    assertThat(files.get("recording.jsonl"))
        .contains("INSERT INTO orders VALUES ($1", "country = 'c1'");
    assertThat(files.get("shop.plancast")).contains("write to ", "dark", "about 1", "tag1");
  }

  /** That release kept the addresses inside text, in the samples and in the dictionary. */
  @Test
  void refreshCleansAModelThatTheReleaseBeforeStored() throws IOException {
    Path model =
        Files.copy(
            Path.of("src/test/resources/formats/model-with-addresses.plancast"),
            outputs.resolve("old.plancast"));
    assertThat(canaries(contents(outputs).get("old.plancast"))).isNotEmpty();
    assertThat(dictionary(model)).anyMatch(text -> text.contains("leak"));

    run("refresh", model, "--url", url);

    assertThat(canaries(contents(outputs).get("old.plancast"))).isEmpty();
    assertThat(dictionary(model)).contains("note 1", "c1").noneMatch(text -> text.contains("leak"));
  }

  @Test
  void aConditionOnAnAddressThatWasTakenOutIsLeftToThePlanner() {
    TableSample users =
        Library.survey(url, List.of())
            .stored()
            .sample(new TableName("public", "users"))
            .orElseThrow();

    assertThat(users.matches(PredicateParser.parse("(note ~~ '%@leak.org%'::text)"))).isEmpty();
    assertThat(
            users.matches(
                PredicateParser.parse("(note = 'write to leak.100@leak.org soon'::text)")))
        .isEmpty();
    assertThat(
            users
                .matches(PredicateParser.parse("(note ~~ 'write%soon'::text)"))
                .map(bits -> BitSet.valueOf(bits).cardinality()))
        .contains(4);
  }

  @Test
  void statisticsMayHoldOnlyWhatTheSamplesMay() {
    KeptValues kept = new KeptValues(Library.survey(url, List.of()).stored());
    TableName users = new TableName("public", "users");

    assertThat(Map.of("id", "5", "country", "c9", "tags", "{tag1,x}"))
        .allSatisfy((column, value) -> assertThat(kept.keeps(users, column, value)).isTrue());
    assertThat(
            Map.of(
                "email",
                "x",
                "card_pin",
                "1",
                "note",
                "to a@b.org",
                "profile",
                "{\"name\": \"x\"}",
                "absent",
                "1"))
        .allSatisfy((column, value) -> assertThat(kept.keeps(users, column, value)).isFalse());
  }

  private void run(Object... arguments) {
    Run run = plancast(arguments);
    assertThat(run.status()).as(run.err()).isZero();
    messages.append(run.out()).append(run.err());
  }

  private void runThroughTheDriver(List<String> log, Path model) throws Exception {
    Properties options = new Properties();
    options.setProperty("plancast.model", model.toString());
    options.setProperty("plancast.record", outputs.resolve("recording.jsonl").toString());
    options.setProperty("plancast.monitor", "true");
    options.setProperty("plancast.warnMillis", "0");
    options.setProperty("plancast.logMillis", "0");
    Logger logger = Logger.getLogger("dev.plancast");
    Handler handler = new LogLines();
    Level level = logger.getLevel();
    logger.setLevel(Level.ALL);
    logger.addHandler(handler);
    int before = messages.length();
    try (Connection connection =
            DriverManager.getConnection(url.replace("jdbc:", "jdbc:plancast:"), options);
        Statement statement = connection.createStatement()) {
      connection.setAutoCommit(false);
      for (String sql : log) {
        statement.execute(sql);
        messages.append(statement.getWarnings());
      }

      assertThat(Recorder.WORKER.await(Duration.ofMinutes(1))).isTrue();
      messages.append(StatementTable.get().page());
    } finally {
      logger.removeHandler(handler);
      logger.setLevel(level);
    }
    assertThat(messages.substring(before))
        .containsPattern("Estimated .* FROM staff")
        .contains("<html");
  }

  private final class LogLines extends Handler {
    @Override
    public void publish(LogRecord record) {
      messages.append(new SimpleFormatter().format(record));
    }

    @Override
    public void flush() {}

    @Override
    public void close() {}
  }

  private static List<String> canaries(String text) {
    return CANARY.matcher(text).results().map(MatchResult::group).limit(10).toList();
  }

  /**
   * Returns each file's text by its name, with its entries unpacked and its dictionary spelt out.
   */
  private static Map<String, String> contents(Path folder) throws IOException {
    Map<String, String> contents = new TreeMap<>();
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        StringBuilder text = new StringBuilder();
        try (ZipInputStream zip = new ZipInputStream(Files.newInputStream(file))) {
          for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
            // The network's weights are random bytes, which may spell anything.
            text.append(
                entry.getName().endsWith(".onnx")
                    ? ""
                    : new String(zip.readAllBytes(), ISO_8859_1));
          }
        }
        String name = file.getFileName().toString();
        text.append(name.endsWith(".plancast") ? dictionary(file).toString() : "");
        contents.put(name, text.isEmpty() ? Files.readString(file, ISO_8859_1) : text.toString());
      }
    }
    return contents;
  }

  /** A trie doesn't store a string's characters side by side. */
  private static List<String> dictionary(Path model) {
    List<String> strings = new ArrayList<>();
    ((StringDictionary) ModelFile.read(model).strings()).filter(entry -> strings.add(entry.text()));
    return strings;
  }
}

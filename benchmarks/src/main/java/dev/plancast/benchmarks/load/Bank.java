package dev.plancast.benchmarks.load;

import dev.plancast.benchmarks.data.Checkout;
import dev.plancast.benchmarks.data.Jvm;
import dev.plancast.benchmarks.data.ScratchServer;
import dev.plancast.training.cli.Main;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;

/** A throwaway server with a database whose every answer can be worked out without it. */
final class Bank implements AutoCloseable {

  static final int ACCOUNTS = 2_000;

  /** Each account has one payment of each amount from 1 to this. */
  static final int PAYMENTS = 20;

  /** Each account is a branch too, with an entry for each of so many days. Branch 0 has many. */
  static final int DAYS = 24;

  static final String OWNER = "SELECT owner FROM account WHERE id = ?";
  static final String PAID =
      "SELECT sum(p.amount) FROM account a JOIN payment p ON p.account = a.id"
          + " WHERE a.owner = ? AND p.amount <= ?";

  private static final String SCHEMA =
      """
      CREATE TABLE account (id int PRIMARY KEY, owner text UNIQUE);
      INSERT INTO account SELECT i, 'owner ' || i FROM generate_series(1, %d) i;
      CREATE TABLE payment (account int REFERENCES account, amount int);
      INSERT INTO payment SELECT id, amount FROM account, generate_series(1, %d) amount ORDER BY id;
      CREATE INDEX ON payment (account);
      CREATE TABLE counter (id int PRIMARY KEY, n bigint) WITH (fillfactor = 10);
      INSERT INTO counter SELECT i, 0 FROM generate_series(0, 999) i;
      CREATE TABLE entry (branch int, day int, n int) PARTITION BY LIST (day);
      DO 'BEGIN FOR day IN 0..23 LOOP
        EXECUTE format(''CREATE TABLE entry_%%s PARTITION OF entry FOR VALUES IN (%%1$s)'', day);
      END LOOP; END';
      INSERT INTO entry SELECT id, day, id + day FROM account, generate_series(0, 23) day;
      INSERT INTO entry SELECT 0, i %% 24, i FROM generate_series(1, 20000) i;
      CREATE INDEX ON entry (branch);
      CREATE VIEW own_entry AS SELECT * FROM entry WHERE branch = current_setting('app.branch')::int;
      ANALYZE"""
          .formatted(ACCOUNTS, PAYMENTS);

  private final ScratchServer server = new ScratchServer(Map.of());

  Bank() throws IOException, SQLException {
    server.execute("postgres", SCHEMA);
  }

  String plainUrl() {
    return server.url("postgres");
  }

  /** Returns plancast's URL, with the built-in model or with one of this database. */
  String url(boolean builtin) throws IOException, InterruptedException {
    return plainUrl().replace("jdbc:", "jdbc:plancast:")
        + "&plancast.model="
        + (builtin ? "" : model());
  }

  /** Trains a model, unless an earlier run did. */
  private Path model() throws IOException, InterruptedException {
    Path work = Files.createDirectories(Checkout.root().resolve("benchmarks/target/work"));
    Path model = work.resolve("bank.plancast").toAbsolutePath();
    if (!Files.exists(model)) {
      List<String> train =
          List.of(
              "-Dai.djl.offline=true",
              "-DOPT_OUT_TRACKING=true",
              "-cp",
              Jvm.CLASS_PATH,
              Main.class.getName(),
              "train",
              "--url=" + plainUrl(),
              "--minutes=1",
              "--out=" + model);
      Checkout.run(Jvm.tool("java", train));
    }
    return model;
  }

  @Override
  public void close() throws IOException {
    server.close();
  }
}

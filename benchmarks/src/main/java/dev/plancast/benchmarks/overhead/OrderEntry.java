package dev.plancast.benchmarks.overhead;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.SplittableRandom;

/**
 * A wholesaler's five transactions in the manner of TPC-C, with about 30 model-written statements
 * on two warehouses. It is no audited TPC-C. For one turn on one thread.
 */
final class OrderEntry {
  static final int TRANSACTIONS_A_TURN = 25;

  private static final int WAREHOUSES = 2;
  private static final int DISTRICTS = 10;
  private static final int CUSTOMERS = 3_000;
  private static final int ITEMS = 100_000;
  private static final int NAMES = 1_000;

  static final String SCRIPT =
      """
      CREATE TABLE warehouse (w int PRIMARY KEY, name text, tax numeric, ytd numeric);
      CREATE TABLE district (w int REFERENCES warehouse, d int, name text, tax numeric, ytd numeric,
        next_order int, PRIMARY KEY (w, d));
      CREATE TABLE customer (w int, d int, c int, first text, last text, credit text, discount numeric,
        balance numeric, payments int, deliveries int, data text, PRIMARY KEY (w, d, c));
      CREATE TABLE history (w int, d int, c int, at timestamptz, amount numeric);
      CREATE TABLE item (i int PRIMARY KEY, name text, price numeric);
      CREATE TABLE stock (w int, i int, quantity int, ytd int, data text, PRIMARY KEY (w, i));
      CREATE TABLE orders (w int, d int, o int, c int, entered timestamptz, carrier int, lines int,
        PRIMARY KEY (w, d, o));
      CREATE TABLE new_order (w int, d int, o int, PRIMARY KEY (w, d, o));
      CREATE TABLE order_line (w int, d int, o int, n int, i int, delivered timestamptz, quantity int,
        amount numeric, PRIMARY KEY (w, d, o, n));
      INSERT INTO warehouse SELECT w, 'w' || w, 0.1, 0 FROM generate_series(1, 2) w;
      INSERT INTO district SELECT w, d, 'd' || d, 0.05, 0, 3001 FROM warehouse, generate_series(1, 10) d;
      INSERT INTO customer SELECT w, d, c, 'first' || c, 'last' || c % 1000,
        CASE WHEN c % 10 = 0 THEN 'BC' ELSE 'GC' END, 0.1, 0, 0, 0, repeat('x', 300)
        FROM district, generate_series(1, 3000) c ORDER BY 1, 2, 3;
      INSERT INTO item SELECT i, 'item ' || i, 1 + i % 100 FROM generate_series(1, 100000) i;
      INSERT INTO stock SELECT w, i, 10 + i % 91, 0, repeat('x', 250) FROM warehouse, item ORDER BY 1, 2;
      INSERT INTO orders SELECT w, d, c, 1 + c * 7 % 3000, now(), CASE WHEN c <= 2100 THEN 1 END, 5 + c % 11
        FROM customer;
      INSERT INTO new_order SELECT w, d, o FROM orders WHERE carrier IS NULL;
      INSERT INTO order_line SELECT w, d, o, n, 1 + floor(random() * 100000), NULL, 5, 10
        FROM orders, generate_series(1, lines) n;
      CREATE INDEX ON customer (w, d, last, first);
      CREATE UNIQUE INDEX ON orders (w, d, c, o);
      ALTER TABLE customer ADD FOREIGN KEY (w, d) REFERENCES district;
      ALTER TABLE stock ADD FOREIGN KEY (i) REFERENCES item;
      ALTER TABLE orders ADD FOREIGN KEY (w, d, c) REFERENCES customer;
      ALTER TABLE new_order ADD FOREIGN KEY (w, d, o) REFERENCES orders;
      ALTER TABLE order_line ADD FOREIGN KEY (w, d, o) REFERENCES orders, ADD FOREIGN KEY (w, i) REFERENCES stock;
      VACUUM ANALYZE;
      """;

  private static final String OF_CUSTOMER = " WHERE w = ? AND d = ? AND c = ?";
  private static final String OF_ORDER = " WHERE w = ? AND d = ? AND o = ?";

  private final Connection connection;
  private final SplittableRandom random;
  private int warehouse;
  private int district;

  OrderEntry(Connection connection, long seed) {
    this.connection = connection;
    this.random = new SplittableRandom(seed);
  }

  /**
   * Runs 11 new orders, 11 payments and one of each other kind. Each contender sees other rows, so
   * it returns 0.
   */
  long runMix() throws SQLException {
    for (int i = 0; i < TRANSACTIONS_A_TURN; i++) {
      warehouse = 1 + random.nextInt(WAREHOUSES);
      district = 1 + random.nextInt(DISTRICTS);
      switch (i) {
        case 0 -> orderStatus();
        case 1 -> delivery();
        case 2 -> stockLevel();
        default -> {
          if (i % 2 == 0) {
            newOrder();
          } else {
            payment();
          }
        }
      }
      connection.commit();
    }
    return 0;
  }

  private void newOrder() throws SQLException {
    int customer = 1 + random.nextInt(CUSTOMERS);
    int lines = random.nextInt(5, 16);
    run(
        "SELECT c, discount, last, credit FROM customer" + OF_CUSTOMER,
        warehouse,
        district,
        customer);
    run("SELECT w, tax FROM warehouse WHERE w = ?", warehouse);
    int order =
        run(
            "SELECT next_order, tax FROM district WHERE w = ? AND d = ? FOR UPDATE",
            warehouse,
            district);
    run(
        "UPDATE district SET next_order = next_order + 1 WHERE w = ? AND d = ?",
        warehouse,
        district);
    run(
        "INSERT INTO orders VALUES (?, ?, ?, ?, now(), NULL, ?)",
        warehouse,
        district,
        order,
        customer,
        lines);
    run("INSERT INTO new_order VALUES (?, ?, ?)", warehouse, district, order);
    try (PreparedStatement line =
            connection.prepareStatement(
                "INSERT INTO order_line VALUES (?, ?, ?, ?, ?, NULL, 5, ?)");
        PreparedStatement stock =
            connection.prepareStatement(
                "UPDATE stock SET quantity = ?, ytd = ytd + ? WHERE w = ? AND i = ?")) {
      for (int n = 1; n <= lines; n++) {
        int item = 1 + random.nextInt(ITEMS);
        int price = run("SELECT price, name FROM item WHERE i = ?", item);
        int left =
            run(
                "SELECT quantity, data FROM stock WHERE w = ? AND i = ? FOR UPDATE",
                warehouse,
                item);
        bind(line, warehouse, district, order, n, item, 5 * price).addBatch();
        bind(stock, left >= 15 ? left - 5 : left + 86, 5, warehouse, item).addBatch();
      }
      line.executeBatch();
      stock.executeBatch();
    }
  }

  private void payment() throws SQLException {
    int amount = 1 + random.nextInt(5_000);
    run("UPDATE warehouse SET ytd = ytd + ? WHERE w = ?", amount, warehouse);
    run("SELECT w, name FROM warehouse WHERE w = ?", warehouse);
    run("UPDATE district SET ytd = ytd + ? WHERE w = ? AND d = ?", amount, warehouse, district);
    run("SELECT d, name FROM district WHERE w = ? AND d = ?", warehouse, district);
    int customer = customer();
    run(
        "UPDATE customer SET balance = balance - ?, payments = payments + 1" + OF_CUSTOMER,
        amount,
        warehouse,
        district,
        customer);
    if (customer % 10 == 0) {
      run(
          "UPDATE customer SET data = left(? || data, 300)" + OF_CUSTOMER,
          "paid " + amount,
          warehouse,
          district,
          customer);
    }
    run("INSERT INTO history VALUES (?, ?, ?, now(), ?)", warehouse, district, customer, amount);
  }

  private void orderStatus() throws SQLException {
    int order =
        run(
            "SELECT o, carrier, entered FROM orders" + OF_CUSTOMER + " ORDER BY o DESC LIMIT 1",
            warehouse,
            district,
            customer());
    run(
        "SELECT i, quantity, amount, delivered FROM order_line" + OF_ORDER,
        warehouse,
        district,
        order);
  }

  private void delivery() throws SQLException {
    for (int each = 1; each <= DISTRICTS; each++) {
      int order =
          run("SELECT o FROM new_order WHERE w = ? AND d = ? ORDER BY o LIMIT 1", warehouse, each);
      run("DELETE FROM new_order" + OF_ORDER, warehouse, each, order);
      int customer = run("SELECT c FROM orders" + OF_ORDER, warehouse, each, order);
      run(
          "UPDATE orders SET carrier = ?" + OF_ORDER,
          1 + random.nextInt(10),
          warehouse,
          each,
          order);
      run("UPDATE order_line SET delivered = now()" + OF_ORDER, warehouse, each, order);
      int total = run("SELECT sum(amount) FROM order_line" + OF_ORDER, warehouse, each, order);
      run(
          "UPDATE customer SET balance = balance + ?, deliveries = deliveries + 1" + OF_CUSTOMER,
          total,
          warehouse,
          each,
          customer);
    }
  }

  private void stockLevel() throws SQLException {
    int next = run("SELECT next_order FROM district WHERE w = ? AND d = ?", warehouse, district);
    run(
        "SELECT count(DISTINCT s.i) FROM order_line l, stock s"
            + " WHERE l.w = ? AND l.d = ? AND l.o < ? AND l.o >= ? AND s.w = ? AND s.i = l.i AND s.quantity < ?",
        warehouse,
        district,
        next,
        next - 20,
        warehouse,
        random.nextInt(10, 21));
  }

  /** Finds a customer by name more often than by number. */
  private int customer() throws SQLException {
    return random.nextInt(10) < 6
        ? run(
            "SELECT c, first, balance FROM customer WHERE w = ? AND d = ? AND last = ? ORDER BY first",
            warehouse,
            district,
            "last" + random.nextInt(NAMES))
        : run(
            "SELECT c, first, last, balance FROM customer" + OF_CUSTOMER,
            warehouse,
            district,
            1 + random.nextInt(CUSTOMERS));
  }

  /** Returns the first value of the last row, or 0. */
  private int run(String sql, Object... values) throws SQLException {
    try (PreparedStatement statement = bind(connection.prepareStatement(sql), values)) {
      int value = 0;
      if (statement.execute()) {
        for (ResultSet rows = statement.getResultSet(); rows.next(); ) {
          value = rows.getInt(1);
        }
      }
      return value;
    }
  }

  private static PreparedStatement bind(PreparedStatement statement, Object... values)
      throws SQLException {
    for (int i = 0; i < values.length; i++) {
      statement.setObject(i + 1, values[i]);
    }
    return statement;
  }
}

package dev.plancast.training.demo;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What the shop's application has run, and what it runs next. */
public final class DemoQueries {

  /** A query that the log lacks. */
  record Question(String title, String sql) {}

  private static final String ORDERS =
      "SELECT o.id FROM orders o JOIN customers c ON c.id = o.customer_id";
  private static final String ITEMS =
      "SELECT i.order_id FROM order_items i JOIN products p ON p.id = i.product_id";

  static final List<Question> UNSEEN =
      List.of(
          new Question("One order by its key", "SELECT * FROM orders WHERE id = 4711"),
          new Question(
              "Customers in Osaka, Japan",
              "SELECT name FROM customers WHERE country = 'Japan' AND city = 'Osaka'"),
          new Question(
              "Recent open orders",
              "SELECT id FROM orders WHERE status = 'open' AND placed > '2025-11-20'"),
          new Question(
              "Costly laptops",
              "SELECT name FROM products WHERE category = 'laptops' AND price > 700"),
          new Question("Orders of wholesalers", ORDERS + " WHERE c.segment = 'wholesale'"),
          new Question(
              "Their large orders by phone",
              ORDERS + " WHERE c.segment = 'wholesale' AND o.channel = 'phone' AND o.total > 600"),
          new Question("Sales of cables", ITEMS + " WHERE p.name LIKE 'Cable%'"),
          new Question(
              "Cheap goods sold in bulk", ITEMS + " WHERE p.price < 15 AND i.quantity > 5"),
          new Question(
              "Laptops that went to Brazil",
              ITEMS
                  + " JOIN orders o ON o.id = i.order_id JOIN customers c ON c.id = o.customer_id WHERE p.category = 'laptops' AND c.country = 'Brazil'"),
          new Question(
              "Revenue by city",
              "SELECT c.city, sum(o.total) FROM orders o JOIN customers c ON c.id = o.customer_id WHERE c.country = 'Germany' GROUP BY c.city"));

  /** Goods bought together, with the join on the order mistyped as one on the product. */
  static final String RUNAWAY =
      "SELECT count(*) FROM order_items a JOIN order_items b ON b.product_id = a.product_id";

  /** One page of a carrier's parcels. The index finds a former carrier's only at its far end. */
  static final String NEWEST_PARCELS =
      "SELECT * FROM parcels WHERE carrier = '?' ORDER BY id DESC LIMIT 20";

  static final List<String> CARRIERS = List.of("Airlift", "Coachline");

  /** No plan shows what a function does, and this one takes 20 ms for each parcel. */
  static final String TRACKING = "SELECT id, whereabouts(id) FROM parcels WHERE id <= 500";

  static final String TRACKING_FUNCTION =
      "CREATE FUNCTION whereabouts(parcel integer) RETURNS text LANGUAGE plpgsql AS 'BEGIN PERFORM pg_sleep(0.02); RETURN ''on its way''; END'";

  private DemoQueries() {}

  /** Returns the log, as a SQL script. */
  public static String log() {
    return Stream.of(
            each("SELECT * FROM orders WHERE id = ?", "17", "52000", "90210"),
            each(NEWEST_PARCELS, "Roadrunner"),
            each("SELECT * FROM orders WHERE customer_id = ?", "3", "480", "12000"),
            each(
                "SELECT name FROM customers WHERE ?",
                "country = 'Brazil' AND city = 'Recife'",
                "country = 'Germany' AND city = 'Berlin'",
                "segment = 'business'"),
            each(
                "SELECT id FROM orders WHERE ?",
                "status = 'open' AND placed > '2025-12-10'",
                "status = 'delivered' AND placed < '2024-06-01'",
                "status = 'returned' AND total > 100"),
            each(
                "SELECT name FROM products WHERE ?",
                "category = 'phones' AND price > 300",
                "category = 'books' AND price < 20"),
            each(
                ORDERS + " WHERE ?",
                "c.segment = 'business' AND o.channel = 'web'",
                "c.country = 'Japan' AND o.total > 200",
                "c.segment = 'wholesale' AND o.status = 'open'",
                "c.city = 'Austin' AND o.placed > '2025-03-01'"),
            each(
                ITEMS + " WHERE ?",
                "p.name LIKE 'Book%'",
                "p.price < 30 AND i.quantity > 2",
                "p.category = 'phones'",
                "p.price > 400 AND i.quantity = 1"),
            each(
                ITEMS + " JOIN orders o ON o.id = i.order_id WHERE ?",
                "p.category = 'cables' AND o.status = 'open'",
                "p.name LIKE 'Phone%' AND o.channel = 'app'",
                "p.price > 900 AND o.placed > '2025-01-01'"))
        .flatMap(List::stream)
        .collect(Collectors.joining(";\n", "", ";\n"));
  }

  private static List<String> each(String shape, String... fillings) {
    return Stream.of(fillings).map(filling -> shape.replace("?", filling)).toList();
  }
}

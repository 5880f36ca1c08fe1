package dev.plancast.examples.hibernate;

import dev.plancast.CostScope;
import dev.plancast.examples.shop.Customer;
import dev.plancast.examples.shop.Purchase;
import org.hibernate.Session;
import org.hibernate.SessionFactory;
import org.hibernate.jpa.HibernatePersistenceConfiguration;

/**
 * Sums a city's spending with Hibernate, once with an N+1 and once without, and shows what each
 * cost. {@code hibernate.properties} turns on the log of every statement.
 */
public final class LoggedSpending {

  static final String LAZY = "from Customer where city = :city";
  static final String FETCHED = "from Customer c join fetch c.purchases where c.city = :city";

  private LoggedSpending() {}

  /** Takes the shop's URL, such as {@code jdbc:plancast:postgresql://localhost/shop}. */
  public static void main(String... args) {
    try (SessionFactory sessions = open(args[0])) {
      for (String query : new String[] {LAZY, FETCHED}) {
        try (CostScope scope = CostScope.open()) {
          System.out.println("Oslo spent " + spending(sessions, query, "Oslo"));
          System.out.println(scope);
        }
      }
    }
  }

  static SessionFactory open(String url) {
    return new HibernatePersistenceConfiguration("shop")
        .jdbcUrl(url)
        .managedClasses(Customer.class, Purchase.class)
        .createEntityManagerFactory();
  }

  static int spending(SessionFactory sessions, String query, String city) {
    try (Session session = sessions.openSession()) {
      return session
          .createSelectionQuery(query, Customer.class)
          .setParameter("city", city)
          .getResultList()
          .stream()
          .mapToInt(Customer::spent)
          .sum();
    }
  }
}

package dev.plancast.benchmarks.overhead;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;

/** The obvious wrapper: it asks for the plan before each execute, and does nothing with it. */
final class ExplainFirst {

  private ExplainFirst() {}

  static Connection around(Connection real) {
    return proxy(
        Connection.class,
        (self, method, arguments) ->
            method.getName().equals("prepareStatement")
                ? around(
                    real.prepareStatement((String) arguments[0]),
                    real.prepareStatement("EXPLAIN (FORMAT JSON) " + arguments[0]))
                : method.invoke(real, arguments));
  }

  private static PreparedStatement around(PreparedStatement real, PreparedStatement explain) {
    return proxy(
        PreparedStatement.class,
        (self, method, arguments) -> {
          if (method.getName().startsWith("execute")) {
            try (ResultSet plan = explain.executeQuery()) {
              plan.next();
            }
          } else if (method.getName().startsWith("set") || method.getName().equals("close")) {
            method.invoke(explain, arguments);
          }
          return method.invoke(real, arguments);
        });
  }

  static <T> T proxy(Class<T> type, InvocationHandler handler) {
    ClassLoader loader = ExplainFirst.class.getClassLoader();
    return type.cast(Proxy.newProxyInstance(loader, new Class<?>[] {type}, handler));
  }
}

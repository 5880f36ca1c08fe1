package dev.plancast.benchmarks.data;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.sql.Statement;
import javax.sql.DataSource;
import org.postgresql.ds.PGSimpleDataSource;

/** Lets plancast judge statements that are then not run. */
public final class DryRun {

  private DryRun() {}

  /** plancast asks for plans on the connection beneath this one, so those still get through. */
  public static Connection around(Connection plain) {
    return proxy(
        Connection.class,
        (self, method, arguments) -> {
          Object result = method.invoke(plain, arguments);
          return result instanceof Statement real && method.getName().equals("createStatement")
              ? proxy(
                  Statement.class,
                  (statement, call, values) ->
                      call.getName().equals("execute") ? (Object) false : call.invoke(real, values))
              : result;
        });
  }

  @SuppressWarnings("serial")
  public static DataSource sourceOf(Connection plain) {
    return new PGSimpleDataSource() {
      @Override
      public Connection getConnection() {
        return around(plain);
      }
    };
  }

  private static <T> T proxy(Class<T> type, InvocationHandler handler) {
    return type.cast(
        Proxy.newProxyInstance(DryRun.class.getClassLoader(), new Class<?>[] {type}, handler));
  }
}

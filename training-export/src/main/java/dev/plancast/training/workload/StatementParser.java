package dev.plancast.training.workload;

import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import net.sf.jsqlparser.JSQLParserException;
import net.sf.jsqlparser.parser.CCJSqlParserUtil;
import net.sf.jsqlparser.statement.Statement;

/** JSqlParser with a time limit, because deep nesting can take it minutes. For one thread. */
final class StatementParser implements AutoCloseable {

  private static final long TIMEOUT_MILLIS = 3_000;

  private final ExecutorService executor =
      Executors.newCachedThreadPool(
          task -> {
            Thread thread = new Thread(task, "plancast-sql-parser");
            thread.setDaemon(true);
            return thread;
          });

  Statement parse(String sql) throws Unparsed {
    try {
      Statement statement =
          CCJSqlParserUtil.parse(sql, executor, parser -> parser.withTimeOut(TIMEOUT_MILLIS));
      if (statement == null) {
        throw new Unparsed();
      }
      return statement;
    } catch (JSQLParserException e) {
      throw new Unparsed();
    }
  }

  @Override
  public void close() {
    executor.shutdownNow();
  }

  /** A statement that the parser can't read. */
  static final class Unparsed extends Exception {
    private static final long serialVersionUID = 1L;
  }
}

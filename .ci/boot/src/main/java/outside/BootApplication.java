package outside;

import io.lettuce.core.RedisClient;
import java.sql.SQLException;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.dao.DataAccessException;
import org.springframework.jdbc.core.JdbcTemplate;

/** Has a query refused, and spends a budget that is kept in Redis. */
@SpringBootApplication
public class BootApplication {

  public static void main(String[] arguments) throws InterruptedException {
    try (ConfigurableApplicationContext context =
            SpringApplication.run(BootApplication.class, arguments);
        RedisClient redis =
            RedisClient.create(context.getEnvironment().getProperty("plancast.budget-store"))) {
      JdbcTemplate database = context.getBean(JdbcTemplate.class);
      String state = "none";
      try {
        database.execute("SELECT * FROM generate_series(1, 1000000)");
      } catch (DataAccessException e) {
        state = ((SQLException) e.getCause()).getSQLState();
      }
      var store = redis.connect().sync();
      for (int tries = 0; tries < 200 && store.dbsize() == 0; tries++) {
        database.execute("SELECT count(*) FROM generate_series(1, 20000)");
        Thread.sleep(100);
      }
      System.out.println("refused " + state + ", stored " + store.keys("plancast:*").size());
    }
  }
}

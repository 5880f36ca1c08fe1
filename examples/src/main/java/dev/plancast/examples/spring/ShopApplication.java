package dev.plancast.examples.spring;

import org.springframework.boot.ApplicationRunner;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.dao.DataAccessException;

/**
 * A Spring Boot application whose database Flyway sets up. Its code knows nothing of plancast: the
 * guard comes from {@code application.properties}.
 */
@SpringBootApplication(proxyBeanMethods = false)
public class ShopApplication {

  public static void main(String... args) {
    SpringApplication.run(ShopApplication.class, args).close();
  }

  @Bean
  ApplicationRunner report(Purchases purchases) {
    return arguments -> {
      for (String city : arguments.getNonOptionArgs()) {
        try {
          System.out.println(city + ": " + purchases.totalsIn(city).size() + " purchases");
        } catch (DataAccessException e) {
          System.out.println(city + ": " + e.getMostSpecificCause().getMessage());
        }
      }
    };
  }
}

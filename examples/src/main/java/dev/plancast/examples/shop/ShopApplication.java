package dev.plancast.examples.shop;

import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;

/**
 * A Spring Boot application with JPA, whose database Flyway sets up. It has plancast through the
 * starter and {@code application.properties} alone.
 */
@SpringBootApplication(proxyBeanMethods = false)
public class ShopApplication {
  public static void main(String... args) {
    SpringApplication.run(ShopApplication.class, args);
  }
}

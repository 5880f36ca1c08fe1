package dev.plancast.spring.internal;

import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.PersistenceException;
import org.hibernate.engine.jdbc.spi.JdbcServices;
import org.hibernate.engine.jdbc.spi.SqlExceptionHelper;
import org.hibernate.engine.spi.SessionFactoryImplementor;
import org.hibernate.exception.spi.SQLExceptionConverter;
import org.springframework.dao.DataAccessException;

/**
 * Translates refusals inside Hibernate. Spring translates only what leaves a repository, which
 * would miss a lazy load and a service's own use of the {@code EntityManager}.
 */
public final class HibernateRefusals {
  private HibernateRefusals() {}

  public static void install(EntityManagerFactory factory) {
    JdbcServices jdbc;
    try {
      jdbc = factory.unwrap(SessionFactoryImplementor.class).getJdbcServices();
    } catch (PersistenceException anotherProvider) {
      return;
    }
    SqlExceptionHelper helper = jdbc.getSqlExceptionHelper();
    SQLExceptionConverter others = helper.getSqlExceptionConverter();
    helper.setSqlExceptionConverter(
        (failure, message, sql) -> {
          DataAccessException refusal = Refusals.translate(failure);
          if (refusal != null) {
            // A converter can return only Hibernate's own type. Its caller throws the result.
            throw refusal;
          }
          return others.convert(failure, message, sql);
        });
  }
}

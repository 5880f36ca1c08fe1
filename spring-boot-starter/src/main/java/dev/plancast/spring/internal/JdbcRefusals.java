package dev.plancast.spring.internal;

import java.sql.SQLException;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.core.Ordered;
import org.springframework.dao.DataAccessException;
import org.springframework.dao.support.PersistenceExceptionTranslator;
import org.springframework.jdbc.core.namedparam.NamedParameterJdbcTemplate;
import org.springframework.jdbc.support.JdbcAccessor;
import org.springframework.jdbc.support.SQLExceptionTranslator;

/**
 * Translates refusals in each {@code JdbcTemplate} bean, and wherever one leaves a repository.
 * Other exceptions are translated as they were.
 */
public final class JdbcRefusals
    implements BeanPostProcessor, PersistenceExceptionTranslator, Ordered {

  @Override
  public Object postProcessAfterInitialization(Object bean, String name) {
    Object template =
        bean instanceof NamedParameterJdbcTemplate named ? named.getJdbcOperations() : bean;
    if (template instanceof JdbcAccessor jdbc
        && !(jdbc.getExceptionTranslator() instanceof RefusalsFirst)) {
      jdbc.setExceptionTranslator(new RefusalsFirst(jdbc.getExceptionTranslator()));
    }
    return bean;
  }

  /** An application's own exception stays as it is, even if a refusal is its cause. */
  @Override
  public @Nullable DataAccessException translateExceptionIfPossible(RuntimeException failure) {
    return failure instanceof DataAccessException ? Refusals.translate(failure) : null;
  }

  @Override
  public int getOrder() {
    return Ordered.HIGHEST_PRECEDENCE;
  }

  private record RefusalsFirst(SQLExceptionTranslator others) implements SQLExceptionTranslator {
    @Override
    public @Nullable DataAccessException translate(
        String task, @Nullable String sql, SQLException failure) {
      DataAccessException refusal = Refusals.translate(failure);
      return refusal != null ? refusal : others.translate(task, sql, failure);
    }
  }
}

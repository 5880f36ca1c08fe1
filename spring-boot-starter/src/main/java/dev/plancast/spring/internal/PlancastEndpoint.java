package dev.plancast.spring.internal;

import dev.plancast.Drift;
import dev.plancast.LimitSummary;
import dev.plancast.StatementSummary;
import dev.plancast.StatementTable;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.actuate.endpoint.OperationResponseBody;
import org.springframework.boot.actuate.endpoint.annotation.DeleteOperation;
import org.springframework.boot.actuate.endpoint.annotation.Endpoint;
import org.springframework.boot.actuate.endpoint.annotation.ReadOperation;
import org.springframework.boot.actuate.endpoint.annotation.Selector;

/** The statement table at {@code /actuator/plancast}, and its page beneath that. */
@Endpoint(id = "plancast")
public class PlancastEndpoint {
  private final StatementTable table = StatementTable.get();

  /** The table as JSON. */
  public record TableResponse(
      String since,
      List<StatementSummary> statements,
      List<LimitSummary> limits,
      List<String> drift)
      implements OperationResponseBody {}

  @ReadOperation
  public TableResponse table() {
    return new TableResponse(
        table.since().toString(),
        table.statements(),
        table.limits(),
        table.drift().stream().map(Drift::message).toList());
  }

  /** Answers {@code /actuator/plancast/page}. Any other name isn't found. */
  @ReadOperation(produces = "text/html;charset=UTF-8")
  public @Nullable String page(@Selector String name) {
    return name.equals("page") ? table.page() : null;
  }

  @DeleteOperation
  public void reset() {
    table.reset();
  }
}

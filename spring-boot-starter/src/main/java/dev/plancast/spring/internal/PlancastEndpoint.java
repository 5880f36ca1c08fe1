package dev.plancast.spring.internal;

import dev.plancast.Drift;
import dev.plancast.LimitSummary;
import dev.plancast.StatementSummary;
import dev.plancast.StatementTable;
import java.util.List;
import org.springframework.boot.actuate.endpoint.OperationResponseBody;
import org.springframework.boot.actuate.endpoint.annotation.DeleteOperation;
import org.springframework.boot.actuate.endpoint.annotation.Endpoint;
import org.springframework.boot.actuate.endpoint.annotation.ReadOperation;
import org.springframework.boot.actuate.endpoint.annotation.Selector;
import org.springframework.boot.actuate.endpoint.web.WebEndpointResponse;
import org.springframework.util.MimeType;

/** The statement table at {@code /actuator/plancast}, and its page beneath that. */
@Endpoint(id = "plancast")
public class PlancastEndpoint {
  private static final String HTML = "text/html;charset=UTF-8";
  private static final String JSON = "application/json";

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

  /** Answers {@code /actuator/plancast/page} and {@code /export}. Any other name isn't found. */
  @ReadOperation(produces = {HTML, JSON})
  public WebEndpointResponse<String> page(@Selector String name) {
    return switch (name) {
      case "page" -> new WebEndpointResponse<>(table.page(), MimeType.valueOf(HTML));
      case "export" -> new WebEndpointResponse<>(table.export(), MimeType.valueOf(JSON));
      default -> new WebEndpointResponse<>(WebEndpointResponse.STATUS_NOT_FOUND);
    };
  }

  @DeleteOperation
  public void reset() {
    table.reset();
  }
}

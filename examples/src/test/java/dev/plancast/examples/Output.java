package dev.plancast.examples;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.logging.Logger;
import org.junit.jupiter.api.function.Executable;

/** What an application printed, and what it wrote to the cost log. */
public record Output(List<String> printed, List<String> logged) {

  public static Output of(Executable application) throws Throwable {
    PrintStream original = System.out;
    ByteArrayOutputStream printed = new ByteArrayOutputStream();
    List<String> logged = new CopyOnWriteArrayList<>();
    Logger costs = Logger.getLogger("dev.plancast.cost");
    System.setOut(new PrintStream(printed, true, UTF_8));
    costs.setFilter(record -> !logged.add(record.getMessage()));
    try {
      application.execute();
    } finally {
      costs.setFilter(null);
      System.setOut(original);
    }
    return new Output(printed.toString(UTF_8).lines().toList(), logged);
  }
}

package dev.plancast.internal.file;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.plancast.internal.plan.Plan;
import dev.plancast.internal.plan.PlanParser;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;

/**
 * A model that a format's release wrote, and what that release estimated with it. Those files are
 * never written again.
 */
public record Stored(ModelContents model, List<Estimate> estimates) {

  public record Estimate(double rows, double millis, double millisHigh, Plan plan) {}

  public static Stored of(int format) {
    String folder = "/formats/" + format + "/";
    try (InputStream model = Stored.class.getResourceAsStream(folder + "shop.plancast");
        InputStream estimates = Stored.class.getResourceAsStream(folder + "estimates.tsv")) {
      return new Stored(
          ModelFile.read("shop.plancast", model),
          new String(estimates.readAllBytes(), UTF_8).lines().map(Stored::estimate).toList());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Estimate estimate(String line) {
    String[] fields = line.split("\t");
    return new Estimate(
        Double.parseDouble(fields[0]),
        Double.parseDouble(fields[1]),
        Double.parseDouble(fields[2]),
        PlanParser.parse(fields[3]));
  }
}

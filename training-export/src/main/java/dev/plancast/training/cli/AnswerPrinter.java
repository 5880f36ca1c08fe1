package dev.plancast.training.cli;

import static dev.plancast.training.report.Display.count;
import static dev.plancast.training.report.Display.measure;
import static dev.plancast.training.report.Display.oneLine;
import static dev.plancast.training.report.Display.rows;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import dev.plancast.training.evaluate.EstimateFigures;
import dev.plancast.training.report.PlanTree;
import dev.plancast.training.report.TextTable;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Help.Ansi;

/** The three forms of {@code estimate}'s output. For one thread. */
final class AnswerPrinter {

  // ASCII is valid JSON whatever the terminal's encoding.
  private static final JsonFactory JSON =
      JsonFactory.builder().enable(JsonWriteFeature.ESCAPE_NON_ASCII).build();

  private final PrintWriter out;
  private final boolean colour;

  AnswerPrinter(CommandLine command) {
    out = command.getOut();
    colour = command.getColorScheme().ansi().enabled();
  }

  void printTable(List<Answer> answers, long firstNumber) {
    TextTable table =
        new TextTable("rrrrlrrl")
            .row(
                "#",
                "rows",
                "ms",
                "likely ms",
                "source",
                "planner rows",
                "planner cost",
                "statement");
    for (int i = 0; i < answers.size(); i++) {
      String number = String.valueOf(firstNumber + i);
      String name = oneLine(answers.get(i).name(), 60);
      if (answers.get(i) instanceof Answer.Estimated answer) {
        EstimateFigures f = answer.forecast();
        table.row(
            number,
            count(f.rows()),
            measure(f.millis()),
            interval(f),
            f.source(),
            count(f.plannerRows()),
            measure(f.plannerCost()),
            name);
      } else {
        String outcome = answers.get(i) instanceof Answer.Skipped ? "skipped" : "failed";
        table.row(number, "-", "-", "-", outcome, "-", "-", name);
      }
    }
    table.lines().forEach(out::println);
  }

  void printTrees(List<Answer> answers) {
    for (Answer each : answers) {
      if (each instanceof Answer.Estimated answer) {
        EstimateFigures f = answer.forecast();
        out.println(styled(Ansi.Style.bold, oneLine(answer.name(), 400)));
        out.println(
            rows(f.rows())
                + " in "
                + measure(f.millis())
                + " ms (likely "
                + interval(f)
                + "), source "
                + f.source());
        for (String line : PlanTree.lines(f)) {
          out.println(line.endsWith(PlanTree.COSTLIEST) ? styled(Ansi.Style.fg_red, line) : line);
        }
        if (!f.cause().isEmpty()) {
          out.println("The cause of the cost is " + oneLine(f.cause(), 400) + ".");
        }
        out.println();
      }
    }
  }

  void printJson(List<Answer> answers) {
    for (Answer answer : answers) {
      StringWriter line = new StringWriter();
      try (JsonGenerator json = JSON.createGenerator(line)) {
        json.writeStartObject();
        if (answer instanceof Answer.Estimated estimated) {
          write(estimated.forecast(), json);
        } else if (answer instanceof Answer.Failed failed) {
          json.writeStringField("error", failed.reason());
        } else {
          json.writeStringField("skipped", "it runs no query");
        }
        json.writeStringField("input", answer.name());
        json.writeEndObject();
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
      out.println(line);
    }
  }

  private static void write(EstimateFigures forecast, JsonGenerator json) throws IOException {
    json.writeNumberField("rows", forecast.rows());
    json.writeNumberField("rowsProcessed", forecast.rowsProcessed());
    json.writeNumberField("millis", forecast.millis());
    json.writeNumberField("millisLow", forecast.millisLow());
    json.writeNumberField("millisHigh", forecast.millisHigh());
    json.writeStringField("source", forecast.source());
    json.writeNumberField("plannerRows", forecast.plannerRows());
    json.writeNumberField("plannerCost", forecast.plannerCost());
  }

  private static String interval(EstimateFigures forecast) {
    return measure(forecast.millisLow()) + " to " + measure(forecast.millisHigh());
  }

  // Not picocli's markup, which would interpret the user's text too.
  private String styled(Ansi.Style style, String text) {
    return colour ? style.on() + text + Ansi.Style.reset.on() : text;
  }
}

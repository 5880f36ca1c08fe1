package dev.plancast.training.cli;

import static dev.plancast.training.cli.Run.plancast;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine;
import picocli.CommandLine.Model.OptionSpec;

class HelpTest {

  @ParameterizedTest
  @ValueSource(strings = {"train", "collect", "refresh", "estimate", "evaluate", "inspect"})
  void helpHasExamplesThatParseAndNoColour(String command) {
    Run help = plancast(command, "--help");

    assertThat(help.status()).isZero();
    assertThat(help.out()).contains("Examples:").doesNotContain("\033");
    for (String example :
        Main.commandLine(Map.of())
            .getSubcommands()
            .get(command)
            .getCommandSpec()
            .usageMessage()
            .footer()) {
      assertThat(help.out().lines()).as("unbroken").contains(example);
      String[] words =
          example.strip().replaceFirst("plancast ", "").replaceAll("'.*'", "SQL").split(" ");
      assertThat(Main.commandLine(Map.of()).parseArgs(words).subcommand().commandSpec().name())
          .isEqualTo(command);
    }
  }

  @Test
  void aCallWithoutACommandListsThem() {
    Run run = plancast();

    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("demo", "train", "estimate");
  }

  @Test
  void theManualNamesEveryCommandAndOption() throws IOException {
    String manual = Files.readString(Path.of("../docs/command-line.md"));

    for (CommandLine command : Main.commandLine(Map.of()).getSubcommands().values()) {
      assertThat(manual).contains("plancast " + command.getCommandName());
      command
          .getCommandSpec()
          .options()
          .forEach(option -> assertThat(manual).contains("`" + option.longestName()));
    }
  }

  @Test
  void theManualsTablesHaveOnlyRealOptionsAndTheirDefaults() throws IOException {
    List<OptionSpec> options =
        Main.commandLine(Map.of()).getSubcommands().values().stream()
            .filter(command -> !command.getCommandName().equals("demo"))
            .flatMap(command -> command.getCommandSpec().options().stream())
            .toList();
    List<String> rows =
        Files.readAllLines(Path.of("../docs/command-line.md")).stream()
            .filter(line -> line.startsWith("| `--"))
            .toList();

    assertThat(Pattern.compile("--[a-z-]+").matcher(String.join("", rows)).results())
        .map(MatchResult::group)
        .isNotEmpty()
        .isSubsetOf(options.stream().map(OptionSpec::longestName).toList());
    assertThat(options)
        .filteredOn(option -> option.defaultValue() != null)
        .allSatisfy(
            option ->
                assertThat(rows)
                    .filteredOn(row -> row.startsWith("| `" + option.longestName() + " "))
                    .singleElement()
                    .asString()
                    .contains("| " + option.defaultValue() + " |"));
  }

  @Test
  void completionKnowsTheOptions() {
    assertThat(plancast("completion").out()).contains("complete -F", "--workload", "--max-millis");
  }

  @Test
  void progressShowsTheTimeLeft() {
    assertThat(Progress.line("Labelling", 0.25, Duration.ofSeconds(50), "9 labels"))
        .isEqualTo("Labelling [######------------------]  25% 2:30 left, 9 labels");
  }
}

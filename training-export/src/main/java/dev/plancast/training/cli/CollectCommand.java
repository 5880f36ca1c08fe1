package dev.plancast.training.cli;

import dev.plancast.training.UserError;
import java.nio.file.Path;
import java.time.Instant;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "collect",
    description = "Generates queries, runs them, and saves the labels for train --from.",
    footerHeading = "%nExamples:%n",
    footer = {
      "  plancast collect --url postgresql://db/shop --workload log.sql --out labels",
      "  plancast collect --url $REPLICA1 --url $REPLICA2 --load 0.5 --out labels"
    })
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
final class CollectCommand implements Callable<Integer> {

  @Mixin Collecting collecting;

  @Option(
      names = "--out",
      required = true,
      paramLabel = "DIR",
      description = "The folder for the labels. Any that it holds are kept.")
  Path folder;

  @Override
  public Integer call() throws InterruptedException {
    if (collecting.collect(folder, Instant.now().plus(collecting.budget()), () -> {}) == 0) {
      throw new UserError("no query was labelled: allow more --minutes");
    }
    return 0;
  }
}

package dev.plancast.training.label;

import dev.plancast.training.UserError;
import dev.plancast.training.database.Server;
import dev.plancast.training.generate.QueryGenerator;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionService;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorCompletionService;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;

/** One run of labelling, shared among a database and its replicas. */
public final class Collector {

  private final List<Server> servers;
  private final Survey survey;
  private final LabelCounts counts = new LabelCounts();
  private final List<ServerWorker> workers = new CopyOnWriteArrayList<>();
  private volatile boolean stopped;

  public Collector(List<Server> servers, Survey survey) {
    this.servers = servers;
    this.survey = survey;
    survey.workload().unusable().forEach((sql, reason) -> counts.skippedLogged(reason, sql));
    counts.skippedLogged("has no query in it", survey.workload().withoutQuery());
  }

  /** Returns the counts so far. Any thread may read them. */
  public LabelCounts counts() {
    return counts;
  }

  /** Adds labels to a folder until the budget is used up or every server is lost. */
  public void collect(Path folder, LabelLimits budget, long seed, Consumer<String> warnings)
      throws InterruptedException {
    try (LabelWriter writer = LabelWriter.open(folder, survey.stored())) {
      // A second run with the same seed must not retrace the first.
      QueryGenerator generator =
          new QueryGenerator(
              survey.snapshot(),
              survey.workload(),
              survey.joins(),
              seed + 1_000_003L * writer.earlier().size());
      ServerWorker.Job job =
          new ServerWorker.Job(
              survey.snapshot().catalog(),
              new Backlog(generator, writer.earlier()),
              writer,
              counts,
              budget);
      servers.forEach(server -> workers.add(new ServerWorker(server, job)));
      if (!stopped) {
        awaitWorkers(folder, warnings);
      }
    }
  }

  /** Ends the run early and cancels its queries. Any thread may call this. */
  public void stop() {
    stopped = true;
    workers.forEach(ServerWorker::stop);
  }

  private void awaitWorkers(Path folder, Consumer<String> warnings) throws InterruptedException {
    ExecutorService threads = Executors.newFixedThreadPool(workers.size());
    try {
      CompletionService<Optional<String>> results = new ExecutorCompletionService<>(threads);
      int running = workers.stream().map(worker -> results.submit(worker::work)).toList().size();
      for (int lost = 0; running > 0; running--) {
        Optional<String> loss = results.take().get();
        if (loss.isPresent() && ++lost == workers.size()) {
          throw new UserError(
              loss.get()
                  + ". The labels so far are in "
                  + folder
                  + ": run the command again to add to them");
        }
        loss.ifPresent(reason -> warnings.accept(reason + ". The other servers carry on."));
      }
    } catch (ExecutionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
    } finally {
      stop();
      threads.shutdown();
    }
  }
}

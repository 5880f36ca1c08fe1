package dev.plancast.internal.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.plancast.internal.feature.EncodedNode;
import dev.plancast.internal.feature.PlanEncoder;
import dev.plancast.internal.file.ModelContents;
import dev.plancast.internal.file.Stored;
import dev.plancast.internal.storage.ModelException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.FutureTask;
import java.util.concurrent.Semaphore;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.IntConsumer;
import java.util.logging.Handler;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import java.util.logging.StreamHandler;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Batching and routing, with a second CPU session in the GPU's place. */
@Timeout(120)
class BatchingTest {

  private static final Stored STORED = Stored.of(1);
  private static final ModelContents MODEL = STORED.model();
  private static final PlanEncoder ENCODER = MODEL.encoder();
  private static final Duration NEVER = Duration.ofDays(1);

  private final Processor cpu = new Processor();
  private final Processor gpu = new Processor();
  private final Semaphore gate = new Semaphore(0);

  /** A real session that notes the size of each batch, and can be held up. */
  private static final class Processor implements Runner {
    final Runner real =
        new Graph(
            MODEL.graph(), ENCODER.layout(), MODEL.manifest().outputs().stateWidth(), Device.CPU);
    final List<Integer> sizes = new CopyOnWriteArrayList<>();
    volatile IntConsumer before = size -> {};

    @Override
    public void run(List<EncodedNode> fresh, Map<EncodedNode, float[]> results) {
      sizes.add(fresh.size());
      before.accept(fresh.size());
      real.run(fresh, results);
    }

    @Override
    public void close() {
      real.close();
    }
  }

  @AfterEach
  void close() {
    gate.release(100);
    cpu.close();
    gpu.close();
  }

  @Test
  void requestsThatArriveDuringARunShareTheNext() throws Exception {
    MicroBatcher batcher = heldUp(NEVER, Integer.MAX_VALUE);
    List<FutureTask<?>> waiting = new ArrayList<>();
    for (int plan = 1; plan <= 5; plan++) {
      waiting.add(request(batcher, plan));
    }
    gate.release(2);

    for (FutureTask<?> request : waiting) {
      request.get();
    }
    assertThat(gpu.sizes)
        .containsExactly(
            nodes(0).size(), IntStream.rangeClosed(1, 5).map(plan -> nodes(plan).size()).sum());
  }

  @Test
  void theWaitIsBounded() throws Exception {
    MicroBatcher batcher = heldUp(Duration.ofMillis(1), Integer.MAX_VALUE);
    gpu.before = size -> {};

    assertRight(batcher, nodes(1));
  }

  @Test
  void aFullBatchStartsAtOnce() throws Exception {
    MicroBatcher batcher = heldUp(NEVER, nodes(1).size() + 1);
    gpu.before = size -> {};
    FutureTask<?> first = request(batcher, 1);

    assertRight(batcher, nodes(2));
    first.get();
  }

  @Test
  void aFailureReachesEveryCallerOfTheBatch() throws Exception {
    MicroBatcher batcher = heldUp(NEVER, Integer.MAX_VALUE);
    List<FutureTask<?>> waiting = List.of(request(batcher, 1), request(batcher, 2));
    gpu.close();
    gate.release(2);

    waiting.forEach(
        request -> assertThatThrownBy(request::get).hasCauseInstanceOf(ModelException.class));
  }

  @Test
  void manyThreadsEachGetTheirOwnResults() {
    MicroBatcher batcher = new MicroBatcher(gpu, Duration.ofMillis(1), 20);

    IntStream.range(0, 200).parallel().forEach(plan -> assertRight(batcher, nodes(plan)));
  }

  @Test
  void aBatchThatIsRunInPartsGivesTheSameResults() {
    List<List<EncodedNode>> plans = IntStream.range(0, 300).mapToObj(BatchingTest::nodes).toList();
    Map<EncodedNode, float[]> together = new HashMap<>();
    cpu.run(plans.stream().flatMap(List::stream).toList(), together);

    plans.forEach(plan -> assertAsAlone(together, plan));
  }

  @Test
  void eachSizeGoesToTheDeviceThatWasFasterForIt() {
    List<EncodedNode> small = nodes(0);
    List<EncodedNode> large =
        IntStream.range(0, 10).boxed().flatMap(plan -> nodes(plan).stream()).toList();
    cpu.before = size -> LockSupport.parkNanos(size == large.size() ? 100_000_000 : 0);
    gpu.before = size -> LockSupport.parkNanos(size == small.size() ? 100_000_000 : 0);
    Router router = new Router(cpu, gpu, List.of(small, large));
    cpu.sizes.clear();
    gpu.sizes.clear();

    assertRight(router, small);
    assertRight(router, large);

    assertThat(cpu.sizes).containsExactly(small.size());
    assertThat(gpu.sizes).containsExactly(large.size());
  }

  @Test
  void aGpuErrorFallsBackToTheCpuAndIsReportedOnce() {
    List<String> logged = new ArrayList<>();
    Handler handler =
        new StreamHandler() {
          @Override
          public synchronized void publish(LogRecord record) {
            logged.add(record.getLevel() + " " + record.getMessage());
          }
        };
    Logger log = Logger.getLogger("dev.plancast");
    log.addHandler(handler);
    Runner failover = new Failover(gpu, cpu);
    gpu.close();

    assertRight(failover, nodes(1));
    assertRight(failover, nodes(2));

    log.removeHandler(handler);
    assertThat(gpu.sizes).hasSize(1);
    assertThat(logged).singleElement().asString().startsWith("WARNING The GPU failed");
  }

  /** Returns a batcher whose first run is under way, and stays so until the gate opens. */
  private MicroBatcher heldUp(Duration longestWait, int mostNodes) throws Exception {
    gpu.before = size -> gate.acquireUninterruptibly();
    MicroBatcher batcher = new MicroBatcher(gpu, longestWait, mostNodes);
    new Thread(new FutureTask<>(() -> batcher.run(nodes(0), new HashMap<>()), null)).start();
    await(gate::hasQueuedThreads);
    return batcher;
  }

  /** Makes a request on another thread, and returns once it waits in the batcher. */
  private FutureTask<?> request(Runner batcher, int plan) throws Exception {
    FutureTask<?> task = new FutureTask<>(() -> assertRight(batcher, nodes(plan)), null);
    Thread thread = new Thread(task);
    thread.start();
    await(() -> LockSupport.getBlocker(thread) != null);
    return task;
  }

  private void assertRight(Runner runner, List<EncodedNode> nodes) {
    Map<EncodedNode, float[]> actual = new HashMap<>();
    runner.run(nodes, actual);
    assertThat(actual).containsOnlyKeys(nodes);
    assertAsAlone(actual, nodes);
  }

  private void assertAsAlone(Map<EncodedNode, float[]> actual, List<EncodedNode> nodes) {
    Map<EncodedNode, float[]> alone = new HashMap<>();
    cpu.real.run(nodes, alone);
    nodes.forEach(
        node -> assertThat(actual.get(node)).containsExactly(alone.get(node), within(1e-4f)));
  }

  private static List<EncodedNode> nodes(int plan) {
    return ENCODER.encode(STORED.estimates().get(plan % STORED.estimates().size()).plan()).nodes();
  }

  private static void await(BooleanSupplier condition) throws InterruptedException {
    while (!condition.getAsBoolean()) {
      Thread.sleep(5);
    }
  }
}

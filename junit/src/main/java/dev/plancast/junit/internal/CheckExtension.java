package dev.plancast.junit.internal;

import dev.plancast.junit.PlancastCheck;
import dev.plancast.training.check.CheckReport;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.extension.AfterAllCallback;
import org.junit.jupiter.api.extension.AfterTestExecutionCallback;
import org.junit.jupiter.api.extension.BeforeTestExecutionCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.platform.commons.support.AnnotationSupport;

/** Records each test method under a {@link PlancastCheck}, and checks what it ran. */
public final class CheckExtension
    implements BeforeTestExecutionCallback, AfterTestExecutionCallback, AfterAllCallback {
  private static final ExtensionContext.Namespace NAMESPACE =
      ExtensionContext.Namespace.create(CheckExtension.class);

  private static final String NOTHING_SEEN =
      "@PlancastCheck saw no statement, so it checked nothing: connect through plancast's Spring Boot"
          + " starter, a jdbc:plancast: URL or a PlancastDataSource";

  private final AtomicBoolean ranATest = new AtomicBoolean();
  private final AtomicBoolean sawAStatement = new AtomicBoolean();

  /** For JUnit. */
  public CheckExtension() {}

  @Override
  public void beforeTestExecution(ExtensionContext test) {
    TestRecording recording = new TestRecording();
    test.getStore(NAMESPACE).put(TestRecording.class, recording);
    TestTap.start(recording);
  }

  @Override
  public void afterTestExecution(ExtensionContext test) throws Exception {
    TestRecording recording =
        test.getStore(NAMESPACE).remove(TestRecording.class, TestRecording.class);
    if (recording == null) {
      return;
    }
    TestTap.stop(recording);
    if (test.getExecutionException().isPresent()) {
      return;
    }
    List<TestRecording.OfDatabase> databases = recording.take();
    ranATest.set(true);
    sawAStatement.compareAndSet(false, !databases.isEmpty());
    if (databases.isEmpty() && settings(test.getParent()).isEmpty()) {
      throw new AssertionError(NOTHING_SEEN);
    }
    SharedCopies copies =
        test.getRoot()
            .getStore(NAMESPACE)
            .getOrComputeIfAbsent(
                SharedCopies.class, type -> new SharedCopies(), SharedCopies.class);
    StringBuilder findings = new StringBuilder();
    for (TestRecording.OfDatabase database : databases) {
      CheckReport report = copies.check(settings(Optional.of(test)).orElseThrow(), database);
      findings.append(report.findings());
    }
    if (!findings.isEmpty()) {
      throw new AssertionError(findings.toString().strip());
    }
  }

  /** A class may have tests that need no database, but with none at all the check can't fail. */
  @Override
  public void afterAll(ExtensionContext type) {
    if (ranATest.get() && !sawAStatement.get() && settings(type.getParent()).isEmpty()) {
      throw new AssertionError(NOTHING_SEEN);
    }
  }

  private static Optional<PlancastCheck> settings(Optional<ExtensionContext> context) {
    return context.flatMap(
        own ->
            AnnotationSupport.findAnnotation(own.getElement(), PlancastCheck.class)
                .or(() -> settings(own.getParent())));
  }
}

package dev.plancast.differential;

import static org.assertj.core.api.Assertions.assertThat;

import dev.plancast.CostScope;
import dev.plancast.EstimateListener;
import dev.plancast.Execution;
import dev.plancast.Outcome;
import dev.plancast.TestDatabase;
import dev.plancast.internal.observe.JudgedRequest;
import java.sql.SQLException;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Random scripts must look the same on plain pgjdbc and through plancast. */
public class DifferentialTest {

  private static final TestDatabase DB = TestDatabase.create("");
  private static final int SEEDS = Integer.getInteger("plancast.test.seeds", 1);

  @ParameterizedTest
  @CsvSource({
    "ApplicationName=defaults, plancast.rejectMillis=1e15",
    "ApplicationName=unguarded, plancast.logMillis=1e15",
    "ApplicationName=forgetful, plancast.rememberSeconds=0",
    "preferQueryMode=simple, plancast.rejectRows=1e15",
    "preferQueryMode=extendedForPrepared, plancast.heavyMillis=0",
    "preferQueryMode=extendedCacheEverything&preparedStatementCacheQueries=8, ''",
    "autosave=always, plancast.rememberSeconds=0",
    "autosave=always&cleanupSavepoints=true, ''",
    "autosave=conservative&prepareThreshold=1, ''",
    "ApplicationName=trials, plancast.trial=true&plancast.rejectMillis=1e15&plancast.rememberSeconds=0",
    "autosave=conservative&prepareThreshold=1, plancast.trial=true&plancast.rejectMillis=1e15",
    "prepareThreshold=-1, ''",
    "prepareThreshold=-1&autosave=always&cleanupSavepoints=true, ''",
    "prepareThreshold=0&reWriteBatchedInserts=true&stringtype=unspecified, ''",
    "defaultRowFetchSize=1&readOnlyMode=always&options=-c standard_conforming_strings%3Doff, plancast.trial=true&plancast.rejectMillis=1e15",
  })
  void scriptsLookTheSame(String pgjdbcOptions, String plancastOptions) throws SQLException {
    for (int i = 0; i < SEEDS; i++) {
      long seed = 31L * pgjdbcOptions.hashCode() + i;
      try (CostScope scope = CostScope.open()) {
        Differential.assertSame(
            DB.plainUrl(pgjdbcOptions), DB.url(pgjdbcOptions + "&" + plancastOptions), seed);

        assertThat(scope.estimatedRows()).isGreaterThan(50);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"ApplicationName=skipping", "preferQueryMode=simple", "autosave=always"})
  void scriptsLookTheSameWhenPlanningIsSkippedOrLate(String pgjdbcOptions) throws SQLException {
    String late = "&plancast.rejectMillis=1e15&plancast.listeners=" + LateReader.class.getName();
    LateReader.SKIPPED.set(0);
    for (int i = 0; i < SEEDS; i++) {
      long seed = 31L * pgjdbcOptions.hashCode() + i;
      Differential.assertSame(DB.plainUrl(pgjdbcOptions), DB.url(pgjdbcOptions + late), seed);
      Differential.assertSame(DB.plainUrl(pgjdbcOptions), DB.url(pgjdbcOptions), seed);
    }
    assertThat(LateReader.SKIPPED).hasPositiveValue();
  }

  /** Lets statements be skipped, and then reads their estimates all the same. */
  public static final class LateReader implements EstimateListener {
    static final AtomicInteger SKIPPED = new AtomicInteger();

    @Override
    public void onOutcome(Execution execution, Outcome outcome) {
      if (((JudgedRequest) execution).forecast().isSkipped() && execution.estimate().isPresent()) {
        SKIPPED.incrementAndGet();
      }
    }

    @Override
    public boolean acceptsApproximateEstimates() {
      return true;
    }
  }
}

package dev.plancast.benchmarks.learning;

import dev.plancast.benchmarks.data.Measured;
import java.io.IOException;
import java.sql.SQLException;
import java.util.List;

/** One table of the benchmark, gathered over the databases. */
interface LearningExperiment {

  void run(ModelledDatabase target, List<Measured> queries) throws IOException, SQLException;

  void print();
}

package dev.plancast.training.privacy;

import dev.plancast.internal.catalog.TableName;
import dev.plancast.internal.file.ModelContents;
import dev.plancast.internal.sample.ColumnSample;
import dev.plancast.internal.sample.Snapshot;
import dev.plancast.internal.sample.TableSample;
import dev.plancast.internal.text.StringDictionary;
import dev.plancast.internal.text.StringEncoder;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Predicate;

/** Brings a model's string dictionary in line with new samples. */
public final class KeptStrings {

  private KeptStrings() {}

  /**
   * Returns the model with those strings, for training to go on from. Plans alone bring no samples
   * to judge by.
   */
  public static ModelContents in(ModelContents model, Snapshot stored) {
    return new ModelContents(
        model.manifest(),
        model.graph(),
        model.vocabulary(),
        model.snapshot(),
        stored.samples().isEmpty() ? model.strings() : of(model, stored));
  }

  /** Returns the model's strings, without those that the new snapshot may not keep. */
  public static StringEncoder of(ModelContents model, Snapshot stored) {
    if (!(model.strings() instanceof StringDictionary dictionary)) {
      return model.strings();
    }
    KeptValues kept = new KeptValues(stored);
    // A dictionary names a column as table.column, and in format 1 the table may be a partition.
    Map<String, Predicate<String>> tests = new HashMap<>();
    for (TableSample before : model.snapshot().samples()) {
      TableName table = before.table().name();
      for (ColumnSample column : before.columns()) {
        ColumnSample now =
            kept.sample(table.schema(), table.name())
                .flatMap(sample -> sample.column(column.name()))
                .filter(it -> it.form() == ColumnSample.Form.PLAIN)
                .orElse(null);
        // A string may be a part of an address, so where there were any, each string needs proof.
        boolean addresses = column.mayHold("@") || column.mayHold("%40");
        tests.merge(
            table.name() + "." + column.name(),
            text -> now != null && (!addresses || kept.holds(now, text)),
            Predicate::and);
      }
    }
    return dictionary.filter(
        entry -> tests.getOrDefault(entry.column(), text -> false).test(entry.text()));
  }
}

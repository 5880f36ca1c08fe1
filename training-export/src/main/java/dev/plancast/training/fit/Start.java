package dev.plancast.training.fit;

import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.feature.Features;
import dev.plancast.internal.feature.Metadata;
import dev.plancast.internal.feature.Prices;
import dev.plancast.internal.feature.Vocabulary;
import dev.plancast.internal.file.ModelContents;
import dev.plancast.internal.file.ModelFile;
import dev.plancast.internal.sample.Snapshot;
import dev.plancast.internal.text.HashBitmap;
import dev.plancast.internal.text.StringEncoder;
import dev.plancast.training.UserError;
import dev.plancast.training.export.OnnxWeights;
import dev.plancast.training.network.Matrix;
import dev.plancast.training.text.StringEmbedding;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/**
 * What fitting starts from: the names and strings that plans are encoded with, any weights, and
 * prices.
 *
 * @param resumed whether the weights were tuned to these prices, on the same database
 */
record Start(
    Vocabulary vocabulary,
    StringEncoder strings,
    Map<String, Matrix> weights,
    Prices prices,
    boolean resumed) {

  private static final int MOST_NAMES = 4096;

  static Start fresh(Snapshot snapshot, List<Example> examples, Settings settings) {
    Features features = settings.features();
    StringEncoder strings =
        features.strings() == Features.Strings.HASH
            ? new HashBitmap()
            : StringEmbedding.train(
                snapshot,
                StringOperands.of(examples, snapshot.catalog()),
                features.strings() == Features.Strings.RULES,
                settings.seed());
    return new Start(
        vocabulary(List.of(), examples, settings),
        strings,
        BuiltinWeights.of(settings),
        settings.is(Setting.START, "builtin") ? builtinPrices() : Prices.NONE,
        false);
  }

  /**
   * Keeps a model's strings and the numbers of its names, because its weights are tuned to them.
   */
  static Start from(
      ModelContents model, Snapshot snapshot, List<Example> examples, Settings settings) {
    if (!withheld(model.snapshot()).containsAll(withheld(snapshot))) {
      throw new UserError(
          "the model to continue from holds values that are now left out: train a new one instead");
    }
    Prices prices = model.manifest().outputs().prices();
    return new Start(
        vocabulary(model.vocabulary().names(), examples, settings),
        model.strings(),
        OnnxWeights.read(model.graph()),
        prices.areFitted() ? prices : builtinPrices(),
        prices.areFitted());
  }

  private static Prices builtinPrices() {
    return ModelFile.builtin().manifest().outputs().prices();
  }

  private static Vocabulary vocabulary(
      List<String> known, List<Example> examples, Settings settings) {
    if (!settings.is(Setting.NAMES, "on")) {
      return new Vocabulary(known);
    }
    Map<String, Integer> uses = new TreeMap<>();
    for (Example example : examples) {
      Metadata.names(example.plan().root()).forEach(name -> uses.merge(name, 1, Integer::sum));
    }
    Set<String> names = new LinkedHashSet<>(known);
    uses.entrySet().stream()
        .sorted(Map.Entry.<String, Integer>comparingByValue().reversed())
        .forEachOrdered(entry -> names.add(entry.getKey()));
    return new Vocabulary(names.stream().limit(MOST_NAMES).toList());
  }

  private static Set<String> withheld(Snapshot snapshot) {
    Set<String> names = new LinkedHashSet<>();
    for (Table table : snapshot.catalog().tables()) {
      table.columns().stream()
          .filter(Table.Column::withheld)
          .forEach(column -> names.add(table.name() + "." + column.name()));
    }
    return names;
  }
}

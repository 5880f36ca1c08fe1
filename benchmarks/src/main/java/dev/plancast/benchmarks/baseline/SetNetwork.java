package dev.plancast.benchmarks.baseline;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDArrays;
import ai.djl.ndarray.NDList;
import ai.djl.ndarray.NDManager;
import ai.djl.ndarray.types.Shape;
import ai.djl.nn.Activation;
import dev.plancast.benchmarks.baseline.QuerySets.Kind;
import dev.plancast.benchmarks.baseline.QuerySets.Member;
import dev.plancast.training.network.Parameters;
import java.util.List;

/**
 * MSCN's network: two layers on each member, a mean over each set, and two layers on the means.
 *
 * @param least the logarithm that an output of 0 stands for
 * @param most the logarithm that an output of 1 stands for
 */
record SetNetwork(SetEncoder encoder, double least, double most) {

  private static final int HIDDEN = 128;

  /** Returns the logarithm of an estimate for each query, as one column. */
  NDArray apply(Parameters parameters, NDManager scope, List<List<Member>> queries) {
    NDList means = new NDList();
    for (Kind kind : Kind.values()) {
      means.add(mean(parameters, scope, kind, queries));
    }
    NDArray hidden = Activation.relu(layer(parameters, "all", NDArrays.concat(means, 1), HIDDEN));
    return Activation.sigmoid(layer(parameters, "out", hidden, 1)).mul(most - least).add(least);
  }

  private NDArray mean(Parameters parameters, NDManager scope, Kind kind, List<List<Member>> all) {
    List<List<Member>> sets =
        all.stream().map(query -> query.stream().filter(m -> m.kind() == kind).toList()).toList();
    // One idle row keeps the shapes valid when every set is empty.
    int count = 1 + sets.stream().mapToInt(List::size).sum();
    int width = encoder.width(kind);
    float[] members = new float[count * width];
    float[] shares = new float[sets.size() * count];
    int row = 0;
    for (int query = 0; query < sets.size(); query++) {
      for (Member member : sets.get(query)) {
        encoder.encode(member, members, row * width);
        shares[query * count + row++] = 1f / sets.get(query).size();
      }
    }
    NDArray values = scope.create(members, new Shape(count, width));
    values = Activation.relu(layer(parameters, kind + " 1", values, HIDDEN));
    values = Activation.relu(layer(parameters, kind + " 2", values, HIDDEN));
    return scope.create(shares, new Shape(sets.size(), count)).matMul(values);
  }

  private static NDArray layer(Parameters parameters, String name, NDArray input, int width) {
    int inputs = (int) input.size(1);
    return input
        .matMul(parameters.get(name, inputs, width, 1 / Math.sqrt(inputs)))
        .add(parameters.get(name + " bias", 1, width, 0));
  }
}

package dev.plancast.internal.function;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Searches text for a regular expression in time that is linear in the text, by building the states
 * of a deterministic automaton as the text needs them. For one thread.
 */
final class Regex {

  /** A part of a parsed expression. */
  sealed interface Node {}

  /**
   * One character of a set.
   *
   * @param tests how many tests it may take to tell whether a character is in the set
   */
  record Characters(IntPredicate set, int tests) implements Node {
    Characters(IntPredicate set) {
      this(set, 1);
    }
  }

  /** A condition on what lies before and after a place. */
  record Boundary(Neighbours test, boolean readsWords) implements Node {}

  record Sequence(List<Node> parts) implements Node {}

  record Choice(List<Node> options) implements Node {}

  /** A repetition, whose {@code most} is -1 if it has no limit. */
  record Repeat(Node part, int least, int most) implements Node {}

  /** What lies on one side of a place in a text. */
  enum Side {
    END,
    WORD,
    OTHER
  }

  interface Neighbours {
    boolean test(Side before, Side after);
  }

  /** An expression, and the characters that make up words in its collation. */
  record Parsed(Node node, IntPredicate wordCharacter) {}

  // These bound the work of building states, for any pattern and however many texts.
  private static final int MAX_STEPS = 2000;
  private static final int MAX_WORK = 500_000;

  private static final int ASCII = 128;

  /** A step of the nondeterministic automaton. One with no node only leads on to others. */
  private record Step(@Nullable Node node, List<Integer> next) {}

  private record Position(BitSet steps, Side before) {}

  private static final class State {
    final Position position;
    final @Nullable State[] afterAscii = new State[ASCII];
    final Map<Integer, State> afterOthers = new HashMap<>();
    @Nullable Boolean matchesAtEnd;

    State(Position position) {
      this.position = position;
    }
  }

  private final List<Step> steps = new ArrayList<>();
  private final Map<Position, State> states = new HashMap<>();
  private final State found = new State(new Position(new BitSet(), Side.END));
  private final IntPredicate wordCharacter;
  private final int accept;
  private final int start;
  private final State first;
  private boolean readsWords;
  private int work;

  Regex(Parsed parsed) {
    wordCharacter = parsed.wordCharacter();
    accept = add(null, List.of());
    start = compile(parsed.node(), accept);
    first = new State(new Position(new BitSet(), Side.END));
  }

  boolean isFoundIn(String text) {
    State state = first;
    for (int at = 0; at < text.length(); ) {
      int c = text.codePointAt(at);
      at += Character.charCount(c);
      State next = c < ASCII ? state.afterAscii[c] : state.afterOthers.get(c);
      state = next == null ? advance(state, c) : next;
      if (state == found) {
        return true;
      }
    }
    if (state.matchesAtEnd == null) {
      state.matchesAtEnd = reachable(state.position, Side.END).get(accept);
    }
    return state.matchesAtEnd;
  }

  private State advance(State state, int c) {
    Side side = readsWords && wordCharacter.test(c) ? Side.WORD : Side.OTHER;
    BitSet reached = reachable(state.position, side);
    BitSet after = new BitSet();
    for (int i = reached.nextSetBit(0); i >= 0; i = reached.nextSetBit(i + 1)) {
      if (steps.get(i).node() instanceof Characters characters) {
        spend(characters.tests());
        if (characters.set().test(c)) {
          after.set(steps.get(i).next().get(0));
        }
      }
    }
    State next =
        reached.get(accept)
            ? found
            : states.computeIfAbsent(new Position(after, side), this::newState);
    if (c < ASCII) {
      state.afterAscii[c] = next;
    } else {
      state.afterOthers.put(c, next);
    }
    return next;
  }

  private State newState(Position position) {
    // A state's table counts as work, so that memory is bounded too.
    spend(ASCII);
    return new State(position);
  }

  /** Follows the steps that take no character. A match may begin at any place. */
  private BitSet reachable(Position position, Side after) {
    BitSet reached = new BitSet();
    Deque<Integer> open = new ArrayDeque<>(List.of(start));
    position.steps().stream().forEach(open::push);
    while (!open.isEmpty()) {
      int index = open.pop();
      Step step = steps.get(index);
      boolean leadsOn =
          step.node() == null
              || (step.node() instanceof Boundary boundary
                  && boundary.test().test(position.before(), after));
      if (!reached.get(index) && leadsOn) {
        step.next().forEach(open::push);
      }
      reached.set(index);
      spend(1);
    }
    return reached;
  }

  /** Adds the steps that match a node and go on to {@code next}, and returns the first. */
  private int compile(Node node, int next) {
    spend(1);
    if (node instanceof Sequence sequence) {
      int entry = next;
      for (int i = sequence.parts().size() - 1; i >= 0; i--) {
        entry = compile(sequence.parts().get(i), entry);
      }
      return entry;
    } else if (node instanceof Choice choice) {
      return add(null, choice.options().stream().map(option -> compile(option, next)).toList());
    } else if (node instanceof Repeat repeat) {
      return compile(repeat, next);
    }
    readsWords |= node instanceof Boundary boundary && boundary.readsWords();
    return add(node, List.of(next));
  }

  private int compile(Repeat repeat, int next) {
    int entry = next;
    if (repeat.most() < 0) {
      List<Integer> loop = new ArrayList<>(List.of(next));
      entry = add(null, loop);
      loop.add(compile(repeat.part(), entry));
    }
    for (int i = repeat.least(); i < repeat.most(); i++) {
      entry = add(null, List.of(compile(repeat.part(), entry), next));
    }
    for (int i = 0; i < repeat.least(); i++) {
      entry = compile(repeat.part(), entry);
    }
    return entry;
  }

  private int add(@Nullable Node node, List<Integer> next) {
    InexactEvaluationException.unless(steps.size() < MAX_STEPS);
    steps.add(new Step(node, next));
    return steps.size() - 1;
  }

  private void spend(int amount) {
    work += amount;
    InexactEvaluationException.unless(work < MAX_WORK);
  }
}

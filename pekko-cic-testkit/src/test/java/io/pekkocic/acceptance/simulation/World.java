package io.pekkocic.acceptance.simulation;

import static io.pekkocic.internal.settings.Clock.MILLISECOND;

import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One seed's time, randomness and agenda. */
final class World {
  private static final long MICROSECOND = MILLISECOND / 1_000;
  private static final int MOST_STEPS = 2_000_000;

  private record Step(long at, long order, Runnable action) implements Comparable<Step> {
    @Override
    public int compareTo(Step other) {
      return at != other.at ? Long.compare(at, other.at) : Long.compare(order, other.order);
    }
  }

  final Plan plan;
  private final SplittableRandom random;
  private final Tally tally;
  private final @Nullable Consumer<String> trace;
  private final Queue<Step> agenda = new PriorityQueue<>();
  private long now;
  private long scheduled;

  World(long seed, Tally tally, @Nullable Consumer<String> trace) {
    this.tally = tally;
    this.trace = trace;
    random = new SplittableRandom(seed);
    plan = new Plan(random);
  }

  long now() {
    return now;
  }

  void after(long delay, Runnable action) {
    check(scheduled < MOST_STEPS, "the simulation takes steps without end");
    agenda.add(new Step(now + delay, scheduled++, action));
  }

  /** Returns false if nothing is left to do. */
  boolean runNextStep() {
    Step next = agenda.poll();
    if (next != null) {
      now = next.at();
      next.action().run();
    }
    return next != null;
  }

  /** Returns how long a thread takes to get to its next step: mostly very little. */
  long delay() {
    int kind = random.nextInt(100);
    return below(kind < 85 ? 20 * MICROSECOND : kind < 98 ? MILLISECOND / 2 : 5 * MILLISECOND);
  }

  long below(long bound) {
    return bound == 0 ? 0 : random.nextLong(bound);
  }

  boolean chance(double probability) {
    return probability > 0 && random.nextDouble() < probability;
  }

  /** As {@link #chance}, until the faults stop. */
  boolean fault(double probability) {
    return now < plan.faultsEndAt && chance(probability);
  }

  <T> T oneOf(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  void mark(Mark mark) {
    tally.add(mark);
    trace("  (%s)", mark);
  }

  void markIf(boolean reached, Mark mark) {
    if (reached) {
      mark(mark);
    }
  }

  Tally tally() {
    return tally;
  }

  @SuppressWarnings("AnnotateFormatMethod")
  void trace(String format, Object... arguments) {
    if (trace != null) {
      trace.accept(
          "%10.3f ms  %s".formatted((double) now / MILLISECOND, format.formatted(arguments)));
    }
  }

  @SuppressWarnings("AnnotateFormatMethod")
  void check(boolean holds, String otherwise, Object... arguments) {
    if (!holds) {
      throw new AssertionError(otherwise.formatted(arguments));
    }
  }
}

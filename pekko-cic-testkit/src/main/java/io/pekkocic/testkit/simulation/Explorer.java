package io.pekkocic.testkit.simulation;

import io.pekkocic.protocol.ProtocolType;
import io.pekkocic.testkit.internal.Limits;
import java.util.Objects;
import java.util.function.DoubleConsumer;

/** Searches for a run in which a protocol leaves a useless checkpoint. Immutable. */
public final class Explorer {
  private final ProtocolType protocol;
  private final Bounds bounds;
  private final DoubleConsumer progress;

  private Explorer(ProtocolType protocol, Bounds bounds, DoubleConsumer progress) {
    this.protocol = protocol;
    this.bounds = bounds;
    this.progress = progress;
  }

  /** Returns an explorer of the runs within {@code bounds}. */
  public static Explorer of(ProtocolType protocol, Bounds bounds) {
    Objects.requireNonNull(protocol, "protocol");
    Objects.requireNonNull(bounds, "bounds");
    return new Explorer(protocol, bounds, fraction -> {});
  }

  /** Returns an explorer that reports, now and then, roughly how far it is from 0 to 1. */
  public Explorer withProgress(DoubleConsumer listener) {
    return new Explorer(protocol, bounds, Objects.requireNonNull(listener, "listener"));
  }

  /**
   * Tries every run, including those in which messages overtake each other or never arrive. The
   * counterexample is a smallest one: it has the fewest messages, then the fewest basic
   * checkpoints, then the fewest steps. Each further message multiplies the time by about 20.
   *
   * <p>Runs that differ only in how processes are numbered count as one, so the protocol must treat
   * all processes alike.
   *
   * @throws IllegalArgumentException if the three bounds add up to more than 64
   */
  public Exploration exhaust() {
    return new ExhaustiveSearch(protocol, bounds, progress).run();
  }

  /**
   * Tries random runs, and shrinks the first counterexample until no single step can be left out.
   * The same seed gives the same result. Finding none proves nothing.
   */
  public Exploration sample(int runs, long seed) {
    Limits.check("runs", runs, 1, Integer.MAX_VALUE);
    return new RandomSearch(protocol, bounds, progress).run(runs, seed);
  }
}

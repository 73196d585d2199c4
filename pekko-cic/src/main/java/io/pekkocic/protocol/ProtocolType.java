package io.pekkocic.protocol;

import java.util.Objects;
import java.util.Optional;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** A protocol as a whole: its name, and a way to make each process's {@link Protocol}. */
public final class ProtocolType {
  private final String name;
  private final IntFunction<? extends Protocol> factory;
  private final @Nullable String whyUnsafe;

  ProtocolType(String name, IntFunction<? extends Protocol> factory, @Nullable String whyUnsafe) {
    this.name = name;
    this.factory = factory;
    this.whyUnsafe = whyUnsafe;
  }

  /**
   * Describes a protocol of your own, for the testkit.
   *
   * @param factory makes a new instance for the process with the given number
   */
  public static ProtocolType of(String name, IntFunction<? extends Protocol> factory) {
    Objects.requireNonNull(name, "name");
    Objects.requireNonNull(factory, "factory");
    return new ProtocolType(name, factory, null);
  }

  /** Returns the name, such as {@code lazy-pi}. */
  public String name() {
    return name;
  }

  /** Returns a new instance for a process, numbered from 0, just after its initial checkpoint. */
  public Protocol create(int process) {
    if (process < 0) {
      throw new IllegalArgumentException("Processes are numbered from 0, not " + process);
    }
    return factory.apply(process);
  }

  /** Says why this protocol admits useless checkpoints, if it is known to. */
  public Optional<String> whyUnsafe() {
    return Optional.ofNullable(whyUnsafe);
  }

  @Override
  public String toString() {
    return name;
  }
}

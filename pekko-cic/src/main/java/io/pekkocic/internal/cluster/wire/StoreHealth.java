package io.pekkocic.internal.cluster.wire;

import io.pekkocic.CheckpointException;
import io.pekkocic.internal.store.format.DamageException;
import io.pekkocic.internal.store.format.Decoder;
import io.pekkocic.internal.store.format.Encoder;
import java.util.List;

/** How the store is doing, as far as the coordinator knows. */
public record StoreHealth(State state, String cause) {
  public static final StoreHealth WELL = new StoreHealth(State.WELL, "");

  private static final int LONGEST_CAUSE = 2_000;
  private static final List<State> STATES = List.of(State.values());

  /** Whether commits can be expected. */
  public enum State {
    WELL,
    /** It is being tried again. */
    FAILING,
    /** Trying the same again cannot help. */
    REFUSING
  }

  public StoreHealth {
    cause = cause.substring(0, Math.min(cause.length(), LONGEST_CAUSE));
  }

  public static StoreHealth of(State state, Exception failure) {
    return new StoreHealth(
        state,
        failure instanceof CheckpointException
            ? String.valueOf(failure.getMessage())
            : failure.toString());
  }

  static StoreHealth read(Decoder in) throws DamageException {
    return new StoreHealth(STATES.get(in.numberUpTo(STATES.size() - 1)), in.text());
  }

  void write(Encoder out) {
    out.number(STATES.indexOf(state)).text(cause);
  }
}

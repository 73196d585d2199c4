package io.pekkocic.internal.codec.jackson;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.StreamReadConstraints;

/** Jackson's limits on what it reads. The operator's jar uses this, and has nothing of Pekko. */
public final class ReadLimits {
  private ReadLimits() {}

  /**
   * Lifts the guards against hostile input. A limit on reading alone would let a state grow until,
   * at recovery, it cannot be read. The table of names is such a limit: similar map keys fill it.
   */
  @SuppressWarnings("deprecation") // The factory of a binding exists already, and has no builder.
  public static JsonFactory lift(JsonFactory factory) {
    return factory
        .disable(JsonFactory.Feature.CANONICALIZE_FIELD_NAMES)
        .setStreamReadConstraints(
            StreamReadConstraints.builder()
                .maxStringLength(Integer.MAX_VALUE)
                .maxNameLength(Integer.MAX_VALUE)
                .maxNumberLength(Integer.MAX_VALUE)
                .maxNestingDepth(Integer.MAX_VALUE)
                .build());
  }
}

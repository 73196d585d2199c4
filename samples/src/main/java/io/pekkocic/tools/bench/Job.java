package io.pekkocic.tools.bench;

import java.io.IOException;
import java.time.Duration;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;

/** A load on the engine that runs it, Pekko or Flink. It is started or recovered, once. */
interface Job {
  /** Counts of what has been stored since the start. */
  record Stored(long lines, long basic, long forced, long bytes) {}

  /** Starts on an empty store, and sets the traffic going. */
  void start() throws IOException;

  /** Times a start from the store, until every actor has its state and its lost messages. */
  Run.Recovery recover() throws IOException;

  /** Tells whether every actor has handled a message. */
  boolean allHaveWorked();

  /** Returns how many messages have been handled. */
  long handled();

  /** Returns the latencies since the last call, in nanoseconds. */
  Histogram takeLatencies();

  /** Returns null if the variant stores no lines. */
  @Nullable Stored stored();

  /** Returns the age of the oldest work that is in no stored line, or zero without lines. */
  Duration lineAge();
}

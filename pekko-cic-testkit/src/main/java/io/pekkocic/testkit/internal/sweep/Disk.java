package io.pekkocic.testkit.internal.sweep;

import com.typesafe.config.Config;

/** A store whose bytes can be kept as a crash would leave them. */
public interface Disk extends AutoCloseable {
  /** Returns the whole configuration of an actor system that keeps its lines here. */
  Config config();

  /** Returns another store, with the bytes that this one has now. */
  Disk copy();

  @Override
  void close();
}

package io.pekkocic.protocol;

import java.util.function.IntFunction;

/**
 * One process's side of a checkpointing protocol. One thread at a time calls an instance.
 *
 * <p>Processes are numbered from 0 and may join at any time, so a stamp may say nothing about a
 * process, and a message may go to a process that never takes a step. A new instance has taken its
 * initial checkpoint, with timestamp 1.
 *
 * <p>Treat all processes alike, and keep their numbers out of a stamp's cells: numbers differ
 * between nodes. An instance is {@linkplain #copy copied} at each checkpoint, for rollbacks, and
 * never stored: after a crash, each process starts with a new one.
 *
 * <p>To be chosen by class name, an implementation is public and has a public constructor that
 * takes its own process number as an {@code int}.
 */
public interface Protocol {

  /** Returns the logical clock. Just after a checkpoint, this is that checkpoint's timestamp. */
  long clock();

  /**
   * Notes a send to process {@code to}, and returns what the message carries. The runtime passes 0
   * when it does not know the receiver yet, and any process may then receive the message.
   */
  Stamp send(int to);

  /** Tells whether a checkpoint must come before this message's delivery. Changes nothing. */
  boolean forcesCheckpoint(Stamp message);

  /** Notes a basic checkpoint. */
  void checkpoint();

  /** Notes the checkpoint that {@code message} forced, before its stamp is merged. */
  default void forcedCheckpoint(Stamp message) {
    checkpoint();
  }

  /** Merges the stamp of a message that is about to be delivered. */
  void receive(Stamp message);

  /** Returns an instance in the same state that shares nothing mutable with this one. */
  Protocol copy();

  /** Puts one of this protocol's stamps into words, for diagrams. Changes nothing. */
  default String describe(Stamp stamp, IntFunction<String> processNames) {
    return stamp.describe(processNames, stamp::describeRow);
  }
}

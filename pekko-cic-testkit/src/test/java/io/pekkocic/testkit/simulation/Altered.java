package io.pekkocic.testkit.simulation;

import io.pekkocic.protocol.Protocol;
import io.pekkocic.protocol.Stamp;
import java.util.function.UnaryOperator;

/** A protocol that is another but for what a subclass overrides. */
class Altered implements Protocol {
  final Protocol original;
  private final UnaryOperator<Stamp> seenByCondition;

  Altered(Protocol original, UnaryOperator<Stamp> seenByCondition) {
    this.original = original;
    this.seenByCondition = seenByCondition;
  }

  @Override
  public long clock() {
    return original.clock();
  }

  @Override
  public Stamp send(int to) {
    return original.send(to);
  }

  @Override
  public boolean forcesCheckpoint(Stamp message) {
    return original.forcesCheckpoint(seenByCondition.apply(message));
  }

  @Override
  public void checkpoint() {
    original.checkpoint();
  }

  @Override
  public void forcedCheckpoint(Stamp message) {
    original.forcedCheckpoint(message);
  }

  @Override
  public void receive(Stamp message) {
    original.receive(message);
  }

  @Override
  public Protocol copy() {
    return new Altered(original.copy(), seenByCondition);
  }
}

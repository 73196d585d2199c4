package io.pekkocic.docs.protocols;

import io.pekkocic.protocol.Protocol;
import io.pekkocic.protocol.Stamp;

/** Within an interval, every receive comes before every send, so no path can zigzag. */
public final class NoReceiveAfterSend implements Protocol {
  private final int process;
  private long clock = 1;
  private boolean sent;

  public NoReceiveAfterSend(int process) {
    this.process = process;
  }

  @Override
  public long clock() {
    return clock;
  }

  @Override
  public Stamp send(int to) {
    sent = true;
    return Stamp.of(clock);
  }

  @Override
  public boolean forcesCheckpoint(Stamp message) {
    return sent;
  }

  @Override
  public void checkpoint() {
    sent = false;
    clock++;
  }

  @Override
  public void receive(Stamp message) {
    clock = Math.max(clock, message.timestamp());
  }

  @Override
  public Protocol copy() {
    NoReceiveAfterSend copy = new NoReceiveAfterSend(process);
    copy.clock = clock;
    copy.sent = sent;
    return copy;
  }
}

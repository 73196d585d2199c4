package io.pekkocic.internal.cluster.node;

import io.pekkocic.internal.cluster.wire.Frame;
import io.pekkocic.protocol.ProtocolType;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.function.IntConsumer;

/**
 * Numbers members as processes of the protocol. Stamps with an entry for each process need numbers
 * that are few and unique in the cluster, and those come from the coordinator.
 */
final class ProcessNumbers {
  private static final int FEWEST_ASKED = 4;

  private final Links links;
  private final boolean unique;
  private final Queue<IntConsumer> waiting = new ArrayDeque<>();
  private int next = 1;
  private int end = 1;
  private boolean asked;

  ProcessNumbers(Links links, ProtocolType protocol) {
    this.links = links;
    unique = protocol.create(1).send(0).columns() > 0;
  }

  /** Calls {@code taker} with a number, at once or when there is one. */
  void take(IntConsumer taker) {
    if (unique) {
      waiting.add(taker);
      serve();
    } else {
      next = next == Integer.MAX_VALUE ? 1 : next + 1;
      taker.accept(next);
    }
  }

  void given(Frame.Processes numbers) {
    next = numbers.first();
    end = next + numbers.count();
    askAgain();
  }

  void askAgain() {
    asked = false;
    serve();
  }

  int end() {
    return end;
  }

  private void serve() {
    while (!waiting.isEmpty() && next < end) {
      waiting.remove().accept(next++);
    }
    if (!waiting.isEmpty() && !asked) {
      asked = true;
      links.tell(new Frame.WantProcesses(Math.max(FEWEST_ASKED, waiting.size())));
    }
  }
}

package io.pekkocic.tools.bench.workload;

import java.time.Duration;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import org.HdrHistogram.Histogram;
import org.apache.pekko.actor.typed.DispatcherSelector;
import org.apache.pekko.actor.typed.Props;

/**
 * Two banks in one group that exchange nothing. The healthy one runs at full speed, and answers a
 * client after commits. The first account of the other pays on, and then blocks, at each message.
 *
 * <p>The other bank has threads of its own, and only a trickle of short chains. At full speed, it
 * would give the healthy bank more processor time by blocking, and so flatter the comparison.
 *
 * <p>The client asks by the clock, and latency is that of its answers alone. A client that waited
 * for each answer would count a stall of seconds as one slow answer among thousands.
 */
final class StragglerNetwork extends Network {
  static final Duration BLOCK = Duration.ofSeconds(5);

  private static final Duration BETWEEN_REQUESTS = Duration.ofMillis(5);
  private static final int MEAN_CHAIN = 16;
  private static final int CLIENT = -1;

  private final int accounts;
  private final Duration block;
  private final Set<Long> unansweredSince = ConcurrentHashMap.newKeySet();

  StragglerNetwork(Load load, Duration block) {
    super(load, /* timesAll= */ false, load.actors());
    accounts = load.actors();
    this.block = block;
  }

  @Override
  Props props(int number) {
    return number < accounts ? Props.empty() : DispatcherSelector.fromConfig("other-bank");
  }

  @Override
  void open() {
    Routes.RANDOM.openings(accounts).forEach(this::send);
    Thread client = new Thread(this::askForEver, "bench-client");
    client.setDaemon(true);
    client.start();
  }

  private void askForEver() {
    long due = System.nanoTime();
    for (long turn = 0; ; turn++) {
      int account = (int) (turn % accounts);
      unansweredSince.add(due);
      send(new Hop(CLIENT, account, 0, turn, due));
      send(new Hop(accounts + account, accounts + account, 0, turn, Hop.UNTIMED));
      due += BETWEEN_REQUESTS.toNanos();
      parkUntil(due);
    }
  }

  @Override
  public boolean isRequest(Hop hop) {
    return hop.from() == CLIENT;
  }

  @Override
  public Step plan(Hop hop, Tally tally) {
    work();
    if (isRequest(hop) || !isFlowing()) {
      return Step.keeping(hop);
    }
    if (hop.to() < accounts) {
      return Step.paying(hop, Routes.RANDOM.onward(hop, accounts, Hop.UNTIMED), 1);
    }
    Hop onward = Routes.RANDOM.onward(hop.shifted(-accounts), accounts, Hop.UNTIMED);
    boolean chainEnds = Records.random(onward.x()) % MEAN_CHAIN == 0;
    return Step.paying(hop, onward.shifted(accounts), chainEnds ? 0 : 1);
  }

  @Override
  public void finish(Hop hop, Step step) {
    if (isRequest(hop)) {
      unansweredSince.remove(hop.sentAt());
      noteLatency(hop);
    } else if (step.copies() > 0) {
      send(step.onward());
      if (hop.to() == accounts) {
        parkUntil(System.nanoTime() + block.toNanos());
      }
    }
  }

  /** A request that is still unanswered counts with the time that it has waited so far. */
  @Override
  public Histogram takeLatencies() {
    Histogram latencies = super.takeLatencies();
    unansweredSince.forEach(since -> latencies.recordValue(System.nanoTime() - since));
    return latencies;
  }

  private static void parkUntil(long time) {
    for (long left = time - System.nanoTime(); left > 0; left = time - System.nanoTime()) {
      LockSupport.parkNanos(left);
    }
  }
}

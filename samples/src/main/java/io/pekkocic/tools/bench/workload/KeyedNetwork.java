package io.pekkocic.tools.bench.workload;

import java.util.stream.IntStream;

/**
 * One source that sends {@link Records} to an actor for each key. The source's balance is its
 * offset, and a key's is its sum.
 *
 * <p>Flow control is by messages, and the same under every variant. The key that gets the last
 * record of a batch acknowledges it, and the source sends a batch for each acknowledgement. So
 * {@value #BATCHES} batches of {@value #BATCH} are unacknowledged at all times. A record can
 * outlast its batch's acknowledgement, but a key that falls behind collects acknowledgements in
 * proportion to its backlog, and so holds the source back. To acknowledge every record would
 * measure the source's mailbox.
 */
class KeyedNetwork extends Network {
  static final int BATCH = 256;
  static final int BATCHES = 64;

  private final int keys;
  private final int source;

  KeyedNetwork(Load load, boolean timesAll) {
    super(load, timesAll, 1);
    keys = load.actors();
    source = keys;
  }

  @Override
  void open() {
    // An empty record for each, since chance would take long to reach the last of many keys.
    for (int key = 0; key < keys; key++) {
      send(new Hop(source, key, 0, 0, Hop.UNTIMED));
    }
    for (int i = 0; i < BATCHES; i++) {
      send(acknowledgement(source));
    }
  }

  @Override
  public Step plan(Hop hop, Tally tally) {
    if (hop.to() == source) {
      int count = isFlowing() ? BATCH : 0;
      return new Step(new Tally.Change(count, 0), record(tally.balance + 1), count);
    }
    work();
    return new Step(new Tally.Change(hop.x(), 0), hop, 0);
  }

  @Override
  public void finish(Hop hop, Step step) {
    if (hop.to() == source) {
      for (int i = 0; i < step.copies(); i++) {
        send(record(step.onward().x() + i));
      }
      return;
    }
    noteLatency(hop);
    if (hop.x() > 0 && hop.x() % BATCH == 0) {
      send(acknowledgement(hop.to()));
    }
  }

  @Override
  public boolean addsUp() {
    return sum(tally -> tally.balance) == Records.total(tally(source).balance);
  }

  @Override
  public boolean isExact() {
    long[] sums = Records.sums(tally(source).balance, keys);
    return IntStream.range(0, keys).allMatch(key -> tally(key).balance == sums[key]);
  }

  private Hop record(long number) {
    return new Hop(
        source, Records.key(number, keys), 0, number, sampledTime(Records.random(number)));
  }

  private Hop acknowledgement(int from) {
    return new Hop(from, source, 0, 0, Hop.UNTIMED);
  }
}

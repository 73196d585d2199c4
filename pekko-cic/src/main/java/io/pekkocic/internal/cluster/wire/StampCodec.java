package io.pekkocic.internal.cluster.wire;

import io.pekkocic.internal.store.format.DamageException;
import io.pekkocic.internal.store.format.Decoder;
import io.pekkocic.internal.store.format.Encoder;
import io.pekkocic.protocol.Stamp;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * Sends a stamp as its difference from a base that the other end has: the link's previous stamp or
 * the same sender's, whichever is closer. The whole stamp is rebuilt there, so a protocol decides
 * as it would with full vectors. The aim is that of S-FI; the encoding is our own.
 */
final class StampCodec {
  /** Senders' stamps are forgotten, least recent first, beyond about this many numbers (2 MiB). */
  private static final int MAX_REMEMBERED = 1 << 18;

  private static final int COST_OF_A_SENDER = 32;

  // The bits of a stamp's first number. The rest of it is the number of columns.
  private static final int SENDERS_BASE = 1;
  private static final int DIFFERS = 2;
  private static final int FLAG_BITS = 2;

  private final Map<String, Stamp> bySender = new LinkedHashMap<>();
  private long remembered;
  private Stamp previous = Stamp.of(0);

  void write(String sender, Stamp stamp, Encoder out) {
    Stamp own = bySender.get(sender);
    Stamp base = previous;
    int form = 0;
    if (own != null
        && !stamp.equals(previous)
        && (stamp.equals(own) || TableDelta.size(own, stamp) < TableDelta.size(previous, stamp))) {
      base = own;
      form = SENDERS_BASE;
    }
    if (stamp.equals(base)) {
      out.number(form);
      // Equal stamps may differ in length, and both ends must remember the same.
      remember(sender, base);
      return;
    }
    out.number((stamp.columns() << FLAG_BITS) | DIFFERS | form);
    out.signed(stamp.timestamp() - base.timestamp());
    if (stamp.columns() > 0) {
      TableDelta.write(base, stamp, out);
    }
    remember(sender, stamp);
  }

  Stamp read(String sender, Decoder in) throws DamageException {
    int form = in.numberUpTo((Stamp.MAX_COLUMNS << FLAG_BITS) | DIFFERS | SENDERS_BASE);
    Stamp stamp = (form & SENDERS_BASE) == 0 ? previous : bySender.get(sender);
    if (stamp == null) {
      throw new DamageException("a stamp builds on one that was never sent");
    }
    if ((form & DIFFERS) != 0) {
      long timestamp = stamp.timestamp() + in.signed();
      int columns = form >> FLAG_BITS;
      stamp =
          columns == 0
              ? Stamp.of(timestamp)
              : Stamp.of(timestamp, columns, TableDelta.read(stamp, columns, in));
    }
    remember(sender, stamp);
    return stamp;
  }

  private void remember(String sender, Stamp stamp) {
    previous = stamp;
    if (stamp.columns() == 0) {
      return;
    }
    forget(sender);
    bySender.put(sender, stamp);
    remembered += cost(sender, stamp);
    while (remembered > MAX_REMEMBERED) {
      forget(bySender.keySet().iterator().next());
    }
  }

  private void forget(String sender) {
    Stamp stamp = bySender.remove(sender);
    if (stamp != null) {
      remembered -= cost(sender, stamp);
    }
  }

  private static long cost(String sender, Stamp stamp) {
    return (long) stamp.rows() * stamp.columns() + sender.length() + COST_OF_A_SENDER;
  }
}

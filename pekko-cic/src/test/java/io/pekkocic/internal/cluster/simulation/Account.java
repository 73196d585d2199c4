package io.pekkocic.internal.cluster.simulation;

import io.pekkocic.internal.store.format.DamageException;
import io.pekkocic.internal.store.format.Decoder;
import io.pekkocic.internal.store.format.Encoder;
import io.pekkocic.internal.store.format.StoredMessage;
import io.pekkocic.internal.store.format.StoredValue;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A simulated member's state. It sums up what it has sent to and had from each other member, so
 * that any line can be checked without knowing how it came about.
 */
final class Account {
  /** The count and the sum of the tokens on one channel. */
  record Tally(long count, long sum) {
    static final Tally NONE = new Tally(0, 0);
  }

  /**
   * A message.
   *
   * @param number its place among its sender's to this receiver, from 1
   * @param nonce another each time that the work is done again
   */
  record Token(long number, long nonce, int hops, boolean poison) {
    StoredMessage from(String sender) {
      byte[] bytes =
          new Encoder(16).number(number).number(nonce).number(hops).flag(poison).toBytes();
      return new StoredMessage(sender, false, new StoredValue(1, "", bytes, List.of()));
    }

    static Token of(StoredMessage message) {
      return read(
          message.value(), in -> new Token(in.number(), in.number(), (int) in.number(), in.flag()));
    }
  }

  final Map<String, Tally> sent = new TreeMap<>();

  /** Here the count is the number of the last token. */
  final Map<String, Tally> received = new TreeMap<>();

  /** Names this state among all that the member has had or will. */
  long version;

  long inputs;
  boolean disordered;

  Token send(String to, long nonce, int hops, boolean poison) {
    Tally before = sent.getOrDefault(to, Tally.NONE);
    sent.put(to, new Tally(before.count + 1, before.sum + nonce));
    return new Token(before.count + 1, nonce, hops, poison);
  }

  void receive(String from, Token token) {
    Tally before = received.getOrDefault(from, Tally.NONE);
    disordered |= token.number <= before.count;
    received.put(from, new Tally(token.number, before.sum + token.nonce));
  }

  StoredValue toValue() {
    Encoder out = new Encoder().number(version).number(inputs).flag(disordered);
    for (Map<String, Tally> side : List.of(sent, received)) {
      out.list(
          side.entrySet(),
          (it, o) -> o.text(it.getKey()).number(it.getValue().count).number(it.getValue().sum));
    }
    return new StoredValue(1, "", out.toBytes(), List.of());
  }

  static Account of(@Nullable StoredValue value) {
    return value == null ? new Account() : read(value, Account::read);
  }

  private static Account read(Decoder in) throws DamageException {
    Account account = new Account();
    account.version = in.number();
    account.inputs = in.number();
    account.disordered = in.flag();
    for (Map<String, Tally> side : List.of(account.sent, account.received)) {
      for (long left = in.number(); left > 0; left--) {
        side.put(in.text(), new Tally(in.number(), in.number()));
      }
    }
    return account;
  }

  private static <T> T read(StoredValue value, Decoder.Format<T> format) {
    try {
      return new Decoder(value.bytes()).whole(format);
    } catch (DamageException e) {
      throw new AssertionError(e);
    }
  }
}

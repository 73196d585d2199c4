package io.pekkocic.internal.cluster.simulation;

import io.pekkocic.internal.store.format.StoredEntry;
import io.pekkocic.internal.store.format.StoredMessage;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Holds each stored line, and each reply, to the library's promises. It knows no node. */
final class Checker {
  // For each version, from 1, the one that it followed.
  private final List<Long> parents = new ArrayList<>(List.of(0L));
  private Map<String, Account> line = Map.of();
  private long inTransit;
  long lines;
  long linesWithMail;
  long replies;
  long setAside;

  long versionAfter(long parent) {
    parents.add(parent);
    return parents.size() - 1L;
  }

  /** Checks a line that counts: it is consistent, and takes back nothing of the one before. */
  void stored(List<StoredEntry> entries) {
    Map<String, Account> next = new HashMap<>();
    entries.forEach(
        it -> next.put(it.id(), Account.of(it.member() == null ? null : it.member().state())));
    Map<List<String>, Long> balances = new HashMap<>();
    inTransit = 0;
    setAside = 0;
    for (StoredEntry entry : entries) {
      Account account = next.get(entry.id());
      require(!account.disordered, "%s has handled mail twice or out of order", entry.id());
      account.sent.forEach(
          (to, all) -> balances.merge(List.of(entry.id(), to), all.sum(), Long::sum));
      account.received.forEach(
          (from, all) -> balances.merge(List.of(from, entry.id()), -all.sum(), Long::sum));
      countMail(entry, account, balances);
    }
    balances.forEach(
        (channel, left) ->
            require(
                left == 0,
                "on %s, what was sent is not what has arrived or is in transit",
                channel));
    Map<String, Account> before = line;
    line = next;
    before.forEach(
        (id, account) -> require(has(id, account.version), "a line takes back work of %s", id));
    lines++;
    linesWithMail += inTransit > 0 ? 1 : 0;
  }

  private void countMail(StoredEntry entry, Account account, Map<List<String>, Long> balances) {
    Map<String, Long> last = new HashMap<>();
    account.received.forEach((from, all) -> last.put(from, all.count()));
    for (StoredMessage message : entry.inTransit()) {
      boolean aside = message.setAside() != null;
      inTransit += aside ? 0 : 1;
      setAside += aside ? 1 : 0;
      if (!message.sender().isEmpty()) {
        Account.Token token = Account.Token.of(message);
        balances.merge(List.of(message.sender(), entry.id()), -token.nonce(), Long::sum);
        if (!aside) {
          Long earlier = last.put(message.sender(), token.number());
          require(
              earlier == null || earlier < token.number(),
              "mail to %s is out of order",
              entry.id());
        }
      }
    }
  }

  void replied(String id, long version) {
    require(has(id, version), "%s has released a reply for work that no line holds", id);
    replies++;
  }

  /** Tells whether the newest line holds this version of a member's state, or a later one. */
  boolean has(String id, long version) {
    Account account = line.get(id);
    long stored = account == null ? 0 : account.version;
    while (stored > version) {
      stored = parents.get((int) stored);
    }
    return stored == version;
  }

  long inTransit() {
    return inTransit;
  }

  long storedInputs() {
    return line.values().stream().mapToLong(account -> account.inputs).sum();
  }

  static void require(boolean holds, String otherwise, Object subject) {
    if (!holds) {
      throw new AssertionError(otherwise.replace("%s", String.valueOf(subject)));
    }
  }
}

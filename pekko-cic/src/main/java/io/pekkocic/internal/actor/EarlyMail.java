package io.pekkocic.internal.actor;

import io.pekkocic.internal.line.Letter;
import java.util.ArrayList;
import java.util.List;

/**
 * What is unstashed into an actor that joins late, as a guardian does, before the keeper knows it.
 */
final class EarlyMail {
  private final MemberParts parts;
  private final List<Letter> letters = new ArrayList<>();

  EarlyMail(MemberParts parts) {
    this.parts = parts;
  }

  void add(Object message) {
    letters.add(new Letter(parts.groups().envelope(message), null, null));
  }

  /** Joins the group, with these letters ahead of those in the queue. */
  void join() {
    Letter first = parts.reader().last();
    first.spend();
    for (int i = letters.size() - 1; i >= 0; i--) {
      letters.get(i).link(first);
      first = letters.get(i);
    }
    parts.self().group().intake().join(parts.self(), parts.queue(), first);
  }
}

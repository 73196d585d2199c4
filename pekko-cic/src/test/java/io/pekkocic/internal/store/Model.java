package io.pekkocic.internal.store;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.pekkocic.internal.store.format.MessageBatch;
import io.pekkocic.internal.store.format.StoredLine;
import io.pekkocic.internal.store.format.StoredMember;
import io.pekkocic.internal.store.format.StoredMessage;
import io.pekkocic.internal.store.format.StoredRef;
import io.pekkocic.internal.store.format.StoredValue;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;

/** What a line should hold, kept in the most naive way. */
record Model(Map<String, StoredMember> members, Map<String, List<MessageBatch>> inTransit) {
  static final Model EMPTY = new Model(Map.of(), Map.of());

  /** From about this size a state has chunks under {@link TestGroup#TINY}. */
  private static final int LARGE = 500;

  static Model of(Optional<StoredLine> line) {
    return line.map(l -> new Model(l.members(), l.inTransit())).orElse(EMPTY);
  }

  static StoredValue value(byte[] bytes) {
    return new StoredValue(33, "State", bytes, List.of());
  }

  static StoredMember member(String id, byte[] state) {
    return new StoredMember(id, null, false, value(state), List.of(), Map.of());
  }

  /** Gives members {@code from} to {@code to}, exclusive, a random state of that size. */
  static LineChanges states(int from, int to, int size, Random random) {
    List<StoredMember> members = new ArrayList<>();
    for (int i = from; i < to; i++) {
      members.add(member("member-" + i, bytes(size, random)));
    }
    return new LineChanges(members, Map.of(), Set.of());
  }

  /** Replaces a few bytes by a few others, or by a repetition of what came before them. */
  static byte[] edited(byte[] state, Random random) {
    int from = random.nextInt(state.length);
    int to = Math.min(state.length, from + random.nextInt(20));
    byte[] inserted =
        random.nextInt(10) == 0
            ? Arrays.copyOfRange(state, Math.max(0, from - 300), from)
            : bytes(random.nextInt(20), random);
    return ByteBuffer.allocate(state.length - (to - from) + inserted.length)
        .put(state, 0, from)
        .put(inserted)
        .put(state, to, state.length - to)
        .array();
  }

  Model after(LineChanges changes) {
    Model next = new Model(new HashMap<>(members), new HashMap<>(inTransit));
    next.members.keySet().removeAll(changes.removed());
    next.inTransit.keySet().removeAll(changes.removed());
    changes.members().forEach(member -> next.members.put(member.id(), member));
    next.inTransit.putAll(changes.inTransit());
    next.inTransit.values().removeIf(List::isEmpty);
    return next;
  }

  /** Changes of every kind and of very different sizes. */
  LineChanges randomChanges(Random random) {
    Map<String, StoredMember> changed = new TreeMap<>();
    Map<String, List<MessageBatch>> batches = new TreeMap<>();
    Set<String> removed = new HashSet<>();
    for (int i = random.nextInt(random.nextInt(5) == 0 ? 40 : 4); i > 0; i--) {
      // "Aa" and "BB" have the same hash.
      String id = (random.nextBoolean() ? "Aa" : "BB") + random.nextInt(12);
      switch (random.nextInt(6)) {
        case 0 -> removed.add(id);
        case 1, 2 -> batches.put(id, randomBatches(id, random));
        default -> changed.put(id, randomMember(id, random));
      }
    }
    for (StoredMember member : new TreeMap<>(members).values()) {
      StoredValue state = member.state();
      if (state != null && state.bytes().length > LARGE && random.nextInt(3) == 0) {
        changed.put(member.id(), member(member.id(), edited(state.bytes(), random)));
      }
    }
    return new LineChanges(List.copyOf(changed.values()), batches, removed);
  }

  /** A form that can be compared. */
  Map<String, String> contents() {
    Map<String, String> contents = new TreeMap<>();
    members.forEach((id, member) -> contents.put("member " + id, show(member)));
    inTransit.forEach(
        (id, batches) ->
            contents.put("to " + id, batches.stream().map(Model::show).toList().toString()));
    return contents;
  }

  private List<MessageBatch> randomBatches(String id, Random random) {
    List<MessageBatch> batches = new ArrayList<>();
    for (MessageBatch old : inTransit.getOrDefault(id, List.of())) {
      if (random.nextInt(3) > 0) {
        batches.add(new MessageBatch(old.number(), random.nextInt(2), old.messages()));
      }
    }
    if (random.nextInt(3) > 0) {
      List<StoredMessage> messages =
          List.of(
              new StoredMessage("sender", true, randomValue(random)),
              new StoredMessage(id, false, randomValue(random)),
              new StoredMessage(id, false, randomValue(random))
                  .withReplyTo(new StoredRef(StoredRef.Kind.MEMBER, "asker")));
      batches.add(new MessageBatch(random.nextLong() >>> 1, 0, () -> messages));
    }
    return batches;
  }

  private static StoredMember randomMember(String id, Random random) {
    return random.nextInt(4) > 0
        ? member(id, bytes(random.nextInt(random.nextInt(10) == 0 ? 1500 : 40), random))
        : new StoredMember(
            id, "parent", true, null, List.of(randomValue(random)), Map.of("child", id + "/1"));
  }

  private static StoredValue randomValue(Random random) {
    List<StoredRef.Kind> kinds = List.of(StoredRef.Kind.values());
    StoredRef ref = new StoredRef(kinds.get(random.nextInt(3)), "target");
    return new StoredValue(random.nextInt(), "", bytes(random.nextInt(20), random), List.of(ref));
  }

  static byte[] bytes(int size, Random random) {
    byte[] bytes = new byte[size];
    random.nextBytes(bytes);
    return bytes;
  }

  private static String show(StoredMember m) {
    String state = m.state() == null ? "none" : show(m.state());
    List<String> stash = m.stash().stream().map(Model::show).toList();
    return m.id() + " " + m.parent() + m.stopped() + state + stash + new TreeMap<>(m.children());
  }

  private static String show(MessageBatch batch) {
    return batch.number()
        + "/"
        + batch.delivered()
        + batch.messages().get().stream()
            .map(m -> m.sender() + m.adapted() + m.replyTo() + show(m.value()))
            .toList();
  }

  private static String show(StoredValue v) {
    return v.serializerId() + v.manifest() + new String(v.bytes(), ISO_8859_1) + v.refs();
  }
}

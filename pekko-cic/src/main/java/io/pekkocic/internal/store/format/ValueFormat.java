package io.pekkocic.internal.store.format;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The bytes of a checkpoint, and of a batch of messages. */
public final class ValueFormat {
  private static final List<StoredRef.Kind> REF_KINDS =
      List.of(StoredRef.Kind.MEMBER, StoredRef.Kind.MESSAGE_ADAPTER, StoredRef.Kind.OTHER);

  // Room for a manifest and a small value, so that most buffers never grow.
  private static final int OVERHEAD = 128;

  private ValueFormat() {}

  public static byte[] checkpoint(StoredMember member) {
    String parent = member.parent();
    StoredValue state = member.state();
    Encoder out = new Encoder(OVERHEAD + (state == null ? 0 : state.bytes().length));
    out.flag(member.stopped()).flag(parent != null);
    if (parent != null) {
      out.text(parent);
    }
    out.flag(state != null);
    if (state != null) {
      writeValue(state, out);
    }
    return out.list(member.stash(), ValueFormat::writeValue)
        .list(member.children().entrySet(), (c, o) -> o.text(c.getKey()).text(c.getValue()))
        .toBytes();
  }

  public static StoredMember readCheckpoint(String id, byte[] bytes) throws DamageException {
    return new Decoder(bytes)
        .whole(
            in -> {
              boolean stopped = in.flag();
              String parent = in.flag() ? in.text() : null;
              StoredValue state = in.flag() ? readValue(in) : null;
              List<StoredValue> stash = in.list(ValueFormat::readValue);
              return new StoredMember(id, parent, stopped, state, stash, readChildren(in));
            });
  }

  public static byte[] messages(List<StoredMessage> messages) {
    return new Encoder(OVERHEAD * Math.min(messages.size(), 1_000))
        .list(messages, (m, out) -> writeValue(m.value(), out.text(m.sender()).flag(m.adapted())))
        .toBytes();
  }

  public static List<StoredMessage> readMessages(byte[] bytes) throws DamageException {
    return new Decoder(bytes)
        .whole(all -> all.list(in -> new StoredMessage(in.text(), in.flag(), readValue(in))));
  }

  private static Map<String, String> readChildren(Decoder in) throws DamageException {
    List<Map.Entry<String, String>> pairs = in.list(pair -> Map.entry(pair.text(), pair.text()));
    if (pairs.isEmpty()) {
      return Map.of();
    }
    Map<String, String> children = new LinkedHashMap<>();
    pairs.forEach(pair -> children.put(pair.getKey(), pair.getValue()));
    return children;
  }

  private static void writeValue(StoredValue value, Encoder out) {
    out.int32(value.serializerId())
        .text(value.manifest())
        .bytes(value.bytes())
        .list(value.refs(), ValueFormat::writeRef);
  }

  public static void writeRef(StoredRef ref, Encoder out) {
    out.number(REF_KINDS.indexOf(ref.kind())).text(ref.target());
  }

  private static StoredValue readValue(Decoder in) throws DamageException {
    return new StoredValue(in.int32(), in.text(), in.bytes(), in.list(ValueFormat::readRef));
  }

  public static StoredRef readRef(Decoder in) throws DamageException {
    return new StoredRef(REF_KINDS.get(in.numberUpTo(REF_KINDS.size() - 1)), in.text());
  }
}

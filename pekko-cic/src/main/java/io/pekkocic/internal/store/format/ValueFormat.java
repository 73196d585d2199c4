package io.pekkocic.internal.store.format;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The bytes of a checkpoint, and of a batch of messages. */
public final class ValueFormat {
  private static final List<StoredRef.Kind> REF_KINDS =
      List.of(
          StoredRef.Kind.MEMBER,
          StoredRef.Kind.MESSAGE_ADAPTER,
          StoredRef.Kind.OTHER,
          StoredRef.Kind.ASK);

  // How a message is addressed.
  private static final int TO_ACTOR = 0;
  private static final int TO_ADAPTER = 1;
  private static final int TO_ASK = 2;
  private static final int TO_ACTOR_WITH_REPLY_TO = 3;

  // What may come before that.
  private static final int SAME_TYPE = 4;
  private static final int ATTEMPTED = 8;
  private static final int SET_ASIDE = 9;

  // Room for a manifest and a small value, so that most buffers never grow.
  private static final int OVERHEAD = 128;

  private ValueFormat() {}

  public static byte[] checkpoint(StoredMember member) {
    StoredValue state = member.state();
    Encoder out = new Encoder(OVERHEAD + (state == null ? 0 : state.bytes().length));
    return writeCheckpoint(member, out).toBytes();
  }

  public static Encoder writeCheckpoint(StoredMember member, Encoder out) {
    String parent = member.parent();
    StoredValue state = member.state();
    out.flag(member.stopped()).flag(parent != null);
    if (parent != null) {
      out.text(parent);
    }
    out.flag(state != null);
    if (state != null) {
      writeValue(state, out);
    }
    out.list(member.stash(), ValueFormat::writeValue)
        .list(member.children().entrySet(), (c, o) -> o.text(c.getKey()).text(c.getValue()));
    StoredContext context = member.context();
    if (context != null) {
      out.number(context.incarnation()).list(context.items(), ValueFormat::writeItem);
    }
    return out;
  }

  public static StoredMember readCheckpoint(String id, byte[] bytes) throws DamageException {
    return new Decoder(bytes)
        .whole(
            in -> {
              boolean stopped = in.flag();
              String parent = in.flag() ? in.text() : null;
              StoredValue state = in.flag() ? readValue(in) : null;
              List<StoredValue> stash = in.list(ValueFormat::readValue);
              Map<String, String> children = readChildren(in);
              StoredContext context =
                  in.hasMore()
                      ? new StoredContext(in.number(), in.list(ValueFormat::readItem))
                      : null;
              return new StoredMember(id, parent, stopped, state, stash, children, context);
            });
  }

  public static byte[] messages(List<StoredMessage> messages) {
    return writeMessages(messages, new Encoder(OVERHEAD * Math.min(messages.size(), 1_000)))
        .toBytes();
  }

  /** Gets each message from the list once, and names a type once for each run of it. */
  public static Encoder writeMessages(List<StoredMessage> messages, Encoder out) {
    out.number(messages.size());
    int serializerId = 0;
    String manifest = null;
    for (StoredMessage message : messages) {
      StoredValue value = message.value();
      out.text(message.sender());
      if (value.serializerId() == serializerId && value.manifest().equals(manifest)) {
        writeAddress(message, out.number(SAME_TYPE));
      } else {
        serializerId = value.serializerId();
        manifest = value.manifest();
        writeAddress(message, out).int32(serializerId).text(manifest);
      }
      writeContent(value, out);
    }
    return out;
  }

  public static List<StoredMessage> readMessages(byte[] bytes) throws DamageException {
    return new Decoder(bytes).whole(all -> all.list(new MessageReader()));
  }

  /** Reads the messages of one batch in turn. */
  private static final class MessageReader implements Decoder.Format<StoredMessage> {
    private @Nullable StoredValue previous;

    @Override
    public StoredMessage read(Decoder in) throws DamageException {
      String sender = in.text();
      StoredMessage message =
          readMessage(sender, in, in.takes(SAME_TYPE) ? this::ofSameType : ValueFormat::readValue);
      previous = message.value();
      return message;
    }

    private StoredValue ofSameType(Decoder in) throws DamageException {
      if (previous == null) {
        throw new DamageException("a batch's first message has no type");
      }
      return new StoredValue(
          previous.serializerId(), previous.manifest(), in.bytes(), in.list(ValueFormat::readRef));
    }
  }

  /** Writes a message's setback, the reference that it was sent to, and its classic sender. */
  public static Encoder writeAddress(StoredMessage message, Encoder out) {
    if (message.setback() instanceof Setback.Attempted tried) {
      out.number(ATTEMPTED).number(tried.attempts()).signed(tried.stashed());
    } else if (message.setback() instanceof Setback.SetAside why) {
      out.number(SET_ASIDE)
          .number(why.id())
          .signed(why.epochMillis())
          .text(why.cause())
          .flag(why.whole());
    }
    if (message.ask() != StoredMessage.NO_ASK) {
      return out.number(TO_ASK).number(message.ask());
    }
    StoredRef replyTo = message.replyTo();
    if (replyTo != null) {
      writeRef(replyTo, out.number(TO_ACTOR_WITH_REPLY_TO));
      return out;
    }
    return out.number(message.adapted() ? TO_ADAPTER : TO_ACTOR);
  }

  /** Reads a message's address, and then its value. */
  public static StoredMessage readMessage(
      String sender, Decoder in, Decoder.Format<StoredValue> value) throws DamageException {
    int first = in.numberUpTo(SET_ASIDE);
    Setback setback =
        switch (first) {
          case ATTEMPTED ->
              new Setback.Attempted(in.numberUpTo(Integer.MAX_VALUE), (int) in.signed());
          case SET_ASIDE -> new Setback.SetAside(in.number(), in.signed(), in.text(), in.flag());
          default -> null;
        };
    int to = setback == null ? first : in.numberUpTo(TO_ACTOR_WITH_REPLY_TO);
    if (to > TO_ACTOR_WITH_REPLY_TO) {
      throw new DamageException("a message has an address of the unknown kind " + to);
    }
    long ask = to == TO_ASK ? in.number() : StoredMessage.NO_ASK;
    StoredRef replyTo = to == TO_ACTOR_WITH_REPLY_TO ? readRef(in) : null;
    return new StoredMessage(sender, to == TO_ADAPTER, ask, replyTo, value.read(in), setback);
  }

  private static void writeItem(StoredContext.Item item, Encoder out) {
    out.text(item.kind())
        .text(item.name())
        .list(item.numbers(), (number, o) -> o.signed(number))
        .list(item.values(), ValueFormat::writeValue)
        .number(item.attempts());
  }

  private static StoredContext.Item readItem(Decoder in) throws DamageException {
    return new StoredContext.Item(
        in.text(),
        in.text(),
        in.list(Decoder::signed),
        in.list(ValueFormat::readValue),
        in.numberUpTo(Integer.MAX_VALUE));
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
    writeContent(value, out.int32(value.serializerId()).text(value.manifest()));
  }

  private static void writeContent(StoredValue value, Encoder out) {
    out.bytes(value.bytes()).list(value.refs(), ValueFormat::writeRef);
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

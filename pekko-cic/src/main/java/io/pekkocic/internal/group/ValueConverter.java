package io.pekkocic.internal.group;

import io.pekkocic.CheckpointException;
import io.pekkocic.internal.codec.Codec;
import io.pekkocic.internal.codec.Encoded;
import io.pekkocic.internal.line.Interval;
import io.pekkocic.internal.line.Letter;
import io.pekkocic.internal.pekko.PekkoInternals;
import io.pekkocic.internal.store.format.StoredMember;
import io.pekkocic.internal.store.format.StoredMessage;
import io.pekkocic.internal.store.format.StoredRef;
import io.pekkocic.internal.store.format.StoredValue;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.dispatch.Envelope;

/** Converts a group's states and messages between their live, saved and stored forms. */
public final class ValueConverter {
  private final Codec codec;
  private final References references;
  private final long maxMessageBytes;

  ValueConverter(Codec codec, References references, long maxMessageBytes) {
    this.codec = codec;
    this.references = references;
    this.maxMessageBytes = maxMessageBytes;
  }

  public SavedValue.Taken save(Object value) {
    return new SavedValue.Taken(codec.encode(value));
  }

  /** Refuses a message whose class cannot be read back. Cheap after the first of a class. */
  public void verify(Object message) {
    codec.verify(message);
  }

  public Object restore(SavedValue saved) throws NotStartedException {
    if (saved instanceof SavedValue.Loaded loaded) {
      return restore(loaded.value());
    }
    Encoded value = ((SavedValue.Taken) saved).value();
    List<ActorRef<?>> refs = new ArrayList<>();
    for (ActorRef<?> ref : value.refs()) {
      refs.add(references.refresh(ref));
    }
    return codec.decode(new Encoded(value.serializerId(), value.manifest(), value.bytes(), refs));
  }

  /** Returns a stored message as the receiver's mailbox would have held it. */
  public Object restore(StoredMessage message) throws NotStartedException {
    Object value = restore(message.value());
    return message.adapted() ? PekkoInternals.forAdapter(value) : value;
  }

  private Object restore(StoredValue value) throws NotStartedException {
    List<ActorRef<?>> refs = new ArrayList<>();
    for (StoredRef ref : value.refs()) {
      refs.add(references.resolve(ref));
    }
    return codec.decode(new Encoded(value.serializerId(), value.manifest(), value.bytes(), refs));
  }

  StoredMember toStored(PendingChanges.State member) {
    SavedState saved = member.saved();
    return new StoredMember(
        member.ledger().id(),
        member.parent(),
        saved.life() == SavedState.Life.STOPPED,
        saved.state() == null ? null : toStored(saved.state()),
        saved.stash().isEmpty() ? List.of() : saved.stash().stream().map(this::toStored).toList(),
        member.children());
  }

  private StoredValue toStored(SavedValue saved) {
    return saved instanceof SavedValue.Taken taken
        ? toStored(taken.value())
        : ((SavedValue.Loaded) saved).value();
  }

  StoredMessage toStored(Letter letter, MemberRecord receiver) {
    if (letter.content() instanceof StoredMessage stored) {
      return stored;
    }
    Interval origin = Objects.requireNonNull(letter.originIn(receiver.group()));
    Object sent = ((Envelope) letter.content()).message();
    Object message = PekkoInternals.unwrap(sent);
    try {
      return toStored(origin.member(), message, message != sent);
    } catch (CheckpointException e) {
      throw new CheckpointException(
          "The message in transit from member %s to %s cannot be stored. %s"
              .formatted(GroupMonitor.quote(origin.member()), receiver, e.getMessage()),
          e);
    }
  }

  /** Serializes a message, or refuses one that is too large. */
  public StoredMessage toStored(String sender, Object message, boolean adapted) {
    Encoded encoded = codec.encode(message);
    if (encoded.bytes().length > maxMessageBytes) {
      throw new CheckpointException(
          "A %s takes %d bytes, and pekko.cic.limits.message-size allows %d. Raise it, or send less."
              .formatted(message.getClass().getName(), encoded.bytes().length, maxMessageBytes));
    }
    return new StoredMessage(sender, adapted, toStored(encoded));
  }

  private StoredValue toStored(Encoded value) {
    List<StoredRef> refs =
        value.refs().isEmpty()
            ? List.of()
            : value.refs().stream().map(references::toStored).toList();
    return new StoredValue(value.serializerId(), value.manifest(), value.bytes(), refs);
  }

  /** Returns a letter's message for dead letters, in its stored form if it cannot be read. */
  Object messageOf(Letter letter) {
    if (letter.content() instanceof StoredMessage stored) {
      try {
        return restore(stored.value());
      } catch (NotStartedException | CheckpointException e) {
        return stored;
      }
    }
    return PekkoInternals.unwrap(((Envelope) letter.content()).message());
  }

  static String className(Letter letter) {
    return letter.content() instanceof StoredMessage stored
        ? stored.value().manifest()
        : PekkoInternals.unwrap(((Envelope) letter.content()).message()).getClass().getName();
  }
}

package io.pekkocic.internal.group;

import io.pekkocic.CheckpointException;
import io.pekkocic.internal.codec.Codec;
import io.pekkocic.internal.codec.Encoded;
import io.pekkocic.internal.commit.Draft;
import io.pekkocic.internal.commit.SetAsideLetter;
import io.pekkocic.internal.line.Letter;
import io.pekkocic.internal.pekko.PekkoInternals;
import io.pekkocic.internal.pekko.VirtualRef;
import io.pekkocic.internal.roster.IntervalWork;
import io.pekkocic.internal.roster.MemberRecord;
import io.pekkocic.internal.roster.SavedState;
import io.pekkocic.internal.roster.SavedValue;
import io.pekkocic.internal.store.format.StoredMember;
import io.pekkocic.internal.store.format.StoredMessage;
import io.pekkocic.internal.store.format.StoredRef;
import io.pekkocic.internal.store.format.StoredValue;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.RecipientRef;
import org.apache.pekko.actor.typed.javadsl.Adapter;
import org.apache.pekko.dispatch.Envelope;
import org.jspecify.annotations.Nullable;

/** Converts a group's states and messages between their live, saved and stored forms. */
public final class ValueConverter {
  private final Group group;
  private final Codec codec;
  private final References references;

  ValueConverter(Group group, Codec codec, References references) {
    this.group = group;
    this.codec = codec;
    this.references = references;
  }

  /**
   * Serializes a value.
   *
   * @param strict whether to refuse one that would come back altered, and not just to report it
   */
  public SavedValue.Taken save(Object value, boolean strict) {
    return new SavedValue.Taken(strict ? codec.encodeStrictly(value) : codec.encode(value));
  }

  public SavedValue.Taken saveFields(Object holder, List<Field> fields) {
    return new SavedValue.Taken(codec.encodeFields(holder, fields));
  }

  /** Refuses a message whose class cannot be read back. Cheap after the first of a class. */
  public void verify(Object message, boolean strict) {
    if (strict) {
      codec.verifyStrictly(AskReply.unwrap(message));
    } else {
      codec.verify(AskReply.unwrap(message));
    }
  }

  public Object restore(SavedValue saved, Relinker relinker) throws NotStartedException {
    return codec.decode(resolve(saved, relinker));
  }

  /** Returns a stored message as the receiver's mailbox would have held it. */
  public Object restore(StoredMessage message, Relinker relinker) throws NotStartedException {
    Object value = restore(new SavedValue.Loaded(message.value()), relinker);
    if (message.ask() != StoredMessage.NO_ASK) {
      return new AskReply(message.ask(), value);
    }
    return message.adapted() ? PekkoInternals.forAdapter(value) : value;
  }

  /** Returns the classic sender of a stored message, if it has one. */
  public org.apache.pekko.actor.@Nullable ActorRef replyToOf(
      StoredMessage message, Relinker relinker) throws NotStartedException {
    StoredRef replyTo = message.replyTo();
    return replyTo == null ? null : Adapter.toClassic(relinker.relink(resolve(replyTo)));
  }

  public void restoreFields(Encoded resolved, Object holder, List<Field> fields) {
    codec.decodeFields(resolved, holder, fields);
  }

  /** Returns a value's bytes, with references that work now. */
  public Encoded resolve(SavedValue saved, Relinker relinker) throws NotStartedException {
    List<ActorRef<?>> refs = new ArrayList<>();
    if (saved instanceof SavedValue.Loaded loaded) {
      StoredValue value = loaded.value();
      for (StoredRef ref : value.refs()) {
        refs.add(relinker.relink(resolve(ref)));
      }
      return new Encoded(value.serializerId(), value.manifest(), value.bytes(), refs);
    }
    Encoded value = ((SavedValue.Taken) saved).value();
    for (ActorRef<?> ref : value.refs()) {
      refs.add(relinker.relink(references.refresh(actorBehind(ref))));
    }
    return new Encoded(value.serializerId(), value.manifest(), value.bytes(), refs);
  }

  private ActorRef<?> resolve(StoredRef ref) throws NotStartedException {
    return ref.kind() == StoredRef.Kind.ASK
        ? Adapter.toTyped(AskAddress.parse(group, ref.target()).toRef())
        : references.resolve(ref);
  }

  /** Returns a storable reference to the recipient, if what it is told reaches a member. */
  public @Nullable ActorRef<?> leadingIntoGroup(RecipientRef<?> recipient) {
    StandIn standIn = recipient instanceof ActorRef<?> ref ? standInBehind(ref) : null;
    if (standIn == null) {
      return references.leadingIntoGroup(recipient);
    }
    return standIn.stored().kind() == StoredRef.Kind.OTHER ? null : (ActorRef<?>) recipient;
  }

  private ActorRef<?> actorBehind(ActorRef<?> ref) throws NotStartedException {
    StandIn standIn = standInBehind(ref);
    if (standIn == null) {
      return ref;
    }
    StoredRef stored = standIn.stored();
    // A member that has since been dropped has no id to resolve, and others still hold its actor.
    return stored.kind() == StoredRef.Kind.OTHER || standIn.actor() != null
        ? Adapter.toTyped(VirtualRef.actorBehind(Adapter.toClassic(ref)))
        : resolve(stored);
  }

  private static @Nullable StandIn standInBehind(ActorRef<?> ref) {
    return PekkoInternals.hasClassicRef(ref) ? StandIn.behind(Adapter.toClassic(ref)) : null;
  }

  StoredMember toStored(Draft.State member) {
    SavedState saved = member.saved();
    return new StoredMember(
        member.ledger().id(),
        member.parent(),
        saved.life() == SavedState.Life.STOPPED,
        saved.state() == null ? null : toStored(saved.state()),
        saved.stash().isEmpty() ? List.of() : saved.stash().stream().map(this::toStored).toList(),
        member.children(),
        saved.context() == null ? null : saved.context().toStored(this::toStored));
  }

  private StoredValue toStored(SavedValue saved) {
    return saved instanceof SavedValue.Taken taken
        ? toStored(taken.value())
        : ((SavedValue.Loaded) saved).value();
  }

  /** Serializes a letter's message. One that is not {@code limited} may be as large as a state. */
  StoredMessage toStored(Letter letter, MemberRecord receiver, boolean limited) {
    if (letter.content() instanceof StoredMessage stored) {
      return stored;
    }
    Envelope envelope = (Envelope) letter.content();
    Object sent = envelope.message();
    Object message = PekkoInternals.unwrap(sent);
    String from = SetAsideLetter.senderOf(letter, receiver);
    boolean strict =
        letter.originIn(group) instanceof IntervalWork work
            ? work.isStrict()
            : Objects.requireNonNullElse(group.find(from), receiver).isStrict();
    long usual = group.settings().maxMessageBytes();
    long limit = limited ? usual : Math.max(usual, group.settings().maxStateBytes());
    StoredMessage stored = toStored(from, message, message != sent, strict, limit);
    return message == sent && hasSender(envelope)
        ? stored.withReplyTo(toStored(Adapter.toTyped(envelope.sender())))
        : stored;
  }

  private boolean hasSender(Envelope envelope) {
    return !envelope.sender().equals(group.system().classicSystem().deadLetters());
  }

  /** Serializes a message, or refuses one that is too large. */
  public StoredMessage toStored(String sender, Object sent, boolean adapted, boolean strict) {
    return toStored(sender, sent, adapted, strict, group.settings().maxMessageBytes());
  }

  private StoredMessage toStored(
      String sender, Object sent, boolean adapted, boolean strict, long limit) {
    Object message = AskReply.unwrap(sent);
    Encoded encoded = save(message, strict).value();
    if (encoded.bytes().length > limit) {
      throw new CheckpointException(
          "A %s takes %d bytes, and pekko.cic.limits.message-size allows %d. Raise it, or send less."
              .formatted(message.getClass().getName(), encoded.bytes().length, limit));
    }
    long ask = sent instanceof AskReply reply ? reply.ask() : StoredMessage.NO_ASK;
    return new StoredMessage(sender, adapted, ask, null, toStored(encoded));
  }

  private StoredValue toStored(Encoded value) {
    List<StoredRef> refs =
        value.refs().isEmpty() ? List.of() : value.refs().stream().map(this::toStored).toList();
    return new StoredValue(value.serializerId(), value.manifest(), value.bytes(), refs);
  }

  private StoredRef toStored(ActorRef<?> ref) {
    StandIn standIn = standInBehind(ref);
    return standIn != null ? standIn.stored() : references.toStored(ref);
  }

  /** Returns a letter's message for dead letters, in its stored form if it cannot be read. */
  Object messageOf(Letter letter) {
    if (letter.content() instanceof StoredMessage stored) {
      try {
        return restore(new SavedValue.Loaded(stored.value()), Relinker.NONE);
      } catch (NotStartedException | RuntimeException e) {
        return stored;
      }
    }
    return liveMessageOf(letter);
  }

  public static String className(Letter letter) {
    return letter.content() instanceof StoredMessage stored
        ? stored.value().manifest()
        : liveMessageOf(letter).getClass().getName();
  }

  private static Object liveMessageOf(Letter letter) {
    return AskReply.unwrap(PekkoInternals.unwrap(((Envelope) letter.content()).message()));
  }
}

package io.pekkocic.internal.group;

import io.pekkocic.internal.commit.Draft;
import io.pekkocic.internal.commit.SetAsideLetter;
import io.pekkocic.internal.line.InTransit;
import io.pekkocic.internal.line.Interval;
import io.pekkocic.internal.line.Letter;
import io.pekkocic.internal.roster.LogText;
import io.pekkocic.internal.roster.MemberRecord;
import io.pekkocic.internal.roster.StashBlame;
import io.pekkocic.internal.store.format.MessageBatch;
import io.pekkocic.internal.store.format.Setback;
import io.pekkocic.internal.store.format.StoredMessage;
import io.pekkocic.internal.store.format.StoredValue;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.apache.pekko.actor.typed.Signal;
import org.apache.pekko.dispatch.Envelope;
import org.jspecify.annotations.Nullable;

/**
 * Puts a member's mail in its stored form. No message, whatever it holds, keeps a line from that.
 */
final class StoredMail {
  private static final int BITS_OF_INDEX = 32;
  private static final int PRELOADED = 16;

  private final Group group;
  private final Consumer<SetAsideLetter> onUnstorable;
  // A letter that is stored twice, as after a failed write, must get the same id.
  private final long firstId = SetAsideLetter.newId();

  StoredMail(Group group, Consumer<SetAsideLetter> onUnstorable) {
    this.group = group;
    this.onUnstorable = onUnstorable;
  }

  /** Returns the batches in transit, and after them one for each message that is set aside. */
  List<MessageBatch> batchesOf(Draft.Mail mail) {
    List<MessageBatch> batches = new ArrayList<>(mail.batches().size());
    for (InTransit.Batch batch : mail.batches()) {
      batches.add(
          new MessageBatch(
              batch.number(), batch.delivered(), () -> inTransit(mail.ledger(), batch)));
    }
    for (SetAsideLetter aside : mail.setAside()) {
      batches.add(new MessageBatch(aside.batch(), 0, () -> List.of(setAside(aside))));
    }
    return batches;
  }

  /** Reads the first letters of the newest batch, which is the one that is not stored yet. */
  static int preload(Draft.Mail mail) {
    if (mail.batches().isEmpty()) {
      return 0;
    }
    List<Letter> letters = mail.batches().get(mail.batches().size() - 1).letters();
    int read = 0;
    for (int i = 0; i < Math.min(letters.size(), PRELOADED); i++) {
      Letter letter = letters.get(i);
      Interval origin = letter.origin();
      read += origin == null ? 0 : origin.member().length();
      read += letter.content() instanceof Envelope live && live.message() instanceof String ? 1 : 0;
    }
    return read;
  }

  /** Returns a view that serializes a letter whenever it is asked for it. */
  private List<StoredMessage> inTransit(MemberRecord receiver, InTransit.Batch batch) {
    return new AbstractList<>() {
      @Override
      public StoredMessage get(int number) {
        return inTransit(receiver, batch, number);
      }

      @Override
      public int size() {
        return batch.letters().size();
      }
    };
  }

  StoredMessage inTransit(MemberRecord receiver, InTransit.Batch batch, int number) {
    Letter letter = batch.letters().get(number);
    try {
      return group.values().toStored(letter, receiver, true).with(attemptsAt(letter, receiver));
    } catch (RuntimeException | StackOverflowError e) {
      long index = batch.indexOf(number);
      long id = (firstId + ((long) receiver.process() << BITS_OF_INDEX) + index) & Long.MAX_VALUE;
      Setback.SetAside why = SetAsideLetter.because(id, group.wallTime(), LogText.explain(e));
      SetAsideLetter aside = new SetAsideLetter(receiver, letter, why, index);
      onUnstorable.accept(aside);
      return setAside(aside);
    }
  }

  private static @Nullable Setback attemptsAt(Letter letter, MemberRecord receiver) {
    if (letter.attempts() == 0) {
      return null;
    }
    StashBlame blame = receiver.stashBlameFor(letter);
    return new Setback.Attempted(
        letter.attempts(), blame == null ? Setback.Attempted.NOT_STASHED : blame.place());
  }

  /** Keeps the content if it can be serialized at all, even over the limit for mail in transit. */
  StoredMessage setAside(SetAsideLetter aside) {
    if (aside.letter().content() instanceof Envelope live && live.message() instanceof Signal) {
      // It means nothing to the actor of another run.
      return withoutContent(aside);
    }
    try {
      return group.values().toStored(aside.letter(), aside.ledger(), false).with(aside.why());
    } catch (RuntimeException | StackOverflowError e) {
      return withoutContent(aside);
    }
  }

  private static StoredMessage withoutContent(SetAsideLetter aside) {
    StoredValue name = new StoredValue(0, aside.type(), new byte[0], List.of());
    return new StoredMessage(aside.sender().orElse(""), false, name)
        .with(aside.why().withoutContent());
  }
}

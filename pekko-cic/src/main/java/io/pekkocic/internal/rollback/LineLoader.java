package io.pekkocic.internal.rollback;

import io.pekkocic.internal.commit.PendingChanges;
import io.pekkocic.internal.commit.SetAsideLetter;
import io.pekkocic.internal.line.Interval;
import io.pekkocic.internal.line.Letter;
import io.pekkocic.internal.roster.Checkpoint;
import io.pekkocic.internal.roster.GroupServices;
import io.pekkocic.internal.roster.MemberRecord;
import io.pekkocic.internal.roster.Roster;
import io.pekkocic.internal.roster.SavedContext;
import io.pekkocic.internal.roster.SavedState;
import io.pekkocic.internal.roster.SavedValue;
import io.pekkocic.internal.roster.StashBlame;
import io.pekkocic.internal.store.format.MessageBatch;
import io.pekkocic.internal.store.format.Setback;
import io.pekkocic.internal.store.format.StoredLine;
import io.pekkocic.internal.store.format.StoredMember;
import io.pekkocic.internal.store.format.StoredMessage;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;

/** Makes a stored line everyone's initial checkpoint. */
public final class LineLoader {

  private final Roster roster;
  private final PendingChanges unstored;
  private final Interval past;

  public LineLoader(GroupServices group, Roster roster, PendingChanges unstored) {

    this.roster = roster;
    this.unstored = unstored;
    past = Interval.past(group, "");
  }

  /** Installs the line, and returns how many messages it holds in transit. */
  public long install(StoredLine line) {
    line.members().values().forEach(member -> install(member, line.members().keySet()));

    long messages = 0;
    for (var mail : line.inTransit().entrySet()) {
      messages += queue(roster.findOrAdd(mail.getKey()), mail.getValue());
    }
    for (String id : line.members().keySet()) {
      MemberRecord ledger = roster.findOrAdd(id);
      if (ledger.parent() == null) {
        ledger.setExpected(true);
      }
    }
    return messages;
  }

  /** Installs one member of a cluster's line. */
  public void install(MemberRecord ledger, StoredLine ofOne) {
    ofOne.members().values().forEach(member -> install(member, Set.of()));
    ofOne.inTransit().values().forEach(batches -> queue(ledger, batches));
  }

  private void install(StoredMember member, Set<String> ids) {
    MemberRecord ledger = roster.findOrAdd(member.id());
    List<SavedState.Child> children = new ArrayList<>();
    member
        .children()
        .forEach(
            (name, id) -> {
              if (ids.contains(id)) {
                children.add(new SavedState.Child(name, null, roster.findOrAdd(id)));
              }
            });
    SavedState saved =
        new SavedState(
            member.stopped() ? SavedState.Life.STOPPED : SavedState.Life.RUNNING,
            member.state() == null ? null : new SavedValue.Loaded(member.state()),
            member.stash().stream().<SavedValue>map(SavedValue.Loaded::new).toList(),
            List.copyOf(children),
            member.context() == null ? null : SavedContext.of(member.context()));
    Checkpoint unborn = ledger.inLine();
    ledger.setInLine(new Checkpoint(saved, unborn.position(), unborn.protocol()));
    ledger.setLatest(ledger.inLine());
    ledger.markInStore();
    if (member.parent() != null && ids.contains(member.parent())) {
      ledger.setParent(roster.findOrAdd(member.parent()));
    }
  }

  private long queue(MemberRecord receiver, List<MessageBatch> batches) {
    long queued = 0;
    long inTransit = 0;
    for (MessageBatch batch : batches) {
      unstored.loadedBatch(batch.number());
      List<StoredMessage> all = batch.messages().get();
      List<StoredMessage> messages = all.subList(batch.delivered(), all.size());
      if (all.size() == 1 && messages.size() == 1 && all.get(0).setAside() != null) {
        setAside(receiver, all.get(0), batch.number());
        continue;
      }
      List<Letter> letters = messages.stream().map(it -> letterOf(it, receiver)).toList();
      letters.forEach(receiver.inbox()::append);
      receiver.inTransit().addStored(batch.number(), batch.delivered(), letters, queued);
      queued += letters.size();
      for (Letter letter : letters) {
        StoredMessage message = (StoredMessage) letter.content();
        if (message.setAside() == null) {
          inTransit++;
        } else {
          letter.spend();
          receiver.inTransit().revise(letter);
          setAside(receiver, message, 0);
        }
      }
    }
    receiver.markInStore();
    unstored.watchMail(receiver);
    return inTransit;
  }

  private Letter letterOf(StoredMessage message, MemberRecord receiver) {
    Letter letter = new Letter(message, past, null);
    if (message.setback() instanceof Setback.Attempted tried) {
      letter.setAttempts(tried.attempts());
      if (tried.stashed() != Setback.Attempted.NOT_STASHED) {
        receiver.blameStash(new StashBlame(letter, tried.stashed(), SetAsideLetter.FAILED_EARLIER));
      }
    }
    return letter;
  }

  private void setAside(MemberRecord receiver, StoredMessage message, long batch) {
    SetAsideLetter aside =
        new SetAsideLetter(
            receiver,
            new Letter(message, past, null),
            Objects.requireNonNull(message.setAside()),
            SetAsideLetter.NOT_QUEUED);
    aside.setBatch(batch);
    unstored.setAside().add(aside);
  }
}

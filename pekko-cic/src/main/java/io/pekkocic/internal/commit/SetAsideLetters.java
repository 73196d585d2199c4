package io.pekkocic.internal.commit;

import io.pekkocic.SetAsideMessage;
import io.pekkocic.internal.roster.MemberRecord;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** The messages that are set aside for the members that this keeper has. */
public final class SetAsideLetters {
  private final Map<String, SetAsideLetter> byId = new LinkedHashMap<>();
  private final Map<MemberRecord, Set<SetAsideLetter>> byReceiver = new HashMap<>();

  /** Returns false if it is known already. */
  public boolean add(SetAsideLetter aside) {
    if (byId.putIfAbsent(aside.id(), aside) != null) {
      return false;
    }
    return byReceiver.computeIfAbsent(aside.ledger(), first -> new LinkedHashSet<>()).add(aside);
  }

  public void remove(SetAsideLetter aside) {
    byId.remove(aside.id());
    byReceiver.computeIfPresent(
        aside.ledger(), (same, all) -> all.remove(aside) && all.isEmpty() ? null : all);
  }

  public void removeAllOf(MemberRecord receiver) {
    List.copyOf(of(receiver)).forEach(this::remove);
  }

  public @Nullable SetAsideLetter find(String id) {
    SetAsideLetter aside = byId.get(id);
    return aside == null || aside.isUndone() ? null : aside;
  }

  public boolean hasAnyFor(MemberRecord receiver) {
    return !of(receiver).isEmpty();
  }

  public int size() {
    return byId.size();
  }

  public List<SetAsideMessage> oldestFirst() {
    return byId.values().stream()
        .filter(aside -> !aside.isUndone())
        .sorted(Comparator.comparing(SetAsideLetter::time))
        .<SetAsideMessage>map(aside -> aside)
        .toList();
  }

  /** Catches up with the line, for one receiver. Returns true if that adds to what is stored. */
  public boolean update(MemberRecord receiver, LongSupplier batchNumbers) {
    if (!hasAnyFor(receiver)) {
      return false;
    }
    boolean added = false;
    for (SetAsideLetter aside : List.copyOf(of(receiver))) {
      if (aside.isQueued()) {
        if (aside.letter().isSpent() || aside.queuedAt() <= receiver.inLine().position().index()) {
          remove(aside);
        }
      } else if (aside.isUndone()) {
        remove(aside);
      } else if (aside.batch() == 0 && aside.isInDraft()) {
        aside.setBatch(batchNumbers.getAsLong());
        added = true;
      }
    }
    return added;
  }

  /** Takes back what an update added for a line that has come to nothing. */
  public void takeBack(MemberRecord receiver) {
    for (SetAsideLetter aside : of(receiver)) {
      if (!aside.isInLine()) {
        aside.setBatch(0);
      }
    }
  }

  /** Tells whether no later line can change what is set aside for this receiver. */
  public boolean isSettled(MemberRecord receiver) {
    Set<SetAsideLetter> all = of(receiver);
    return all.isEmpty() || all.stream().allMatch(aside -> aside.batch() != 0);
  }

  /** Returns those that the line holds in batches of their own. */
  public List<SetAsideLetter> inLine(MemberRecord receiver) {
    Set<SetAsideLetter> all = of(receiver);
    return all.isEmpty() ? List.of() : all.stream().filter(aside -> aside.batch() != 0).toList();
  }

  private Set<SetAsideLetter> of(MemberRecord receiver) {
    return byReceiver.isEmpty() ? Set.of() : byReceiver.getOrDefault(receiver, Set.of());
  }
}

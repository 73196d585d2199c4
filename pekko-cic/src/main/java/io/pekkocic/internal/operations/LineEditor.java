package io.pekkocic.internal.operations;

import io.pekkocic.CheckpointException;
import io.pekkocic.internal.store.Entries;
import io.pekkocic.internal.store.format.DamageException;
import io.pekkocic.internal.store.format.StoredEntry;
import io.pekkocic.internal.store.format.StoredMember;
import io.pekkocic.internal.store.format.StoredValue;
import io.pekkocic.internal.store.layers.Entry;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/** Checks edits against a line, and then makes them as its entries pass by. */
final class LineEditor {
  private final Set<String> forgotten;
  private final Set<String> withoutMessages;
  private final Renaming renaming;
  private final Map<String, StoredMember> replaced = new HashMap<>();

  /** Refuses any edit that could not be made, so that nothing has been written by then. */
  LineEditor(LineEdits edits, LineReader line, Progress progress)
      throws IOException, DamageException {
    forgotten = new TreeSet<>(edits.forgotten());
    withoutMessages = edits.withoutMessages();
    renaming = new Renaming(edits.prefixes());
    for (String id : forgotten) {
      require(id, line);
    }
    for (String id : withoutMessages) {
      require(id, line);
    }
    for (var state : edits.states().entrySet()) {
      replaced.put(state.getKey(), withState(require(state.getKey(), line), state.getValue()));
    }
    forgetDescendants(line, progress);
    for (String id : replaced.keySet()) {
      if (forgotten.contains(id)) {
        throw new CheckpointException(
            "Member '%s' is to be forgotten, itself or with its parent, so it cannot get a new state. Ask for one of the two."
                .formatted(id));
      }
    }
    if (renames()) {
      checkRenaming(line, progress);
    }
  }

  /** Whether entries change their ids, and so their order. */
  boolean renames() {
    return !renaming.prefixes().isEmpty();
  }

  /** The members that are left out, sorted. */
  List<String> forgotten() {
    return List.copyOf(forgotten);
  }

  /** Returns the entry as it is to be copied, which is a tombstone if nothing is left of it. */
  Entry edit(Entry entry) throws DamageException {
    String id = entry.id();
    if (forgotten.contains(id)) {
      return Entries.encode(StoredEntry.empty(id), entry.tier());
    }
    StoredMember member = replaced.get(id);
    Entry edited = member == null ? entry : Entries.withCheckpoint(entry, member);
    if (withoutMessages.contains(id)) {
      edited = Entries.withoutMessages(edited);
    }
    return renames()
        ? Entries.encode(renaming.entry(Entries.decode(edited)), entry.tier())
        : edited;
  }

  private void checkRenaming(LineReader line, Progress progress)
      throws IOException, DamageException {
    Set<String> unused = new TreeSet<>(renaming.prefixes().keySet());
    line.read(
        "checking the new ids",
        progress,
        entry -> {
          renaming.prefixOf(entry.id()).ifPresent(unused::remove);
          int length = renaming.id(entry.id()).length();
          if (length == 0 || length > Math.max(StoredMember.MAX_ID_LENGTH, entry.id().length())) {
            throw new CheckpointException(
                "Member '%s' would get an id of %d characters. Give it one of 1 to %d."
                    .formatted(entry.id(), length, StoredMember.MAX_ID_LENGTH));
          }
        });
    if (!unused.isEmpty()) {
      throw new CheckpointException(
          "Line %d of group '%s' has no member to rename whose id begins with '%s'. Give the beginning of an id that cic inspect shows."
              .formatted(line.record().number(), line.record().group(), unused.iterator().next()));
    }
  }

  /** A pass for each generation keeps only the forgotten ids in memory. */
  private void forgetDescendants(LineReader line, Progress progress)
      throws IOException, DamageException {
    for (int known = 0; known < forgotten.size(); ) {
      known = forgotten.size();
      line.read(
          "looking for children",
          progress,
          entry -> {
            StoredMember member = entry.member();
            if (member != null && member.parent() != null && forgotten.contains(member.parent())) {
              forgotten.add(member.id());
            }
          });
    }
  }

  private static StoredEntry require(String id, LineReader line)
      throws IOException, DamageException {
    return line.find(id)
        .orElseThrow(
            () ->
                new CheckpointException(
                    "Line %d of group '%s' has no member '%s'. Give an id that cic inspect shows."
                        .formatted(line.record().number(), line.record().group(), id)));
  }

  private static StoredMember withState(StoredEntry entry, String json) {
    StoredMember member = entry.member();
    StoredValue old = member == null ? null : member.state();
    if (member == null || old == null) {
      throw new CheckpointException(
          "Member '%s' has no state in this line, so there is none to replace. Choose another member or line."
              .formatted(entry.id()));
    }
    return new StoredMember(
        member.id(),
        member.parent(),
        member.stopped(),
        new StateJson(entry.id(), json).replacing(old),
        member.stash(),
        member.children(),
        member.context());
  }
}

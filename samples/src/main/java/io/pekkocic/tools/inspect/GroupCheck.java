package io.pekkocic.tools.inspect;

import io.pekkocic.internal.operations.Census;
import io.pekkocic.internal.operations.KeptLine;
import io.pekkocic.internal.operations.Progress;
import io.pekkocic.internal.operations.StoredGroup;
import io.pekkocic.internal.store.format.DamageException;
import io.pekkocic.internal.store.records.LineRecord;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Reads each of a group's lines, to say what it holds and whether it is whole. */
public final class GroupCheck {
  private final StoredGroup group;
  private final List<GroupView.Line> lines = new ArrayList<>();
  private final List<GroupView.Pinned> savepoints = new ArrayList<>();
  private final List<GroupView.Pinned> history = new ArrayList<>();
  private final List<KeptLine> whole = new ArrayList<>();

  /** Checks all lines. */
  public GroupCheck(StoredGroup group, Progress progress) throws IOException {
    this.group = group;
    for (KeptLine line : group.lines()) {
      String step = "checking line " + line.number();
      switch (line.kind()) {
        case RECENT -> lines.add(count(line, step, progress));
        case SAVEPOINT -> savepoints.add(verify(line, step, progress));
        case HISTORY -> history.add(verify(line, step, progress));
      }
    }
  }

  /** The lines that are whole: the recent ones, newest first, and then the pinned ones. */
  public List<KeptLine> whole() {
    return List.copyOf(whole);
  }

  /** Describes the group, with the line whose members will follow. */
  public GroupView view(Optional<KeptLine> shown) {
    return new GroupView(
        group.name(), lines, savepoints, history, shown.map(KeptLine::number).orElse(null));
  }

  private GroupView.Line count(KeptLine line, String step, Progress progress) throws IOException {
    try {
      Census census = group.read(line, reader -> reader.read(step, progress, entry -> {}));
      whole.add(line);
      return new GroupView.Line(
          line.number(), storedAt(line), census.members(), census.messages(), line.bytes(), null);
    } catch (DamageException e) {
      return new GroupView.Line(line.number(), null, 0, 0, 0, e.getMessage());
    }
  }

  private GroupView.Pinned verify(KeptLine line, String step, Progress progress)
      throws IOException {
    String damage = null;
    try {
      group.checkPieces(line, step, progress);
      whole.add(line);
    } catch (DamageException e) {
      damage = e.getMessage();
    }
    return new GroupView.Pinned(
        line.savepoint(), line.number(), storedAt(line), line.bytes(), damage);
  }

  private static @Nullable String storedAt(KeptLine line) {
    LineRecord record = line.record();
    return record == null ? null : record.storedAt().toString();
  }
}

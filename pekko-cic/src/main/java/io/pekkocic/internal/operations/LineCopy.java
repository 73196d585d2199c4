package io.pekkocic.internal.operations;

import io.pekkocic.CheckpointException;
import io.pekkocic.internal.store.Entries;
import io.pekkocic.internal.store.format.DamageException;
import io.pekkocic.internal.store.format.StoredEntry;
import io.pekkocic.internal.store.layers.Entry;
import io.pekkocic.internal.store.layers.EntryCursor;
import io.pekkocic.internal.store.layers.Layer;
import io.pekkocic.internal.store.layers.Section;
import io.pekkocic.internal.store.layers.StoreTuning;
import io.pekkocic.internal.store.plugin.SnapshotSource;
import io.pekkocic.internal.store.plugin.Snapshots;
import io.pekkocic.internal.store.records.LineRecord;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** One line on its way to another store, with edits that have been checked. */
public final class LineCopy {
  private final StoredGroup group;
  private final KeptLine line;
  private final LineEditor editor;
  private final Progress progress;
  private Census copied = Census.EMPTY;
  private long droppedMessages;

  /**
   * What a copy holds.
   *
   * @param messages those in transit and those set aside
   * @param forgotten the members that were left out, descendants included
   */
  public record Result(
      String group,
      long line,
      long members,
      long messages,
      List<String> forgotten,
      long droppedMessages) {}

  private LineCopy(StoredGroup group, KeptLine line, LineEditor editor, Progress progress) {
    this.group = group;
    this.line = line;
    this.editor = editor;
    this.progress = progress;
  }

  /** Checks that the edits can be made to the line. Nothing is written yet. */
  public static LineCopy of(StoredGroup group, KeptLine line, LineEdits edits, Progress progress)
      throws IOException {
    LineEditor editor = read(group, line, reader -> new LineEditor(edits, reader, progress));
    return new LineCopy(group, line, editor, progress);
  }

  /** Refuses a store that holds the group, unless all that it holds is a copy that broke off. */
  public void requireRoomIn(SnapshotSource store, String description) throws IOException {
    CopyTarget.requireRoom(store, description, group);
  }

  /**
   * Writes lines of different groups, and reads them back. No group can start until all lines have
   * been checked, and after a failure all that was written is deleted.
   */
  public static List<Result> write(
      List<LineCopy> copies, Snapshots store, String description, StoreTuning tuning)
      throws IOException {
    List<CopyTarget> targets =
        copies.stream()
            .map(copy -> new CopyTarget(store, description, copy.group, copy.suited(tuning)))
            .toList();
    boolean done = false;
    try {
      for (CopyTarget target : targets) {
        target.begin();
      }
      List<LineRecord> records = new ArrayList<>();
      for (int i = 0; i < copies.size(); i++) {
        records.add(copies.get(i).writePieces(targets.get(i)));
      }
      for (int i = 0; i < copies.size(); i++) {
        targets.get(i).finish(records.get(i));
      }
      done = true;
    } finally {
      if (!done) {
        targets.forEach(CopyTarget::undo);
      }
    }
    return copies.stream().map(LineCopy::result).toList();
  }

  /** Sorting holds a block of each of many layers, so those must be small. */
  private StoreTuning suited(StoreTuning tuning) {
    boolean tooLarge = editor.renames() && tuning.pieceBytes() > StoreTuning.SHARED.pieceBytes();
    return tooLarge ? StoreTuning.SHARED : tuning;
  }

  /** Each section becomes a layer of one, which suits one JVM and any number of nodes. */
  private LineRecord writePieces(CopyTarget target) throws IOException {
    LineRecord record =
        read(
            group,
            line,
            reader -> {
              SnapshotSource source = reader.counting("copying", progress);
              List<Layer> layers = new ArrayList<>();
              for (Section section : reader.record().sections()) {
                EntryCursor entries = edited(reader.entries(section, source));
                layers.add(
                    editor.renames() ? EntrySorter.write(entries, target) : target.write(entries));
              }
              return target.recordOf(reader.record(), layers);
            });
    target.verify(record, copied, progress);
    return record;
  }

  private EntryCursor edited(EntryCursor entries) {
    return () -> {
      for (Entry entry = entries.next(); entry != null; entry = entries.next()) {
        StoredEntry before = Entries.decode(entry);
        Entry edited = editor.edit(entry);
        StoredEntry after = edited.equals(entry) ? before : Entries.decode(edited);
        copied = copied.plus(after);
        droppedMessages += before.inTransit().size() - after.inTransit().size();
        if (!edited.isTombstone()) {
          return edited;
        }
      }
      return null;
    };
  }

  private Result result() {
    return new Result(
        group.name(),
        line.number(),
        copied.members(),
        copied.messages(),
        editor.forgotten(),
        droppedMessages);
  }

  private static <T> T read(StoredGroup group, KeptLine line, StoredGroup.Reading<T> reading)
      throws IOException {
    try {
      return group.read(line, reading);
    } catch (DamageException e) {
      throw new CheckpointException(
          "Line %d of group '%s' is not whole: %s. Choose a line that cic inspect shows as whole."
              .formatted(line.number(), group.name(), e.getMessage()),
          e);
    }
  }
}

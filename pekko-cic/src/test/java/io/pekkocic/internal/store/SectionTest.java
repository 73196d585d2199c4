package io.pekkocic.internal.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pekkocic.CheckpointException;
import io.pekkocic.internal.store.format.Keys;
import io.pekkocic.internal.store.format.StoredLine;
import io.pekkocic.internal.store.format.Streams;
import io.pekkocic.internal.store.layers.Chunker;
import io.pekkocic.internal.store.layers.Compaction;
import io.pekkocic.internal.store.layers.Entry;
import io.pekkocic.internal.store.layers.MemberIndex;
import io.pekkocic.internal.store.layers.PieceKeys;
import io.pekkocic.internal.store.layers.Section;
import io.pekkocic.internal.store.layers.SectionReader;
import io.pekkocic.internal.store.layers.SectionWriter;
import io.pekkocic.internal.store.records.LineRecord;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** The parts that a line with several writers is made of. */
class SectionTest {
  private final Random random = new Random(1);
  private final FaultySnapshots store = new FaultySnapshots(new MemorySnapshots());
  private final Streams streams = Streams.of("group");

  @Test
  void lookingUpEachMemberAgreesWithTheModel() throws Exception {
    SectionWriter writer = writer("shard");
    MemberIndex index = MemberIndex.EMPTY;
    Model model = Model.EMPTY;
    for (int i = 0; i < 200; i++) {
      LineChanges changes = model.randomChanges(random);
      MemberIndex.Editor next = index.edit();
      SectionWriter.Draft draft = writer.prepare(against(next, changes));
      writer.confirm(draft);
      index = next.finish();
      model = model.after(changes);

      LineBuilder found = new LineBuilder();
      for (int member = 0; member < 24; member++) {
        Optional<Entry> entry = find(draft.section(), (member < 12 ? "Aa" : "BB") + member % 12);
        if (entry.isPresent()) {
          found.add(entry.get());
        }
      }
      StoredLine line =
          found.build(new LineRecord(1, "group", Instant.EPOCH, List.of(), List.of()));
      assertThat(Model.of(Optional.of(line)).contents()).as("seed 1").isEqualTo(model.contents());
    }
  }

  @Test
  void aMemberOfOneSectionCostsOnePieceToLookUp() throws Exception {
    List<Section> sections = new ArrayList<>();
    for (int shard = 0; shard < 3; shard++) {
      LineChanges changes = Model.states(1_000 * shard, 1_000 * (shard + 1), 20, random);
      sections.add(
          writer("shard-" + shard).prepare(against(MemberIndex.EMPTY.edit(), changes)).section());
    }
    store.save(
        new LineRecord(Keys.of(1, 1), "group", Instant.EPOCH, sections, List.of()).seal(streams));
    Section second = LineRecord.open(new TestGroup(store).records().get(0)).sections().get(1);

    assertThat(find(second, "member-1500")).isPresent();

    assertThat(store.pieceReads).isOne();
    assertThat(second.pieces()).hasSizeGreaterThan(50);
    assertThat(find(second, "member-500")).isEmpty();
    assertThatThrownBy(new TestGroup(store)::recovered)
        .isInstanceOf(CheckpointException.class)
        .hasMessageContaining("sections that this release cannot read");
  }

  private Optional<Entry> find(Section section, String id) throws Exception {
    return new SectionReader(store, streams.pieces(section.name())).find(section, id);
  }

  private static SectionWriter.Changes against(MemberIndex.Editor index, LineChanges changes) {
    return (tier, live) ->
        new ChangedEntries(
            changes.byMember(), index, new Chunker(TestGroup.TINY.chunkBytes()), tier, live);
  }

  private SectionWriter writer(String name) {
    PieceKeys keys = new PieceKeys(Keys.of(1, 1));
    return new SectionWriter(
        name,
        store,
        streams,
        keys,
        TestGroup.SAME_THREAD,
        TestGroup.TINY,
        Compaction::levelsToMerge);
  }
}

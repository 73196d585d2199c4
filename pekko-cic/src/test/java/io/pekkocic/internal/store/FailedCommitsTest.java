package io.pekkocic.internal.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import io.pekkocic.internal.store.format.Snapshot;
import io.pekkocic.internal.store.plugin.Snapshots;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.Predicate;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** However long commits fail, and in whichever write, they leave about one commit's bytes. */
class FailedCommitsTest {
  @RegisterExtension final Warnings warnings = new Warnings();

  private final Random random = new Random(1);
  private final MemorySnapshots memory = new MemorySnapshots();
  private Predicate<Snapshot> fails = snapshot -> false;

  enum Failing {
    RECORDS,
    EVERY_OTHER_RECORD,
    EVERY_THIRD_PIECE
  }

  @ParameterizedTest
  @CsvSource({
    "RECORDS, false, true",
    "RECORDS, true, true",
    "RECORDS, true, false",
    "EVERY_OTHER_RECORD, false, true",
    "EVERY_OTHER_RECORD, true, true",
    "EVERY_OTHER_RECORD, true, false",
    "EVERY_THIRD_PIECE, true, true",
    "EVERY_THIRD_PIECE, false, false"
  })
  void theStoreStaysSmallAndWhole(Failing failing, boolean arrives, boolean hasLine)
      throws Exception {
    TestGroup group = new TestGroup(new Failures(arrives));
    LineStore store = group.loaded();
    List<Map<String, String>> possible = new ArrayList<>();
    LineChanges changes = Model.states(0, hasLine ? 20 : 0, 200, random);
    if (hasLine) {
      store.commit(changes);
    }
    possible.add(Model.EMPTY.after(changes).contents());
    int[] count = {0};
    fails =
        switch (failing) {
          case RECORDS -> it -> it.stream().endsWith("-lines");
          case EVERY_OTHER_RECORD -> it -> it.stream().endsWith("-lines") && count[0]++ % 2 == 0;
          case EVERY_THIRD_PIECE -> it -> it.stream().endsWith("-pieces") && ++count[0] % 3 == 0;
        };

    for (int attempt = 0; attempt < 50; attempt++) {
      LineChanges next = Model.states(0, 20, 200, random);
      possible.add(Model.EMPTY.after(next).contents());
      assertThatIOException().isThrownBy(() -> store.commit(next));
      assertThat(memory.bytes()).isLessThan(3 * 20 * 200);
      assertThat(new TestGroup(memory.copy()).recovered().contents()).isIn(possible);
    }

    fails = snapshot -> false;
    LineChanges last = Model.states(0, 20, 200, random);
    store.commit(last);
    group.assertNoGarbage();
    assertThat(group.recovered().contents()).isEqualTo(Model.EMPTY.after(last).contents());
    assertThat(warnings.take()).isEmpty();
  }

  private final class Failures implements Snapshots {
    private final boolean arrives;

    Failures(boolean arrives) {
      this.arrives = arrives;
    }

    @Override
    public Optional<Snapshot> floor(String stream, long key) {
      return memory.floor(stream, key);
    }

    @Override
    public void save(Snapshot snapshot) throws IOException {
      boolean failed = fails.test(snapshot);
      if (arrives || !failed) {
        memory.save(snapshot);
      }
      if (failed) {
        throw new IOException("the write timed out");
      }
    }

    @Override
    public void delete(String stream, long key) {
      memory.delete(stream, key);
    }

    @Override
    public void deleteUpTo(String stream, long key) {
      memory.deleteUpTo(stream, key);
    }
  }
}

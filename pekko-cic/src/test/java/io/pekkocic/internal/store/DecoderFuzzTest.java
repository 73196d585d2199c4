package io.pekkocic.internal.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pekkocic.CheckpointException;
import io.pekkocic.internal.store.format.DamageException;
import io.pekkocic.internal.store.format.Decoder;
import io.pekkocic.internal.store.format.Encoder;
import io.pekkocic.internal.store.format.Snapshot;
import io.pekkocic.internal.store.records.LineRecord;
import java.io.IOException;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class DecoderFuzzTest {
  private static final int SEEDS = Integer.getInteger("store.seeds", 30);
  private static final long[] EXTREMES = {0, 127, Integer.MAX_VALUE, 1L << 32, Long.MAX_VALUE, -1};

  @RegisterExtension final Warnings warnings = new Warnings();

  /** The changed bodies get a right checksum, so only the decoder stands in their way. */
  @Test
  void anyRecordIsLoadedOrRefused() throws IOException, DamageException {
    int loaded = 0;
    int refused = 0;
    for (int seed = 0; seed < SEEDS; seed++) {
      Random random = new Random(seed);
      TestGroup group = groupWithOneLine(random);
      Snapshot record = group.records().get(0);
      byte[] body = record.open(Decoder::remainder);
      for (int i = 0; i < 500; i++) {
        group.snapshots().save(Snapshot.seal(record.stream(), record.key(), mutate(body, random)));
        try {
          assertThat(group.open().load()).isPresent();
          loaded++;
        } catch (CheckpointException refusal) {
          refused++;
        } catch (RuntimeException | Error e) {
          throw new AssertionError("seed %d, mutation %d".formatted(seed, i), e);
        }
      }
    }
    assertThat(loaded).isGreaterThan(SEEDS);
    assertThat(refused).isGreaterThan(SEEDS);
  }

  @Test
  void everyChangeToAFrameIsNoticed() throws IOException {
    Random random = new Random(1);
    Snapshot record = groupWithOneLine(random).records().get(0);
    for (int i = 0; i < 5_000; i++) {
      byte[] bytes = mutate(record.bytes(), random);
      if (!Arrays.equals(bytes, record.bytes())) {
        assertThatThrownBy(
                () -> LineRecord.open(new Snapshot(record.stream(), record.key(), bytes)),
                "seed 1, mutation %d",
                i)
            .isInstanceOf(DamageException.class);
      }
    }
  }

  /** A record with pieces, and an inline layer with every kind of entry. */
  private static TestGroup groupWithOneLine(Random random) throws IOException {
    TestGroup group = new TestGroup(new MemorySnapshots());
    LineChanges first = Model.states(0, 8, 200, random);
    group.loaded().commit(first);
    LineStore store = group.loaded(TestGroup.SAME_THREAD, TestGroup.REAL_SIZES);
    Model model = Model.EMPTY.after(first);
    for (int i = 0; i < 5; i++) {
      LineChanges changes = model.randomChanges(random);
      store.commit(changes);
      model = model.after(changes);
    }
    Snapshot older = group.records().get(1);
    group.snapshots().delete(older.stream(), older.key());
    return group;
  }

  private static byte[] mutate(byte[] original, Random random) {
    byte[] bytes = original.clone();
    int at = random.nextInt(bytes.length);
    switch (random.nextInt(4)) {
      case 0 -> bytes[at] ^= (byte) (1 << random.nextInt(8));
      case 1 -> bytes = Arrays.copyOf(bytes, random.nextInt(bytes.length + 10));
      case 2 -> System.arraycopy(original, 0, bytes, at, random.nextInt(bytes.length - at));
      default -> {
        byte[] number = new Encoder().number(EXTREMES[random.nextInt(EXTREMES.length)]).toBytes();
        System.arraycopy(number, 0, bytes, at, Math.min(number.length, bytes.length - at));
      }
    }
    return bytes;
  }
}

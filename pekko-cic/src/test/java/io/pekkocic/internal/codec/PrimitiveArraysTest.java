package io.pekkocic.internal.codec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pekkocic.CheckpointException;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Long arrays of numbers are stored as typed arrays, and must read as if they were not. */
@SuppressWarnings("ArrayRecordComponent") // They are compared by content.
class PrimitiveArraysTest {
  @RegisterExtension static final TestSystem test = new TestSystem("");

  record All(
      long[] longs,
      String between,
      int[] ints,
      byte[] bytes,
      short[] shorts,
      float[] floats,
      double[] doubles,
      boolean[] flags) {
    Object[] parts() {
      return new Object[] {longs, between, ints, bytes, shorts, floats, doubles, flags};
    }
  }

  record Longs(long[] all) {}

  record Ints(int[] all) {}

  record Listed(List<Long> all) {}

  record Twice(long[] first, long[] second) {}

  @ParameterizedTest
  @ValueSource(ints = {0, 63, 64, 65, 257, 1_025, 70_000})
  void everyKindComesBackAtEveryWidth(int length) {
    Random random = new Random(length);
    for (int bits : new int[] {1, 8, 9, 16, 17, 32, 33, 64}) {
      long[] longs = random.longs(length).map(n -> n >> (Long.SIZE - bits)).toArray();
      All all =
          new All(
              longs,
              "text",
              Arrays.stream(longs).mapToInt(n -> (int) n).toArray(),
              new byte[length],
              new short[length],
              new float[length],
              random.doubles(length).toArray(),
              new boolean[length]);
      random.nextBytes(all.bytes());
      for (int i = 0; i < length; i++) {
        all.shorts()[i] = (short) longs[i];
        all.floats()[i] = Float.intBitsToFloat((int) longs[i]);
        all.flags()[i] = longs[i] < 0;
      }
      Object[] copy = ((All) strictCopy(all)).parts();
      assertThat(Arrays.deepEquals(copy, all.parts())).as("%d bits", bits).isTrue();
    }
  }

  @ParameterizedTest
  @ValueSource(longs = {Byte.MAX_VALUE, Short.MAX_VALUE, Integer.MAX_VALUE, Long.MAX_VALUE})
  void oneNumberPastAWidthWidensTheArrayWhereverItStands(long largest) {
    for (long odd : new long[] {largest, largest + 1, -largest - 1, -largest - 2}) {
      for (int place : new int[] {0, 255, 256, 599}) {
        long[] longs = new long[600];
        Arrays.fill(longs, largest / 2);
        longs[place] = odd;
        int[] ints = Arrays.stream(longs).mapToInt(n -> (int) n).toArray();
        assertThat((long[]) strictCopy(longs)).isEqualTo(longs);
        assertThat((int[]) strictCopy(ints)).isEqualTo(ints);
      }
    }
  }

  @Test
  void specialFloatingPointNumbersComeBack() {
    double[] doubles = new double[100];
    double[] special = {-0.0, Double.NaN, Double.NEGATIVE_INFINITY, Double.MIN_VALUE};
    System.arraycopy(special, 0, doubles, 0, special.length);
    assertThat(Arrays.equals((double[]) strictCopy(doubles), doubles)).isTrue();
  }

  @Test
  void anArrayTakesAboutWhatItsNumbersNeed() {
    long[] small = new long[10_000];
    assertThat(test.codec.encodeStrictly(small).bytes()).hasSizeLessThan(10_100);
    small[77] = Long.MAX_VALUE;
    assertThat(test.codec.encodeStrictly(small).bytes()).hasSizeLessThan(10_100);
    long[] wide = new Random(1).longs(10_000).toArray();
    assertThat(test.codec.encodeStrictly(wide).bytes()).hasSizeLessThan(80_100);
  }

  @Test
  void bytesThatLookLikeATypedArrayStayAsTheyAre() {
    byte[] lookalike = test.codec.encodeStrictly(new long[100]).bytes();
    assertThat((byte[]) strictCopy(lookalike)).isEqualTo(lookalike);
    assertThat((byte[][]) strictCopy(new byte[][] {lookalike}))
        .isDeepEqualTo(new byte[][] {lookalike});
  }

  @Test
  void aSharedArrayStaysShared() {
    long[] shared = new Random(1).longs(100).toArray();
    Twice copy = (Twice) strictCopy(new Twice(shared, shared));
    assertThat(copy.first()).isEqualTo(shared).isSameAs(copy.second());
  }

  @Test
  void itShowsAsAnOrdinaryArray() {
    long[] longs = LongStream.range(0, 100).toArray();
    assertThat(test.json(longs)).isEqualTo(Arrays.toString(longs).replace(" ", ""));
  }

  @Test
  void itsFieldMayChangeTypeIfTheNumbersFit() {
    long[] longs = LongStream.range(0, 100).toArray();
    Encoded stored = test.codec.encodeStrictly(new Longs(longs));
    assertThat(test.reader.decode(stored.withManifest(Listed.class.getName())))
        .isEqualTo(new Listed(Arrays.stream(longs).boxed().toList()));

    Arrays.fill(longs, Long.MAX_VALUE);
    Encoded wide = test.codec.encodeStrictly(new Longs(longs)).withManifest(Ints.class.getName());
    assertThatThrownBy(() -> test.reader.decode(wide))
        .isInstanceOf(CheckpointException.class)
        .hasMessageContaining("all[0]");
  }

  @Test
  void oneThatIsCutShortIsRefused() {
    Encoded whole = test.codec.encodeStrictly(new Random(1).longs(64).toArray());
    for (int length = 1; length < whole.bytes().length; length++) {
      byte[] cut = Arrays.copyOf(whole.bytes(), length);
      Encoded damaged = new Encoded(whole.serializerId(), whole.manifest(), cut, List.of());
      assertThatThrownBy(() -> test.reader.decode(damaged)).isInstanceOf(CheckpointException.class);
    }
  }

  private static Object strictCopy(Object value) {
    return test.reader.decode(test.codec.encodeStrictly(value));
  }
}

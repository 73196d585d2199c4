package io.pekkocic.internal.cluster.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pekkocic.protocol.Protocol;
import io.pekkocic.protocol.Protocols;
import io.pekkocic.protocol.Stamp;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EncodingTest {
  private final Pipe pipe = new Pipe();

  @ParameterizedTest(name = "seed {0}")
  @ValueSource(ints = {1, 2, 3})
  void everyKindOfFrameArrivesAsItWasSent(int seed) throws Exception {
    Frames frames = new Frames(new Random(seed));
    for (int i = 0; i < 30; i++) {
      for (Class<?> type : Frames.TYPES) {
        assertThat(pipe.pass(frames.of(type))).isInstanceOf(type);
        pipe.pass(frames.of(Frame.Mail.class));
      }
    }
  }

  @Test
  void theStreamMayBeSlicedAtEveryByte() throws Exception {
    List<Frame> sent = Stream.generate(new Frames(new Random(1))::next).limit(200).toList();
    sent.forEach(pipe.writer::write);
    FrameReader reader = new FrameReader();
    List<Frame> arrived = new ArrayList<>();
    while (pipe.writer.hasBytes()) {
      reader.read(pipe.writer.take(1), arrived);
    }
    assertThat(Frames.comparable(arrived)).as("seed 1").isEqualTo(Frames.comparable(sent));
  }

  /** Mail without a payload, so all its bytes count: framing, both ids' codes, and its type's. */
  @Test
  void trackingUnderTheDefaultProtocolTakesAtMost24Bytes() throws Exception {
    Random random = new Random(1);
    Protocol protocol = Protocols.named("lazy-pi").create(0);
    long aYearOfRounds = 365L * 24 * 3600 * 10;
    pipe.pass(Frames.mail("from", "to", 0, 0, Stamp.of(0)));

    protocol.receive(Stamp.of(aYearOfRounds - 1));
    protocol.checkpoint();
    pipe.pass(Frames.mail("from", "to", aYearOfRounds, 1L << 62, protocol.send(1)));
    int beforeTracking = 7; // Length, kind, receiver, adapted, type, and two empty lists.
    assertThat(pipe.bytes - beforeTracking - 1)
        .as("with nothing to build on")
        .isLessThanOrEqualTo(24);

    for (int i = 0; i < 1_000; i++) {
      long interval = (1L << 62) + random.nextInt(1_000_000);
      protocol.receive(Stamp.of(protocol.clock() + random.nextInt(50) - 1));
      protocol.checkpoint();
      pipe.pass(Frames.mail("from", "to", aYearOfRounds + i / 100, interval, protocol.send(1)));
      assertThat(pipe.bytes).as("the whole frame, seed 1").isLessThanOrEqualTo(14);
    }
  }

  @Test
  void consecutiveEqualStampsAreOneObject() throws Exception {
    assertThat(pipe.pass("a", Stamp.of(7))).isSameAs(pipe.pass("b", Stamp.of(7)));

    Stamp first = pipe.pass("a", Stamp.of(7, 1, new long[] {4, 8}));
    assertThat(pipe.pass("b", Stamp.of(7, 1, new long[] {4, 8, 0}))).isSameAs(first);
    pipe.pass("c", Stamp.of(8, 1, new long[] {4, 8}));
    assertThat(pipe.pass("a", Stamp.of(7, 1, new long[] {4, 8}))).isSameAs(first);
  }

  @Test
  void namesAreSpeltOutOnceAndForgottenWhenTheDictionaryIsFull() throws Exception {
    String name = "a-member-with-quite-a-long-name";
    pipe.pass(name, Stamp.of(1));
    pipe.pass(name, Stamp.of(1));
    assertThat(pipe.bytes).isLessThan(name.length());

    Random random = new Random(1);
    for (int i = 0; i < 4 * Dictionary.SLOTS; i++) {
      pipe.pass("member-" + random.nextInt(2 * Dictionary.SLOTS), Stamp.of(1));
    }
    pipe.pass(name, Stamp.of(1));
    assertThat(pipe.bytes).isGreaterThan(name.length());
  }

  @Test
  void bothEndsForgetTheSameSendersStamps() throws Exception {
    Random random = new Random(1);
    long[][] tables = new long[40][];
    Arrays.setAll(tables, sender -> random.longs(10_000, 1, 100).toArray());
    int fromTheirOwn = 0;
    for (int i = 0; i < 200; i++) {
      int sender = random.nextInt(tables.length);
      tables[sender][i]++;
      pipe.pass("member-" + sender, Stamp.of(i, 1, tables[sender]));
      fromTheirOwn += pipe.bytes < 100 ? 1 : 0;
    }
    assertThat(fromTheirOwn).as("26 of the 40 fit; seed 1").isBetween(80, 140);
  }

  @Test
  void aRefusedFrameLeavesTheStreamUsable() throws Exception {
    Pipe narrow = new Pipe(100);
    narrow.pass("before", Stamp.of(3));

    assertThatThrownBy(() -> narrow.writer.write(Frames.mailOf(new byte[100])))
        .isInstanceOf(WireException.class)
        .hasMessageContainingAll("Mail", "exceeds the 100");
    narrow.pass(Frames.mailOf(new byte[1]));

    Stamp huge = Stamp.of(2, 1, new long[TableDelta.MAX_CELLS + 1]);
    assertThatThrownBy(() -> narrow.pass("refused", huge))
        .isInstanceOf(WireException.class)
        .hasMessageContaining("lazy-pi");
    narrow.pass("refused", Stamp.of(3));
  }
}

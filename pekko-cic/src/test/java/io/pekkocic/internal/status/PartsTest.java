package io.pekkocic.internal.status;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pekkocic.internal.group.Diagnosis;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

final class PartsTest {
  private final List<GroupReport> groups = List.of(withLongIdsOfAnyCharacters());
  private final List<byte[]> sent = Parts.of(groups);
  private final Parts received = new Parts();

  @Test
  void aReportLargerThanAFrameArrivesWhole() throws IOException {
    assertThat(sent.stream().mapToInt(part -> part.length).sum()).isGreaterThan(256 * 1024);
    for (int i = 0; i < sent.size(); i++) {
      assertThat(received.add(sent.get(i))).isEqualTo(i == sent.size() - 1);
    }
    assertThat(received.join()).isEqualTo(groups);
  }

  @Test
  void aLostPartIsNoticed() {
    sent.stream().filter(part -> part != sent.get(2)).forEach(received::add);

    assertThatThrownBy(received::join).isInstanceOf(IOException.class);
  }

  private static GroupReport withLongIdsOfAnyCharacters() {
    Random random = new Random(1);
    List<String> ids =
        Stream.generate(() -> new String(random.ints(1_000, 0, 0x10000).toArray(), 0, 1_000))
            .limit(150)
            .toList();
    return new GroupReport(
        "default",
        "lazy-pi",
        true,
        null,
        0,
        null,
        Arrays.asList(1L, null),
        Diagnosis.Obstacle.MEMBERS,
        ids,
        new GroupReport.Counts(0, 0, 0, 0, 0, 0),
        null,
        List.of(),
        List.of(),
        List.of(new Diagnosis.Stopped("a", true)),
        List.of());
  }
}

package io.pekkocic.internal.roster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

final class RetentionTest {
  private static final long LIMIT = 100_000_000;

  private final AtomicInteger alarms = new AtomicInteger();
  private final Retention retention =
      new Retention(size -> (Long) size, LIMIT, alarms::incrementAndGet);
  private long offered;

  @Test
  void smallMessagesAreEstimatedFromAFew() {
    assertThat(offer(100_000, 100)).isLessThan(10_000);
    assertThat(retention.bytes()).isCloseTo(10_000_000L, withinPercentage(5));
  }

  @Test
  void afterALargeOneAllAreMeasuredForAWhile() {
    offer(100, 100_000);
    long before = retention.bytes();
    assertThat(offer(100, 100)).isEqualTo(100);
    assertThat(retention.bytes() - before).isEqualTo(10_000);
    offer(100_000, 100);
    assertThat(offer(1_000, 100)).isLessThan(100);
  }

  @Test
  void largeMessagesRaiseTheAlarmAtTheLimit() {
    offer(900, 100_000);
    assertThat(alarms).hasValue(0);
    offer(200, 100_000);
    assertThat(alarms).hasPositiveValue();
    assertThat(retention.isFull()).isTrue();
  }

  @Test
  void theTotalCountsOnlyMessagesAndNeverFalls() {
    long added = retention.add(100L);
    retention.keep(7);
    retention.release(added);
    assertThat(retention.bytes()).isEqualTo(7);
    assertThat(retention.total()).isEqualTo(added);
  }

  /** Returns how many of them were measured. */
  private int offer(int messages, long size) {
    int measured = 0;
    for (int i = 0; i < messages; i++) {
      if (retention.samples(++offered)) {
        retention.add(size);
        measured++;
      }
    }
    return measured;
  }
}

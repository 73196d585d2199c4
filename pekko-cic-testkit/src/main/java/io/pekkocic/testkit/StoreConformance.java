package io.pekkocic.testkit;

import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.function.ThrowingConsumer;

/**
 * Tests whether a snapshot store plugin, as you have set it up, can keep a group's lines. Return
 * {@link #tests} from a JUnit {@code @TestFactory} method.
 *
 * <p>The tests write about 30 MB under group names of their own, and delete it again. They cannot
 * tell whether a reported write would outlast a power cut.
 */
public final class StoreConformance {
  private StoreConformance() {}

  /**
   * Returns the tests of the plugin that {@code pekko.cic.store.plugin} names.
   *
   * @param config the plugin's settings; what it lacks comes from {@code reference.conf}
   */
  public static Stream<DynamicTest> tests(Config config) {
    Config whole = ConfigFactory.load(config);
    return Stream.of(
        test("a line comes back in a new actor system", whole, StoreTrial::lineComesBack),
        test("a large state comes back whole", whole, StoreTrial::largeStateComesBack),
        test("old lines are deleted, and no others", whole, StoreTrial::oldLinesAreDeleted),
        test("a second process misses nothing", whole, StoreTrial::secondProcessMissesNothing));
  }

  private static DynamicTest test(String name, Config config, ThrowingConsumer<StoreTrial> check) {
    return dynamicTest(
        name,
        () -> {
          try (StoreTrial trial = new StoreTrial(config)) {
            check.accept(trial);
          }
        });
  }
}

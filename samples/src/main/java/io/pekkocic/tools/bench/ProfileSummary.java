package io.pekkocic.tools.bench;

import io.pekkocic.tools.report.Table;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import jdk.jfr.consumer.RecordedEvent;
import jdk.jfr.consumer.RecordedFrame;
import jdk.jfr.consumer.RecordedMethod;
import jdk.jfr.consumer.RecordedThread;
import jdk.jfr.consumer.RecordingFile;

/** Where a recording's time and allocation went, as text. JDK 17 has no tool that says so. */
final class ProfileSummary {
  static final String EXECUTION = "jdk.ExecutionSample";
  static final String ALLOCATION = "jdk.ObjectAllocationSample";

  private static final String COLLECTION = "jdk.GarbageCollection";
  private static final int ROWS = 25;

  private final Map<String, Long> byThread = new HashMap<>();
  private final Map<String, Long> byMethod = new HashMap<>();
  private final Map<String, Long> byOwnMethod = new HashMap<>();
  private final Map<String, Long> allocated = new HashMap<>();
  private final Set<Long> allocatingThreads = new HashSet<>();
  private Duration paused = Duration.ZERO;
  private int collections;

  private ProfileSummary() {}

  static String of(Path recording) throws IOException {
    ProfileSummary summary = new ProfileSummary();
    RecordingFile.readAllEvents(recording).stream()
        .sorted(Comparator.comparing(RecordedEvent::getStartTime))
        .forEach(summary::add);
    return summary.text();
  }

  private void add(RecordedEvent event) {
    switch (event.getEventType().getName()) {
      case EXECUTION -> {
        byThread.merge(pool(event.getThread("sampledThread")), 1L, Long::sum);
        byMethod.merge(innermost(event, type -> true), 1L, Long::sum);
        byOwnMethod.merge(innermost(event, ProfileSummary::isOwn), 1L, Long::sum);
      }
      case ALLOCATION -> {
        // A thread's first sample stands for all that it allocated before the recording too.
        if (event.getThread() != null && !allocatingThreads.add(event.getThread().getId())) {
          String site =
              event.getClass("objectClass").getName()
                  + " in "
                  + innermost(event, ProfileSummary::isOwn);
          allocated.merge(site, event.getLong("weight"), Long::sum);
        }
      }
      case COLLECTION -> {
        collections++;
        paused = paused.plus(event.getDuration("sumOfPauses"));
      }
      default -> {}
    }
  }

  private static String pool(RecordedThread thread) {
    return String.valueOf(thread.getJavaName()).replaceFirst("-\\d+$", "");
  }

  private static boolean isOwn(String type) {
    return type.startsWith("io.pekkocic.");
  }

  private static String innermost(RecordedEvent event, Predicate<String> ofType) {
    List<RecordedFrame> frames =
        event.getStackTrace() == null ? List.of() : event.getStackTrace().getFrames();
    for (RecordedFrame frame : frames) {
      RecordedMethod method = frame.getMethod();
      if (ofType.test(method.getType().getName())) {
        return method.getType().getName() + "." + method.getName();
      }
    }
    return "(other code)";
  }

  private String text() {
    return String.join(
        "\n\n",
        String.format(
            Locale.ROOT,
            "%,d samples of running Java code, %,d MB allocated, %,d ms paused in %,d collections",
            total(byMethod),
            total(allocated) / 1_000_000,
            paused.toMillis(),
            collections),
        shares("Time by thread", byThread),
        shares("Time by method", byMethod),
        shares("Time by the nearest method of pekko-cic", byOwnMethod),
        shares("Allocation by class and the nearest method of pekko-cic", allocated));
  }

  private static String shares(String heading, Map<String, Long> amounts) {
    double total = (double) total(amounts);
    Table table = new Table("%", heading);
    amounts.entrySet().stream()
        .sorted(Map.Entry.<String, Long>comparingByValue().reversed())
        .limit(ROWS)
        .forEach(it -> table.row(Table.rounded(100 * it.getValue() / total, 1), it.getKey()));
    return table.toText().stripTrailing();
  }

  private static long total(Map<String, Long> amounts) {
    return amounts.values().stream().mapToLong(Long::longValue).sum();
  }
}

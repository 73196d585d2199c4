package io.pekkocic.testkit.internal.sweep;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;

/**
 * Plays a scenario with no crash, keeping a copy of the store after each message. Then recovers
 * from each copy, plays the rest, and compares the outcomes.
 */
public final class Sweep {
  /** How often a difference must come again, against as many more runs without a crash. */
  private static final int CONFIRMATIONS = 5;

  private static final String WITHOUT_CRASH = "without the crash";

  /** What a sweep that found nothing has covered. */
  public record Coverage(
      int messages, Map<Integer, String> skipped, List<String> ignored, List<String> unsaved) {}

  private final Disk empty;
  private final Consumer<Script> scenario;
  private final CleanRun clean;
  private final Map<Integer, String> skipped;
  private final Set<String> ignored = new TreeSet<>();
  private final Set<String> harmless = new TreeSet<>();

  private Sweep(Disk empty, Consumer<Script> scenario, CleanRun clean) {
    this.empty = empty;
    this.scenario = scenario;
    this.clean = clean;
    skipped = new TreeMap<>(clean.skipped());
  }

  /** Throws an {@link AssertionError} that explains the first crash that changes the outcome. */
  public static Coverage run(Disk empty, Consumer<Script> scenario) throws InterruptedException {
    try (CleanRun clean = CleanRun.play(empty, scenario)) {
      return new Sweep(empty, scenario, clean).run();
    }
  }

  private Coverage run() throws InterruptedException {
    if (clean.messages() == 0) {
      throw new AssertionError(
          "No member handled a message. Spawn an actor that is made with Checkpointed, and tell it something.");
    }
    repeatCleanRun();
    for (CrashPoint point : clean.points()) {
      crashAt(point);
    }
    if (skipped.size() == clean.messages()) {
      throw new AssertionError(
          "No crash could be tried, since after each message %s. Let the scenario come to rest at least once."
              .formatted(String.join(", or ", new TreeSet<>(skipped.values()))));
    }
    return new Coverage(clean.messages(), skipped, List.copyOf(ignored), List.copyOf(harmless));
  }

  /** Learns which values differ from run to run by themselves. */
  private void repeatCleanRun() throws InterruptedException {
    Outcome expected = comparable(clean.outcome());
    Outcome found = comparable(Replay.play(clean, clean.beginning(empty), scenario).outcome());
    expected.ignoreDifferences(found, ignored);
    Optional<String> difference = expected.differenceTo(found, ignored, "in the first");
    if (difference.isPresent()) {
      throw new AssertionError(
          "The scenario is not repeatable: in a second run with no crash %s Give the actors a fixed seed or clock, futures that are complete, and nothing that outlasts a run."
              .formatted(difference.get()));
    }
  }

  /** A router does not remember whose turn it is, so after a crash other routees get the work. */
  private Outcome comparable(Outcome outcome) {
    return clean.hasRouted() ? outcome.withoutStates() : outcome;
  }

  private void crashAt(CrashPoint point) throws InterruptedException {
    Replay recovered = Replay.play(clean, point, scenario);
    for (int i = 0; i < CONFIRMATIONS && differenceOf(point, recovered).isPresent(); i++) {
      repeatCleanRun();
      recovered = Replay.play(clean, point, scenario);
    }
    List<Loss> losses = Losses.of(clean, point, recovered);
    Optional<String> difference = differenceOf(point, recovered);
    if (difference.isEmpty()) {
      checkObserved(point, losses);
      losses.forEach(loss -> harmless.add(loss.name()));
    } else if (clean.hasRouted() && losses.isEmpty()) {
      skipped.put(point.message(), "a router would choose other routees");
    } else {
      String failure = recovered.failure().map("\n"::concat).orElse("");
      throw new AssertionError(
          "A crash after %s, changes the outcome:\n  %s%s\n\n%s"
              .formatted(
                  clean.describe(point.message()), difference.get(), failure, explain(losses)));
    }
  }

  private Optional<String> differenceOf(CrashPoint point, Replay recovered) {
    return comparable(clean.outcome().after(point.outputs()))
        .differenceTo(comparable(recovered.outcome()), ignored, WITHOUT_CRASH);
  }

  /** With no probe, a forgotten field would pass as a cache does. */
  private void checkObserved(CrashPoint point, List<Loss> losses) {
    List<Loss> changed =
        losses.stream().filter(loss -> loss.changedAt() > 0 && !loss.isMeantToBe()).toList();
    if (clean.outcome().outputs().isEmpty() && !changed.isEmpty()) {
      throw new AssertionError(
          "A crash after %s, loses something, and no probe gets a message that would show whether it matters. If it does not, have the actors answer to a probe, or make the field transient.\n\n%s"
              .formatted(clean.describe(point.message()), explain(changed)));
    }
  }

  /** What an earlier crash has lost with no harm is likely to be a cache, and is only named. */
  private String explain(List<Loss> losses) {
    if (losses.isEmpty()) {
      return "Every member came back as it was. Look for state in a plain actor or a static field, for a watch that is not renewed, and for a start that repeats what should happen once.";
    }
    int top = losses.stream().mapToInt(this::suspicion).max().orElseThrow();
    List<String> paragraphs = new ArrayList<>();
    losses.stream()
        .filter(loss -> suspicion(loss) == top)
        .forEach(loss -> paragraphs.add(loss.explain(clean)));
    List<String> others =
        losses.stream().filter(loss -> suspicion(loss) < top).map(Loss::name).toList();
    if (!others.isEmpty()) {
      paragraphs.add("Also not recovered, but less likely the cause: " + String.join(", ", others));
    }
    return String.join("\n\n", paragraphs);
  }

  private int suspicion(Loss loss) {
    return loss.isMeantToBe() ? 0 : harmless.contains(loss.name()) ? 1 : 2;
  }
}

package io.pekkocic.acceptance.simulation;

import io.pekkocic.internal.roster.IntervalWork;
import io.pekkocic.protocol.ProtocolType;
import io.pekkocic.testkit.history.Checker;
import io.pekkocic.testkit.history.Checkpoint;
import io.pekkocic.testkit.history.History;
import io.pekkocic.testkit.history.HistoryBuilder;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Has the testkit's checker judge the history that one process leaves after its rollbacks: its last
 * stored line, that line's messages in transit, and whether any checkpoint is useless.
 */
final class HistoryOracle {
  private final World world;
  private final Journal journal;
  private final HistoryBuilder builder = History.builder();
  private final Map<Life, String> names = new HashMap<>();
  private final Map<String, Integer> storedCheckpoints = new HashMap<>();
  private final Map<String, Message> byLabel = new HashMap<>();

  private HistoryOracle(World world, Journal journal) {
    this.world = world;
    this.journal = journal;
  }

  static void check(World world, Journal journal, LineOracle lines) {
    HistoryOracle oracle = new HistoryOracle(world, journal);
    for (Work work : journal.ofThisProcess()) {
      if (work.fate != Work.Fate.UNDONE) {
        oracle.add(work);
      }
    }
    if (!oracle.byLabel.isEmpty()) {
      oracle.judge(lines);
    }
  }

  private void add(Work work) {
    String process = nameOf(work.life);
    for (Work.Deed deed : work.deeds) {
      Message message = deed.message();
      // Input, recovered messages and those that an operator retries carry no stamp.
      if (message.sentIn == null || !journal.isOfThisProcess(message.sentIn) || message.retried) {
        continue;
      }
      if (deed.sent()) {
        String label = "m" + message.number;
        byLabel.put(label, message);
        builder.send(process, message, nameOf(message.to), label, "");
      } else {
        builder.receive(process, message);
      }
    }
    IntervalWork.Ending ending = work.interval.ending();
    if (ending != IntervalWork.Ending.QUIET) {
      boolean forced = ending == IntervalWork.Ending.FORCED;
      builder.checkpoint(process, forced ? Checkpoint.Kind.FORCED : Checkpoint.Kind.BASIC, 0);
      storedCheckpoints.merge(process, work.fate == Work.Fate.STORED ? 1 : 0, Integer::sum);
    }
  }

  private String nameOf(Life life) {
    return names.computeIfAbsent(life, Life::toString);
  }

  private void judge(LineOracle lines) {
    History history = builder.build();
    Checker checker = Checker.of(history);
    List<Checkpoint> useless = checker.uselessCheckpoints();
    ProtocolType protocol = world.plan.settings.protocol();
    world.check(
        useless.isEmpty() || protocol.whyUnsafe().isPresent(),
        "%s are useless under %s",
        useless,
        protocol);
    world.markIf(!useless.isEmpty(), Mark.USELESS_CHECKPOINT_UNDER_UNSAFE_PROTOCOL);

    List<Checkpoint> line =
        history.processes().stream()
            .map(name -> history.checkpoint(name, 1 + storedCheckpoints.getOrDefault(name, 0)))
            .toList();
    world.check(checker.isConsistent(line), "the stored line %s has orphans", line);
    for (var crossing : checker.inTransit(line)) {
      Message message = byLabel.get(crossing.label());
      world.check(
          lines.holds(message)
              || message.kind == Message.Kind.BIRTH
              || message.to.isGone()
              || message.waived,
          "%s crosses the stored line, which lacks it",
          message);
    }
  }
}

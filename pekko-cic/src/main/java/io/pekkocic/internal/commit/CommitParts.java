package io.pekkocic.internal.commit;

import io.pekkocic.internal.roster.GroupServices;
import io.pekkocic.internal.roster.IntervalWork;
import io.pekkocic.internal.roster.Retention;
import io.pekkocic.internal.settings.GroupSettings;
import java.util.function.Consumer;

/** The parts that follow one keeper's intervals, from the gate to the draft. */
public record CommitParts(
    Gate gate,
    Nudges nudges,
    Retention retention,
    OpenIntervals open,
    Frontier frontier,
    PendingChanges unstored,
    MemoryLimit memory,
    LagThrottle throttle) {

  /** Creates them. The gate calls {@code onOpened} on members' threads, in the intervals' order. */
  public static CommitParts of(GroupServices group, Consumer<IntervalWork> onOpened) {
    GroupSettings settings = group.settings();
    Nudges nudges = new Nudges();
    Gate gate = new Gate(onOpened, nudges);
    Retention retention =
        new Retention(
            group::sizeOf, settings.maxRetainedBytes(), () -> gate.close(Gate.Reason.MEMORY));
    OpenIntervals open = new OpenIntervals(gate, nudges);
    Frontier frontier = new Frontier(open, retention);
    return new CommitParts(
        gate,
        nudges,
        retention,
        open,
        frontier,
        new PendingChanges(group),
        new MemoryLimit(gate, retention, settings.maxRetainedMessages()),
        new LagThrottle(gate, open, frontier, settings));
  }
}

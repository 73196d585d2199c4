package io.pekkocic.testkit.internal.comparison;

import io.pekkocic.protocol.ProtocolType;
import io.pekkocic.testkit.internal.Move;
import java.util.ArrayList;
import java.util.List;

/** Runs protocols and yardsticks over the very same sends and deliveries. */
public final class Comparison {
  private Comparison() {}

  /**
   * Returns the cost of each protocol, in order, and then of three yardsticks.
   *
   * <ul>
   *   <li>{@code all-knowing} sees the whole history, and forces a checkpoint only when this very
   *       delivery would close a Z-cycle.
   *   <li>{@code chandy-lamport} and {@code koo-toueg} coordinate a line for each basic checkpoint.
   *       Their rounds take no time here, and no process blocks.
   * </ul>
   */
  public static List<Cost> run(Workload workload, List<ProtocolType> protocols) {
    List<Move> moves = workload.moves();
    List<Cost> costs = new ArrayList<>();
    for (ProtocolType protocol : protocols) {
      costs.add(new Induced(workload, protocol).play(protocol.name(), moves));
    }
    costs.add(new AllKnowing(workload).play("all-knowing", moves));
    costs.add(new ChandyLamport(workload).play("chandy-lamport", moves));
    costs.add(new KooToueg(workload).play("koo-toueg", moves));
    return List.copyOf(costs);
  }
}

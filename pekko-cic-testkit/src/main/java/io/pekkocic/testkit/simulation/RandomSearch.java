package io.pekkocic.testkit.simulation;

import io.pekkocic.protocol.ProtocolType;
import io.pekkocic.testkit.history.Checker;
import io.pekkocic.testkit.internal.Move;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.DoubleConsumer;

/** Tries random runs until one has a useless checkpoint, and shrinks that one. */
final class RandomSearch {
  private final ProtocolType protocol;
  private final Bounds bounds;
  private final DoubleConsumer progress;

  RandomSearch(ProtocolType protocol, Bounds bounds, DoubleConsumer progress) {
    this.protocol = protocol;
    this.bounds = bounds;
    this.progress = progress;
  }

  Exploration run(int runs, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    long states = 0;
    for (int run = 0; run < runs; run++) {
      progress.accept((double) run / runs);
      List<Move> moves = randomRun(bounds, random);
      states += moves.size();
      if (fails(moves)) {
        List<Move> shrunk = Shrinker.shrink(moves, this::fails);
        return new Exploration(states, Optional.of(Move.toScenario(shrunk)));
      }
    }
    return new Exploration(states, Optional.empty());
  }

  /** Runs vary in size and in how long messages take, since each fault has its own taste. */
  static List<Move> randomRun(Bounds bounds, SplittableRandom random) {
    int processes = bounds.processes() < 2 ? 1 : random.nextInt(2, bounds.processes() + 1);
    int messages = processes < 2 ? 0 : bounds.messages();
    int checkpointsLeft = bounds.checkpoints() == 0 ? 0 : 1 + random.nextInt(bounds.checkpoints());
    double deliveryChance = random.nextDouble(0.3, 0.9);
    List<Move> moves = new ArrayList<>();
    List<Move> inTransit = new ArrayList<>();
    int sent = 0;
    while (sent < messages || checkpointsLeft > 0 || !inTransit.isEmpty()) {
      int left = messages - sent + checkpointsLeft;
      int process = random.nextInt(processes);
      if (!inTransit.isEmpty() && (left == 0 || random.nextDouble() < deliveryChance)) {
        Collections.swap(inTransit, random.nextInt(inTransit.size()), inTransit.size() - 1);
        moves.add(inTransit.remove(inTransit.size() - 1).receive());
      } else if (random.nextInt(left) < checkpointsLeft) {
        checkpointsLeft--;
        moves.add(Move.checkpoint(process));
      } else {
        Move send =
            Move.send(process, sent++, (process + random.nextInt(1, processes)) % processes);
        inTransit.add(send);
        moves.add(send);
      }
    }
    return moves;
  }

  private boolean fails(List<Move> moves) {
    return !Checker.of(Simulator.run(Move.toScenario(moves), protocol))
        .uselessCheckpoints()
        .isEmpty();
  }
}

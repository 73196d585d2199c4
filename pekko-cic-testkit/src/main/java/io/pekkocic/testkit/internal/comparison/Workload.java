package io.pekkocic.testkit.internal.comparison;

import io.pekkocic.testkit.internal.Limits;
import io.pekkocic.testkit.internal.Move;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.SplittableRandom;

/**
 * Generated traffic, and the pace of basic checkpoints, for a {@link Comparison}.
 *
 * @param messages how many messages are sent in all
 * @param backlog how many messages are in transit for each process, on average
 * @param period how many of its own sends and receives a process has between basic checkpoints
 * @param unequalRates whether the first process checkpoints ten times as often as that
 * @param postpone whether a basic checkpoint that would raise the protocol's clock, and so force
 *     others, waits for up to half a period. A forced checkpoint in that time replaces it.
 */
public record Workload(
    Traffic traffic,
    int processes,
    int messages,
    int backlog,
    Pace pace,
    int period,
    boolean unequalRates,
    boolean postpone,
    long seed) {
  private static final int FASTER = 10;

  /** Refuses numbers that are out of range. */
  public Workload {
    Limits.check("processes", processes, 2, 1024);
    Limits.check("messages", messages, 1, 2_000_000);
    Limits.check("messages in transit for each process", backlog, 1, 100);
    Limits.check("events between checkpoints", period, 1, 1_000_000);
  }

  int periodOf(int process) {
    return unequalRates && process == 0 ? Math.max(1, period / FASTER) : period;
  }

  /** Every send and delivery. Channels keep their order, as Pekko's do. */
  List<Move> moves() {
    SplittableRandom random = new SplittableRandom(seed);
    List<Move> moves = new ArrayList<>();
    Map<Traffic.Channel, Queue<Move>> channels = new HashMap<>();
    List<Queue<Move>> channelOfEachInTransit = new ArrayList<>();
    int sent = 0;
    while (moves.size() < 2 * messages) {
      // Sends and deliveries are equally likely when the backlog is at its average.
      int inTransit = channelOfEachInTransit.size();
      int choice = random.nextInt(inTransit + (sent < messages ? backlog * processes : 0));
      if (choice < inTransit) {
        Collections.swap(channelOfEachInTransit, choice, inTransit - 1);
        moves.add(channelOfEachInTransit.remove(inTransit - 1).remove().receive());
      } else {
        Traffic.Channel channel = traffic.pickChannel(processes, random);
        Move send = Move.send(channel.from(), sent++, channel.to());
        Queue<Move> queue = channels.computeIfAbsent(channel, c -> new ArrayDeque<>(1));
        queue.add(send);
        channelOfEachInTransit.add(queue);
        moves.add(send);
      }
    }
    return moves;
  }
}

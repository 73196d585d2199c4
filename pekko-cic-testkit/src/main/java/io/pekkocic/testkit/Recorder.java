package io.pekkocic.testkit;

import io.pekkocic.internal.keeper.Ledger;
import io.pekkocic.internal.keeper.Observer;
import io.pekkocic.internal.line.Interval;
import io.pekkocic.internal.line.Letter;
import io.pekkocic.protocol.Protocol;
import io.pekkocic.protocol.Stamp;
import io.pekkocic.testkit.history.Checkpoint;
import io.pekkocic.testkit.history.History;
import io.pekkocic.testkit.history.HistoryBuilder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;

/** Records what live members do. One lock orders all events, so any prefix of them could happen. */
class Recorder implements Observer {
  /** A message that reached a member without a stamp. */
  record OutsideInput(String member, Object message) {}

  private sealed interface Event {
    Ledger member();

    Interval in();
  }

  private record Sent(Ledger member, Interval in, Letter letter, Object message) implements Event {}

  private record Received(Ledger member, Interval in, Letter letter) implements Event {}

  private record Checkpointed(Ledger member, Interval in, boolean forced, long timestamp)
      implements Event {}

  private final Set<Ledger> members = new LinkedHashSet<>();
  private final List<Event> events = new ArrayList<>();
  private final List<OutsideInput> inputs = new ArrayList<>();

  @Override
  public synchronized void started(Ledger member) {
    members.add(member);
  }

  @Override
  public synchronized void sent(Ledger member, Interval in, Letter letter, Object message) {
    events.add(new Sent(member, in, letter, message));
  }

  @Override
  public synchronized void received(Ledger member, Interval in, Letter letter) {
    events.add(new Received(member, in, letter));
  }

  @Override
  public synchronized void receivedFromOutside(Ledger member, Object message) {
    inputs.add(new OutsideInput(member.id(), message));
  }

  @Override
  public synchronized void checkpointed(
      Ledger member, Interval in, boolean forced, long timestamp) {
    events.add(new Checkpointed(member, in, forced, timestamp));
  }

  synchronized List<OutsideInput> outsideInputs() {
    return List.copyOf(inputs);
  }

  /** Returns the group's history so far, without the work that rollbacks have undone. */
  synchronized History history(String group, Function<Object, String> label) {
    HistoryBuilder history = History.builder();
    Map<Ledger, String> names = new HashMap<>();
    Map<Integer, String> processes = new HashMap<>();
    Set<String> taken = new HashSet<>();
    for (Ledger member : members) {
      if (member.group().settings().name().equals(group)) {
        // An id that is used again names another process.
        String name = member.id();
        for (int life = 2; !taken.add(name); life++) {
          name = member.id() + " (" + life + ")";
        }
        names.put(member, name);
        processes.put(member.process(), name);
        history.process(name);
      }
    }
    Set<Letter> sent = new HashSet<>();
    Map<Stamp, String> stamps = new HashMap<>();
    for (Event event : events) {
      String name = names.get(event.member());
      if (name == null || event.in().isUndone()) {
        continue;
      }
      if (event instanceof Sent send && send.letter().stamp() != null) {
        sent.add(send.letter());
        String stamp =
            stamps.computeIfAbsent(
                send.letter().stamp(), shared -> describe(shared, send.member(), processes));
        history.send(name, send.letter(), null, label.apply(send.message()), stamp);
      } else if (event instanceof Received receipt && sent.contains(receipt.letter())) {
        history.receive(name, receipt.letter());
      } else if (event instanceof Checkpointed checkpoint) {
        Checkpoint.Kind kind = checkpoint.forced() ? Checkpoint.Kind.FORCED : Checkpoint.Kind.BASIC;
        history.checkpoint(name, kind, checkpoint.timestamp());
      }
    }
    return history.build();
  }

  private static String describe(Stamp stamp, Ledger sender, Map<Integer, String> processes) {
    Protocol protocol = sender.group().settings().protocol().create(sender.process());
    return protocol.describe(stamp, process -> processes.getOrDefault(process, "?"));
  }
}

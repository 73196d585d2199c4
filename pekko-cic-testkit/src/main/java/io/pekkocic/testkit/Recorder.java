package io.pekkocic.testkit;

import io.pekkocic.internal.group.Group;
import io.pekkocic.internal.group.Observer;
import io.pekkocic.internal.line.Interval;
import io.pekkocic.internal.line.Letter;
import io.pekkocic.internal.roster.MemberRecord;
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
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Records what live members do. One lock orders all events, so any prefix of them could happen. */
class Recorder implements Observer {
  /** A message that reached a member without a stamp. */
  record OutsideInput(String member, Object message) {}

  /** One process of the protocol. A member that moves in a cluster goes on as another. */
  private record Life(MemberRecord member, int number, int ordinal) {}

  /** In a cluster the receiver gets a copy of the letter, so a message is known by its place. */
  private record Channel(long interval, String to) {}

  private record Place(Channel channel, int number) {}

  private sealed interface Event {
    Life process();

    Interval in();
  }

  private record Sent(
      Life process, Interval in, Letter letter, Object message, @Nullable Channel channel)
      implements Event {}

  private record Received(Life process, Interval in, Letter letter, @Nullable Channel channel)
      implements Event {}

  private record Checkpointed(Life process, Interval in, boolean forced, long timestamp)
      implements Event {}

  private final Set<Life> processes = new LinkedHashSet<>();
  private final Map<MemberRecord, Life> current = new HashMap<>();
  private final List<Event> events = new ArrayList<>();
  private final Map<Letter, List<Letter>> copies = new HashMap<>();
  private final List<OutsideInput> inputs = new ArrayList<>();

  @Override
  public synchronized void started(MemberRecord member) {
    Life process = new Life(member, member.process(), member.life());
    processes.add(process);
    current.put(member, process);
  }

  @Override
  public synchronized void sent(MemberRecord member, Interval in, Letter letter, Object message) {
    events.add(new Sent(processOf(member), in, letter, message, null));
  }

  @Override
  public synchronized void posted(
      MemberRecord member, Interval in, Letter letter, Object message, String to) {
    events.add(new Sent(processOf(member), in, letter, message, new Channel(in.serial(), to)));
  }

  @Override
  public synchronized void relayed(Letter letter, Letter copy) {
    copies.computeIfAbsent(letter, first -> new ArrayList<>()).add(copy);
  }

  @Override
  public synchronized void received(MemberRecord member, Interval in, Letter letter) {
    Interval origin = Group.of(member).peers() == null ? null : letter.originIn(member.group());
    Channel channel = origin == null ? null : new Channel(origin.serial(), member.id());
    events.add(new Received(processOf(member), in, letter, channel));
  }

  @Override
  public synchronized void receivedFromOutside(MemberRecord member, Object message) {
    inputs.add(new OutsideInput(member.id(), message));
  }

  @Override
  public synchronized void checkpointed(
      MemberRecord member, Interval in, boolean forced, long timestamp) {
    events.add(new Checkpointed(processOf(member), in, forced, timestamp));
  }

  private Life processOf(MemberRecord member) {
    return Objects.requireNonNull(current.get(member));
  }

  synchronized List<OutsideInput> outsideInputs() {
    return List.copyOf(inputs);
  }

  /** Returns the group's history so far, without the work that rollbacks have undone. */
  synchronized History history(String group, Function<Object, String> label) {
    HistoryBuilder history = History.builder();
    Map<Life, String> names = new HashMap<>();
    Map<Integer, String> numbered = new HashMap<>();
    Map<String, Integer> lives = new HashMap<>();
    for (Life process : processes) {
      if (process.member().group().settings().name().equals(group)) {
        String name = process.member().id();
        while (lives.putIfAbsent(name, 1) != null) {
          String id = process.member().id();
          name = id + " (" + lives.merge(id, 1, Integer::sum) + ")";
        }
        names.put(process, name);
        numbered.put(process.number(), name);
        history.process(name);
      }
    }
    Set<Object> sent = new HashSet<>();
    Map<Channel, Integer> sends = new HashMap<>();
    Map<Channel, Integer> receipts = new HashMap<>();
    Map<Stamp, String> stamps = new HashMap<>();
    for (Event event : events) {
      String name = names.get(event.process());
      if (name == null || event.in().isUndone()) {
        continue;
      }
      if (event instanceof Sent send && send.letter().stamp() != null) {
        String stamp =
            stamps.computeIfAbsent(
                send.letter().stamp(), shared -> describe(shared, send.process(), numbered));
        for (Letter letter : pastRouters(send.letter())) {
          Object key = keyOf(letter, send.channel(), sends);
          sent.add(key);
          history.send(name, key, null, label.apply(send.message()), stamp);
        }
      } else if (event instanceof Received receipt) {
        Object key = keyOf(receipt.letter(), receipt.channel(), receipts);
        if (sent.contains(key)) {
          history.receive(name, key);
        }
      } else if (event instanceof Checkpointed checkpoint) {
        Checkpoint.Kind kind = checkpoint.forced() ? Checkpoint.Kind.FORCED : Checkpoint.Kind.BASIC;
        history.checkpoint(name, kind, checkpoint.timestamp());
      }
    }
    return history.build();
  }

  /** A router is no process: each copy that it makes counts as a send of the letter's sender. */
  private List<Letter> pastRouters(Letter letter) {
    List<Letter> passedOn = copies.get(letter);
    return passedOn == null
        ? List.of(letter)
        : passedOn.stream().flatMap(copy -> pastRouters(copy).stream()).toList();
  }

  private static Object keyOf(
      Letter letter, @Nullable Channel channel, Map<Channel, Integer> counts) {
    return channel == null ? letter : new Place(channel, counts.merge(channel, 1, Integer::sum));
  }

  private static String describe(Stamp stamp, Life sender, Map<Integer, String> processes) {
    Protocol protocol = sender.member().group().settings().protocol().create(sender.number());
    return protocol.describe(stamp, process -> processes.getOrDefault(process, "?"));
  }
}

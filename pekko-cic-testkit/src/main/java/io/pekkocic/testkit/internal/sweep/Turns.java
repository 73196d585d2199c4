package io.pekkocic.testkit.internal.sweep;

import io.pekkocic.internal.group.ActorEndpoint;
import io.pekkocic.internal.group.Observer;
import io.pekkocic.internal.line.Interval;
import io.pekkocic.internal.line.Letter;
import io.pekkocic.internal.mailbox.CurrentMember;
import io.pekkocic.internal.roster.MemberRecord;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.pekko.actor.ReceiveTimeout;
import org.apache.pekko.dispatch.Envelope;
import org.jspecify.annotations.Nullable;

/** Lets members start, and take their letters, only one at a time and when the run says so. */
final class Turns implements Observer {
  /** A letter that a member has been allowed to take. */
  record Turn(String member, Object sent, Value message, boolean isFromOutside) {}

  private final Cast cast;
  private final Map<MemberRecord, Supplier<Running>> members = new LinkedHashMap<>();
  private final Set<MemberRecord> starting = new HashSet<>();
  private final Map<MemberRecord, Letter> offered = new HashMap<>();
  private @Nullable MemberRecord current;
  private @Nullable Letter allowed;
  private boolean routed;

  Turns(Cast cast) {
    this.cast = cast;
  }

  @Override
  public synchronized void joined(MemberRecord member, Supplier<Running> running) {
    members.put(member, running);
  }

  @Override
  public synchronized boolean mayStart(MemberRecord member) {
    if (member == current && allowed == null) {
      return true;
    }
    starting.add(member);
    return false;
  }

  @Override
  public synchronized boolean mayTake(MemberRecord member, Letter letter) {
    if (letter == allowed) {
      return true;
    }
    offered.put(member, letter);
    return false;
  }

  @Override
  public synchronized void relayed(Letter letter, Letter copy) {
    routed = true;
  }

  /** Lets one member start, and returns false if none waits to. */
  synchronized boolean startNext() {
    List<MemberRecord> waiting = living().filter(starting::contains).toList();
    if (waiting.isEmpty()) {
      return false;
    }
    MemberRecord member = cast.next(waiting);
    starting.remove(member);
    give(member, null);
    return true;
  }

  /**
   * Lets one member take a letter. Those with input from outside, which no line holds, go first.
   */
  synchronized @Nullable Turn next() {
    List<MemberRecord> ready = living().filter(this::hasOutsideInput).toList();
    if (ready.isEmpty()) {
      ready = living().filter(member -> lettersOf(member).findAny().isPresent()).toList();
    }
    if (ready.isEmpty()) {
      return null;
    }
    MemberRecord member = cast.next(ready);
    cast.tookTurn(member);
    Letter letter = lettersOf(member).findFirst().orElseThrow();
    Object sent = letter.content() instanceof Envelope live ? live.message() : letter.content();
    Turn turn =
        new Turn(cast.nameOf(member), sent, Values.ofMessage(sent), isFromOutside(letter, member));
    give(member, letter);
    return turn;
  }

  private void give(MemberRecord member, @Nullable Letter letter) {
    current = member;
    allowed = letter;
    offered.remove(member);
    Objects.requireNonNull(member.endpoint()).nudge();
  }

  /** Tells whether a commit would wait for a turn. */
  synchronized boolean holdsCommitUp() {
    return living().anyMatch(member -> starting.contains(member) || hasOutsideInput(member));
  }

  private boolean hasOutsideInput(MemberRecord member) {
    return lettersOf(member).anyMatch(letter -> isFromOutside(letter, member));
  }

  private static boolean isFromOutside(Letter letter, MemberRecord member) {
    return letter.content() instanceof Envelope && letter.originIn(member.group()) == null;
  }

  private Stream<Letter> lettersOf(MemberRecord member) {
    return Stream.iterate(offered.get(member), Objects::nonNull, Letter::next)
        .filter(letter -> !letter.isVoidIn(member.group()));
  }

  private Stream<MemberRecord> living() {
    return members.keySet().stream().filter(MemberRecord::hasActor);
  }

  /** Returns the member that a task belongs to, on the thread that schedules it. */
  synchronized @Nullable String ownerOf(Delivery task) {
    if (CurrentMember.ofThisThread().sender() != null) {
      return current == null ? null : cast.nameOf(current);
    }
    // Pekko starts a receive timeout once the handler has returned.
    return task.content() instanceof ReceiveTimeout ? memberAt(task.receiver()) : null;
  }

  synchronized @Nullable String memberAt(org.apache.pekko.actor.@Nullable ActorRef ref) {
    return living()
        .filter(
            member -> ActorEndpoint.refOf(Objects.requireNonNull(member.endpoint())).equals(ref))
        .findFirst()
        .map(cast::nameOf)
        .orElse(null);
  }

  /** Returns all that have been members in this run, also those that have stopped. */
  synchronized List<MemberRecord> members() {
    return List.copyOf(members.keySet());
  }

  /** Describes the living members, by name. The system must be at rest. */
  synchronized Map<String, Insides> look() {
    Map<String, Insides> all = new TreeMap<>();
    members.forEach(
        (member, running) -> {
          if (member.hasActor()) {
            all.put(cast.nameOf(member), Insides.of(running.get(), member.isStrict()));
          }
        });
    return all;
  }

  synchronized Cast cast() {
    return cast.copy();
  }

  synchronized boolean hasRouted() {
    return routed;
  }

  @Override
  public void started(MemberRecord member) {}

  @Override
  public void sent(MemberRecord member, Interval in, Letter letter, Object message) {}

  @Override
  public void posted(MemberRecord member, Interval in, Letter letter, Object message, String to) {}

  @Override
  public void received(MemberRecord member, Interval in, Letter letter) {}

  @Override
  public void receivedFromOutside(MemberRecord member, Object message) {}

  @Override
  public void checkpointed(MemberRecord member, Interval in, boolean forced, long timestamp) {}
}

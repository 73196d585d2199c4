package io.pekkocic.tools.bench;

import io.pekkocic.protocol.Protocols;
import io.pekkocic.tools.bench.workload.Hop;
import io.pekkocic.tools.bench.workload.Network;
import io.pekkocic.tools.bench.workload.Workload;
import java.util.ArrayList;
import java.util.List;
import org.apache.pekko.actor.typed.Behavior;

/**
 * What keeps the actors' state: nothing, a protocol, one of Pekko's own kinds of persistence, or
 * Flink in place of actors. A protocol runs under {@code Checkpointed.actor}, or with the prefix
 * {@code member:} under {@code Checkpointed.member}.
 */
public record Variant(String name) {
  /** Pekko alone, which the others are measured against. */
  public static final Variant PLAIN = new Variant("plain");

  static final Variant FLINK = new Variant("flink");

  private static final String MEMBER = "member:";

  enum Kind {
    PLAIN,
    PROTOCOL,
    EVENT_SOURCED,
    DURABLE_STATE,
    FLINK
  }

  /** Refuses a name that is no variant. */
  public Variant {
    if (!names().contains(name)
        && Protocols.all().stream().noneMatch(protocol -> name.equals(MEMBER + protocol.name()))) {
      throw new IllegalArgumentException(
          "There is no variant \"%s\". Choose from %s, or member:PROTOCOL."
              .formatted(name, String.join(", ", names())));
    }
  }

  /** Returns the name of every variant. */
  public static List<String> names() {
    List<String> names = new ArrayList<>(List.of("plain"));
    Protocols.all().forEach(protocol -> names.add(protocol.name()));
    names.addAll(List.of("event-sourced", "durable-state", "flink"));
    return names;
  }

  /** Tells whether this variant has the workload: Flink has only {@code keyed}. */
  public boolean runs(Workload workload) {
    return kind() != Kind.FLINK || workload == Workload.KEYED;
  }

  /** Refuses a variant that has none of the workloads, or that this build lacks. */
  public void checkRunsAny(List<Workload> workloads) {
    if (workloads.stream().noneMatch(this::runs)) {
      throw new IllegalArgumentException(
          name + " runs only the workload keyed. Add that, or leave " + name + " out.");
    }
    if (kind() == Kind.FLINK) {
      Flink.checkPresent();
    }
  }

  /** Returns the protocol's name, if this variant has one. */
  String protocol() {
    return name.replace(MEMBER, "");
  }

  Kind kind() {
    return switch (name) {
      case "plain" -> Kind.PLAIN;
      case "event-sourced" -> Kind.EVENT_SOURCED;
      case "durable-state" -> Kind.DURABLE_STATE;
      case "flink" -> Kind.FLINK;
      default -> Kind.PROTOCOL;
    };
  }

  boolean storesEachMessage() {
    return kind() == Kind.EVENT_SOURCED || kind() == Kind.DURABLE_STATE;
  }

  Behavior<Hop> actor(int number, Network network) {
    return switch (kind()) {
      case PLAIN -> Actors.plain(number, network);
      case PROTOCOL ->
          name.startsWith(MEMBER) ? Actors.member(number, network) : Actors.actor(number, network);
      case EVENT_SOURCED -> new EventSourcedActor(number, network);
      case DURABLE_STATE -> new DurableStateActor(number, network);
      case FLINK -> throw new IllegalStateException("Flink has no actors.");
    };
  }
}

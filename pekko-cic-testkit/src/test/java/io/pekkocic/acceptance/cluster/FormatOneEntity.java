package io.pekkocic.acceptance.cluster;

import com.fasterxml.jackson.annotation.JsonTypeInfo;
import io.pekkocic.Checkpointed;
import io.pekkocic.Member;
import io.pekkocic.cluster.CheckpointedSharding;
import java.util.ArrayList;
import java.util.List;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.cluster.sharding.typed.javadsl.ClusterSharding;
import org.apache.pekko.cluster.sharding.typed.javadsl.Entity;
import org.apache.pekko.cluster.sharding.typed.javadsl.EntityRef;
import org.apache.pekko.cluster.sharding.typed.javadsl.EntityTypeKey;

/**
 * The entities that wrote the fixture {@code format-1-cluster}: a ring that passes tokens on. The
 * fixture names these classes, so never move or rename them.
 */
final class FormatOneEntity {
  static final int RING = 40;
  static final int TOKENS = 8;
  static final int HOPS = 10 * RING;

  private static final EntityTypeKey<Command> KEY = EntityTypeKey.create(Command.class, "ring");

  @JsonTypeInfo(use = JsonTypeInfo.Id.MINIMAL_CLASS)
  sealed interface Command extends TestCluster.Remote {}

  /** Has the entity write its text, and give the next one its references. */
  record Begin() implements Command {}

  record Previous(ActorRef<Command> self, ActorRef<String> adapter) implements Command {}

  record Token(int hopsLeft) implements Command {}

  /** Has the entity send a note by each of the references that it was given. */
  record Greet() implements Command {}

  record Note(String text) implements Command {}

  record Read(ActorRef<Reading> replyTo) implements Command {}

  record Reading(int tokensSeen, List<String> notes) implements TestCluster.Remote {}

  static final class State {
    int tokensSeen;
    List<String> notes = new ArrayList<>();
    List<Previous> previous = new ArrayList<>();
  }

  private FormatOneEntity() {}

  static void init(ActorSystem<?> node) {
    CheckpointedSharding.init(
        node,
        Entity.of(
            KEY,
            entity ->
                Checkpointed.<Command, State>member(
                    entity.getEntityId(),
                    State.class,
                    member ->
                        Behaviors.setup(
                            context ->
                                start(Integer.parseInt(entity.getEntityId()), context, member)))));
  }

  static EntityRef<Command> at(ActorSystem<?> node, int place) {
    return ClusterSharding.get(node).entityRefFor(KEY, String.valueOf(place % RING));
  }

  /** Long enough that the ring does not fit in a line's record. */
  static String text(int place) {
    return ("環 " + place + " ").repeat(300);
  }

  private static Behavior<Command> start(
      int place, ActorContext<Command> context, Member<State> member) {
    State state = member.restored().orElseGet(State::new);
    member.saves(() -> state);
    ActorRef<String> adapter = context.messageAdapter(String.class, Note::new);
    EntityRef<Command> next = at(context.getSystem(), place + 1);
    return Behaviors.receiveMessage(
        command -> {
          if (command instanceof Begin) {
            state.notes.add(text(place));
            next.tell(new Previous(context.getSelf(), adapter));
          } else if (command instanceof Previous previous) {
            state.previous.add(previous);
          } else if (command instanceof Token token) {
            state.tokensSeen++;
            if (token.hopsLeft() > 1) {
              next.tell(new Token(token.hopsLeft() - 1));
            }
          } else if (command instanceof Greet) {
            for (Previous previous : state.previous) {
              previous.self().tell(new Note("direct"));
              previous.adapter().tell("adapted");
            }
          } else if (command instanceof Note note) {
            state.notes.add(note.text());
          } else if (command instanceof Read read) {
            read.replyTo().tell(new Reading(state.tokensSeen, List.copyOf(state.notes)));
          }
          return Behaviors.same();
        });
  }
}

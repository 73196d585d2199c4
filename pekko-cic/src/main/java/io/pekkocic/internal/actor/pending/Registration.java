package io.pekkocic.internal.actor.pending;

import io.pekkocic.internal.mailbox.CurrentMember;
import io.pekkocic.internal.pekko.PekkoInternals;
import io.pekkocic.internal.pekko.ReceptionistCommand;
import io.pekkocic.internal.pekko.ReceptionistCommand.Kind;
import io.pekkocic.internal.pekko.VirtualRef;
import io.pekkocic.internal.roster.MemberRecord;
import io.pekkocic.internal.roster.SavedContext;
import io.pekkocic.internal.roster.SavedValue;
import java.util.List;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.javadsl.Adapter;
import org.apache.pekko.actor.typed.receptionist.Receptionist;
import org.jspecify.annotations.Nullable;

/** A registration with the receptionist, or a subscription to its listings. */
final class Registration extends Pending {
  static final String KIND = "receptionist";

  private ReceptionistCommand command;

  Registration(ReceptionistCommand command) {
    this.command = command;
  }

  static Registration load(SavedContext.Item item, List<Object> values) {
    Kind kind = item.numbers().get(1) == 1 ? Kind.SUBSCRIBE : Kind.REGISTER;
    return new Registration(
        new ReceptionistCommand(
            kind, item.name(), (String) values.get(1), (ActorRef<?>) values.get(0)));
  }

  @Override
  SavedContext.Item describe(Owner owner) {
    List<SavedValue> values = List.of(owner.save(command.actor()), owner.save(command.keyType()));
    return item(KIND, command.keyId(), values, command.kind() == Kind.SUBSCRIBE ? 1 : 0);
  }

  /** Takes the reference that leads to the same actor now. */
  void retarget(ActorRef<?> restored) {
    command = new ReceptionistCommand(command.kind(), command.keyId(), command.keyType(), restored);
  }

  @Override
  Object key() {
    return command;
  }

  @Override
  void arm(Owner owner) {
    tell(owner, command);
  }

  @Override
  void disarm(Owner owner) {
    if (command.kind() == Kind.REGISTER) {
      tell(owner, command.as(Kind.DEREGISTER));
    }
  }

  private static void tell(Owner owner, ReceptionistCommand command) {
    ActorRef<?> actor = Adapter.toTyped(VirtualRef.actorBehind(Adapter.toClassic(command.actor())));
    Receptionist.Command message =
        new ReceptionistCommand(command.kind(), command.keyId(), command.keyType(), actor)
            .toMessage();
    CurrentMember.asOutsider(() -> owner.context().getSystem().receptionist().tell(message));
  }

  @Override
  Outcome fire(Owner owner, @Nullable Object payload) {
    return Outcome.NOT_YET;
  }

  /** The receptionist forgets an actor that has ended. A member may only be between actors. */
  @Override
  boolean isWithdrawn(Owner owner) {
    org.apache.pekko.actor.ActorRef actor = Adapter.toClassic(command.actor());
    MemberRecord member = owner.group().memberAt(actor);
    return member != null ? member.isDropped() : PekkoInternals.isTerminated(actor);
  }

  @Override
  String standingName(Owner owner) {
    return "%s %s %s".formatted(command.kind(), command.keyId(), command.actor().path().name());
  }
}

package io.pekkocic.internal.mailbox;

import io.pekkocic.internal.group.ActorEndpoint;
import io.pekkocic.internal.group.AskReply;
import io.pekkocic.internal.group.Group;
import io.pekkocic.internal.group.MemberMail;
import io.pekkocic.internal.line.Letter;
import io.pekkocic.internal.pekko.PekkoInternals;
import io.pekkocic.internal.roster.Endpoint;
import io.pekkocic.internal.roster.MemberRecord;
import java.util.function.BiFunction;
import org.apache.pekko.actor.ActorRef;
import org.apache.pekko.dispatch.Envelope;
import org.jspecify.annotations.Nullable;

/** Sends to a member by its id, for the references that lead to no mailbox of ours. */
public final class DirectMail implements MemberMail {
  private final BiFunction<Object, @Nullable ActorRef, Envelope> envelopes;

  DirectMail(BiFunction<Object, @Nullable ActorRef, Envelope> envelopes) {
    this.envelopes = envelopes;
  }

  /** In a cluster, stamps and sends the message if this thread is running a member of the group. */
  public static boolean trySend(Group group, String to, Object message, boolean adapted) {
    Sender sender = CurrentMember.ofThisThread().sender();
    if (sender == null || !sender.isIn(group) || SystemMessages.includes(message)) {
      return false;
    }
    sender.post(to, message, adapted);
    return true;
  }

  @Override
  public void send(
      Group group, String to, Object message, boolean adapted, @Nullable ActorRef classicSender) {
    boolean clustered = group.peers() != null;
    if (Rehearsal.swallowsSend() || (clustered && trySend(group, to, message, adapted))) {
      return;
    }
    Object addressed = adapted ? PekkoInternals.forAdapter(message) : message;
    MemberRecord member = group.find(to);
    Endpoint actor = member == null ? null : member.endpoint();
    Sender sender = CurrentMember.ofThisThread().sender();
    if (actor != null && !actor.isStopped() && clustered) {
      ActorEndpoint.refOf(actor).tell(addressed, classicSender);
    } else if (member != null
        && !clustered
        && member.mayQueueWhileAway(sender != null && sender.isIn(group))) {
      Envelope envelope = envelopes.apply(addressed, classicSender);
      member.deliver(
          sender == null ? new Letter(envelope, null, null) : sender.letterTo(member, envelope));
    } else {
      group.system().deadLetters().tell(AskReply.unwrap(message));
    }
  }
}

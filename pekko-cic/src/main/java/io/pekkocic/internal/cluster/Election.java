package io.pekkocic.internal.cluster;

import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.StreamSupport;
import org.apache.pekko.actor.ActorRef;
import org.apache.pekko.cluster.Member;
import org.apache.pekko.cluster.MemberStatus;
import org.apache.pekko.cluster.UniqueAddress;

/**
 * Finds the node that runs the coordinator: the oldest that has the group, with the role if any
 * has. Nodes that disagree for a moment do no harm, since only the later claim to the store counts.
 *
 * <p>A cluster singleton would not do. Pekko starts no new one once a shutdown of all nodes has
 * been announced, and nodes have work to store until the last has gone.
 */
final class Election {
  private static final int TICKS_BETWEEN_LOOKS_FOR_ABSENT = 10;
  private static final Set<MemberStatus> NO_CANDIDATES =
      Set.of(
          MemberStatus.joining(),
          MemberStatus.weaklyUp(),
          MemberStatus.down(),
          MemberStatus.removed());

  private final Comparator<Member> order;
  private final Consumer<UniqueAddress> lookFor;
  // For each node that has said so, its inbox or that it has none.
  private final Map<UniqueAddress, Optional<ActorRef>> inboxes = new HashMap<>();
  private long ticks;

  /** Creates one that asks {@code lookFor} to see to a call of {@link #found}. */
  Election(Optional<String> role, Consumer<UniqueAddress> lookFor) {
    this.lookFor = lookFor;
    order =
        Comparator.comparing((Member node) -> !role.map(node::hasRole).orElse(true))
            .thenComparing(Member.ageOrdering());
  }

  void found(long uid, Optional<ActorRef> inbox, Iterable<Member> members) {
    for (Member node : members) {
      if (node.uniqueAddress().longUid() == uid) {
        inboxes.put(node.uniqueAddress(), inbox);
      }
    }
  }

  /**
   * Returns the inbox of the coordinator's node, if that is known.
   *
   * @param answers whether a coordinator has answered lately, so that its node need not be asked
   */
  Optional<ActorRef> tick(Iterable<Member> members, boolean answers) {
    List<UniqueAddress> candidates =
        StreamSupport.stream(members.spliterator(), false)
            .filter(node -> !NO_CANDIDATES.contains(node.status()))
            .sorted(order)
            .map(Member::uniqueAddress)
            .toList();
    inboxes.keySet().retainAll(new HashSet<>(candidates));
    boolean looksAgain = ++ticks % TICKS_BETWEEN_LOOKS_FOR_ABSENT == 0;
    boolean certain = true;
    for (UniqueAddress node : candidates) {
      boolean known = inboxes.containsKey(node);
      Optional<ActorRef> inbox = inboxes.getOrDefault(node, Optional.empty());
      if (!known || (inbox.isPresent() ? !answers : looksAgain)) {
        lookFor.accept(node);
      }
      if (inbox.isPresent()) {
        return certain ? inbox : Optional.empty();
      }
      certain &= known;
    }
    return Optional.empty();
  }
}

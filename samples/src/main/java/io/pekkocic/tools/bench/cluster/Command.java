package io.pekkocic.tools.bench.cluster;

import java.util.List;
import org.apache.pekko.actor.typed.ActorRef;

/** A message to an account. */
sealed interface Command {
  /** Money in a chain, which goes on to the account that {@code x} picks. */
  record Payment(long amount, long x) implements Command {}

  /** Passes through so many more accounts, and the last of them answers after a commit. */
  record Request(List<Integer> onward, ActorRef<Answer> replyTo) implements Command {}

  /** Sets the balance. The account then stops, and answers after a commit. */
  record Deposit(long balance, ActorRef<Answer> replyTo) implements Command {}

  /** An account's balance, and the number of the node that it runs on. */
  record Answer(int account, int node, long balance) {}
}

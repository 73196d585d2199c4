package io.pekkocic.tools.bench.cluster;

import io.pekkocic.tools.bench.cluster.Command.Answer;
import io.pekkocic.tools.bench.cluster.Command.Deposit;
import io.pekkocic.tools.bench.cluster.Command.Payment;
import io.pekkocic.tools.bench.cluster.Command.Request;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.BiFunction;
import org.apache.pekko.actor.typed.ActorRef;

/** Opens, fills and audits a bank from outside the group. */
final class Teller {
  // Far fewer than a shard region or Artery can buffer.
  private static final int ASKS_AT_ONCE = 5_000;
  private static final Duration ASK_AGAIN = Duration.ofSeconds(30);
  private static final int ATTEMPTS = 10;
  private static final Duration DRAINING = Duration.ofSeconds(30);

  private final Accounts accounts;
  private final int size;

  Teller(Accounts accounts, int size) {
    this.accounts = accounts;
    this.size = size;
  }

  /** Returns what {@link #fill} puts into this account. */
  static long deposit(int account) {
    return account + 1L;
  }

  /** Starts the accounts that are not running, and returns an answer from each. */
  List<Answer> audit() throws IOException {
    return audit(0, size);
  }

  List<Answer> audit(int first, int end) throws IOException {
    return askEach(first, end, (account, replyTo) -> new Request(List.of(), replyTo));
  }

  /** Stores a balance for each of these accounts, and leaves none of them running. */
  void fill(int first, int end) throws IOException {
    askEach(first, end, (account, replyTo) -> new Deposit(deposit(account), replyTo));
  }

  void startPayments() throws IOException {
    audit();
    for (int chain = 0; chain < size * NodeSetup.CHAINS_PER_ACCOUNT; chain++) {
      accounts.get(chain % size).tell(new Payment(0, chain));
    }
  }

  /** Tells whether every payment has arrived once, after all nodes have stopped paying. */
  boolean addsUp() throws IOException {
    long start = System.nanoTime();
    while (audit().stream().mapToLong(Answer::balance).sum() != 0) {
      if (System.nanoTime() - start > DRAINING.toNanos()) {
        return false;
      }
    }
    return true;
  }

  private List<Answer> askEach(
      int first, int end, BiFunction<Integer, ActorRef<Answer>, Command> question)
      throws IOException {
    List<Answer> answers = new ArrayList<>();
    Deque<CompletableFuture<Answer>> open = new ArrayDeque<>();
    for (int next = first; next < end || !open.isEmpty(); ) {
      if (next < end && open.size() < ASKS_AT_ONCE) {
        open.add(ask(next++, question, ATTEMPTS));
      } else {
        answers.add(await(open.remove(), first + answers.size()));
      }
    }
    return answers;
  }

  /** A message from outside the group may be lost, and each of these can be repeated. */
  private CompletableFuture<Answer> ask(
      int account, BiFunction<Integer, ActorRef<Answer>, Command> question, int attempts) {
    CompletableFuture<Answer> answer =
        accounts
            .get(account)
            .<Answer>ask(replyTo -> question.apply(account, replyTo), ASK_AGAIN)
            .toCompletableFuture();
    return attempts == 1
        ? answer
        : answer.exceptionallyCompose(unanswered -> ask(account, question, attempts - 1));
  }

  private static Answer await(CompletableFuture<Answer> answer, int account) throws IOException {
    try {
      return answer.join();
    } catch (CompletionException e) {
      throw new IOException(
          "Account %d did not answer in %d minutes. To see why, add --set pekko.loglevel=WARNING."
              .formatted(account, ASK_AGAIN.multipliedBy(ATTEMPTS).toMinutes()),
          e);
    }
  }
}

package io.pekkocic.tools.bank;

import io.pekkocic.Checkpointed;
import io.pekkocic.Member;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.AbstractBehavior;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.actor.typed.javadsl.Receive;

/** An account that survives crashes. Its messages and its {@code tell} are plain Pekko. */
final class Account extends AbstractBehavior<Account.Command> {
  sealed interface Command {}

  record Deposit(Transfer transfer) implements Command {}

  record Audit(ActorRef<Statement> replyTo) implements Command {}

  static Behavior<Command> create(int number, Branch<Command> branch) {
    return Checkpointed.actor(
        "account-" + number,
        Statement.class,
        member -> Behaviors.setup(context -> new Account(context, member, number, branch)));
  }

  private final Member<Statement> member;
  private final Branch<Command> branch;
  private Statement statement;

  private Account(
      ActorContext<Command> context, Member<Statement> member, int number, Branch<Command> branch) {
    super(context);
    this.member = member;
    this.branch = branch;
    statement = member.restored().orElse(Statement.OPENING);
    member.saves(() -> statement);
    branch.opened(number, statement);
    if (member.restored().isEmpty()) {
      payOn(branch.terms().origin(number));
    }
  }

  @Override
  public Receive<Command> createReceive() {
    return newReceiveBuilder()
        .onMessage(Deposit.class, this::onDeposit)
        .onMessage(Audit.class, this::onAudit)
        .build();
  }

  private Behavior<Command> onDeposit(Deposit deposit) {
    statement = statement.credit(deposit.transfer());
    branch.work(deposit.transfer(), statement); // Takes time, and may throw.
    payOn(deposit.transfer());
    return this;
  }

  private Behavior<Command> onAudit(Audit audit) {
    member.tellAfterCommit(audit.replyTo(), statement);
    return this;
  }

  private void payOn(Transfer received) {
    if (received.hasNext()) {
      Transfer payment = received.next(branch.terms().accounts());
      statement = statement.debit(payment);
      branch.account(payment.to()).tell(new Deposit(payment));
    }
  }
}
